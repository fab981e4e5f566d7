"""Keeps every version of every rota in SQLite. A version never changes once it is there."""

import contextlib
import datetime
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import wsrp
from wsrp_serve._limits import Refusal

APPLICATION_ID = int.from_bytes(b"wsrS")
SCHEMA_VERSION = 1
SCHEMA = f"""
BEGIN IMMEDIATE;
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
PRAGMA user_version = {SCHEMA_VERSION};
COMMIT;
"""
_VERSIONS = """
SELECT rota, name, number, made, summary, undo_to, planned_from, instance
FROM versions JOIN rotas ON rotas.id = rota
"""


class Version(NamedTuple):
    """`undo_to` and `planned_from` are numbers of earlier versions, and `instance` is a key."""

    rota: int
    name: str
    number: int
    made: str
    summary: str
    undo_to: int | None
    planned_from: int | None
    instance: int


class Store:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.exists():
                path.touch(mode=0o600)  # it says where vulnerable people live
            with self._transaction() as database:
                _prepare(database)
        except (OSError, sqlite3.Error, wsrp.InputError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            message = f"cannot hold rotas: {reason}. Name another file with --store."
            raise wsrp.InputError(message, file=str(path)) from None

    def create(self, instance: wsrp.Instance, plan: wsrp.Plan, summary: str) -> Version:
        with self._transaction() as database:
            rota = _insert(database, "rotas", name=instance.name or "Rota")
            key = _insert(database, "instances", rota=rota, data=_text(instance))
            _insert_version(database, plan, rota=rota, number=1, summary=summary, instance=key)
        return self.version(rota, 1)

    def add(
        self,
        after: Version,
        instance: wsrp.Instance | int,
        plan: wsrp.Plan,
        summary: str,
        *,
        undo_to: int | None,
        planned_from: int | None = None,
    ) -> Version:
        """Add the next version, unless someone else has. `instance` may be a stored one's key."""
        try:
            with self._transaction() as database:
                if not isinstance(instance, int):
                    instance = _insert(database, "instances", rota=after.rota, data=_text(instance))
                _insert_version(
                    database,
                    plan,
                    rota=after.rota,
                    number=after.number + 1,
                    summary=summary,
                    undo_to=undo_to,
                    planned_from=planned_from,
                    instance=instance,
                )
        except sqlite3.IntegrityError:
            raise overtaken(self.version(after.rota)) from None
        return self.version(after.rota, after.number + 1)

    def delete(self, rota: int) -> None:
        self._rows("DELETE FROM rotas WHERE id = ?", rota)

    def latest_of_each(self) -> list[Version]:
        """The rota that changed last comes first."""
        is_latest = "(rota, number) IN (SELECT rota, max(number) FROM versions GROUP BY rota)"
        rows = self._rows(f"{_VERSIONS} WHERE {is_latest} ORDER BY versions.rowid DESC")
        return [Version(*row) for row in rows]

    def history(self, rota: int) -> list[Version]:
        """The latest comes first."""
        rows = self._rows(f"{_VERSIONS} WHERE rota = ? ORDER BY number DESC", rota)
        if not rows:
            raise Refusal(404, f"There is no rota {rota}. It may have been deleted.")
        return [Version(*row) for row in rows]

    def version(self, rota: int, number: int | None = None) -> Version:
        """By default the latest."""
        for version in self.history(rota):
            if number in (None, version.number):
                return version
        raise Refusal(404, f"Rota {rota} has no version {number}.")

    def instance(self, version: Version) -> wsrp.Instance:
        query = "SELECT data FROM instances WHERE id = ? AND rota = ?"
        return wsrp.Instance.from_data(self._data(query, version.instance, version.rota))

    def plan(self, version: Version) -> wsrp.Plan:
        query = "SELECT plan FROM versions WHERE rota = ? AND number = ?"
        return wsrp.Plan.from_data(self._data(query, version.rota, version.number))

    def rota_of(self, instance: wsrp.Instance) -> int | None:
        """The newest rota that has had exactly this instance."""
        return self._rows("SELECT max(rota) FROM instances WHERE data = ?", _text(instance))[0][0]

    def _data(self, query: str, *values: object) -> Any:
        for (text,) in self._rows(query, *values):
            return json.loads(text)
        raise Refusal(404, "The rota has just been deleted.")

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._transaction() as database:
            return database.execute(query, values).fetchall()

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        """A connection each time, since requests come on many threads."""
        with contextlib.closing(sqlite3.connect(self._path)) as database, database:
            database.execute("PRAGMA foreign_keys = ON")
            database.execute("PRAGMA secure_delete = ON")
            yield database


def overtaken(latest: Version) -> Refusal:
    return Refusal(
        409,
        f"The rota has changed meanwhile, perhaps in another tab, and is at version "
        f"{latest.number}: {latest.summary} Nothing was saved. Look at it, and try again.",
    )


def _prepare(database: sqlite3.Connection) -> None:
    if not database.execute("SELECT 1 FROM sqlite_master").fetchall():
        database.executescript(SCHEMA)
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise wsrp.InputError("it is a database of something else")
    if database.execute("PRAGMA user_version").fetchone()[0] > SCHEMA_VERSION:
        raise wsrp.InputError("a later release of wsrp wrote it")


def _insert(database: sqlite3.Connection, table: str, **row: object) -> int:
    marks = ", ".join("?" * len(row))
    query = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({marks})"
    return database.execute(query, list(row.values())).lastrowid or 0


def _insert_version(database: sqlite3.Connection, plan: wsrp.Plan, **row: object) -> None:
    made = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    _insert(database, "versions", made=made, plan=_text(plan), **row)


def _text(record: wsrp.Instance | wsrp.Plan) -> str:
    return json.dumps(record.to_data(), separators=(",", ":"))
