"""Reads a solution."""

from __future__ import annotations

from typing import Any

import wsrp
from wsrp.patterns import MINUTES, TEXT, Faults, Path
from wsrp_uhhc._lunches import check_lunches, doubt_about_lunches
from wsrp_uhhc._stops import LUNCH, ROUNDING_SLACK, Listed, visits_by_name

# Services and lunches spell their times differently.
SPELLINGS = ("arrival_time", "start_time"), ("departure_time", "end_time")
STOP = {"patient": TEXT, "service": TEXT}
TIMES = {f"{name}?": MINUTES for names in SPELLINGS for name in names}
ROUTES = {"routes": [{"caregiver_id": TEXT, "locations?": [STOP | TIMES]}]}

Visits = dict[tuple[str, str], "wsrp.Visit"]


def accepts(source: wsrp.Source) -> bool:
    document = source.json
    if not isinstance(document, dict) or "format" in document:
        return False
    routes = document["routes"] if isinstance(document.get("routes"), list) else []
    has_routes = any(isinstance(route, dict) and "caregiver_id" in route for route in routes)
    return has_routes or "cost_components" in document


def read(source: wsrp.Source, instance: wsrp.Instance) -> wsrp.Plan:
    """A solution of the public unified home-care benchmark"""
    routes, faults = source.json.get("routes"), Faults(source.json, "UHHC")
    faults.match({"routes": routes}, ROUTES)  # the other fields only describe the routes
    faults.raise_any()
    visits, workers = visits_by_name(instance), {worker.id for worker in instance.workers}
    faults.require_unique([route["caregiver_id"] for route in routes], ("routes",))
    listed: dict[str, list[Listed]] = {}
    for index, route in enumerate(routes):
        name = route["caregiver_id"]
        faults.require_known(name, workers, "caregiver", ("routes", index, "caregiver_id"))
        listed[name] = _stops(route, visits, ("routes", index, "locations"), faults)
    faults.raise_any()
    served = [[stop for stop in stops if stop.service != LUNCH] for stops in listed.values()]
    plan = wsrp.Plan(
        instance=instance.name,
        routes=tuple(_route(name, stops, visits) for name, stops in listed.items()),
    )
    with faults.traced(lambda path: _origin(served, path)):
        plan.check(instance)
    check_lunches(instance, listed, faults)
    faults.raise_any()
    if doubt := doubt_about_lunches(instance, plan, listed):
        source.warn(f"{source.path}: {doubt}")
    return plan


def _stops(route: dict[str, Any], visits: Visits, path: Path, faults: Faults) -> list[Listed]:
    """A route's stops in order of time."""
    stops = []
    for index, stated in enumerate(route.get("locations") or ()):
        times = [{stated.get(name) for name in names} - {None} for names in SPELLINGS]
        if any(len(values) != 1 for values in times):
            faults.add((*path, index), "must have one arrival_time and one departure_time.")
            continue
        start, end = (values.pop() for values in times)
        stops.append(Listed(start, end, stated["patient"], stated["service"], (*path, index)))
        if stated["service"] != LUNCH:
            _check_service(stops[-1], visits, faults)
    return sorted(stops)


def _check_service(stop: Listed, visits: Visits, faults: Faults) -> None:
    visit = visits.get((stop.patient, stop.service))
    if not visit:
        message = f"there is no patient {stop.patient!r} who needs service {stop.service!r}."
        faults.add(stop.path, f"{message} Correct it, or name the instance that this solves.")
    elif abs(stop.end - stop.start - visit.duration) > ROUNDING_SLACK:
        message = f"visit {visit.id!r} takes {visit.duration:g} minutes."
        faults.add(stop.path, f"{message} Make it end at {stop.start + visit.duration}.")


def _route(worker: str, stops: list[Listed], visits: Visits) -> wsrp.Route:
    services = [stop for stop in stops if stop.service != LUNCH]
    made = (wsrp.Stop(visit=visits[s.patient, s.service].id, start=s.start) for s in services)
    patients = {stop.patient for stop in services}
    # A lunch that names another patient is taken at home, which a plan cannot state.
    lunches = (stop.start for stop in stops if stop.service == LUNCH and stop.patient in patients)
    return wsrp.Route(worker=worker, visits=tuple(made), lunch=next(lunches, None))


def _origin(served: list[list[Listed]], path: Path) -> Path:
    match path:
        case ("routes", int(route), "visits", int(stop), *_):
            return served[route][stop].path
    return path[:2]
