"""Rules of insertion and improvers, which are tried on every kind of day that lns has."""

from typing import Any

import numpy as np

import wsrp
from wsrp_devkit._cases import (
    EDGES,
    REPLANNED,
    WEEK,
    WITH_RULES,
    Case,
    array_code,
    problem_of,
    read_only,
)
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials.base import Trial

STEPS = 100
CASES = (
    *(Case(2, 4, 3), Case(2, 40, 12, seed=3), Case(2, 9, 4, seed=2, windows=True)),
    *(WITH_RULES, WEEK, *EDGES[1:4], Case(4, 6, 3, gaps=True), REPLANNED),
)


class SearchTrial(Trial):
    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        self.problem = self.inputs["problem"] = problem_of(case)

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        return CASES


class InsertionTrial(SearchTrial):
    """The verbs refuse whatever would spoil a plan, so a rule has no duties beyond the common."""

    RULES = ()

    def run(self) -> wsrp.Result:
        options: dict[str, Any] = {"max_evaluations": STEPS, "parameters": {"jobs": 1}}
        return wsrp.solve(
            self.problem,
            insertion=self.offer,
            seed=self.case.seed,
            raise_on_interrupt=True,
            **options,
        )

    def judge(self, result: wsrp.Result) -> Verdicts:
        return {}

    def essence(self, result: wsrp.Result) -> Any:
        return result.score.workers, result.score.starts

    def code(self) -> list[str]:
        options = f"insertion={self.offer.name!r}, max_evaluations={STEPS}, seed={self.case.seed}"
        return [*self.case.problem_code(), f"wsrp.solve(problem, {options})"]


class ImproverTrial(SearchTrial):
    RULES = Rule.SHAPES, Rule.WORKERS, Rule.NO_WORSE

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        given = self.problem.commitments
        self._workers = read_only(np.where(given.held, given.workers, case.batches(1)[0][-1]))

    def run(self) -> wsrp.Solution:
        improver = wsrp.open_improver(self.problem, self.offer)
        return improver.improve(self._workers, None, STEPS, np.random.default_rng(self.case.seed))

    def judge(self, result: wsrp.Solution) -> Verdicts:
        verdicts: Verdicts = dict.fromkeys(self.RULES)
        [before] = self.problem.evaluate([self._workers])
        if result.cost > before + 1e-6 * max(1, abs(before)):
            costs = f"It was given a plan of {before:g}, and returned one of {result.cost:g}."
            verdicts[Rule.NO_WORSE] = f"{costs} Return the best plan that it has met."
        return verdicts

    def rule_for(self, error: BaseException) -> Rule:
        if "must return the workers and starts" in str(error):
            return Rule.WORKERS if "unknown worker" in str(error) else Rule.SHAPES
        return super().rule_for(error)

    def code(self) -> list[str]:
        rng = f"np.random.default_rng({self.case.seed})"
        return [
            *self.case.problem_code(),
            f"workers = {array_code(self._workers)}",
            f"improver = wsrp.open_improver(problem, {self.offer.name!r})",
            f"improver.improve(workers, None, {STEPS}, {rng})",
        ]
