"""Engines."""

from typing import Any, NamedTuple

import attrs
import numpy as np

import wsrp
from wsrp_devkit._cases import REPLANNED, WEEK, WITH_RULES, Case, problem_of
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials.base import Trial

EVALUATIONS = 500
TIME_LIMITS = 0.3, 1.5
"""For an engine that counts no evaluations. It gets the second if the first yields no plan."""

RIVALS = 2000
"""Random plans against which a bound is held."""


class Ending(NamedTuple):
    result: wsrp.Result
    progress: wsrp.Progress


class EngineTrial(Trial):
    RULES = Rule.SHAPES, Rule.WORKERS, Rule.HANDS_IN, Rule.TRUE_BOUND

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        self._problem = self.inputs["problem"] = problem_of(case)
        self._budgets: list[dict[str, Any]] = [{"max_evaluations": EVALUATIONS}]
        if not offer.counts_evaluations:
            self._budgets = [{"time_limit": seconds} for seconds in TIME_LIMITS]

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        timed = [Case(2, 9, 4, seed=2, windows=True)] if offer.time_windows else []
        with_rules = attrs.evolve(WITH_RULES, windows=offer.time_windows)
        edges = Case(2, 1, 3, seed=1), Case(2, 4, 1, seed=2), Case(2, 1, 1)
        return Case(2, 4, 3), Case(2, 12, 8, seed=1), *timed, with_rules, WEEK, *edges, REPLANNED

    def run(self) -> Ending | None:
        """None if it refuses a day with rules, which an engine may do."""
        for budget in self._budgets:
            try:
                ending = self._solve(budget)
            except wsrp.InputError:
                if self.case.rules:
                    return None
                raise
            if ending.progress.best:
                break
        return ending

    def judge(self, result: Ending | None) -> Verdicts:
        verdicts: Verdicts = dict.fromkeys(self.RULES)
        if result is None:
            return verdicts
        if not result.progress.best:
            advice = "Pass plans to `search.evaluate` or `search.offer`."
            verdicts[Rule.HANDS_IN] = f"It ended without a plan. {advice}"
        if (bound := result.progress.bound) is not None:
            rng, shape = np.random.default_rng(0), (RIVALS, self.case.slots)
            rivals = self._problem.evaluate(rng.integers(-1, self.case.workers, shape))
            least = min(rivals.min(), result.result.score.total)
            if bound > least + 1e-6 * max(1, abs(least)):
                verdicts[Rule.TRUE_BOUND] = f"It proved {bound:g}, but a plan costs {least:g}."
        return verdicts

    def essence(self, result: Ending | None) -> Any:
        """A search that only the clock can stop need not repeat itself."""
        if result is None or not self.offer.counts_evaluations:
            return None
        return result.result.score.workers, result.result.score.starts

    def rule_for(self, error: BaseException) -> Rule:
        if "A batch of plans was expected" in str(error):
            return Rule.WORKERS if "unknown worker" in str(error) else Rule.SHAPES
        return super().rule_for(error)

    def code(self) -> list[str]:
        ((limit, value),) = self._budgets[0].items()
        options = f"engine={self.offer.name!r}, {limit}={value}, seed={self.case.seed}"
        return [*self.case.problem_code(), f"wsrp.solve(problem, {options})"]

    def _solve(self, budget: dict[str, Any]) -> Ending:
        events: list[wsrp.Event] = []
        seed, listeners = self.case.seed, [events.append]
        result = wsrp.solve(
            self._problem, engine=self.offer, seed=seed, listeners=listeners, **budget
        )
        if result.status == "interrupted":
            raise KeyboardInterrupt
        return Ending(result, [e for e in events if isinstance(e, wsrp.Progress)][-1])
