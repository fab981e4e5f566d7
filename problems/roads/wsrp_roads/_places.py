"""The places of a day that has not been validated yet, and what is found wrong with them."""

from collections.abc import Iterator
from typing import Any, TypeGuard

import attrs

import wsrp
from wsrp_roads._geometry import Point

MODES = ("car", "bicycle", "foot")
MANNER = {"car": "by car", "bicycle": "by bicycle", "foot": "on foot"}
MOST_QUOTED = 80


@attrs.define(eq=False)
class Place:
    """A location, with its `index` among them."""

    index: int
    id: str
    address: str
    point: Point | None

    def __str__(self) -> str:
        if self.address and self.address != self.id:
            return f"{quoted(self.id)} at {quoted(self.address)}"
        return quoted(self.id)

    def fault(self, field: str, message: str) -> wsrp.Fault:
        """The message should name the place, since a reader may put a cell for the JSON path."""
        path = ("locations", self.index, field)
        return wsrp.Fault(message, f"locations[{self.index}].{field}", path)


def quoted(text: str) -> str:
    return repr(text if len(text) <= MOST_QUOTED else text[: MOST_QUOTED - 3] + "...")


def read_places(data: dict[str, Any]) -> list[Place] | None:
    """The locations; or None if they are so malformed that validation must speak first."""
    locations = data.get("locations")
    if not isinstance(locations, list):
        return None
    places = []
    for index, location in enumerate(locations):
        if not isinstance(location, dict) or not isinstance(location.get("id"), str):
            return None
        lat, lon = location.get("lat"), location.get("lon")
        address = location.get("address") or ""
        point = Point(lat, lon) if _is_number(lat) and _is_number(lon) else None
        states_neither = lat in (None, "") and lon in (None, "")
        if not isinstance(address, str) or not (point or states_neither):
            return None
        places.append(Place(index, location["id"], address, point))
    return places


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e12


def places_by_mode(data: dict[str, Any], places: list[Place]) -> dict[str, list[Place]]:
    """For each mode that a worker uses, the places to which such a worker may have to go."""
    visited = [visit.get("location") for visit in _records(data, "visits")]
    names: dict[str, list[Any]] = {}
    for worker in _records(data, "workers"):
        mode = worker.get("mode") or MODES[0]
        if mode in MODES:
            own = names.setdefault(mode, list(visited))
            for record in (worker, *_records(worker, "days")):
                own += [record.get("home"), record.get("end")]
    ids = {mode: {name for name in names[mode] if isinstance(name, str)} for mode in names}
    return {mode: [p for p in places if p.id in ids[mode]] for mode in MODES if mode in ids}


def _records(owner: dict[str, Any], field: str) -> Iterator[dict[str, Any]]:
    records = owner.get(field)
    if isinstance(records, list | tuple):
        yield from (record for record in records if isinstance(record, dict))
