"""The walk for days with fixed times."""

import numpy as np

import wsrp
from wsrp.kernels import random_stream
from wsrp_lns._batches import Batch, Batches
from wsrp_lns._fixed import step
from wsrp_lns._fixed.best_routes import new_paths
from wsrp_lns._fixed.change import set_plan
from wsrp_lns._fixed.guide import Guide, build_guide, without_prices
from wsrp_lns._fixed.merge import merge
from wsrp_lns._fixed.prices import find_prices
from wsrp_lns._fixed.routes import Routes, empty_routes
from wsrp_lns._fixed.tuning import USUAL, WITH_GENERAL_TERMS
from wsrp_lns._graph import Graph, typical, usual_cost
from wsrp_lns._stage import Stage
from wsrp_lns._walk import FINISH, Draft, TableWalk


class MergedPlan:
    """The best parts of all the plans that the walks have found."""

    def __init__(self, problem: wsrp.Problem, graph: Graph, start: Draft) -> None:
        self._graph = graph
        self._starts = problem.earliest
        self._most_stops = _most_stops(problem)
        self._routes = self.new_routes()
        self.draft = self.completed(start.workers)

    def new_routes(self) -> Routes:
        return empty_routes(self._graph, self._most_stops)

    def completed(self, plan: wsrp.Ints) -> Draft:
        # A read-only array is another type to numba, which would compile the kernel again.
        set_plan(self._graph, self._routes, plan.copy())
        return Draft(self._routes.worker.copy(), self._starts)

    def improve(self, plan: wsrp.Ints) -> bool:
        """Take over the parts of a plan that are cheaper. Returns whether there were any."""
        merged = merge(self._graph, self.draft.workers, plan)
        if merged is not None:
            self.draft = self.completed(merged)
        return merged is not None


class FixedWalk:
    def __init__(
        self,
        search: wsrp.Search,
        graph: Graph,
        guide: Guide,
        merged: MergedPlan,
        end_temperature: float,
    ) -> None:
        self._graph = graph
        self._merged = merged
        self._routes = merged.new_routes()
        self._costs = np.zeros(3)
        self._best_plan = merged.draft.workers.copy()
        self._start_temperature = guide.tuning.start_temperature * guide.scale
        self._end_temperature = end_temperature
        self._temperature = self._start_temperature
        stream = random_stream(search.rng)
        self._batches = Batches(search, self.current)
        self._batch: Batch | None = None

        # What every kernel of a step takes first, with and without the guidance of prices.
        guide = guide._replace(penalty=guide.penalty.copy(), tried_count=guide.tried_count.copy())
        self._priced = graph, self._routes, guide, stream, self._costs
        self._unpriced = graph, self._routes, without_prices(graph, guide), stream, self._costs
        self.move_to(merged.draft)

    def advance(self, steps: int, cooled: float) -> None:
        self._prepare(steps, cooled)
        # The prices can mislead, so each round finishes without them.
        state = self._priced if cooled < FINISH else self._unpriced
        step.take_steps(*state, self._batch, self._temperature, steps, self._best_plan)

    def new_plans(self) -> list[Draft]:
        self._batches.credit()
        # Even a worse plan may have better parts, so the walk's best is forgotten once merged.
        self._costs[step.BEST] = np.inf
        return [self._merged.draft] if self._merged.improve(self._best_plan) else []

    def move_to(self, draft: Draft) -> None:
        set_plan(self._graph, self._routes, draft.workers.copy())
        self._batches.restart()
        self._costs[step.CURRENT] = 0.0
        self._costs[step.BEST] = np.inf

    def propose(self, cooled: float) -> float:
        self._prepare(1, cooled)
        return step.propose(*self._unpriced, self._batch, self._temperature)

    def conclude(self, keep: bool) -> float:
        step.conclude(*self._unpriced, self._batch, self._temperature, keep)
        return float(self._costs[step.CURRENT])

    def current(self) -> Draft:
        return Draft(self._routes.worker.copy(), self._merged.draft.starts)

    def completed(self, draft: Draft) -> Draft:
        return self._merged.completed(draft.workers)

    def _prepare(self, steps: int, cooled: float) -> None:
        ratio = self._end_temperature / self._start_temperature
        self._temperature = self._start_temperature * ratio**cooled
        self._batch = self._batches.for_steps(steps, self._temperature, cooled)


def fixed_walks(stage: Stage, graph: Graph, start: Draft, count: int) -> list[TableWalk]:
    """Offer a first plan, price the slots, and set the walks up; none if the budget is spent."""
    problem = stage.search.problem
    merged = MergedPlan(problem, graph, start)
    stage.offer(merged.draft)

    usual = usual_cost(graph, merged.draft)
    starts = problem.earliest
    length_of_day = float((starts + problem.duration).max() - starts.min())
    paths = new_paths(graph, length_of_day)
    prices = find_prices(stage, graph, paths, usual)
    scale = typical(prices[: problem.slot_count] - graph.assign.min(axis=1))
    tuning = WITH_GENERAL_TERMS if problem.python_terms else USUAL
    guide = build_guide(stage, graph, paths, prices, scale, tuning)
    if guide is None:
        return []

    # Where workers are short, prices dwarf travel, which the cold end of a round must still see.
    end_temperature = tuning.end_temperature * min(scale, 2 * usual)
    return [FixedWalk(stage.search, graph, guide, merged, end_temperature) for _ in range(count)]


def _most_stops(problem: wsrp.Problem) -> int:
    """The most slots that do not overlap, which no route can exceed."""
    starts = problem.earliest
    ends = starts + problem.duration - 2 * problem.slack
    count = 0
    free_from = -np.inf
    for slot in np.argsort(ends, kind="stable"):
        takes_no_time = ends[slot] <= starts[slot]
        if starts[slot] >= free_from or takes_no_time:
            count += 1
            free_from = max(free_from, ends[slot])
    return count
