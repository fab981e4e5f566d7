"""Lets several walks work on one large plan, each on the routes of some workers.

Walks that each change a plan of their own repeat one another's work, and only the best of them
counts. On a large problem it pays to divide the workers instead, anew at every turn, and to put
the walks' routes together afterwards.
"""

from collections.abc import Sequence

import numpy as np

import wsrp
from wsrp import Ints
from wsrp.kernels import Routing
from wsrp.unstable import BoundKernels
from wsrp_lns._routes.lookups import has_timed_link
from wsrp_lns._routes.model import RouteModel
from wsrp_lns._routes.state import State
from wsrp_lns._routes.tuning import Tuning
from wsrp_lns._routes.walk import RouteWalk
from wsrp_lns._walk import SlotPlan

FEWEST_SLOTS = 150
FEWEST_WORKERS = 12
"""For each walk. With fewer, too many of a slot's good places would belong to the others."""


def can_divide(routing: Routing, walks: int) -> bool:
    """Not if a cost or a link joins all routes, so that one walk's gain may be another's loss."""
    slots = routing.slots
    is_loose = has_timed_link(slots) & (slots["min_gap"] != slots["max_gap"])
    is_large = (
        len(slots) >= FEWEST_SLOTS * walks and routing.assign.shape[1] >= FEWEST_WORKERS * walks
    )
    return walks > 1 and is_large and not is_loose.any() and not len(routing.spreads)


class DividedPlan:
    """One plan, of which each of the `shares` holds a part."""

    def __init__(self, model: RouteModel) -> None:
        self._model = model
        self.shares: list[BoundKernels] = []
        self._owners = np.zeros(len(model.routing.slots), np.int32)

    def combine(self) -> SlotPlan:
        """Put the walks' shares together, and divide that plan anew."""
        slots = np.arange(len(self._owners))
        routes, starts = (
            np.stack([share.state.nodes[field] for share in self.shares])[self._owners, slots]
            for field in ("route", "start")
        )
        self.move_to(self._model.plan(routes, starts))
        return self._model.plan_of(self.shares[0].state)

    def move_to(self, plan: SlotPlan) -> None:
        for share in self.shares:
            _reopen(share.state)
            self._model.adopt(share, plan)
        self._owners = _divide([share.state for share in self.shares], self._model.rng)


class ShareWalk(RouteWalk):
    """A walk on one share of a plan. The first of them speaks for all."""

    def __init__(
        self, model: RouteModel, tuning: Tuning, search: wsrp.Search, whole: DividedPlan
    ) -> None:
        super().__init__(model, tuning, search)
        self._whole = whole
        self._leads = not whole.shares
        self.state.step["best_cost"] = -np.inf  # the best of one share is of no use
        whole.shares.append(self.kernels)

    def new_plans(self) -> list[SlotPlan]:
        self._credit_plugins()
        if not self._leads:
            return []
        plan = self._whole.combine()
        return [self.completed(plan) if (plan.workers < 0).any() else plan]

    def move_to(self, plan: SlotPlan) -> None:
        self._restart_plugins()
        if self._leads:
            self._whole.move_to(plan)


def _divide(states: Sequence[State], rng: np.random.Generator) -> Ints:
    """Give each state a share of the plan that they all hold. Returns each slot's owner."""
    routing = states[0].routing
    routes = states[0].nodes["route"][: len(routing.slots)]
    owner_of_worker = _share_workers(routing, routes, len(states), rng)
    owners = np.where(routes >= 0, owner_of_worker[routes // routing.days], -1)
    _share_unstaffed(states[0], owners, owner_of_worker, rng)
    for index, state in enumerate(states):
        is_own = owners == index
        nodes = state.nodes[: len(owners)]
        nodes["is_closed"] = ~is_own
        nodes["flexible"] = routing.slots["flexible"] & is_own
        state.routes["is_closed"] = owner_of_worker[state.routes["worker"]] != index
        seeds = np.flatnonzero(is_own & ~state.lookups.facts["locked"])
        state.seeds[: len(seeds)] = seeds
        state.lengths["seeds"] = max(1, len(seeds))
    return owners


def _reopen(state: State) -> None:
    """Give a state the whole plan again."""
    nodes = state.nodes[: state.slot_count]
    nodes["is_closed"] = False
    nodes["flexible"] = state.routing.slots["flexible"]
    state.routes["is_closed"] = False


def _share_workers(routing: Routing, routes: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Cut the workers into bands of equal work, by how much nearer they are to one of two slots."""
    one, other = rng.choice(routing.slots["site"], 2)
    nearness = routing.minutes[0, :, one] - routing.minutes[0, :, other]
    staffed = np.flatnonzero(routes >= 0)
    workers = routes[staffed] // routing.days
    homes = routing.routes["site"][:: routing.days]
    work = np.bincount(workers, minlength=len(homes)) + 1  # the home counts as one slot
    summed = np.bincount(workers, nearness[routing.slots["site"][staffed]], len(homes))
    order = np.lexsort((rng.random(len(homes)), (summed + nearness[homes]) / work))
    owners = np.empty(len(homes), np.int32)
    owners[order] = (np.cumsum(work[order]) - 1) * count // work.sum()

    idle = np.flatnonzero(work == 1)
    if len(np.unique(homes[idle])) == 1:  # they are all in one band, but every walk may need one
        owners[idle] = rng.integers(count, size=len(idle))
    return owners


def _share_unstaffed(
    state: State, owners: Ints, owner_of_worker: Ints, rng: np.random.Generator
) -> None:
    """An unstaffed slot goes with its team, or else with one of the workers who could take it."""
    lookups = state.lookups
    for slot in np.flatnonzero(owners < 0):
        facts = lookups.facts[slot]
        owners[slot] = owners[lookups.teams[facts.first_member : facts.end_member]].max()
        if owners[slot] < 0 and facts.first_candidate < facts.end_candidate:
            candidate = lookups.candidates[rng.integers(facts.first_candidate, facts.end_candidate)]
            owners[slot] = owner_of_worker[candidate.route // state.routing.days]
    owners[owners < 0] = 0
