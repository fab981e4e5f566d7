"""Reads which visit a visit follows."""

from typing import Any

from wsrp import suggest
from wsrp_spreadsheets._cells import durations, words
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import Names, name_of, quoted
from wsrp_spreadsheets._files.sheet import Cell, Unreadable
from wsrp_spreadsheets._tables.table import Row
from wsrp_spreadsheets._week.spreading import Entry


class Links:
    """`after` names a row. Of a row on several days, it means the visit on the same day."""

    def __init__(self, entries: list[Entry], names: list[str], ids: list[dict[int, str]]) -> None:
        self._visits: dict[str, dict[int, str]] = {}
        self._is_once: dict[str, bool] = {}
        for entry, name, by_day in zip(entries, names, ids, strict=True):
            self._is_once[name] = name not in self._visits and not entry.repeats
            self._visits.setdefault(name, {}).update(by_day)
        for by_day in ids:  # `after` may also be a whole id, such as "v1 Mon"
            for day, visit in by_day.items():
                self._is_once.setdefault(visit, True)
                self._visits.setdefault(visit, {day: visit})
        self._names = Names(filter(None, self._visits))

    def of(self, row: Row, day: int) -> dict[str, Any] | None:
        terms = {
            "min_gap": row.get("min_gap", durations.gap),
            "max_gap": row.get("max_gap", durations.gap),
            "other_worker": row.get("other_worker", words.flag),
        }
        if not row.has("after") and (given := [name for name, term in terms.items() if term]):
            row.fault(given[0], "is no use without a visit in the column 'after'. Name one there.")
        if not (name := row.get("after", self._known)):
            return None
        visits = self._visits[name]
        other = next(iter(visits.values()), None) if self._is_once[name] else visits.get(day)
        if other is None:
            message = f"{quoted(name)} is not planned on this day, so the link was dropped."
            row.warn("after", message, "links that were dropped")
            return None
        return {"visit": other, **terms}

    def _known(self, cell: Cell, style: Style) -> str:
        name = name_of(cell)
        if found := self._names.find(name):
            return found
        advice = suggest(name, self._names.exact) or " Correct it, or add that visit."
        raise Unreadable(f"there is no visit {quoted(name)}.{advice}")
