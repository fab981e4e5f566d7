"""Carries on a study that the first version of wsrp made from spreadsheets.

They now give an instance with more fields, and with a weight for `part_staffed`. Runs can only
be compared on one instance, so the study goes on with the one that it began with.
"""

import json
import sqlite3
import zlib
from typing import Any

import attrs

import wsrp
from wsrp.cli import warn
from wsrp_study._task import Day

FIELDS = {
    "instance": "format version name weights travel locations workers visits",
    "travel": "minutes distance speed_kmh detour",
    "locations": "id lat lon",
    "workers": "id home end skills hourly_cost available areas preferred_areas min_minutes "
    "max_minutes earliest_departure",
    "visits": "id location start duration area workers_needed skills excluded_workers "
    "preferred_workers preferred_skills latest_start after",
}
"""Those that the first version had."""

NEW_WEIGHT = "part_staffed"


def first_sha256(database: sqlite3.Connection, day: Day) -> str | None:
    """That of the day's namesake, if the first version made runs on it. Those have no `code`."""
    query = """SELECT sha256 FROM instances WHERE name = ?
        AND EXISTS (SELECT * FROM runs WHERE instance = instances.id AND code IS NULL)"""
    row = database.execute(query, (day.name,)).fetchone()
    return row[0] if row else None


def is_native(day: Day) -> bool:
    """Whether it comes from an instance file, which every version reads alike."""
    return day.path.lower().endswith(".json")


def as_first_read(database: sqlite3.Connection, day: Day) -> Day:
    """The day without what is new, if that is exactly what the stored runs had; else as it is."""
    stored = first_sha256(database, day)
    if stored in (None, day.sha256) or is_native(day):
        return day
    data = json.loads(zlib.decompress(day.packed))
    if "preset" in data:  # the user has asked for another cost
        return day
    set_aside: set[str] = set()
    data = _first_fields(data, "instance", set_aside)
    if data.get("weights", {}).pop(NEW_WEIGHT, None) is not None:
        set_aside.add(f"the weight {NEW_WEIGHT}")
    try:
        earlier = Day.named(day.name, wsrp.Instance.from_data(data))
    except wsrp.InputError:  # it cannot do without the new fields
        return day
    if earlier.sha256 != stored:
        return day
    warn(
        f"An older wsrp began this study, and read less of {day.name!r}. So that all runs can be "
        f"compared, it goes on without: {', '.join(sorted(set_aside))}."
    )
    return attrs.evolve(earlier, path=day.path, flags=day.flags)


def _first_fields(data: Any, kind: str, set_aside: set[str]) -> Any:
    if kind not in FIELDS:
        return data
    if isinstance(data, list):
        return [_first_fields(item, kind, set_aside) for item in data]
    known = FIELDS[kind].split()
    set_aside.update(name for name in data if name not in known)
    return {name: _first_fields(data[name], name, set_aside) for name in known if name in data}
