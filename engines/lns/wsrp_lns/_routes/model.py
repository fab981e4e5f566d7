"""What the walks of one search share, and how a plan gets into a walk's state and out again."""

from collections.abc import Iterable

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import random_stream
from wsrp.unstable import BoundKernels, Call
from wsrp_lns._routes import adoption, step, verbs
from wsrp_lns._routes.adoption import Completing
from wsrp_lns._routes.candidates import list_neighbours
from wsrp_lns._routes.lookups import build_lookups
from wsrp_lns._routes.new_state import new_state
from wsrp_lns._routes.state import State
from wsrp_lns._routes.tuning import THOROUGH, Tuning
from wsrp_lns._walk import SlotPlan

ROOTS = adoption.adopt, step.take_steps, step.begin_step, step.finish_step, step.conclude
"""The kernels that Python calls, but for that of the verbs, which few runs need."""


class RouteModel:
    """`calls` are further kernels, which are compiled side by side with those of the search."""

    def __init__(
        self, problem: wsrp.Problem, rng: np.random.Generator, calls: Iterable[Call] = ()
    ) -> None:
        self.rng = rng
        self.has_python_terms = bool(problem.python_terms)
        self.routing = problem.strict_routing
        self.lookups = build_lookups(problem, self.routing)
        self._is_free = ~self.lookups.facts["held"], ~self.lookups.facts["locked"]
        self._leads = self.routing.slots["lead"].copy()
        self._earliest = self.routing.slots["earliest"].copy()
        self._has_teams = bool((self.routing.slots["workers_needed"] > 1).any())
        self._completing = self.new_kernels(THOROUGH, calls)

    @property
    def last_completed(self) -> State:
        return self._completing.state

    def find_neighbours(self, time_weight: float) -> None:
        """The walks need them, but not the first plan, which tells what should count as near."""
        neighbours = list_neighbours(self.routing, self.lookups.due, time_weight)
        self.lookups = self.lookups._replace(neighbours=neighbours)

    def new_kernels(self, tuning: Tuning, calls: Iterable[Call] = ()) -> BoundKernels:
        """The kernels, bound to a new state in which every slot is unstaffed."""
        state = new_state(self.routing, self.lookups, tuning, random_stream(self.rng))
        return BoundKernels(ROOTS, state, calls, rare=[verbs.act])

    def completed(self, plan: SlotPlan) -> SlotPlan:
        """The plan without its conflicts, and with every slot taken that can be."""
        self.adopt(self._completing, plan, Completing.ALWAYS)
        return self.plan_of(self.last_completed)

    def adopt(
        self, kernels: BoundKernels, plan: SlotPlan, completing: Completing = Completing.NEVER
    ) -> None:
        """Make a plan the state of some kernels. Held slots are placed first, and then by start."""
        given = kernels.state.given
        given.workers[:] = plan.workers
        given.starts[:] = plan.starts
        given.order[:] = np.lexsort((given.starts, *self._is_free))
        kernels.caller(adoption.adopt)(int(completing))

    def plan_of(self, state: State) -> SlotPlan:
        slots = state.nodes[: state.slot_count]
        return self.plan(slots["route"], slots["start"])

    def plan(self, routes: Ints, starts: Floats) -> SlotPlan:
        """A visit's slots get the start of those that are staffed."""
        shared = np.where(routes >= 0, np.maximum(starts, self._earliest), self._earliest)
        if self._has_teams:
            np.maximum.at(shared, self._leads, shared.copy())
            shared = shared[self._leads]
        return SlotPlan((routes // self.routing.days).astype(np.int32), shared)
