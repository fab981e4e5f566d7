"""Lets several walks work on one large plan, each on the routes of some workers.

Walks that each change a plan of their own repeat one another's work, and only the best of them
counts. On a large problem it pays to divide the workers instead, anew at every turn, and to put
the walks' routes together afterwards.
"""

from collections.abc import Sequence

import numpy as np

from wsrp import Ints
from wsrp.kernels import Routing
from wsrp_lns._routes import step
from wsrp_lns._routes.drafts import Drafts
from wsrp_lns._routes.state import State
from wsrp_lns._routes.tuning import Tuning
from wsrp_lns._routes.walk import RouteWalk
from wsrp_lns._walk import Draft

FEWEST_SLOTS = 150
FEWEST_WORKERS = 12
"""For each walk. With fewer, too many of a slot's good places would belong to the others."""


def can_divide(routing: Routing, walks: int) -> bool:
    """Not if a cost or a link joins all routes, so that one walk's gain may be another's loss."""
    slots = routing.slots
    has_loose_links = ((slots["link"] >= 0) & (slots["min_gap"] != slots["max_gap"])).any()
    is_large = (
        len(slots) >= FEWEST_SLOTS * walks and routing.assign.shape[1] >= FEWEST_WORKERS * walks
    )
    return walks > 1 and is_large and not has_loose_links and not len(routing.spreads)


class DividedPlan:
    """One plan, of which each of the `states` holds a share."""

    def __init__(self, drafts: Drafts) -> None:
        self._drafts = drafts
        self.states: list[State] = []
        self._owners = np.zeros(len(drafts.routing.slots), np.int32)

    def combine(self) -> Draft:
        """Put the walks' shares together, and divide that plan anew."""
        slots = np.arange(len(self._owners))
        routes, starts = (
            np.stack([state.nodes[field] for state in self.states])[self._owners, slots]
            for field in ("route", "start")
        )
        self.move_to(self._drafts.draft(routes, starts))
        return self._drafts.draft_of(self.states[0])

    def move_to(self, draft: Draft) -> None:
        for state in self.states:
            _reopen(state)
            self._drafts.adopt(state, draft)
        self._owners = _divide(self.states, self._drafts.search.rng)


class ShareWalk(RouteWalk):
    """A walk on one share of a plan. The first of them speaks for all."""

    def __init__(self, drafts: Drafts, tuning: Tuning, plan: DividedPlan) -> None:
        super().__init__(drafts, tuning)
        self._plan = plan
        self._leads = not plan.states
        self._costs[step.BEST] = -np.inf  # the best of one share is of no use, so it is not saved
        plan.states.append(self.state)

    def new_plans(self) -> list[Draft]:
        self._batches.credit()
        if not self._leads:
            return []
        draft = self._plan.combine()
        return [self.completed(draft) if (draft.workers < 0).any() else draft]

    def move_to(self, draft: Draft) -> None:
        self._batches.restart()
        if self._leads:
            self._plan.move_to(draft)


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
        seeds = np.flatnonzero(is_own & ~state.tables.facts["locked"])
        state.seeds[: len(seeds)] = seeds
        state.counts["seeds"] = max(1, len(seeds))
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
    tables = state.tables
    for slot in np.flatnonzero(owners < 0):
        facts = tables.facts[slot]
        owners[slot] = owners[tables.teams[facts.first_member : facts.end_member]].max()
        if owners[slot] < 0 and facts.first_candidate < facts.end_candidate:
            candidate = tables.candidates[rng.integers(facts.first_candidate, facts.end_candidate)]
            owners[slot] = owner_of_worker[candidate.route // state.routing.days]
    owners[owners < 0] = 0
