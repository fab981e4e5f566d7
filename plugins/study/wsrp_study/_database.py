"""Opens a study's SQLite file."""

from __future__ import annotations

import contextlib
import json
import sqlite3
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

import wsrp
from wsrp_study._configuration import Budget, Configuration

SCHEMA_VERSION = 1
APPLICATION_ID = int.from_bytes(b"wsrp")
LOCK_SECONDS = 120


@contextlib.contextmanager
def opened(path: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """The file as a study. Whatever SQLite objects to becomes an `InputError`.

    Fetch all rows before parsing any: a cursor that an error leaves half read keeps its lock.
    """
    if create:
        wsrp.check_writable(path)
    elif not path.is_file():
        raise wsrp.InputError("no such file. `wsrp study run` makes one.", file=str(path))
    address = f"{path.resolve().as_uri()}?mode={'rwc' if create else 'rw'}"
    try:
        with contextlib.closing(
            sqlite3.connect(address, timeout=LOCK_SECONDS, uri=True)
        ) as database:
            database.execute("PRAGMA foreign_keys = ON")
            if create and not path.stat().st_size:
                _create(database)
            _check(database, path)
            yield database
    except sqlite3.Error as error:
        message = f"cannot be used as a study: {error}. Check the path, the disk and the file."
        raise wsrp.InputError(message, file=str(path)) from None
    except json.JSONDecodeError as error:
        message = f"is damaged: {error.doc[:40]!r} is not JSON. Restore the file from a copy."
        raise wsrp.InputError(message, file=str(path)) from None


def _create(database: sqlite3.Connection) -> None:
    tables = (resources.files("wsrp_study") / "schema.sql").read_text("utf-8")
    marks = f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {SCHEMA_VERSION};"
    database.executescript(f"BEGIN IMMEDIATE; {marks} {tables} COMMIT;")


def _check(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise wsrp.InputError("is not a wsrp study. Choose another file.", file=str(path))
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version != SCHEMA_VERSION:
        message = f"has schema version {version}, but this wsrp reads {SCHEMA_VERSION}."
        raise wsrp.InputError(f"{message} Upgrade wsrp.", file=str(path))


def stored_budgets(database: sqlite3.Connection) -> dict[str, Budget]:
    """The budget of each instance that has runs."""
    query = """SELECT name, time_limit, max_evaluations FROM instances
        WHERE EXISTS (SELECT * FROM runs WHERE instance = instances.id)"""
    return {name: Budget(*limits) for name, *limits in database.execute(query)}


def stored_configurations(database: sqlite3.Connection) -> dict[int, Configuration]:
    query = "SELECT id, label, options, family FROM configurations ORDER BY id"
    rows = database.execute(query).fetchall()
    return {id: Configuration(label, json.loads(text), family) for id, label, text, family in rows}
