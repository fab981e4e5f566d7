CREATE TABLE study (
    seed INTEGER NOT NULL,
    objective TEXT NOT NULL
);
CREATE TABLE instances (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    sha256 TEXT NOT NULL,
    time_limit REAL,
    max_evaluations INTEGER
);
CREATE TABLE configurations (
    id INTEGER PRIMARY KEY,
    label TEXT NOT NULL UNIQUE,
    options TEXT NOT NULL,
    family TEXT
);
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
    code TEXT,
    UNIQUE (instance, configuration, run)
);
CREATE TABLE plans (
    id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    plan TEXT NOT NULL
);
