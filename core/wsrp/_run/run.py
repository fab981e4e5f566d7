"""Runs an engine and draws up the result, however the run ends."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Sequence

import numpy as np

from wsrp._arrays import UNASSIGNED
from wsrp._cost.problem import Problem
from wsrp._errors import PluginError
from wsrp._jit import clock
from wsrp._jit.lazy import forget_edited_kernels
from wsrp._plugins.parameters import Parameter, parse
from wsrp._plugins.registry import blaming
from wsrp._run.events import Event
from wsrp._run.initial import initial_solutions
from wsrp._run.result import Improvement, Result, Status
from wsrp._run.search import Search
from wsrp._run.setup import Setup, refuse_unsupported
from wsrp._score.score import Score

PROOF_TOLERANCE = 1e-7

_SEED = Parameter("seed", 0, minimum=0)


def _build_usual_tables(problem: Problem) -> None:
    _ = problem.limits, problem.costs if problem.day_count == 1 else problem.routing


class Run:
    """One run. Another thread may `interrupt` it and take the `result` at any moment."""

    def __init__(
        self,
        problem: Problem,
        setup: Setup,
        seed: int | None,
        listeners: Sequence[Callable[[Event], None]],
        initial: object = None,
    ) -> None:
        forget_edited_kernels()
        refuse_unsupported(setup.engine.offer, problem)
        self._problem, self._setup = problem, setup
        self._seed = secrets.randbelow(2**31) if seed is None else parse(_SEED, seed, "The seed")
        engine = setup.engine.offer
        with blaming(engine):
            (engine.prepare or _build_usual_tables)(problem)
        solutions = initial_solutions(problem, initial)
        self._search = Search(problem, setup, self._seed, listeners, solutions)
        self.error: PluginError | None = None

    def execute(self) -> None:
        search, engine = self._search, self._setup.engine

        def announce() -> None:
            search._enter("compiling")

        clock.compile_listeners.append(announce)
        try:
            search._enter("searching")
            if self._problem.slot_count:
                with blaming(engine.offer):
                    engine.offer.function(search, **engine.arguments)
            if search._listeners:
                search._report()
        except PluginError as error:
            self.error = error
        finally:
            clock.compile_listeners.remove(announce)

    def interrupt(self) -> None:
        self._search._interrupted = True

    @property
    def interrupted(self) -> bool:
        return self._search._interrupted

    @property
    def ended_empty_handed(self) -> bool:
        """Whether it was cut short before it had any plan."""
        return self._search.best is None and bool(self.error or self.interrupted)

    def result(self) -> Result:
        problem, search = self._problem, self._search
        best, seconds, evaluations = search.best, search._budget.seconds, search._budget.evaluations
        workers = best.workers if best else np.full(problem.slot_count, UNASSIGNED, dtype=np.int32)
        run: dict[str, object] = {}
        starts = best.starts if best else problem.start
        score = Score(problem, workers, starts, bound=search._bound, run=run)
        status = self._status(score.total)
        trace = tuple(search._trace) or (Improvement(seconds, evaluations, score.total),)
        run |= {
            "engine": self._setup.engine.offer.name,
            "seed": self._seed,
            "status": status,
            "evaluations": evaluations,
            "seconds": round(seconds, 4),
            "seconds_to_best": round(trace[-1].seconds, 4),
            **self._setup.record(problem),
        }
        if search._budget.stopped_by:
            run["stopped_by"] = search._budget.stopped_by
        if search.initial:
            run["initial_costs"] = [solution.cost for solution in search.initial]
        return Result(
            score=score,
            status=status,
            seed=self._seed,
            seconds=seconds,
            evaluations=evaluations,
            trace=trace,
            operators=search._statistics(),
            population=search._last_population(),
        )

    def _status(self, total: float) -> Status:
        bound = self._search._bound
        if self.error:
            return "failed"
        if self.interrupted:
            return "interrupted"
        proved = bound is not None and total - bound <= PROOF_TOLERANCE * max(1, abs(total))
        return "optimal" if proved or not self._problem.slot_count else "finished"
