"""A rota at one moment: an instance, and a plan that remembers its rules, absences and pins."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import attrs

import wsrp

NO_PLAN = wsrp.Plan(routes=())


class Booking(NamedTuple):
    """Who has a visit, and when it starts."""

    team: tuple[str, ...]
    start: float


@attrs.frozen(slots=False, eq=False)
class Draft:
    """`earlier` is the plan that a search changed into this one, for listing the changes."""

    instance: wsrp.Instance
    plan: wsrp.Plan
    earlier: wsrp.Plan | None = None

    @classmethod
    def of(cls, instance: wsrp.Instance) -> Draft:
        """With the plan that the instance brings with it, or else an empty one."""
        return cls(instance, wsrp.present_plan(instance) or NO_PLAN)

    @property
    def rules(self) -> str | None:
        recorded = self.plan.run.get("rules")
        return self.instance.preset or (recorded if isinstance(recorded, str) else None)

    @cached_property
    def replan(self) -> wsrp.Replan:
        return self.told(wsrp.Replan())

    @cached_property
    def score(self) -> wsrp.Score:
        replan = self.replan
        if self.earlier and self.earlier.routes:
            replan = attrs.evolve(replan, previous=self.earlier)
        return self.scored(self.plan, replan)

    @cached_property
    def bookings(self) -> Mapping[str, Booking]:
        """Of each visit that has a worker."""
        found: dict[str, Booking] = {}
        for route in self.plan.routes:
            for stop in route.visits:
                others = found[stop.visit].team if stop.visit in found else ()
                found[stop.visit] = Booking((*others, route.worker), stop.start)
        return found

    def told(self, news: wsrp.Replan, **retractions: Any) -> wsrp.Replan:
        """All that the plan remembers, with the news."""
        # A pin that has to go is seen to be gone, so that needs no warning.
        return wsrp.replan_from(self.plan, self.instance, news, warn=_ignore, **retractions)

    def scored(self, plan: wsrp.Plan, replan: wsrp.Replan) -> wsrp.Score:
        """Change itself costs nothing here, so that the costs of all versions compare."""
        problem = wsrp.Problem(
            self.instance, rules=self.rules, replan=replan, weights={"change": 0}
        )
        return wsrp.score(problem, plan)

    def plan_of(self, bookings: Mapping[str, Booking]) -> wsrp.Plan:
        """This plan with other routes, less whatever in them does not fit the instance."""
        workers = {worker.id for worker in self.instance.workers}
        stops: dict[tuple[str, int], list[wsrp.Stop]] = {}
        for visit in self.instance.visits:
            team, start = bookings.get(visit.id, Booking((), visit.start))
            may_move = visit.latest_start is not None or visit.id in self.replan.missed
            start = max(start, visit.start) if may_move else visit.start
            for worker in [name for name in team if name in workers][: visit.workers_needed]:
                stop = wsrp.Stop(visit=visit.id, start=start)
                stops.setdefault((worker, visit.day), []).append(stop)
        routes = tuple(
            wsrp.Route(worker=worker, day=day, visits=tuple(sorted(own, key=lambda s: s.start)))
            for (worker, day), own in stops.items()
        )
        return attrs.evolve(self.plan, routes=routes, cost=None)

    def with_instance(self, instance: wsrp.Instance) -> Draft:
        """As much of the plan as holds for another instance."""
        return Draft(instance, Draft(instance, self.plan).plan_of(self.bookings))

    def visit(self, name: str) -> wsrp.Visit:
        """As it is planned: a missed visit has a window."""
        problem = self.score.problem
        if name not in problem.slots_of:
            advice = wsrp.suggest(name, problem.slots_of)
            raise wsrp.InputError(f"There is no visit {name!r}.{advice}")
        return problem.slots[problem.slots_of[name].start]

    def worker(self, name: str) -> wsrp.Worker:
        problem = self.score.problem
        if name not in problem.worker_index and name in problem.instance.not_working:
            fix = "Choose someone else, or change that in your sheets and update the files."
            raise wsrp.InputError(f"{name!r} is not working. {fix}")
        if name not in problem.worker_index:
            advice = wsrp.suggest(name, problem.worker_index)
            raise wsrp.InputError(f"There is no worker {name!r}.{advice}")
        return problem.workers[problem.worker_index[name]]

    def booking(self, name: str) -> Booking:
        """For a visit without workers, its start is the earliest that it can still have."""
        slot = self.score.problem.slots_of[self.visit(name).id].start
        return self.bookings.get(name) or Booking((), float(self.score.starts[slot]))

    def has_begun(self, name: str) -> bool:
        problem = self.score.problem
        return bool(problem.commitments.past[problem.slots_of[name].start])

    def title(self, name: str) -> str:
        """A visit for people."""
        client = self.visit(name).client_name
        return f"{client} ({name})" if client else name


def _ignore(message: str) -> None:
    pass
