"""Selection rules. A case's workers stand for operators, and its slots for generations."""

from typing import Any

import numpy as np

import wsrp
from wsrp_devkit._cases import Case, array_code, read_only
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials.base import Trial


class SelectionTrial(Trial):
    RULES = (Rule.SHAPES,)

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        rng, shape = np.random.default_rng(case.seed), (case.slots, case.workers)
        uses = rng.integers(1, case.individuals + 1, shape)
        if case.gaps:
            uses[:, 0] = uses[0] = 0
        improved = rng.binomial(uses, 0 if case.equal else 0.3)
        gain = improved * 10.0 ** rng.integers(-1, 7, shape)
        tallies = np.stack([uses, improved, rng.binomial(improved, 0.3), gain], axis=1)
        self._tallies = self.inputs["outcomes"] = read_only(tallies)

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        """The edges are operators that go unused, and long runs without any success."""
        edges = Case(5, 3, 3, gaps=True), Case(5, 3, 2, equal=True), Case(5, 2000, 2, equal=True)
        return Case(10, 3, 2), Case(50, 200, 12, seed=1), *edges

    def run(self) -> Any:
        rule = self.offer.function(self.case.workers, **self.arguments)
        return [np.array(rule(wsrp.Outcomes(*tally))) for tally in self._tallies]

    def judge(self, result: Any) -> Verdicts:
        for shares in result:
            fits = shares.shape == (self.case.workers,) and shares.dtype.kind in "biuf"
            if not (fits and shares.min() >= 0 and 0 < shares.sum() < np.inf):
                wanted = f"{self.case.workers} finite shares, none negative and not all 0"
                return {Rule.SHAPES: f"It returned {shares.tolist()}, not {wanted}."}
        return {Rule.SHAPES: None}

    def code(self) -> list[str]:
        return [
            f"rule = {self._call_code(str(self.case.workers))}",
            f"generations = {array_code(self._tallies)}",
            "[rule(wsrp.Outcomes(*tally)) for tally in generations]",
        ]
