"""Opens a study's SQLite file."""

from __future__ import annotations

import contextlib
import json
import sqlite3
import time
from collections.abc import Iterator
from importlib import resources
from pathlib import Path
from typing import Any

import wsrp
from wsrp.cli import warn
from wsrp_study._configuration import Budget, Configuration

SCHEMA_VERSION = 2
APPLICATION_ID = int.from_bytes(b"wsrp")
LOCK_SECONDS = 0.1
"""SQLite cannot be interrupted while it waits, so it waits briefly and is asked again."""
SECONDS_BEFORE_WARNING = 2
UNKNOWN_CODE = "unknown"


class Database(sqlite3.Connection):
    """A connection that says so when another program holds the file."""

    name = ""
    _held_since: float | None = None
    _has_warned = False

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        """Waits for as long as the file is held."""
        while not (cursor := self._attempt(sql, parameters)):
            pass
        return cursor

    def try_to_begin(self) -> bool:
        """An exclusive transaction waits for readers now, and so never has to when it commits."""
        return self._attempt("BEGIN EXCLUSIVE", ()) is not None

    def _attempt(self, sql: str, parameters: Any) -> sqlite3.Cursor | None:
        try:
            cursor = super().execute(sql, parameters)
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            self._held_since = self._held_since or time.monotonic()
            if time.monotonic() - self._held_since >= SECONDS_BEFORE_WARNING:
                self._warn()
            return None
        self._held_since, self._has_warned = None, False
        return cursor

    def _warn(self) -> None:
        if not self._has_warned:
            self._has_warned = True
            advice = "Close it there, or end its transaction. Nothing can be stored until then."
            warn(f"Another program holds {self.name}. {advice}")


@contextlib.contextmanager
def opened(path: Path, *, create: bool = False) -> Iterator[Database]:
    """The file as a study. Whatever SQLite objects to becomes an `InputError`.

    With `create`, a new file gets its tables and an old one is upgraded. Without, it is unchanged.
    Fetch all rows before parsing any: a cursor that an error leaves half read keeps its lock.
    """
    if create:
        wsrp.check_writable(path)
    elif not path.is_file():
        raise wsrp.InputError("no such file. `wsrp study run` makes one.", file=str(path))
    try:
        # A plain path, since SQLite refuses the URI of a file on a Windows network share. An
        # absolute one, since it gives a meaning to some names, such as `:memory:`.
        connection = sqlite3.connect(path.absolute(), timeout=LOCK_SECONDS, factory=Database)
        with contextlib.closing(connection) as database:
            database.name = str(path)
            if create and (not path.stat().st_size or _version(database, path) < SCHEMA_VERSION):
                _prepare(database, path)
            _version(database, path)
            database.execute("PRAGMA foreign_keys = ON")
            yield database
    except sqlite3.Error as error:
        message = f"cannot be used as a study: {error}. Check the path, the disk and the file."
        raise wsrp.InputError(message, file=str(path)) from None
    except json.JSONDecodeError as error:
        message = f"is damaged: {error.doc[:40]!r} is not JSON. Restore the file from a copy."
        raise wsrp.InputError(message, file=str(path)) from None


def _prepare(database: Database, path: Path) -> None:
    """Make the tables or upgrade them, all or nothing, unless another command just has."""
    with database:
        database.execute("BEGIN EXCLUSIVE")
        if not database.execute("SELECT * FROM sqlite_master").fetchall():
            scripts = ["schema.sql"]
        else:
            later = range(_version(database, path) + 1, SCHEMA_VERSION + 1)
            scripts = [f"upgrade-to-{version}.sql" for version in later]
        for script in scripts:
            # Not `executescript`, which would end the transaction first.
            for statement in (resources.files("wsrp_study") / script).read_text("utf-8").split(";"):
                database.execute(statement)
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")


def _version(database: sqlite3.Connection, path: Path) -> int:
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise wsrp.InputError("is not a wsrp study. Choose another file.", file=str(path))
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if not 1 <= version <= SCHEMA_VERSION:
        message = f"has schema version {version}, but this wsrp reads up to {SCHEMA_VERSION}."
        raise wsrp.InputError(f"{message} Upgrade wsrp.", file=str(path))
    return version


def stored_code(database: sqlite3.Connection) -> dict[int, dict[str, set[str]]]:
    """For each configuration, the fingerprints that each plugin had in its finished runs.

    Runs from before fingerprints were kept are under the name `UNKNOWN_CODE`.
    """
    column = "code" if database.execute("PRAGMA user_version").fetchone()[0] > 1 else "NULL"
    query = f"SELECT DISTINCT configuration, {column} FROM runs WHERE cost IS NOT NULL"
    used: dict[int, dict[str, set[str]]] = {}
    for id, text in database.execute(query).fetchall():
        for name, fingerprint in (json.loads(text) if text else {UNKNOWN_CODE: ""}).items():
            used.setdefault(id, {}).setdefault(name, set()).add(fingerprint)
    return used


def stored_budgets(database: sqlite3.Connection) -> dict[str, Budget]:
    """The budget of each instance that has runs."""
    query = """SELECT name, time_limit, max_evaluations FROM instances
        WHERE EXISTS (SELECT * FROM runs WHERE instance = instances.id)"""
    return {name: Budget(*limits) for name, *limits in database.execute(query)}


def stored_configurations(database: sqlite3.Connection) -> dict[int, Configuration]:
    query = "SELECT id, label, options, family FROM configurations ORDER BY id"
    rows = database.execute(query).fetchall()
    return {id: Configuration(label, json.loads(text), family) for id, label, text, family in rows}
