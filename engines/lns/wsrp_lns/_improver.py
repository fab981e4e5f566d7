"""The route search, opened once on a problem, and then run briefly from any plan."""

import math

import numpy as np

import wsrp
from wsrp import Floats, Ints, walking
from wsrp.unstable import scoring_calls
from wsrp_lns._routes.calibration import calibrated_tuning
from wsrp_lns._routes.model import RouteModel
from wsrp_lns._routes.walk import RouteWalk
from wsrp_lns._settings import Settings
from wsrp_lns._walk import GeneralTermWalk, SlotPlan

FEWEST_STEPS_AT_A_TEMPERATURE = 32
MOST_STEPS_AT_A_TEMPERATURE = 1024
TEMPERATURES = 24


class LocalSearch:
    """Each call anneals once, from the first temperature to the last."""

    def __init__(self, problem: wsrp.Problem, settings: Settings) -> None:
        self._problem = problem
        self._walk: RouteWalk | None = None
        if not (problem.slot_count and problem.worker_count):
            return
        # The first plan only shows the scale of the costs, so its seed is of no account.
        self._model = RouteModel(problem, np.random.default_rng(0), scoring_calls(problem))
        self._model.completed(SlotPlan(np.array(problem.commitments.workers), problem.start))
        self._tuning = calibrated_tuning(self._model, settings)
        self._model.find_neighbours(self._tuning.time_weight)
        self._walk = RouteWalk(self._model, self._tuning, None)

    def __call__(
        self, workers: Ints, starts: Floats, steps: int, rng: np.random.Generator
    ) -> SlotPlan:
        if not self._walk:
            return SlotPlan(workers, starts)
        self._walk.start_from(SlotPlan(workers, starts), rng)
        if not self._problem.python_terms:
            _anneal(self._walk, steps)
            return self._walk.best_plan()
        walk, first = GeneralTermWalk(self._walk, self._problem), self._walk.current()
        _anneal(walk, steps)
        plans = [first, *walk.new_plans()]
        return plans[self._problem.evaluate(*zip(*plans, strict=True)).argmin()]

    def walk(self, workers: Ints, starts: Floats, rng: np.random.Generator) -> walking.Walk:
        """A new walk, which is independent of this search and of any other walk."""
        if not self._walk:
            raise wsrp.InputError("A day without visits or without workers has no walks.")
        walk = RouteWalk(self._model, self._tuning._replace(blink_chance=0.0), None)
        walk.reseed(rng)
        walk.move_to(SlotPlan(workers, starts))
        return walk.opened


def _anneal(walk: RouteWalk | GeneralTermWalk, steps: int) -> None:
    at_once = max(FEWEST_STEPS_AT_A_TEMPERATURE, math.ceil(steps / TEMPERATURES))
    at_once = min(at_once, MOST_STEPS_AT_A_TEMPERATURE)
    for done in range(0, steps, at_once):
        count = min(at_once, steps - done)
        walk.advance(count, cooled=(done + count / 2) / steps)
