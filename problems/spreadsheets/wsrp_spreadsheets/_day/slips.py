"""Warns of what can be read, but is probably not what was meant."""

import difflib

import numpy as np

from wsrp import clock, suggest
from wsrp_spreadsheets._cells.text import key, quoted, words
from wsrp_spreadsheets._cells.times import DAY, NOON
from wsrp_spreadsheets._day.needs import GENDERS
from wsrp_spreadsheets._day.places import Place, address_of
from wsrp_spreadsheets._day.records import Record
from wsrp_spreadsheets._tables.report import Report, Spot

KM_A_DEGREE = 111.2
FAR_KM = 50
FAR_TIMES_USUAL = 6
SMALL_HOURS_END = 6 * 60
MOST_COMPARED = 300

_MAY_DIFFER_IN_TWINS = ("id", "allocated", "notes", "extra")


def warn_of_slips(visits: list[Record], workers: list[Record], report: Report) -> None:
    _skills(visits, workers, report)
    _areas(visits, workers, report)
    _small_hours(visits, workers, report)
    _twins(visits, report)
    _homes(workers, report)
    for row, fields in visits:
        if both := [w for w in fields["excluded_workers"] if w in fields["preferred_workers"]]:
            message = f"{quoted(both[0])} is both preferred and excluded, and so is excluded."
            report.warn(row.spot("excluded_workers"), message, "excluded workers")
        if (fields["workers_needed"] or 1) > len(workers) > 0:
            message = f"is more than the number of workers, {len(workers)}. Is it a slip?"
            report.warn(
                row.spot("workers_needed", "double_up"),
                message,
                "visits that need too many workers",
            )


def _first_uses(records: list[Record], *columns: str) -> dict[str, tuple[Record, str]]:
    uses: dict[str, tuple[Record, str]] = {}
    for column in columns:
        for record in records:
            value = record.fields[column] or ()
            for name in [value] if isinstance(value, str) else value:
                uses.setdefault(name, (record, column))
    return uses


def _skills(visits: list[Record], workers: list[Record], report: Report) -> None:
    held, wanted = _first_uses(workers, "skills"), _first_uses(visits, "skills", "preferred_skills")
    for skill in [skill for skill in wanted if skill not in held][:MOST_COMPARED]:
        visit, column = wanted[skill]
        advice = suggest(skill, held) or " Correct it, or give it to a worker."
        if key(skill) in GENDERS:
            advice = " Give the workers a column 'gender'; or nobody of that gender is working."
        message = f"nobody has the skill {quoted(skill)}.{advice}"
        report.warn(
            visit.row.spot(column, "ticked_skills", "worker_gender"),
            message,
            "skills that nobody has",
        )
    unwanted = [skill for skill in held if skill not in wanted and key(skill) not in GENDERS]
    for skill in unwanted[:MOST_COMPARED]:
        if near := _lookalike(skill, list(wanted)[:MOST_COMPARED]):
            message = f"no visit asks for the skill {quoted(skill)}. Did you mean {quoted(near)}?"
            report.warn(held[skill][0].row.spot("skills"), message, "skills that look misspelt")


def _lookalike(name: str, others: list[str]) -> str | None:
    """One that is nearly the same or part of it, and not just numbered differently."""
    close = difflib.get_close_matches(name[:60], [o[:60] for o in others], n=1, cutoff=0.8)
    close += [other for other in others if other.casefold() in words(name)]
    unnumbered = name.rstrip("0123456789")
    return next((other for other in close if other.rstrip("0123456789") != unnumbered), None)


