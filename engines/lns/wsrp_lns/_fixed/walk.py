"""The walk for days with fixed times."""

import numpy as np

import wsrp
from wsrp.kernels import Schedule, Stream, random_stream
from wsrp_lns._fixed import anneal
from wsrp_lns._fixed.bids import open_market
from wsrp_lns._fixed.guide import Guide, Tuning, build_guide, unpriced
from wsrp_lns._fixed.merge import merge
from wsrp_lns._fixed.prices import find_prices
from wsrp_lns._fixed.routes import Routes, adopt, empty_routes
from wsrp_lns._graph import Graph, typical, usual_cost
from wsrp_lns._stage import Stage
from wsrp_lns._walk import FINISH, Draft, TableWalk

USUAL = Tuning()
BLIND = Tuning(blink=0.25)
"""Insertion knows nothing of general terms, so with those it strays more from the cheapest."""


class Record:
    """The best of all that the walks have found."""

    def __init__(self, problem: wsrp.Problem, graph: Graph, start: Draft) -> None:
        self._starts, self._graph = problem.schedule.earliest, graph
        self._most_stops = _most_stops(problem.schedule)
        self._routes = self.new_routes()
        self.draft = self.completed(start)

    def new_routes(self) -> Routes:
        return empty_routes(self._graph, self._most_stops)

    def completed(self, draft: Draft) -> Draft:
        adopt(self._graph, self._routes, draft.workers.copy())
        return Draft(self._routes.worker.copy(), self._starts)

    def improve(self, workers: wsrp.Ints) -> bool:
        merged = self.draft.workers.copy()
        if improved := merge(self._graph, merged, workers):
            self.draft = self.completed(self.draft._replace(workers=merged))
        return improved


class FixedWalk:
    def __init__(
        self, graph: Graph, guide: Guide, record: Record, stream: Stream, cold: float
    ) -> None:
        guide = guide._replace(penalty=guide.penalty.copy(), likely=guide.likely.copy())
        self._graph, self._record, self._routes = graph, record, record.new_routes()
        self._costs, self._best = np.zeros(3), record.draft.workers.copy()
        self._state = graph, self._routes, guide, stream, self._costs
        self._finish = graph, self._routes, unpriced(graph, guide), stream, self._costs
        self._hot = self._temperature = guide.tuning.hot * guide.scale
        self._cold = cold
        self.move_to(record.draft)

    def advance(self, steps: int, cooled: float) -> None:
        """The prices can mislead, so each round finishes without them."""
        state = self._state if cooled < FINISH else self._finish
        anneal.anneal(*state, self._cool(cooled), steps, self._best)

    def harvest(self) -> list[Draft]:
        """Even a worse plan may have better parts, so each stint's best counts."""
        self._costs[anneal.LEAST] = np.inf
        return [self._record.draft] if self._record.improve(self._best) else []

    def move_to(self, draft: Draft) -> None:
        adopt(self._graph, self._routes, draft.workers.copy())
        self._costs[anneal.CURRENT] = 0.0
        self._costs[anneal.LEAST] = np.inf

    def propose(self, cooled: float) -> float:
        return anneal.propose(*self._finish, self._cool(cooled))

    def conclude(self, keep: bool) -> float:
        anneal.conclude(*self._finish, self._temperature, keep)
        return float(self._costs[anneal.CURRENT])

    def current(self) -> Draft:
        return self._record.draft._replace(workers=self._routes.worker.copy())

    def completed(self, draft: Draft) -> Draft:
        return self._record.completed(draft)

    def _cool(self, cooled: float) -> float:
        self._temperature = self._hot * (self._cold / self._hot) ** cooled
        return self._temperature


def fixed_walks(stage: Stage, graph: Graph, start: Draft, count: int) -> list[TableWalk]:
    """Offer a first plan, price the slots, and set the walks up; none if the budget is spent."""
    problem = stage.search.problem
    record = Record(problem, graph, start)
    stage.offer(record.draft)
    usual = usual_cost(graph, record.draft)
    starts = problem.schedule.earliest
    market = open_market(graph, float((starts + problem.duration).max() - starts.min()))
    prices = find_prices(stage, graph, market, usual)
    scale = typical(prices[: problem.slot_count] - graph.assign.min(axis=1))
    tuning = BLIND if problem.general_terms else USUAL
    guide = build_guide(stage, graph, market, prices, scale, tuning)
    if guide is None:
        return []
    cold = tuning.cold * min(scale, 2 * usual)  # where workers are short, prices dwarf travel
    streams = [random_stream(stage.search.rng) for _ in range(count)]
    return [FixedWalk(graph, guide, record, stream, cold) for stream in streams]


def _most_stops(schedule: Schedule) -> int:
    """The most slots that do not overlap, which no route can exceed."""
    ends = schedule.earliest + schedule.duration - 2 * schedule.slack
    count, free = 0, -np.inf
    for slot in np.argsort(ends, kind="stable"):
        if schedule.earliest[slot] >= free or ends[slot] <= schedule.earliest[slot]:
            count, free = count + 1, max(free, ends[slot])
    return count
