"""Crossovers, mutations and repairs."""

from itertools import combinations
from typing import Any

import numpy as np

import wsrp
from wsrp_devkit._cases import EDGES, NARROW, ORDINARY, WIDE, Case, array_code, problem_of
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials.base import Trial, described


class OperatorTrial(Trial):
    RULES = Rule.SHAPES, Rule.WORKERS, Rule.NO_ALIAS

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        self._crosses = isinstance(offer, wsrp.Crossover)
        names = ("first", "second") if self._crosses else ("population",)
        self._parents = dict(zip(names, case.batches(len(names)), strict=True))
        self._problem = problem_of(case)
        self.inputs = {**self._parents, "problem": self._problem}

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        return ORDINARY + NARROW + WIDE + EDGES

    def run(self) -> Any:
        rng = np.random.default_rng(self.case.seed)
        return self.offer.function(*self._parents.values(), rng, self._problem, **self.arguments)

    def judge(self, result: Any) -> Verdicts:
        if self._crosses and not _is_pair(result):
            return {Rule.SHAPES: f"It returned {described(result)}, not two batches of children."}
        children = list(result) if self._crosses else [result]
        if fault := next(filter(None, map(self._wrong_shape, children)), None):
            return {Rule.SHAPES: fault}
        return {
            Rule.SHAPES: None,
            Rule.WORKERS: self._unknown_worker(np.array(children)),
            Rule.NO_ALIAS: self._alias(children),
        }

    def code(self) -> list[str]:
        return [
            *self.case.problem_code(),
            *(f"{name} = {array_code(batch)}" for name, batch in self._parents.items()),
            self._call_code(*self._parents, f"np.random.default_rng({self.case.seed})", "problem"),
        ]

    def _wrong_shape(self, batch: Any) -> str | None:
        shape = self.case.individuals, self.case.slots
        if not isinstance(batch, np.ndarray) or batch.shape != shape:
            return f"It returned {described(batch)}, not an array of shape {shape}."
        if batch.dtype.kind not in "iu":
            return f"It returned an array of {batch.dtype}, not of integers."
        return None

    def _unknown_worker(self, genes: wsrp.Ints) -> str | None:
        unknown = genes[(genes < 0) | (genes >= self.case.workers)]
        if not unknown.size:
            return None
        return f"It returned the worker {unknown[0]}. Workers are 0 to {self.case.workers - 1}."

    def _alias(self, children: list[wsrp.Ints]) -> str | None:
        for name, parents in self._parents.items():
            if any(np.shares_memory(batch, parents) for batch in children):
                return f"It returned `{name}`, or a view of it. Return a copy."
        if any(np.shares_memory(*pair) for pair in combinations(children, 2)):
            return "Its two batches of children are one array. Return a copy for each."
        return None


def _is_pair(result: Any) -> bool:
    stacked = isinstance(result, np.ndarray) and result.ndim == 3
    return (stacked or isinstance(result, tuple | list)) and len(result) == 2
