"""A plan: who makes which visit, and when."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import attrs

from wsrp._arrays import plain
from wsrp._errors import Path, brief
from wsrp._model import schema
from wsrp._model.instance import Instance, Visit
from wsrp._model.schema import field, list_of, map_of, number, record, text
from wsrp._model.validation import check_known
from wsrp._text import clock

FORMAT = "wsrp-plan"
VERSION = 1

ROUNDING_SLACK = 2e-3
"""Minutes by which a chosen start may be out, since other tools round to three decimals."""

_amount = number(-1e300, 1e300)


@attrs.frozen(kw_only=True)
class Stop:
    """One visit on a route."""

    visit: str = field(text)
    start: float = field(number(), converter=plain)


@attrs.frozen(kw_only=True)
class Route:
    """One worker's day. `lunch` is when theirs begins; without it, the first gap that fits."""

    worker: str = field(text)
    visits: tuple[Stop, ...] = field(list_of(record(Stop)))
    day: int = field(number(0, whole=True), 0, converter=plain)
    lunch: float | None = field(number(), None, converter=plain)


@attrs.frozen(kw_only=True)
class Shortfall:
    """A visit that lacks `missing` workers."""

    visit: str = field(text)
    missing: int = field(number(1, whole=True))


@attrs.frozen(kw_only=True)
class Cost:
    """The weighted `total`, every term unweighted, and a lower `bound` if one was proved."""

    total: float = field(_amount)
    terms: Mapping[str, float] = field(map_of(_amount), attrs.Factory(dict))
    bound: float | None = field(_amount, None)


@attrs.frozen(kw_only=True, repr=False)
class Plan:
    """The routes are the plan, and `run` says how the search for it went.

    `memory` is all else that its `Rota` knows. Only wsrp reads it. None stands for no memory.
    """

    instance: str = field(text, "")
    routes: tuple[Route, ...] = field(list_of(record(Route)))
    unassigned: tuple[Shortfall, ...] = field(list_of(record(Shortfall)), ())
    cost: Cost | None = field(record(Cost), None)
    run: Mapping[str, Any] = field(map_of(schema.anything), attrs.Factory(dict))
    memory: Any = attrs.field(default=None, eq=False, metadata={"parser": schema.anything})

    def __repr__(self) -> str:
        cost = f", cost {self.cost.total:.2f}" if self.cost else ""
        sizes = f"{len(self.routes)} routes, {len(self.unassigned)} visits short of workers"
        return f"<Plan for {self.instance!r}: {sizes}{cost}>"

    @classmethod
    def from_data(cls, data: Any) -> Plan:
        """Validate the JSON data of a plan file. Raises `InputError` with every fault."""
        fields = schema.body(data, FORMAT, VERSION)
        faults = schema.Faults(fields)
        plan: Plan = record(cls)(fields, (), faults)
        faults.raise_any()
        return plan

    def to_data(self) -> dict[str, Any]:
        """The JSON data of a plan file."""
        always = {"instance": self.instance, "routes": [], "unassigned": []}
        described = {"cost": schema.to_data(self.cost)} if self.cost else {}
        described |= {"run": schema.to_data(self.run)} if self.run else {}
        memory = self.memory.to_data() if hasattr(self.memory, "to_data") else self.memory
        described |= {} if memory is None else {"memory": memory}
        listed = schema.to_data(attrs.evolve(self, cost=None, run={}, memory=None))
        return {"format": FORMAT, "version": VERSION, **always, **listed, **described}

    def check(self, instance: Instance) -> None:
        """Raise `InputError` unless this is a plan for `instance`, however good or bad."""
        faults = schema.Faults({})
        visits = {visit.id: visit for visit in instance.visits}
        workers = {worker.id for worker in instance.workers}
        routed: set[tuple[str, int]] = set()
        staffed: Counter[str] = Counter()
        starts: dict[str, float] = {}
        for r, route in enumerate(self.routes):
            if route.worker in workers or route.worker not in instance.not_working:
                check_known(route.worker, workers, "worker", ("routes", r, "worker"), faults)
            elif route.visits:
                message = f"{brief(route.worker)} is not working, but has visits in this plan."
                fix = "Give them to someone else, or plan again with --from."
                faults.add(("routes", r, "worker"), f"{message} {fix}")
            if (route.worker, route.day) in routed:
                when = f" on day {route.day}" if instance.day_count > 1 else ""
                message = f"{brief(route.worker)} has two routes{when}. Merge them."
                faults.add(("routes", r), message)
            routed.add((route.worker, route.day))
            for s, stop in enumerate(route.visits):
                path = ("routes", r, "visits", s)
                check_known(stop.visit, visits, "visit", (*path, "visit"), faults)
                if visit := visits.get(stop.visit):
                    if visit.day != route.day:
                        message = f"visit {brief(visit.id)} is on day {visit.day}, not {route.day}"
                        faults.add((*path, "visit"), f"{message}. Move it to a route of that day.")
                    staffed[visit.id] += 1
                    if staffed[visit.id] == visit.workers_needed + 1:
                        message = f"visit {brief(visit.id)} needs only {visit.workers_needed}"
                        faults.add((*path, "visit"), f"{message} worker(s). Remove the others.")
                    shared = starts.setdefault(visit.id, stop.start)
                    _check_start(visit, stop.start, shared, (*path, "start"), faults)
        faults.raise_any()


def _check_start(
    visit: Visit, start: float, shared: float, path: Path, faults: schema.Faults
) -> None:
    name, due = brief(visit.id), f"{clock(visit.start)} (minute {visit.start:g})"
    if visit.latest_start is None and not abs(start - visit.start) <= ROUNDING_SLACK:
        faults.add(path, f"visit {name} is fixed at {due}. Restore it, or change the visit.")
    elif not start >= visit.start - ROUNDING_SLACK:
        faults.add(path, f"visit {name} cannot start before {due}. Move it later.")
    elif abs(start - shared) > ROUNDING_SLACK:
        faults.add(path, f"all workers of visit {name} start together. Give them one start.")
