-- A study as version 1 of the schema stores it. Never change this file.
PRAGMA application_id = 2004054640;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE configurations (
    id INTEGER PRIMARY KEY,
    label TEXT NOT NULL UNIQUE,
    options TEXT NOT NULL UNIQUE,
    family TEXT
);
INSERT INTO "configurations" VALUES(1,'ssga rsm-ox','{"crossover": ["ox"], "engine": "ssga", "mutation": ["rsm"], "parameters": {"ssga.crossover_rate": 1.0, "ssga.mutation_rate": 0.3, "ssga.population": 100}, "repair": ["tcr", "wsr"]}','routing');
INSERT INTO "configurations" VALUES(2,'ssga rsm-ux','{"crossover": ["ux"], "engine": "ssga", "mutation": ["rsm"], "parameters": {"ssga.crossover_rate": 1.0, "ssga.mutation_rate": 0.3, "ssga.population": 100}, "repair": ["tcr", "wsr"]}','scheduling');
INSERT INTO "configurations" VALUES(3,'ssga rsm-raising','{"crossover": ["raising"], "engine": "ssga", "mutation": ["rsm"], "parameters": {"ssga.crossover_rate": 1.0, "ssga.mutation_rate": 0.3, "ssga.population": 100}, "repair": ["tcr", "wsr"]}','other');
CREATE TABLE instances (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    sha256 TEXT NOT NULL,
    time_limit REAL,
    max_evaluations INTEGER
);
INSERT INTO "instances" VALUES(1,'version-1-day','8a72f3dbca9c82da3051ed5e89deeedde6124d4757577eb3e6a2096a719e9ed8',NULL,300);
CREATE TABLE plans (
    id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    plan TEXT NOT NULL
);
INSERT INTO "plans" VALUES(1,'{"format":"wsrp-plan","version":1,"instance":"","routes":[{"worker":"w0","visits":[{"visit":"v1","start":565}]},{"worker":"w1","visits":[{"visit":"v2","start":480},{"visit":"v3","start":585}]},{"worker":"w2","visits":[{"visit":"v0","start":515},{"visit":"v1","start":565}]}],"unassigned":[],"cost":{"total":5213.0,"terms":{"distance":139.0,"wages":59.0,"preferred_worker":1.0,"preferred_area":0.0,"preferred_skill":0.5,"outside_area":2.0,"outside_hours":3.0,"unassigned":0.0,"short_hours":0.0,"time_conflict":0.0,"unqualified":0.0,"excess_hours":0.0}},"run":{"engine":"ssga","seed":1697731686,"status":"finished","evaluations":300,"seconds":0.0918,"seconds_to_best":0.0866,"time_limit":null,"max_evaluations":300,"repair":["tcr","wsr"],"crossover":["ox"],"mutation":["rsm"],"terms":[],"weights":{"cost":1.0,"preference":10.0,"lateness":100.0,"availability":1000.0,"unassigned":10000.0,"conflict":1000000.0},"parameters":{"ssga.population":100,"ssga.crossover_rate":1.0,"ssga.mutation_rate":0.3},"plugins":{"wsrp-ox":"0.1.0","wsrp-rsm":"0.1.0","wsrp-ssga":"0.1.0","wsrp-tcr":"0.1.0","wsrp-terms":"0.1.0","wsrp-wsr":"0.1.0"}}}');
INSERT INTO "plans" VALUES(2,'{"format":"wsrp-plan","version":1,"instance":"","routes":[{"worker":"w0","visits":[{"visit":"v1","start":565}]},{"worker":"w1","visits":[{"visit":"v2","start":480},{"visit":"v3","start":585}]},{"worker":"w2","visits":[{"visit":"v0","start":515},{"visit":"v1","start":565}]}],"unassigned":[],"cost":{"total":5213.0,"terms":{"distance":139.0,"wages":59.0,"preferred_worker":1.0,"preferred_area":0.0,"preferred_skill":0.5,"outside_area":2.0,"outside_hours":3.0,"unassigned":0.0,"short_hours":0.0,"time_conflict":0.0,"unqualified":0.0,"excess_hours":0.0}},"run":{"engine":"ssga","seed":1697731686,"status":"finished","evaluations":300,"seconds":0.0012,"seconds_to_best":0.0004,"time_limit":null,"max_evaluations":300,"repair":["tcr","wsr"],"crossover":["ux"],"mutation":["rsm"],"terms":[],"weights":{"cost":1.0,"preference":10.0,"lateness":100.0,"availability":1000.0,"unassigned":10000.0,"conflict":1000000.0},"parameters":{"ssga.population":100,"ssga.crossover_rate":1.0,"ssga.mutation_rate":0.3},"plugins":{"wsrp-rsm":"0.1.0","wsrp-ssga":"0.1.0","wsrp-tcr":"0.1.0","wsrp-terms":"0.1.0","wsrp-ux":"0.1.0","wsrp-wsr":"0.1.0"}}}');
INSERT INTO "plans" VALUES(4,'{"format":"wsrp-plan","version":1,"instance":"","routes":[{"worker":"w0","visits":[{"visit":"v1","start":565}]},{"worker":"w1","visits":[{"visit":"v2","start":480},{"visit":"v3","start":585}]},{"worker":"w2","visits":[{"visit":"v0","start":515},{"visit":"v1","start":565}]}],"unassigned":[],"cost":{"total":5213.0,"terms":{"distance":139.0,"wages":59.0,"preferred_worker":1.0,"preferred_area":0.0,"preferred_skill":0.5,"outside_area":2.0,"outside_hours":3.0,"unassigned":0.0,"short_hours":0.0,"time_conflict":0.0,"unqualified":0.0,"excess_hours":0.0}},"run":{"engine":"ssga","seed":94407714,"status":"finished","evaluations":300,"seconds":0.0009,"seconds_to_best":0.0004,"time_limit":null,"max_evaluations":300,"repair":["tcr","wsr"],"crossover":["ox"],"mutation":["rsm"],"terms":[],"weights":{"cost":1.0,"preference":10.0,"lateness":100.0,"availability":1000.0,"unassigned":10000.0,"conflict":1000000.0},"parameters":{"ssga.population":100,"ssga.crossover_rate":1.0,"ssga.mutation_rate":0.3},"plugins":{"wsrp-ox":"0.1.0","wsrp-rsm":"0.1.0","wsrp-ssga":"0.1.0","wsrp-tcr":"0.1.0","wsrp-terms":"0.1.0","wsrp-wsr":"0.1.0"}}}');
INSERT INTO "plans" VALUES(5,'{"format":"wsrp-plan","version":1,"instance":"","routes":[{"worker":"w0","visits":[{"visit":"v1","start":565}]},{"worker":"w1","visits":[{"visit":"v2","start":480},{"visit":"v3","start":585}]},{"worker":"w2","visits":[{"visit":"v0","start":515},{"visit":"v1","start":565}]}],"unassigned":[],"cost":{"total":5213.0,"terms":{"distance":139.0,"wages":59.0,"preferred_worker":1.0,"preferred_area":0.0,"preferred_skill":0.5,"outside_area":2.0,"outside_hours":3.0,"unassigned":0.0,"short_hours":0.0,"time_conflict":0.0,"unqualified":0.0,"excess_hours":0.0}},"run":{"engine":"ssga","seed":94407714,"status":"finished","evaluations":300,"seconds":0.0007,"seconds_to_best":0.0003,"time_limit":null,"max_evaluations":300,"repair":["tcr","wsr"],"crossover":["ux"],"mutation":["rsm"],"terms":[],"weights":{"cost":1.0,"preference":10.0,"lateness":100.0,"availability":1000.0,"unassigned":10000.0,"conflict":1000000.0},"parameters":{"ssga.population":100,"ssga.crossover_rate":1.0,"ssga.mutation_rate":0.3},"plugins":{"wsrp-rsm":"0.1.0","wsrp-ssga":"0.1.0","wsrp-tcr":"0.1.0","wsrp-terms":"0.1.0","wsrp-ux":"0.1.0","wsrp-wsr":"0.1.0"}}}');
CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    instance INTEGER NOT NULL REFERENCES instances,
    configuration INTEGER NOT NULL REFERENCES configurations,
    run INTEGER NOT NULL,
    seed INTEGER NOT NULL,
    status TEXT NOT NULL,
    error TEXT,
    cost REAL,
    satisfaction REAL,
    feasible INTEGER,
    seconds REAL,
    evaluations INTEGER,
    seconds_to_best REAL,
    evaluations_to_best INTEGER,
    terms TEXT,
    plugins TEXT,
    trace TEXT,
    UNIQUE (instance, configuration, run)
);
INSERT INTO "runs" VALUES(1,1,1,1,1697731686,'finished',NULL,5213.0,0.9,1,9.177665300057924469e-02,300,8.65603320003174303565e-02,100,'{"distance": 139.0, "wages": 59.0, "preferred_worker": 1.0, "preferred_area": 0.0, "preferred_skill": 0.5, "outside_area": 2.0, "outside_hours": 3.0, "unassigned": 0.0, "short_hours": 0.0, "time_conflict": 0.0, "unqualified": 0.0, "excess_hours": 0.0}','{"wsrp-ox": "0.1.0", "wsrp-rsm": "0.1.0", "wsrp-ssga": "0.1.0", "wsrp-tcr": "0.1.0", "wsrp-terms": "0.1.0", "wsrp-wsr": "0.1.0"}','[[0.08656, 100, 5213.0]]');
INSERT INTO "runs" VALUES(2,1,2,1,1697731686,'finished',NULL,5213.0,0.9,1,1.2088289997791434871e-03,300,3.82007999860434210859e-04,100,'{"distance": 139.0, "wages": 59.0, "preferred_worker": 1.0, "preferred_area": 0.0, "preferred_skill": 0.5, "outside_area": 2.0, "outside_hours": 3.0, "unassigned": 0.0, "short_hours": 0.0, "time_conflict": 0.0, "unqualified": 0.0, "excess_hours": 0.0}','{"wsrp-rsm": "0.1.0", "wsrp-ssga": "0.1.0", "wsrp-tcr": "0.1.0", "wsrp-terms": "0.1.0", "wsrp-ux": "0.1.0", "wsrp-wsr": "0.1.0"}','[[0.00038, 100, 5213.0]]');
INSERT INTO "runs" VALUES(3,1,3,1,1697731686,'failed','The crossover ''raising'' (from toys) raised ValueError: a slip',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "runs" VALUES(4,1,1,2,94407714,'finished',NULL,5213.0,0.9,1,9.34501000074305920861e-04,300,4.25663999976677587255e-04,100,'{"distance": 139.0, "wages": 59.0, "preferred_worker": 1.0, "preferred_area": 0.0, "preferred_skill": 0.5, "outside_area": 2.0, "outside_hours": 3.0, "unassigned": 0.0, "short_hours": 0.0, "time_conflict": 0.0, "unqualified": 0.0, "excess_hours": 0.0}','{"wsrp-ox": "0.1.0", "wsrp-rsm": "0.1.0", "wsrp-ssga": "0.1.0", "wsrp-tcr": "0.1.0", "wsrp-terms": "0.1.0", "wsrp-wsr": "0.1.0"}','[[0.00043, 100, 5213.0]]');
INSERT INTO "runs" VALUES(5,1,2,2,94407714,'finished',NULL,5213.0,0.9,1,7.00180999956501182168e-04,300,3.49018999941108631901e-04,100,'{"distance": 139.0, "wages": 59.0, "preferred_worker": 1.0, "preferred_area": 0.0, "preferred_skill": 0.5, "outside_area": 2.0, "outside_hours": 3.0, "unassigned": 0.0, "short_hours": 0.0, "time_conflict": 0.0, "unqualified": 0.0, "excess_hours": 0.0}','{"wsrp-rsm": "0.1.0", "wsrp-ssga": "0.1.0", "wsrp-tcr": "0.1.0", "wsrp-terms": "0.1.0", "wsrp-ux": "0.1.0", "wsrp-wsr": "0.1.0"}','[[0.00035, 100, 5213.0]]');
INSERT INTO "runs" VALUES(6,1,3,2,94407714,'failed','The crossover ''raising'' (from toys) raised ValueError: a slip',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE study (
    seed INTEGER NOT NULL,
    objective TEXT NOT NULL
);
INSERT INTO "study" VALUES(1,'{"terms": [], "weights": {}, "parameters": {}}');
COMMIT;
