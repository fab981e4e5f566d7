"""What an engine works with: the problem, the budget and the best plan so far."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Sequence
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from wsrp._arrays import Floats, Ints, frozen
from wsrp._cost.problem import Problem
from wsrp._day.commitments import imposed
from wsrp._run.budget import Budget
from wsrp._run.events import Event, OperatorStatistics, Phase, Progress
from wsrp._run.improvers import GuardedImprover, OpenImprover
from wsrp._run.insertions import GuardedInsertion
from wsrp._run.operators import Guarded, GuardedAcceptance, GuardedParents, GuardedRuin, Tallied
from wsrp._run.result import Improvement, Population, Solution
from wsrp._run.setup import Setup
from wsrp._score.score import Score

SECONDS_BETWEEN_EVENTS = 0.1

Guard = TypeVar("Guard", bound=Tallied)

GUARDS: dict[str, type[Tallied]] = {
    "crossover": Guarded,
    "mutation": Guarded,
    "repair": Guarded,
    "parents": GuardedParents,
    "ruin": GuardedRuin,
    "acceptance": GuardedAcceptance,
    "insertion": GuardedInsertion,
    "improver": GuardedImprover,
}


class Search:
    """An engine draws from `rng`, goes on while `running()`, and hands in plans.

    `initial` holds the plans to start from, the cheapest first, and `best` is the cheapest plan
    so far, those included. When a day is planned again, the previous plan is one of them, and
    pins and absences are imposed on every plan. Call the methods from one thread only.
    """

    def __init__(
        self,
        problem: Problem,
        setup: Setup,
        seed: int,
        listeners: Sequence[Callable[[Event], None]],
        initial: tuple[Solution, ...],
    ) -> None:
        self.problem = problem
        self.rng = np.random.default_rng(seed)
        self.initial = initial
        self.best: Solution | None = None
        self._setup, self._listeners = setup, listeners
        self._plugins = [GUARDS[b.offer.kind](b, problem, self.rng) for b in setup.plugins]
        self._plugin_lock = threading.Lock()  # for those that several threads call
        self._budget = Budget(setup)
        self._interrupted = False
        self._bound: float | None = None
        self._trace: list[Improvement] = []
        self._population: tuple[Ints, Floats] | None = None
        self._phase = ""
        self._reported_at = -math.inf
        self._scored: tuple[Solution, Score] | None = None
        if initial:
            self._keep(initial[0])

    def running(self) -> bool:
        """Whether to go on. Ask at least every 50 ms: it also reports progress."""
        seconds = self._budget.seconds
        if self._listeners and seconds >= self._reported_at + SECONDS_BETWEEN_EVENTS:
            self._report()
        return not self._interrupted and self._budget.fraction_done(seconds) < 1

    @property
    def fraction_done(self) -> float:
        """From 0 to 1. With only a limit on evaluations, it depends on those alone."""
        return self._budget.fraction_done(self._budget.seconds)

    @property
    def seconds_left(self) -> float:
        """Infinite if there is no time limit."""
        return self._budget.seconds_left

    @property
    def evaluations_left(self) -> int:
        """Huge if there is no limit on evaluations."""
        return self._budget.evaluations_left

    @property
    def open_ended(self) -> bool:
        """True if the user set no limit, so that an engine may stop once it has settled."""
        return self._setup.open_ended

    def evaluate(self, plans: ArrayLike) -> Floats:
        """Score and count a batch, keeping its best. Plans beyond the budget cost infinity."""
        return self._evaluate(self.problem._checked(plans))

    def offer(self, workers: ArrayLike, starts: ArrayLike | None = None) -> float:
        """Keep one plan if it is the best so far, and return its cost. This is not counted."""
        problem = self.problem
        plans = imposed(problem, problem._checked([workers]))
        times = problem._decode(plans) if starts is None else problem._starts([starts], plans)
        cost = float(problem._evaluate(plans, times)[0])
        if self.best is None or cost < self.best.cost:
            self._keep(Solution(plans[0], times[0], cost))
        return cost

    def open_improver(self) -> OpenImprover | None:
        """Open the run's improver, if it has one. Each thread that improves plans needs its own."""
        return next((guard.open() for guard in self._plugins_of(GuardedImprover)), None)

    def count(self, evaluations: int) -> None:
        """Count plans that the engine has scored by its own means."""
        self._budget.evaluations += int(evaluations)

    def prove(self, bound: float) -> None:
        """State that no plan costs less than `bound`."""
        if math.isfinite(bound) and (self._bound is None or bound > self._bound):
            self._bound = float(bound)

    def show(self, population: Ints, costs: Floats) -> None:
        """Name the plans in hand. Progress events describe them, and the result has the last."""
        self._population = population, costs

    def _evaluate(
        self, plans: Ints, evaluate: Callable[[Problem, Ints], Floats] = Problem._evaluate
    ) -> Floats:
        plans = imposed(self.problem, plans)
        count = min(len(plans), self._budget.evaluations_left)
        if count == len(plans):
            costs = evaluate(self.problem, plans)
        else:
            costs = np.full(len(plans), np.inf)
            costs[:count] = evaluate(self.problem, plans[:count])
        self._budget.evaluations += count
        if count:
            index = costs.argmin()
            if self.best is None or costs[index] < self.best.cost:
                best = frozen(plans[index, None].copy(), np.int32)
                self._keep(Solution(best[0], self.problem._decode(best)[0], float(costs[index])))
        return costs

    def _keep(self, solution: Solution) -> None:
        budget = self._budget
        self._trace.append(Improvement(budget.seconds, budget.evaluations, solution.cost))
        self.best = solution
        budget.note_best(solution.cost)

    def _last_population(self) -> Population | None:
        """A copy of what was last shown, with costs for the plans that the budget left out."""
        if not self._population:
            return None
        shown, costs = self._population[0], np.array(self._population[1], np.float64)
        try:
            plans = imposed(self.problem, self.problem._checked(shown))
        except ValueError:  # an engine may show individuals in a coding of its own
            return None
        if costs.shape != (len(plans),):
            return None
        if (unscored := np.isinf(costs)).any():
            costs[unscored] = self.problem.evaluate(plans[unscored])
        order = costs.argsort(kind="stable")
        return Population(plans[order], costs[order])

    def _enter(self, phase: Literal["compiling", "searching"]) -> None:
        if phase != self._phase:
            self._phase, engine = phase, self._setup.engine.offer.name
            self._send(Phase(name=phase, instance=self.problem.instance.name, engine=engine))

    def _report(self) -> None:
        self._enter("searching")
        self._reported_at = seconds = self._budget.seconds
        if self.best and not (self._scored and self._scored[0] is self.best):
            self._scored = self.best, Score(self.problem, self.best.workers, self.best.starts)
        mean_cost = diversity = None
        if self._population:
            population, costs = self._population
            if population.size and np.isfinite(costs).any():
                mean_cost = float(costs[np.isfinite(costs)].mean())
                diversity = float((population != population[costs.argmin()]).mean())
        progress = Progress(
            fraction_done=self._budget.fraction_done(seconds),
            seconds=seconds,
            evaluations=self._budget.evaluations,
            best=self._scored[1] if self._scored else None,
            mean_cost=mean_cost,
            diversity=diversity,
            bound=self._bound,
            operators=self._statistics(),
        )
        self._send(progress)

    def _statistics(self) -> tuple[OperatorStatistics, ...]:
        return tuple(plugin.statistics() for plugin in self._plugins)

    def _plugins_of(self, guard: type[Guard]) -> list[Guard]:
        return [plugin for plugin in self._plugins if isinstance(plugin, guard)]

    def _operators(self, kind: str) -> list[Guarded]:
        return [operator for operator in self._plugins_of(Guarded) if operator.offer.kind == kind]

    def _send(self, event: Event) -> None:
        for listener in self._listeners:
            listener(event)
