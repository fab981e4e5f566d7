"""Reads and writes a `.sol` file, which lists each route's customers by their node's number."""

from __future__ import annotations

import re
from collections.abc import Iterator

import wsrp
from wsrp_vrplib._lines import Line, lines_of, text_of

_ROUTE = re.compile(r"Route\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)


def accepts(source: wsrp.Source) -> bool:
    head = text_of(source.content[:200]).lstrip()
    return bool(_ROUTE.match(head) or re.fullmatch(r"Cost [\d.]+\s*", head))


def check(instance: wsrp.Instance) -> None:
    _customers(instance)


def _customers(instance: wsrp.Instance) -> dict[int, wsrp.Visit]:
    """By the number of their location. Raises `InputError` if the format cannot hold a plan."""
    numbers = {place.id: number for number, place in enumerate(instance.locations)}
    customers = {numbers[visit.location]: visit for visit in instance.visits}
    depots = {(w.home, w.end or w.home, w.capacity, w.skills) for w in instance.workers}
    if (
        len(customers) < sum(visit.workers_needed for visit in instance.visits)
        or len(depots) > 1
        or instance.day_count > 1
        or instance.travel.minutes is None
    ):
        needs = "one day, a table of trips, alike workers, and one slot at each location"
        raise wsrp.InputError(f"A .sol file needs {needs}. Use wsrp's own plan format.")
    return customers


def write(score: wsrp.Score) -> bytes:
    """A solution of a VRPLIB instance"""
    numbers = {visit.id: node for node, visit in _customers(score.problem.instance).items()}
    lines = [
        f"Route #{number}: {' '.join(str(numbers[call.visit]) for call in round_.calls)}"
        for number, round_ in enumerate(score.rounds, 1)
    ]
    return "\n".join([*lines, f"Cost {round(score.total, 6):.12g}", ""]).encode()


def read(source: wsrp.Source, instance: wsrp.Instance) -> wsrp.Plan:
    """A solution of a VRPLIB instance"""
    unserved = _customers(instance)
    workers = iter(instance.workers)
    routes = []
    for line in _routes(source):
        if not (worker := next(workers, None)):
            raise line.error(f"is a route too many for {len(instance.workers)} vehicles.")
        stops = tuple(_stops(line, unserved, instance))
        routes.append(wsrp.Route(worker=worker.id, visits=stops))
    return wsrp.Plan(instance=instance.name, routes=tuple(routes))


def _routes(source: wsrp.Source) -> Iterator[Line]:
    """The customers of each route that has any. Other lines, such as the cost, only describe it."""
    for line in lines_of(source.content):
        route = _ROUTE.fullmatch(line.text)
        if route and route[1].strip():
            yield Line(line.number, route[1])
        elif not route and (line.text.lower().startswith("route") or not line.text[0].isalpha()):
            raise line.error("must be like `Route #1: 4 7 2`. Correct it.")


def _stops(
    line: Line, unserved: dict[int, wsrp.Visit], instance: wsrp.Instance
) -> Iterator[wsrp.Stop]:
    """Each starts as early as it can. Its customer is taken out of `unserved`."""
    trips = instance.travel.minutes
    assert trips is not None
    before, free_from = None, 0.0
    for node in line.whole_numbers():
        if not (visit := unserved.pop(node, None)):
            message = f"customer {node} is unknown or listed twice."
            raise line.error(f"{message} Correct it, or name the instance that this solves.")
        arrival = 0.0 if before is None else free_from + float(trips[before, node])
        start = visit.start if visit.latest_start is None else max(visit.start, arrival)
        yield wsrp.Stop(visit=visit.id, start=start)
        before, free_from = node, start + visit.duration
