"""The walk over routes whose order, start times and measures all matter."""

from functools import cached_property

import numpy as np

import wsrp
from wsrp import walking
from wsrp.kernels import random_stream
from wsrp.unstable import handle_on
from wsrp_lns._batches import Batches
from wsrp_lns._routes import step, verbs
from wsrp_lns._routes.adoption import Completing
from wsrp_lns._routes.model import RouteModel
from wsrp_lns._routes.state import PENALTY, State
from wsrp_lns._routes.tuning import Tuning
from wsrp_lns._walk import POLISH_FROM, SlotPlan

LAST_COOLING = 0.1
"""While the best plan is polished, the temperature falls by this factor more."""


class RouteWalk:
    """Without a `search`, it has no plugins."""

    def __init__(self, model: RouteModel, tuning: Tuning, search: wsrp.Search | None) -> None:
        self._model = model
        self.kernels = model.new_kernels(tuning)
        self._step = self.state.step[0]
        self._offered_cost = np.inf
        self._batches = Batches(search, self.current) if search else None
        self._rule = self._batches.insertion if self._batches else None

    @property
    def state(self) -> State:
        return self.kernels.state

    @cached_property
    def opened(self) -> walking.Walk:
        """This walk, for the verbs of `wsrp.walking`."""
        return walking.Walk(
            handle_on(self.kernels, verbs.act), self.state.stream, *self.state.shown
        )

    def advance(self, steps: int, cooled: float) -> None:
        self._prepare(steps, cooled)
        if self._rule:
            self._rule.take_steps(self.opened, steps)
        else:
            self.kernels.caller(step.take_steps)(steps)

    def new_plans(self) -> list[SlotPlan]:
        self._credit_plugins()
        if not self._step["best_cost"] < self._offered_cost:
            return []
        self._offered_cost = self._step["best_cost"]
        return [self.best_plan()]

    def best_plan(self) -> SlotPlan:
        plan = self._model.plan(*self.state.best)
        return self.completed(plan) if plan.workers.min() < 0 else plan

    def move_to(self, plan: SlotPlan) -> None:
        self._model.adopt(self.kernels, plan)
        self._restart_plugins()

    def reseed(self, rng: np.random.Generator) -> None:
        self.state.stream[:] = random_stream(rng)

    def start_from(self, plan: SlotPlan, rng: np.random.Generator) -> None:
        """Forget all earlier steps. The plan, once it is mended, is then the best so far."""
        self.reseed(rng)
        self.state.nodes["penalty"] = self.state.totals[PENALTY] = 0.0
        self._model.adopt(self.kernels, plan, Completing.IF_NEEDED)

    def propose(self, cooled: float) -> float:
        self._prepare(1, cooled)
        # General terms may make up for any cost, so the step is never given up early.
        if self.kernels.caller(step.begin_step)(np.inf) and self._rule:
            self._rule.put_back(self.opened)
        return self.kernels.caller(step.finish_step)()

    def conclude(self, keep: bool) -> float:
        self.kernels.caller(step.conclude)(bool(keep))
        return float(self._step["current_cost"])

    def current(self) -> SlotPlan:
        return self._model.plan_of(self.state)

    def completed(self, plan: SlotPlan) -> SlotPlan:
        return self._model.completed(plan)

    def _credit_plugins(self) -> None:
        if self._batches:
            self._batches.credit()

    def _restart_plugins(self) -> None:
        if self._batches:
            self._batches.restart()

    def _prepare(self, steps: int, cooled: float) -> None:
        """Set the temperature, and give the state a batch from the plugins."""
        costs = self.state.tuning.costs
        ratio = costs.end_temperature / costs.start_temperature
        temperature: float = costs.start_temperature * ratio ** min(1.0, cooled / POLISH_FROM)
        temperature *= LAST_COOLING ** max(0.0, (cooled - POLISH_FROM) / (1 - POLISH_FROM))
        self._step["next_temperature"] = temperature
        batch = self._batches.for_steps(steps, temperature, cooled) if self._batches else None
        if batch and batch is not self.state.batch:
            self.kernels.replace(self.state._replace(batch=batch))
