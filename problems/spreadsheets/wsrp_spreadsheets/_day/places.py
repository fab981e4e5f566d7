"""The places that the rows name or give coordinates for."""

from typing import NamedTuple

import attrs

from wsrp_spreadsheets._cells import numbers
from wsrp_spreadsheets._cells.text import Names, key, quoted, text_of, words
from wsrp_spreadsheets._files.sheet import Cell
from wsrp_spreadsheets._tables.report import Spot
from wsrp_spreadsheets._tables.table import Row

Point = tuple[float, float]

SAME_POINT_DEGREES = 1e-6

_ADDRESS = ("address", "street", "postcode")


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

    row: Row
    columns: PlaceColumns
    point: Point | None = None
    address: str | None = None
    id: str = ""
    labels: list[str] = attrs.Factory(list)

    @classmethod
    def described_in(cls, row: Row, columns: PlaceColumns) -> "Place":
        address = None if columns is END else address_of(row)
        return cls(row, columns, _point(row, columns), address)

    @property
    def spot(self) -> Spot:
        """The cell of its coordinates, or else of its address."""
        by_address = _ADDRESS if self.address and not self.point else ()
        return self.row.spot(*by_address, self.columns.latitude, self.columns.both)


def address_of(row: Row) -> str | None:
    """The address on one line, with commas between its parts."""
    cells = [row.at(index) for name in ("address", "street") for index in row.filled(name)]
    lines = [line for cell in cells for line in _lines(cell)]
    if number := row.text("house_number"):
        lines[:1] = [" ".join([number, *lines[:1]])]
    # A full address may end in its postcode and town already.
    ending = set(words(" ".join(", ".join(lines).split(",")[1:])))
    further = [row.text("postcode"), row.text("town")]
    lines += [part for part in further if not ending.issuperset(words(part))]
    return ", ".join(lines) or None


def _lines(cell: Cell) -> list[str]:
    lines = cell.splitlines() if isinstance(cell, str) else [cell]
    return [text for line in lines if (text := text_of(line).strip(", "))]


class Places:
    """A name stands for one place, unless rows give it different coordinates.

    If a plugin `finds_addresses`, an address does as well as coordinates.
    """

    def __init__(self, finds_addresses: bool) -> None:
        self.finds_addresses = finds_addresses
        self.all: list[Place] = []
        self._named: dict[str, list[Place]] = {}
        self._ids = Names()

    def of_visit(self, row: Row, client_row: Row | None, name: str | None, visit: str) -> Place:
        """The place that the visit's row describes, or else its client's."""
        described = Place.described_in(row, CLIENT)
        if client_row:
            described = self._at_client(described, Place.described_in(client_row, CLIENT))
        if not name:
            return self._add(described, visit, [visit])
        place = self._by_name(name, described)
        place.labels.append(visit)
        return place

    def of_worker(self, row: Row, columns: PlaceColumns, worker: str, role: str) -> Place | None:
        """The place where a worker's day starts or ends, if the row gives one."""
        described = Place.described_in(row, columns)
        if row.has(columns.name) and (name := row.name(columns.name)):
            return self._by_name(name, described)
        if self.is_located(described) or row.has(columns.latitude) or row.has(columns.both):
            return self.unnamed(described, worker, role)
        return None

    def unnamed(self, place: Place, worker: str, role: str) -> Place:
        """Add a place that is called after its worker."""
        called = f"{worker} {role}"
        labels = [called] if place.columns is END else [called, f"{role} {worker}", worker]
        return self._add(place, called, labels)

    def is_located(self, place: Place) -> bool:
        return bool(place.point or (self.finds_addresses and place.address))

    def _at_client(self, own: Place, usual: Place) -> Place:
        """A visit is at its client's place, unless its own row locates it elsewhere."""
        if self.is_located(own):
            if not own.address and self._agree(own, usual):
                own.address = usual.address
            return own
        if own.address and usual.address and words(own.address) != words(usual.address):
            message = "is not the client's address, whose place was used. Add its coordinates."
            own.row.table.report.warn(own.spot, message, "visits at other addresses")
        usual.address = own.address or usual.address
        return usual

    def _by_name(self, name: str, described: Place) -> Place:
        namesakes = self._named.setdefault(key(name), [])
        for place in namesakes[:100]:
            if self._agree(place, described):
                if not place.point and self.is_located(described):
                    if described.point or not place.address:
                        place.row, place.columns = described.row, described.columns
                    place.point = described.point
                place.address = place.address or described.address
                return place
        if namesakes:
            _warn_of_namesake(name, described, namesakes[0].row)
        called = f"{name} ({len(namesakes) + 1})" if namesakes else name
        namesakes.append(self._add(described, called, [called, name]))
        return namesakes[-1]

    def _agree(self, one: Place, other: Place) -> bool:
        if one.point and other.point:
            return _same(one.point, other.point)
        if self.finds_addresses and one.address and other.address:
            return words(one.address) == words(other.address)
        return True

    def _add(self, place: Place, name: str, labels: list[str]) -> Place:
        place.id = f"{name} ({len(self.all) + 1})" if name in self._ids else name
        place.labels = labels
        self._ids.add(place.id)
        self.all.append(place)
        return place


def _warn_of_namesake(name: str, place: Place, first: Row) -> None:
    what = "other coordinates" if place.point else "another address"
    where = "" if first.table is place.row.table else " of the other sheet"
    message = (
        f"{quoted(name)} has {what} in row {first.line.number}{where}. "
        "Each row's own were used. If it is one place, correct one of them."
    )
    first.table.report.warn(place.spot, message, "places with several coordinates")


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


def check_points(places: Places) -> None:
    """Without travel times, every place needs coordinates on the globe."""
    for place in places.all:
        row, columns = place.row, place.columns
        by_address = ", --map FILE or --postcodes FILE" if place.address else ""
        fix = f"Add them, or pass --travel FILE{by_address}."
        if place.point:
            names = (columns.latitude, columns.longitude)
            for name, value, limit in zip(names, place.point, (90, 180), strict=True):
                if abs(value) > limit:
                    message = f"{value:.10g} is not from -{limit} to {limit} degrees."
                    spot = row.spot(name, columns.both)
                    row.table.report.fault(spot, f"{message} Check its decimal mark.")
        elif places.is_located(place):
            continue
        elif places.finds_addresses and not any(map(row.has, columns[1:])):
            message = f"{quoted(place.id)} has no address. Add one, or its coordinates."
            row.table.report.fault(row.spot(*_ADDRESS, columns.latitude), message)
        elif (
            columns.latitude not in row.table
            and columns.both not in row.table
            and columns is CLIENT
        ):
            message = f"has no columns 'latitude' and 'longitude'. {fix}"
            row.table.report.fault(Spot(row.table.sheet), message)
        elif not any(map(row.has, columns[1:])):
            message = f"{quoted(place.id)} has no coordinates. {fix}"
            row.table.report.fault(row.spot(columns.latitude, columns.both), message)
