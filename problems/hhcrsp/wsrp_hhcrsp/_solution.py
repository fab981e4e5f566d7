"""Reads a solution."""

from __future__ import annotations

from typing import Any

import wsrp
from wsrp.patterns import MINUTES, TEXT, Faults, Path
from wsrp_hhcrsp._services import visits_by_service

ROUNDING_SLACK = 2e-3
"""Published times have three decimals."""

# The format's description spells the names one way, and the published solutions another.
STOP = {
    "patient?": TEXT,
    "patient_id?": TEXT,
    "service?": TEXT,
    "service_id?": TEXT,
    "arrival_time": MINUTES,
    "departure_time": MINUTES,
}
ROUTES = {"routes": [{"caregiver_id": TEXT, "locations?": [STOP]}]}

Visits = dict[tuple[str, str], "wsrp.Visit"]


def accepts(source: wsrp.Source) -> bool:
    document = source.json
    if not isinstance(document, dict) or "format" in document:
        return False
    routes = document["routes"] if isinstance(document.get("routes"), list) else []
    routes = [route for route in routes if isinstance(route, dict)]
    if any(map(_only_uhhc_can_list, routes)):
        return False
    return "global_ordering" in document or any("caregiver_id" in route for route in routes)


def _only_uhhc_can_list(route: dict[str, Any]) -> bool:
    """Without lunches, a solution of that format is also one of this."""
    stops = route["locations"] if isinstance(route.get("locations"), list) else []
    return any(
        stop.get("service") == "lunch_break" or "start_time" in stop
        for stop in stops
        if isinstance(stop, dict)
    )


def read(source: wsrp.Source, instance: wsrp.Instance) -> wsrp.Plan:
    """A solution of the public home-care benchmark"""
    listed, faults = source.json.get("routes"), Faults(source.json, "HHCRSP")
    faults.match({"routes": listed}, ROUTES)  # the other fields only describe the routes
    faults.raise_any()
    visits = visits_by_service(instance)
    routes = [_route(route, visits, ("routes", i), faults) for i, route in enumerate(listed)]
    faults.raise_any()
    plan = wsrp.Plan(instance=instance.name, routes=tuple(routes))
    with faults.traced(_origin):
        plan.check(instance)
    unlisted = {w.id for w in instance.workers} - {route.worker for route in routes}
    if unlisted and "cost_components" not in source.json:  # the UHHC format lets them be left out
        source.warn(
            f"{source.path} has no route for {len(unlisted)} caregiver(s), such as "
            f"{min(unlisted)!r}. The format asks for one each, even if it is empty."
        )
    if any(worker.rules.over(instance.rules).lunch_minutes for worker in instance.workers):
        source.warn(f"{source.path} lists no lunches. wsrp puts each in the first gap that fits.")
    return plan


def _route(route: dict[str, Any], visits: Visits, path: Path, faults: Faults) -> wsrp.Route:
    stops: list[wsrp.Stop] = []
    for index, stop in enumerate(route.get("locations") or ()):
        place, start = (*path, "locations", index), stop["arrival_time"]
        if not (visit := _visit(stop, visits, place, faults)):
            continue
        if abs(stop["departure_time"] - start - visit.duration) > ROUNDING_SLACK:
            message = f"visit {visit.id!r} takes {visit.duration:g} minutes from its arrival_time."
            faults.add((*place, "departure_time"), f"{message} Make it {start + visit.duration}.")
        if stops and start < stops[-1].start:
            message = f"is earlier than that of {stops[-1].visit!r}. List a route in time order."
            faults.add((*place, "arrival_time"), message)
        stops.append(wsrp.Stop(visit=visit.id, start=start))
    return wsrp.Route(worker=route["caregiver_id"], visits=tuple(stops))


def _visit(stop: dict[str, Any], visits: Visits, path: Path, faults: Faults) -> wsrp.Visit | None:
    patient, service = (stop.get(name) or stop.get(f"{name}_id") for name in ("patient", "service"))
    if not (patient and service):
        faults.add(path, "must name a patient and a service. Add what is missing.")
    elif (patient, service) in visits:
        return visits[patient, service]
    else:
        message = f"there is no patient {patient!r} who needs service {service!r}."
        faults.add(path, f"{message} Correct it, or name the instance that this solves.")
    return None


def _origin(path: Path) -> Path:
    names = {"worker": "caregiver_id", "visits": "locations", "start": "arrival_time"}
    return tuple(names.get(str(step), step) for step in path if step != "visit")
