"""Ruins, rules of acceptance and choices of parents. A case's individuals stand for `count`."""

import abc
from typing import Any

import numpy as np
from numpy.typing import NDArray

import wsrp
from wsrp_devkit._cases import EDGES, ORDINARY, WIDE, Case, array_code, problem_of, read_only
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials.base import Trial, described

VARIED = Case(20, 60, 8, windows=True)


class BatchTrial(Trial):
    """Calls `function(*given, count, rng, problem)`, which returns an array of length `count`."""

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        self.problem = problem_of(case)
        self.count = case.individuals
        self._given = self.given()
        self.inputs = {**self._given, "problem": self.problem}

    @abc.abstractmethod
    def given(self) -> dict[str, Any]:
        """The first arguments, by name."""

    def run(self) -> Any:
        return self.call(self.count)

    def call(self, count: int) -> Any:
        given = *self._given.values(), count, np.random.default_rng(self.case.seed), self.problem
        return self.offer.function(*given, **self.arguments)

    def code(self) -> list[str]:
        rng = f"np.random.default_rng({self.case.seed})"
        return [
            *self.case.problem_code(),
            *(f"{name} = {_value_code(value)}" for name, value in self._given.items()),
            self._call_code(*self._given, str(self.count), rng, "problem"),
        ]

    def as_array(self, result: Any, dimensions: int, floats: bool = False) -> NDArray[Any] | str:
        """The result as the core would take it, or else what is wrong with it."""
        wanted = f"an array of shape ({self.count},{' any width' if dimensions == 2 else ''})"
        try:
            array = np.asarray(result)
        except ValueError:
            return f"It returned rows of different lengths, not {wanted}."
        if array.ndim != dimensions or len(array) != self.count:
            return f"It returned {described(result)}, not {wanted}."
        if array.dtype.kind not in ("iuf" if floats else "iu"):
            entries = "numbers" if floats else "integers"
            return f"It returned an array of {array.dtype}, not of {entries}."
        return array


class RuinTrial(BatchTrial):
    RULES = Rule.SHAPES, Rule.SLOTS, Rule.TAKES_OUT

    MANY_STEPS = 500
    """A ruin may take nothing out in one step, but not in all of these."""

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        # A plan with gaps is empty if it is the case's only one.
        gaps = Case(4, 6, 3, gaps=True), Case(1, 4, 3, gaps=True)
        return *ORDINARY, VARIED, *WIDE, *EDGES, *gaps

    def given(self) -> dict[str, Any]:
        plans = self.case.batches(1)[0][-1:]
        return {"workers": plans[0], "starts": read_only(self.problem.decode(plans)[0].copy())}

    def judge(self, result: Any) -> Verdicts:
        rows = self.as_array(result, 2)
        if isinstance(rows, str):
            return {Rule.SHAPES: rows}
        verdicts: Verdicts = dict.fromkeys(self.RULES)
        unknown = rows[(rows < wsrp.Ruin.OWN) | (rows >= self.case.slots)]
        if unknown.size:
            known = f"Slots are 0 to {self.case.slots - 1}, and wsrp.Ruin.NOTHING fills a row up."
            verdicts[Rule.SLOTS] = f"It returned the slot {unknown[0]}. {known}"
        # On a plainer day, a ruin may rightly find nothing of the sort that it looks for.
        elif self.case == VARIED and np.all(
            np.equal(self.call(self.MANY_STEPS), wsrp.Ruin.NOTHING)
        ):
            verdicts[Rule.TAKES_OUT] = f"It named no slot in {self.MANY_STEPS} steps."
        return verdicts


class AcceptanceTrial(BatchTrial):
    RULES = (Rule.SHAPES,)

    MOMENTS = (10.0, 0.0), (3.0, 0.5), (0.01, 0.999), (1e4, 0.1)
    """A temperature and `cooled` for each seed of a case."""

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        return *ORDINARY, *EDGES

    def given(self) -> dict[str, Any]:
        temperature, cooled = self.MOMENTS[self.case.seed % len(self.MOMENTS)]
        return {"temperature": temperature, "cooled": cooled}

    def judge(self, result: Any) -> Verdicts:
        thresholds = self.as_array(result, 1, floats=True)
        if isinstance(thresholds, str):
            return {Rule.SHAPES: thresholds}
        odd = thresholds[~np.isfinite(thresholds)]
        return {Rule.SHAPES: f"It returned {odd[0]}, which is not finite." if odd.size else None}


class ParentsTrial(BatchTrial):
    RULES = Rule.SHAPES, Rule.ROWS

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        self.count += self.count % 2  # parents come in pairs

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        return *ORDINARY, *EDGES

    def given(self) -> dict[str, Any]:
        (population,) = self.case.batches(1)
        return {"population": population, "costs": read_only(self.problem.evaluate(population))}

    def judge(self, result: Any) -> Verdicts:
        rows = self.as_array(result, 1)
        if isinstance(rows, str):
            return {Rule.SHAPES: rows}
        unknown = rows[(rows < 0) | (rows >= self.case.individuals)]
        if unknown.size:
            known = f"Rows are 0 to {self.case.individuals - 1}."
            return {Rule.SHAPES: None, Rule.ROWS: f"It returned the row {unknown[0]}. {known}"}
        return dict.fromkeys(self.RULES)


def _value_code(value: Any) -> str:
    return array_code(value) if isinstance(value, np.ndarray) else repr(value)
