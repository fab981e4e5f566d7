"""The walk for days with fixed times."""

import numpy as np

import wsrp
from wsrp.kernels import random_stream
from wsrp.unstable import Call
from wsrp_lns._batches import Batches, empty_batch
from wsrp_lns._fixed import step
from wsrp_lns._fixed.best_routes import dual_value, find_reduced_costs, new_paths
from wsrp_lns._fixed.change import set_plan
from wsrp_lns._fixed.graph import Graph, usual_cost
from wsrp_lns._fixed.guide import Guide, build_guide, empty_guide, without_prices
from wsrp_lns._fixed.merge import find_groups, follow_routes, merge
from wsrp_lns._fixed.prices import find_prices
from wsrp_lns._fixed.routes import Routes, empty_routes
from wsrp_lns._fixed.tuning import USUAL, WITH_GENERAL_TERMS
from wsrp_lns._numbers import typical
from wsrp_lns._settings import Settings
from wsrp_lns._stage import Stage
from wsrp_lns._walk import POLISH_FROM, SlotPlan, TableWalk


class MergedPlan:
    """The best parts of all the plans that the walks have found."""

    def __init__(self, problem: wsrp.Problem, graph: Graph, start: SlotPlan) -> None:
        self._graph = graph
        self._starts = problem.earliest
        self._most_stops = _most_stops(problem)
        self._routes = self.new_routes()
        self.plan = self.completed(start.workers)

    def new_routes(self) -> Routes:
        return empty_routes(self._graph, self._most_stops)

    def completed(self, workers: wsrp.Ints) -> SlotPlan:
        # A read-only array is another type to numba, which would compile the kernel again.
        set_plan(self._graph, self._routes, workers.copy())
        return SlotPlan(self._routes.worker.copy(), self._starts)

    def improve(self, workers: wsrp.Ints) -> bool:
        """Take over the parts of a plan that are cheaper. Returns whether there were any."""
        merged = merge(self._graph, self.plan.workers, workers)
        if merged is not None:
            self.plan = self.completed(merged)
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
        self._best_plan = merged.plan.workers.copy()
        self._start_temperature = guide.tuning.start_temperature * guide.scale
        self._end_temperature = end_temperature
        self._temperature = self._start_temperature
        stream = random_stream(search.rng)
        self._batches = Batches(search, self.current)
        self._batch = empty_batch()

        # What every kernel of a step takes first, with and without the guidance of prices.
        guide = guide._replace(penalty=guide.penalty.copy(), tried_count=guide.tried_count.copy())
        self._priced = graph, self._routes, guide, stream, self._costs
        self._unpriced = graph, self._routes, without_prices(graph, guide), stream, self._costs
        self.move_to(merged.plan)

    def advance(self, steps: int, cooled: float) -> None:
        self._prepare(steps, cooled)
        # The prices can mislead, so each cycle finishes without them.
        state = self._priced if cooled < POLISH_FROM else self._unpriced
        step.take_steps(*state, self._batch, self._temperature, steps, self._best_plan)

    def new_plans(self) -> list[SlotPlan]:
        self._batches.credit()
        # Even a worse plan may have better parts, so the walk's best is forgotten once merged.
        self._costs[step.BEST] = np.inf
        return [self._merged.plan] if self._merged.improve(self._best_plan) else []

    def move_to(self, plan: SlotPlan) -> None:
        set_plan(self._graph, self._routes, plan.workers.copy())
        self._batches.restart()
        self._costs[step.CURRENT] = 0.0
        self._costs[step.BEST] = np.inf

    def propose(self, cooled: float) -> float:
        self._prepare(1, cooled)
        return step.propose(*self._unpriced, self._batch, self._temperature)

    def conclude(self, keep: bool) -> float:
        step.conclude(*self._unpriced, self._batch, self._temperature, keep)
        return float(self._costs[step.CURRENT])

    def current(self) -> SlotPlan:
        return SlotPlan(self._routes.worker.copy(), self._merged.plan.starts)

    def completed(self, plan: SlotPlan) -> SlotPlan:
        return self._merged.completed(plan.workers)

    def _prepare(self, steps: int, cooled: float) -> None:
        ratio = self._end_temperature / self._start_temperature
        self._temperature = self._start_temperature * ratio**cooled
        self._batch = self._batches.for_steps(steps, self._temperature, cooled) or self._batch


def kernel_calls(problem: wsrp.Problem, graph: Graph) -> list[Call]:
    """A call of each kernel that the walks need, so that all can be compiled side by side."""
    routes, paths, guide = empty_routes(graph, 0), new_paths(graph, 0.0), empty_guide(graph)
    ints, floats = np.empty(0, np.int32), np.empty(0)
    walk = graph, routes, guide, np.empty(0, np.uint64), floats, empty_batch()
    calls: list[Call] = [(step.take_steps, (*walk, 0.0, 0, ints))]
    if problem.python_terms:
        calls = [(step.propose, (*walk, 0.0)), (step.conclude, (*walk, 0.0, False))]
    return [
        *calls,
        (set_plan, (graph, routes, ints)),
        (dual_value, (graph, paths, floats, floats)),
        (find_reduced_costs, (graph, paths, floats, 0, floats, guide.neighbours[0])),
        (follow_routes, (graph, ints, ints, floats, floats)),
        (find_groups, (ints, ints, ints)),
    ]


def fixed_walks(
    stage: Stage, graph: Graph, start: SlotPlan, count: int, settings: Settings
) -> list[TableWalk]:
    """Offer a first plan, price the slots, and set the walks up; none if the budget is spent."""
    problem = stage.search.problem
    merged = MergedPlan(problem, graph, start)
    stage.offer(merged.plan)

    usual = usual_cost(graph, merged.plan)
    starts = problem.earliest
    length_of_day = float((starts + problem.duration).max() - starts.min())
    paths = new_paths(graph, length_of_day)
    prices = find_prices(stage, graph, paths, usual)
    scale = typical(prices[: problem.slot_count] - graph.assign.min(axis=1))
    tuning = (WITH_GENERAL_TERMS if problem.python_terms else USUAL).adjusted(settings)
    guide = build_guide(stage, graph, paths, prices, scale, tuning)
    if guide is None:
        return []

    # Where workers are short, prices dwarf travel, which the cold end of a cycle must still see.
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
