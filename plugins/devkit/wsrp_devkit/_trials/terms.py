"""Fitness terms."""

from typing import Any, NamedTuple

import attrs
import numpy as np

import wsrp
from wsrp import Floats
from wsrp_devkit._cases import EDGES, ORDINARY, REPLANNED, Case, array_code, problem_of, read_only
from wsrp_devkit._rules import Rule, Verdicts
from wsrp_devkit._trials.base import Trial


class Scored(NamedTuple):
    """A term's shapes, and what each general one gives for the batch and for its plans singly."""

    shapes: list[Any]
    together: list[Floats]
    singly: list[list[Floats]]


class TermTrial(Trial):
    RULES = Rule.SHAPES, Rule.ALONE

    def __init__(self, offer: Any, case: Case) -> None:
        super().__init__(offer, case)
        self._day, (self._plans,) = problem_of(case), case.batches(1)
        self._starts = read_only(self._day.decode(self._plans).copy())
        self.inputs = {"day": self._day, "workers": self._plans, "starts": self._starts}

    @staticmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        empty = Case(4, 4, 3, gaps=True), Case(1, 0, 2), Case(1, 0, 0)
        return *ORDINARY, *EDGES, *empty, REPLANNED

    def run(self) -> Scored:
        given = self.offer.function(self._day, **self.arguments)
        shapes = list(given) if isinstance(given, list | tuple) else [given]
        general = [shape.function for shape in shapes if isinstance(shape, wsrp.General)]
        singles = list(zip(self._plans[:, None], self._starts[:, None], strict=True))
        return Scored(
            [] if given is None else shapes,
            [np.array(function(self._plans, self._starts)) for function in general],
            [[np.array(function(*single)) for single in singles] for function in general],
        )

    def judge(self, result: Scored) -> Verdicts:
        if fault := self._refusal(result.shapes):
            return {Rule.SHAPES: fault}
        for together, singly in zip(result.together, result.singly, strict=True):
            for plan, (cost, alone) in enumerate(zip(together, singly, strict=True)):
                if alone.shape != (1,) or not np.allclose(cost, alone, rtol=1e-9, atol=1e-9):
                    fault = f"Plan {plan} costs {cost:g} in the batch, but {alone} by itself."
                    return {Rule.SHAPES: None, Rule.ALONE: fault}
        return {Rule.SHAPES: None, Rule.ALONE: None}

    def essence(self, result: Scored) -> Any:
        tables = [shape for shape in result.shapes if not isinstance(shape, wsrp.General)]
        return [self._comparable(shape) for shape in tables], result.together

    @staticmethod
    def _comparable(shape: Any) -> Any:
        """A tally's function is new at each call, so compare what it gives."""
        if not (isinstance(shape, wsrp.Tally) and shape.cost):
            return shape
        counts = np.arange(3, dtype=np.int32)
        return attrs.evolve(shape, cost=None), np.array(shape.cost(counts, np.full_like(counts, 2)))

    def code(self) -> list[str]:
        term = f"wsrp.Term({self.offer.name!r}, lambda day: {self._call_code('day')})"
        return [
            f"term = {term}",
            *self.case.problem_code("terms=[term]"),
            f"problem.evaluate({array_code(self._plans)})",
        ]

    def _refusal(self, shapes: list[Any]) -> str | None:
        """Why the core would not take these shapes, or the term's weight."""
        name = f"{self.offer.name}-on-trial"  # the standard terms are in every problem already
        term = attrs.evolve(self.offer, name=name, function=lambda day: shapes, parameters=())
        try:
            problem = wsrp.Problem(self._day.instance, terms=[term], replan=self._day.replan)
            problem.evaluate(self._plans)
            _ = wsrp.Score(problem, self._plans[-1], self._starts[-1]).breaches
        except (wsrp.PluginError, wsrp.InputError) as error:
            return f"The core refused it: {error.__cause__ or error}"
        return None
