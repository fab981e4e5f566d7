"""The places that the rows name or give coordinates for."""

from typing import NamedTuple

import attrs

from wsrp_spreadsheets._cells import numbers
from wsrp_spreadsheets._cells.text import Names, key, quoted
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row

Point = tuple[float, float]

SAME_POINT_DEGREES = 1e-6


class PlaceColumns(NamedTuple):
    name: str
    latitude: str = "latitude"
    longitude: str = "longitude"
    both: str = "coordinates"


CLIENT = PlaceColumns("client")
HOME = PlaceColumns("home")
END = PlaceColumns("end_location", "end_latitude", "end_longitude", "")


@attrs.define(eq=False)
class Place:
    """`labels` are what a travel file may call it, best first. `row` is where it is described."""

    id: str
    labels: list[str]
    point: Point | None
    row: Row
    columns: PlaceColumns

    @property
    def spot(self) -> Spot:
        """The cell of its coordinates."""
        return self.row.spot(self.columns.latitude, self.columns.both)


class Places:
    """A name stands for one place, unless rows give it different coordinates."""

    def __init__(self) -> None:
        self.all: list[Place] = []
        self._named: dict[str, list[Place]] = {}
        self._ids = Names()

    def of(self, row: Row, columns: PlaceColumns, owner: str, role: str = "") -> Place | None:
        """The row's place, if it gives one. Without a name it is called after its `owner`."""
        name = row.name(columns.name)
        if name and not row.has(columns.name) and (role or not name.isalpha()):  # not a client Nan
            name = None
        point = _point(row, columns)
        if name:
            place = self._by_name(name, point, row, columns)
            if not role:
                place.labels.append(owner)
            return place
        if point or not role or row.has(columns.latitude) or row.has(columns.both):
            return self.unnamed(row, columns, owner, role, point)
        return None

    def unnamed(
        self, row: Row, columns: PlaceColumns, owner: str, role: str, point: Point | None = None
    ) -> Place:
        called = f"{owner} {role}".strip()
        labels = [called] if columns is END else [called, f"{role} {owner}".strip(), owner]
        return self._add(called, labels, point, row, columns)

    def _by_name(self, name: str, point: Point | None, row: Row, columns: PlaceColumns) -> Place:
        namesakes = self._named.setdefault(key(name), [])
        if namesakes and namesakes[0].point is None and point:
            namesakes[0].point, namesakes[0].row, namesakes[0].columns = point, row, columns
        for place in namesakes[:100]:
            if not point or not place.point or _same(point, place.point):
                return place
        if namesakes:
            message = (
                f"{quoted(name)} has other coordinates in row {namesakes[0].row.line.number}"
                f"{'' if namesakes[0].row.table is row.table else ' of the other sheet'}. "
                "Each row's own were used. If it is one place, correct one of them."
            )
            spot = row.spot(columns.latitude, columns.both)
            row.table.report.warn(spot, message, "places with several coordinates")
        called = f"{name} ({len(namesakes) + 1})" if namesakes else name
        namesakes.append(self._add(called, [called, name], point, row, columns))
        return namesakes[-1]

    def _add(
        self, name: str, labels: list[str], point: Point | None, row: Row, columns: PlaceColumns
    ) -> Place:
        unique = f"{name} ({len(self.all) + 1})" if name in self._ids else name
        self._ids.add(unique)
        self.all.append(Place(unique, labels, point, row, columns))
        return self.all[-1]


def _same(one: Point, other: Point) -> bool:
    return max(abs(one[0] - other[0]), abs(one[1] - other[1])) <= SAME_POINT_DEGREES


def _point(row: Row, columns: PlaceColumns) -> Point | None:
    if not row.has(columns.latitude) and not row.has(columns.longitude):
        return row.get(columns.both, numbers.coordinates)
    if not (row.table.require(columns.latitude) and row.table.require(columns.longitude)):
        return None
    latitude = row.need(columns.latitude, numbers.latitude, "it, as there is a longitude")
    longitude = row.need(columns.longitude, numbers.longitude, "it, as there is a latitude")
    return None if latitude is None or longitude is None else (latitude, longitude)


def check_points(places: list[Place]) -> None:
    """Without travel times, every place needs coordinates on the globe."""
    for place in places:
        row, columns = place.row, place.columns
        if place.point:
            names = (columns.latitude, columns.longitude)
            for name, value, limit in zip(names, place.point, (90, 180), strict=True):
                if abs(value) > limit:
                    message = f"{value:.10g} is not from -{limit} to {limit} degrees."
                    spot = row.spot(name, columns.both)
                    row.table.report.fault(spot, f"{message} Check its decimal mark.")
        elif (
            columns.latitude not in row.table
            and columns.both not in row.table
            and columns is CLIENT
        ):
            message = "has no columns 'latitude' and 'longitude'. Add them, or pass --travel FILE."
            row.table.report.fault(Spot(row.table.sheet), message)
        elif not any(map(row.has, columns[1:])):
            message = f"{quoted(place.id)} has no coordinates. Add them, or pass --travel FILE."
            row.table.report.fault(place.spot, message)
