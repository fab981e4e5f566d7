"""Keeps every version of every rota in SQLite. A version never changes once it is there.

A version is a list of pieces, such as the sheets, the plan and each event. It shares them with
the versions before it, so an edit adds little more than its own event.
"""

import contextlib
import datetime
import json
import sqlite3
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import attrs

import wsrp
from wsrp import unstable
from wsrp_serve._layouts import prepare
from wsrp_serve._limits import Refusal

_VERSIONS = """
SELECT rota, name, number, made, summary, undo_to
FROM versions JOIN rotas ON rotas.id = rota
"""


class Version(NamedTuple):
    """`undo_to` is the number of an earlier version."""

    rota: int
    name: str
    number: int
    made: str
    summary: str
    undo_to: int | None


class Stored(NamedTuple):
    """A version, and the very rota that was stored as it or loaded from it."""

    version: Version
    rota: wsrp.Rota


class _Content(NamedTuple):
    """The rest of a version's row. One of the first layout has a `plan` and no `pieces`."""

    instance: int
    pieces: str
    plan: str
    planned_from: int | None


class Store:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.exists():
                path.touch(mode=0o600)  # it says where vulnerable people live
            with self._transaction() as database:
                prepare(database)
        except (OSError, sqlite3.Error, wsrp.InputError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            message = f"cannot hold rotas: {reason}. Name another file with --store."
            raise wsrp.InputError(message, file=str(path)) from None

    def create(self, rota: wsrp.Rota, summary: str) -> Version:
        with self._transaction() as database:
            key = _insert(database, "rotas", name=rota.instance.name or "Rota")
            _insert_version(database, key, rota, {}, number=1, summary=summary)
        return self.version(key, 1)

    def add(
        self, after: Version, rota: wsrp.Rota, summary: str, *, like: Stored, undo_to: int | None
    ) -> Version:
        """Add the next version, unless someone else has. It shares what it can with `like`."""
        number, shared = after.number + 1, self._keys_by_identity(like)
        try:
            with self._transaction() as database:
                row = {"number": number, "summary": summary, "undo_to": undo_to}
                _insert_version(database, after.rota, rota, shared, **row)
        except sqlite3.IntegrityError:
            raise overtaken(self.version(after.rota)) from None
        return self.version(after.rota, number)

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

    def rota(self, version: Version) -> wsrp.Rota:
        content = self._content(version.rota, version.number)
        (text,) = self._row("SELECT data FROM instances WHERE id = ?", content.instance)
        instance = wsrp.Instance.from_data(json.loads(text))
        if not content.pieces:
            return self._rota_of_first_layout(version, content, instance)
        query = "SELECT data FROM json_each(?) AS listed JOIN pieces ON pieces.id = listed.value"
        rows = self._rows(f"{query} ORDER BY listed.key", content.pieces)
        if not rows:
            raise _just_deleted()
        return unstable.from_pieces([zlib.decompress(data).decode() for (data,) in rows], instance)

    def rota_of(self, instance: wsrp.Instance) -> int | None:
        """The newest rota that has had exactly this instance."""
        return self._rows("SELECT max(rota) FROM instances WHERE data = ?", _text(instance))[0][0]

    def _rota_of_first_layout(
        self, version: Version, content: _Content, instance: wsrp.Instance
    ) -> wsrp.Rota:
        """What a search changed was then told by comparing two versions."""
        plan = wsrp.Plan.from_data(json.loads(content.plan))
        if content.planned_from:
            text = self._content(version.rota, content.planned_from).plan
            earlier = wsrp.Plan.from_data(json.loads(text))
            if earlier.routes:
                before = attrs.evolve(plan, routes=earlier.routes, unassigned=earlier.unassigned)
                return wsrp.Rota(instance, before).with_plan(plan)
        return wsrp.Rota(instance, plan)

    def _keys_by_identity(self, stored: Stored) -> dict[int, int]:
        """The key of the rota's instance and of each of its pieces, by the `id` of that object."""
        content = self._content(stored.version.rota, stored.version.number)
        keys = json.loads(content.pieces or "[]")
        pairs = zip(unstable.pieces_of(stored.rota), keys, strict=False)
        shared = {id(piece.source): key for piece, key in pairs}
        return shared | {id(stored.rota.instance): content.instance}

    def _content(self, rota: int, number: int) -> _Content:
        query = f"SELECT {', '.join(_Content._fields)} FROM versions WHERE rota = ? AND number = ?"
        return _Content(*self._row(query, rota, number))

    def _row(self, query: str, *values: object) -> Any:
        for row in self._rows(query, *values):
            return row
        raise _just_deleted()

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


def _just_deleted() -> Refusal:
    return Refusal(404, "The rota has just been deleted.")


def _insert(database: sqlite3.Connection, table: str, **row: object) -> int:
    marks = ", ".join("?" * len(row))
    query = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({marks})"
    return database.execute(query, list(row.values())).lastrowid or 0


def _insert_version(
    database: sqlite3.Connection,
    key: int,
    rota: wsrp.Rota,
    shared: Mapping[int, int],
    **row: object,
) -> None:
    instance = shared.get(id(rota.instance))
    instance = instance or _insert(database, "instances", rota=key, data=_text(rota.instance))
    pieces = [
        shared.get(id(piece.source))
        or _insert(database, "pieces", rota=key, data=zlib.compress(piece.text().encode()))
        for piece in unstable.pieces_of(rota)
    ]
    made = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    content = _Content(instance, json.dumps(pieces, separators=(",", ":")), "", None)
    _insert(database, "versions", rota=key, made=made, **content._asdict(), **row)


def _text(instance: wsrp.Instance) -> str:
    return json.dumps(instance.to_data(), separators=(",", ":"))
