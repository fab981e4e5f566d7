"""Fits the trips of a travel sheet to the day's places."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wsrp import Flags, Floats
from wsrp_spreadsheets._cells.text import Names, key, listed, quoted, text_of
from wsrp_spreadsheets._day.places import HOME, Place, Places
from wsrp_spreadsheets._day.records import Record
from wsrp_spreadsheets._files.sheet import Cell, Sheet
from wsrp_spreadsheets._tables.finding import Files
from wsrp_spreadsheets._tables.glossary import Glossary
from wsrp_spreadsheets._tables.layouts import DISTANCE, TRAVEL
from wsrp_spreadsheets._tables.report import Report, Spot
from wsrp_spreadsheets._travel.osrm import read_osrm_table
from wsrp_spreadsheets._travel.trips import MOST_PLACES, Trips, read_trips

LONGEST_USUAL_TRIP = 150
FASTEST_KM_A_MINUTE = 20


def read_travel(
    files: Files, glossary: Glossary, places: Places, visits: list[Record], workers: list[Record]
) -> dict[str, Floats] | None:
    """The matrices of an instance file; or None if the day comes with no travel sheet."""
    given = files.main.companions.get("travel")
    if given and files.source(given).json is not None:
        needed = _needed(places.all, visits, workers)
        return read_osrm_table(files.source(given), places.all, needed)
    homeless = [worker for worker in workers if not worker.fields["home"]]
    wanted = Names(label for place in places.all for label in place.labels)
    for worker in homeless:
        for label in (worker.fields["id"], f"{worker.fields['id']} home"):
            wanted.add(label)
    sheets = _sheets(files, glossary, wanted)
    if not sheets:
        return None
    layout = TRAVEL.speaking(glossary)
    matrices: dict[str, Floats] = {}
    for sheet in sheets:
        if len(places.all) + len(homeless) > MOST_PLACES:
            message = f"can serve at most {MOST_PLACES:,} places. Split the day by region."
            files.report.fault(Spot(sheet), message)
        elif trips := read_trips(sheet, layout, wanted, files.report, timed=sheet is sheets[0]):
            if sheet is sheets[0]:
                _house(homeless, places, Names(trips.labels))
            needed = _needed(places.all, visits, workers)
            matrices |= _fitted(trips, places.all, needed, Spot(sheet), files.report)
    _check_units(matrices, Spot(sheets[0]), files.report)
    if not all(map(places.is_located, places.all)):
        _travel_by_the_sheet(workers)
    return matrices


def _sheets(files: Files, glossary: Glossary, wanted: Names) -> list[Sheet]:
    """The sheet of travel times, and then any of distances."""
    travel, distance = TRAVEL.speaking(glossary), DISTANCE.speaking(glossary)

    def recognise(cell: Cell) -> bool:
        return text_of(cell) in wanted or travel.recognises(cell)

    given: Path | None = files.main.companions.get("travel")
    if given:
        times: Sheet | None = files.first(given, travel, recognise)
    else:
        times = files.optional(files.main.path, travel, recognise)
    distances = times and files.optional(given or files.main.path, distance, recognise)
    return [sheet for sheet in (times, distances) if sheet]


def _house(homeless: list[Record], places: Places, labels: Names) -> None:
    """A worker whose row gives no place lives where the travel sheet puts their id."""
    for row, fields in homeless:
        if fields["id"] in labels or f"{fields['id']} home" in labels:
            fields["home"] = places.unnamed(Place.described_in(row, HOME), fields["id"], "home").id


def _travel_by_the_sheet(workers: list[Record]) -> None:
    """Without coordinates, a speed for cycling or walking says nothing."""
    for row, fields in workers:
        if fields["mode"] not in (None, "car"):
            fields["mode"] = None
            row.style("transport").warn(
                "was not used: without coordinates, all travel as the sheet of travel times says."
            )


def _needed(places: list[Place], visits: list[Record], workers: list[Record]) -> Flags:
    """The trips that a route can hold. Nobody goes from one home to another."""
    visited = {visit.fields["location"] for visit in visits}
    homes = {worker.fields["home"] for worker in workers}
    ends = {worker.fields["end"] or worker.fields["home"] for worker in workers}
    client, home, end = (
        np.array([place.id in ids for place in places], dtype=bool)
        for ids in (visited, homes, ends)
    )
    return np.outer(client | home, client) | np.outer(client, end)


def _fitted(
    trips: Trips, places: list[Place], needed: Flags, spot: Spot, report: Report
) -> dict[str, Floats]:
    numbers = {key(label): number for number, label in enumerate(trips.labels)}
    found = [next((numbers[k] for k in map(key, p.labels) if k in numbers), -1) for p in places]
    if absent := [
        place.labels[-1 if place.columns is HOME else 0]
        for place, n in zip(places, found, strict=True)
        if n < 0
    ]:
        report.fault(spot, f"has no trips for {listed(absent)}. Add them, or correct the names.")
        return {}
    owners: dict[int, Place] = {}
    for place, number in zip(places, found, strict=True):
        other = owners.setdefault(number, place)
        if other is not place and (
            other.columns is not place.columns or other.labels[0] == place.labels[0]
        ):
            message = f"{quoted(trips.labels[number])} could be either of two places"
            report.fault(spot, f"{message}, {listed([other.id, place.id])}. Use these names.")
    tables = {"minutes": trips.minutes, "distance": trips.distance}
    return {
        name: _completed(table[np.ix_(found, found)], needed, name, places, spot, report)
        for name, table in tables.items()
        if table is not None
    }


def _completed(
    table: Floats, needed: Flags, name: str, places: list[Place], spot: Spot, report: Report
) -> Floats:
    """A trip that is given one way only is the same the other way."""
    np.fill_diagonal(table, np.nan_to_num(table.diagonal()))
    silent = np.isnan(table)
    table = np.where(silent, table.T, table)
    lacking = np.argwhere(np.isnan(table) & needed)
    mirrored = np.argwhere(silent & needed)

    def first_of(trips: NDArray[np.intp]) -> str:
        origin, destination = (quoted(places[index].id) for index in trips[0])
        more = f", nor for {len(trips) - 1:,} more trips" if len(trips) > 1 else ""
        return f"gives no {name} from {origin} to {destination}{more}."

    if len(lacking) and report.sound:
        report.fault(spot, f"{first_of(lacking)} Add what is missing.")
    elif len(mirrored) and report.sound:
        report.warn(spot, f"{first_of(mirrored)} The way back was used instead.")
    return np.nan_to_num(table)


def _check_units(matrices: dict[str, Floats], spot: Spot, report: Report) -> None:
    """Routing services answer in seconds and metres, and seldom say so."""
    usual = {name: np.median(t[t > 0]) for name, t in matrices.items() if t.any()}
    if usual.get("minutes", 0) > LONGEST_USUAL_TRIP:
        report.warn(
            spot,
            f"the usual trip takes {usual['minutes']:,.0f} minutes. If these are seconds, "
            "write 'seconds' as their heading, or in the corner of the matrix.",
        )
    if usual.get("minutes", 1) < 1:
        report.warn(
            spot,
            "the usual trip takes under a minute. If these are hours, "
            "write 'hours' as their heading, or in the corner of the matrix.",
        )
    if usual.get("distance", 0) > FASTEST_KM_A_MINUTE * min(usual.get("minutes", np.inf), 60):
        report.warn(
            spot,
            f"the usual trip is {usual['distance']:,.0f} km long. If these are metres, "
            "write 'metres' as their heading, or in the corner of the matrix.",
        )
