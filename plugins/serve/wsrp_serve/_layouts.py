"""The tables of a store, as the steps that lead from an empty file to the present layout."""

import sqlite3

import wsrp

APPLICATION_ID = int.from_bytes(b"wsrS")

_STEPS = (
    f"""
    -- AUTOINCREMENT, so that an old tab can never take a new rota for one that was deleted.
    CREATE TABLE rotas (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL);
    CREATE TABLE instances (
        id INTEGER PRIMARY KEY,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        data TEXT NOT NULL
    );
    CREATE TABLE versions (
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        number INTEGER NOT NULL,
        made TEXT NOT NULL,
        summary TEXT NOT NULL,
        undo_to INTEGER,
        planned_from INTEGER,
        instance INTEGER NOT NULL REFERENCES instances,
        plan TEXT NOT NULL,
        PRIMARY KEY (rota, number)
    );
    PRAGMA application_id = {APPLICATION_ID};
    """,
    """
    CREATE TABLE pieces (
        id INTEGER PRIMARY KEY,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        data BLOB NOT NULL
    );
    ALTER TABLE versions ADD COLUMN pieces TEXT NOT NULL DEFAULT '';
    """,
)


def prepare(database: sqlite3.Connection) -> None:
    """Take the steps that the file lacks. Raises `InputError` if it cannot be a store."""
    is_empty = not database.execute("SELECT 1 FROM sqlite_master").fetchall()
    if not is_empty and database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise wsrp.InputError("it is a database of something else")
    layout = 0 if is_empty else database.execute("PRAGMA user_version").fetchone()[0]
    if layout > len(_STEPS):
        raise wsrp.InputError("a later release of wsrp wrote it")
    for number, step in enumerate(_STEPS[layout:], layout + 1):
        database.executescript(f"BEGIN IMMEDIATE; {step} PRAGMA user_version = {number}; COMMIT;")
