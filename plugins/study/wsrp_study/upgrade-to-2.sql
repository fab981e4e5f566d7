ALTER TABLE runs ADD COLUMN code TEXT;

-- An edited plugin may be run beside its old self, so options are no longer unique.
CREATE TABLE new_configurations (
    id INTEGER PRIMARY KEY,
    label TEXT NOT NULL UNIQUE,
    options TEXT NOT NULL,
    family TEXT
);
INSERT INTO new_configurations SELECT id, label, options, family FROM configurations;
DROP TABLE configurations;
ALTER TABLE new_configurations RENAME TO configurations;