def _areas(visits: list[Record], workers: list[Record], report: Report) -> None:
    visited, covered = _first_uses(visits, "area"), _first_uses(workers, "areas")
    listed = _first_uses(workers, "areas", "preferred_areas")
    restricted = bool(workers) and all(worker.fields["areas"] for worker in workers)
    for area in [area for area in visited if area not in covered][:MOST_COMPARED]:
        near = _lookalike(area, list(covered)[:MOST_COMPARED])
        if restricted or near:
            advice = f"Did you mean {quoted(near)}?" if near else "Correct it, or give it to one."
            message = f"no worker lists the area {quoted(area)}. {advice}"
            report.warn(visited[area][0].row.spot("area"), message, "areas that nobody covers")
    for area in [area for area in listed if area not in visited][:MOST_COMPARED]:
        if near := _lookalike(area, list(visited)[:MOST_COMPARED]):
            worker, column = listed[area]
            message = f"no visit is in the area {quoted(area)}. Did you mean {quoted(near)}?"
            report.warn(worker.row.spot(column), message, "areas that look misspelt")


def _small_hours(visits: list[Record], workers: list[Record], report: Report) -> None:
    """A visit at 02:30 when nobody works is meant for the afternoon or the night after."""
    shifts = [shift for _, fields in workers for shift in (fields, *fields["days"])]
    spans = {span for shift in shifts for span in shift.get("available", ())}
    if not spans:
        return
    several_days = any(fields["day"] for _, fields in visits)
    earliest, latest = min(begin for begin, _ in spans), max(end for _, end in spans)
    for row, fields in visits:
        start = fields["start"]
        if start is not None and start >= max(DAY, latest):
            message = f"{clock(start)} is on the next day, after every shift. Is it a slip?"
            report.warn(row.spot("start"), message, "visits after every shift")
        if start is None or (fields["latest_start"] or start) >= earliest:
            continue
        if start + DAY < latest and several_days:
            advice = f"For the night before, write {clock(start + DAY)} on the day before."
        elif start + DAY < latest:
            advice = f"For the night after, write {clock(start + DAY)}."
        elif start < SMALL_HOURS_END:
            advice = f"For the afternoon, write {clock(start + NOON)}."
        else:
            continue
        message = f"{clock(start)} is before every shift. {advice}"
        report.warn(row.spot("start"), message, "visits before every shift")


def _twins(visits: list[Record], report: Report) -> None:
    seen: dict[str, int] = {}
    for row, fields in visits:
        first = seen.setdefault(repr(fields | dict.fromkeys(_MAY_DIFFER_IN_TWINS)), row.line.number)
        if first != row.line.number and fields["start"] is not None:
            message = f"repeats row {first}. For two workers together, set workers_needed to 2."
            report.warn(row.spot(), message, "repeated visits")


def _homes(workers: list[Record], report: Report) -> None:
    homeless = [worker for worker in workers if not worker.fields["home"]]
    for row, fields in homeless:
        message = f"{quoted(fields['id'])} has no home, so their first and last trips are free."
        if address_of(row):
            message += " Their address needs coordinates beside it, or --map FILE."
        if address_of(row) or len(homeless) < len(workers):
            report.warn(row.spot(), message, "workers without a home")


def warn_of_idle_lunches(workers: list[Record], shared_rules: dict[str, float]) -> None:
    """A window for lunch does nothing without its length."""
    for row, fields in workers:
        rules = shared_rules | fields["rules"]
        if "lunch_minutes" not in rules and rules.keys() & {"lunch_from", "lunch_until"}:
            message = "lunch_from and lunch_until were not used, as no lunch_minutes are given."
            row.table.report.warn(Spot(row.table.sheet), message)


def warn_of_far_places(places: list[Place], report: Report) -> None:
    """A lost minus sign, or swapped columns, puts a place far from the rest."""
    located = [place for place in places if place.point and max(map(abs, place.point)) <= 180]
    if len(located) < 3:
        return
    points = np.array([place.point for place in located])
    offsets = (points - np.median(points, axis=0) + 180) % 360 - 180
    offsets[:, 1] *= np.cos(np.radians(np.median(points[:, 0])))
    away = KM_A_DEGREE * np.hypot(*offsets.T)
    for index in np.flatnonzero(away > max(FAR_KM, FAR_TIMES_USUAL * np.median(away))):
        message = (
            f"{quoted(located[index].id)} is far from the other places, about "
            f"{away[index]:,.0f} km. Check its latitude and longitude, and their signs."
        )
        report.warn(located[index].spot, message, "places far from the others")
