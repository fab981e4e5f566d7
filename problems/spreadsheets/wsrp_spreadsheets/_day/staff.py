"""Finds the workers whom the cells of a visit name."""

from collections.abc import Iterable, Sequence

from wsrp import suggest
from wsrp_spreadsheets._cells.lists import Vocabulary
from wsrp_spreadsheets._cells.text import Names, key, listed, plain, quoted, words
from wsrp_spreadsheets._day.records import Record, full_name, levels, names
from wsrp_spreadsheets._files.sheet import Unreadable
from wsrp_spreadsheets._tables.table import Row, Table

_NOBODY = {"unallocated", "unassigned", "uncovered", "nobody", "tbc", "tba", "?"}


def worker_id(row: Row) -> str | None:
    return row.name("id") if "id" in row.table else full_name(row, "name")


class Staff:
    """Everybody on the workers sheet, at work or not. A cell may give an id, name or number."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self._is_read = bool(tables)
        rows = [(worker_id(row), row) for table in tables for row in table.rows]
        self._ids = Names(name for name, _ in rows if name)
        self._ids_by_name: dict[str, dict[str, None]] = {}
        known = Names(self._ids.exact)
        for worker, row in rows:
            for name in (full_name(row, "name"), row.text("number")):
                if worker and name:
                    self._ids_by_name.setdefault(key(name), {})[worker] = None
                    known.add(name)
        self._vocabulary = Vocabulary(known, self._id_of)

    def excluded(self, row: Row) -> list[str]:
        found = names(row, "excluded_workers", self._vocabulary)
        for name in list(found):
            # To drop "Ann (complaint)" or "Ann" as a stranger would send Ann Smith after all.
            if name not in self._ids.exact and (other := self._sharing_words(name)):
                message = f"there is no worker {quoted(name)}. Did you mean {quoted(other)}?"
                row.fault("excluded_workers", f"{message} Write that, or remove the name.")
                found.remove(name)
        return self._present(row, "excluded_workers", found)

    def preferred(self, row: Row) -> dict[str, float]:
        found = levels(row, "preferred_workers", self._vocabulary)
        return {name: found[name] for name in self._present(row, "preferred_workers", found)}

    def allocated(self, row: Row) -> list[str]:
        found = names(row, "allocated", self._vocabulary)
        somebody = [name for name in found if name in self._ids or plain(name) not in _NOBODY]
        return self._present(row, "allocated", somebody)

    def count_allocated(self, row: Row) -> int:
        """How many places the row's cells fill, also with strangers or with `TBC`."""
        return len(names(row, "allocated", self._vocabulary))

    def _id_of(self, name: str) -> str:
        namesakes = list(self._ids_by_name.get(key(name), ()))
        if found := self._ids.find(name):
            return found
        if len(namesakes) > 1:
            raise Unreadable(f"{quoted(name)} could be any of {listed(namesakes)}. Write the id.")
        return namesakes[0] if namesakes else name

    def _sharing_words(self, name: str) -> str | None:
        own = set(words(name))
        for other in self._vocabulary.known.exact:
            theirs = set(words(other))
            if own and theirs and (own <= theirs or theirs <= own):
                return other
        return None

    def _present(self, row: Row, column: str, found: Iterable[str]) -> list[str]:
        """Those who are on the sheet. A client's lists often name people who are not in today."""
        for name in found:
            if name not in self._ids.exact and self._is_read:
                advice = suggest(name, self._vocabulary.known.exact)
                message = f"there is no worker {quoted(name)}, so the name was not used.{advice}"
                row.warn(column, message, f"unknown names in {column}")
        return [name for name in found if name in self._ids.exact]


def forget_absent(visits: list[Record], workers: list[Record]) -> None:
    """Take the workers who are off out of the visits' lists."""
    working = {worker.fields["id"] for worker in workers}
    for row, fields in visits:
        for name in fields["allocated"]:
            if name not in working:
                message = f"{quoted(name)} is not working, so the visit needs someone else."
                row.warn("allocated", message, "visits of workers who are off")
        for field in ("allocated", "excluded_workers"):
            fields[field] = [name for name in fields[field] if name in working]
        preferred = fields["preferred_workers"].items()
        fields["preferred_workers"] = {name: level for name, level in preferred if name in working}
