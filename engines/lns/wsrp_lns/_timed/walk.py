"""The walk for days with time windows or links."""

import numpy as np

import wsrp
from wsrp.kernels import random_stream
from wsrp_lns._graph import Graph, usual_cost
from wsrp_lns._timed import anneal
from wsrp_lns._timed.anneal import CURRENT, LEAST, Chain
from wsrp_lns._timed.insertion import Breadth, new_places
from wsrp_lns._timed.routes import Routes, copy_routes, empty_routes
from wsrp_lns._timed.ruin import Tuning
from wsrp_lns._timed.tables import Tables, build_tables
from wsrp_lns._timed.timing import new_ripple
from wsrp_lns._walk import Draft, TableWalk

USUAL = Tuning()
BLIND = Tuning(blink=0.25)
"""Insertion knows nothing of general terms, so with those it strays more from the cheapest."""

GENTLE_HEAT = 0.5

THOROUGH = Breadth(margin=np.inf, blink=0.0, tries=64)


class TimedWalk:
    def __init__(
        self, search: wsrp.Search, graph: Graph, tables: Tables, tuning: Tuning, scale: float
    ) -> None:
        self._graph, self._tables, self._lead = graph, tables, search.problem.schedule.lead
        self._hot, self._cold = tuning.hot * scale, tuning.cold * scale
        self._empty, slots = self._new_routes(), len(self._lead)
        self._chain = Chain(
            routes=self._new_routes(),
            current=self._new_routes(),
            best=self._new_routes(),
            costs=np.full(3, np.inf),
            ripple=new_ripple(tables),
            places=(new_places(graph), new_places(graph)),
            pool=np.empty(slots, np.int32),
            stranded=np.empty(slots, np.int32),
            spare=np.empty(slots + tuning.routes, np.int32),
            stream=random_stream(search.rng),
            tuning=tuning,
            breadth=Breadth(tuning.margin * scale, tuning.blink, tuning.tries),
        )
        self._harvested = np.inf

    def advance(self, steps: int, cooled: float) -> None:
        anneal.anneal(self._graph, self._tables, self._chain, self._temperature(cooled), steps)

    def new_plans(self) -> list[Draft]:
        if self._chain.costs[LEAST] == self._harvested:
            return []
        self._harvested, draft = self._chain.costs[LEAST], self._draft(self._chain.best)
        return [self.completed(draft) if (draft.workers < 0).any() else draft]

    def move_to(self, draft: Draft) -> None:
        self._adopt(self._chain, draft)

    def propose(self, cooled: float) -> float:
        temperature = self._temperature(cooled)
        return anneal.propose(self._graph, self._tables, self._chain, temperature, np.inf)

    def conclude(self, keep: bool) -> float:
        anneal.conclude(self._chain, keep)
        return float(self._chain.costs[CURRENT])

    def current(self) -> Draft:
        return self._draft(self._chain.routes)

    def completed(self, draft: Draft) -> Draft:
        aside = self._chain._replace(
            routes=self._new_routes(), current=self._new_routes(), costs=np.empty(3)
        )
        self._adopt(aside, draft)
        return self._draft(aside.routes)

    def _adopt(self, chain: Chain, draft: Draft) -> None:
        copy_routes(self._empty, chain.routes)
        order = np.argsort(draft.starts, kind="stable").astype(np.int32)
        thorough = chain._replace(breadth=THOROUGH)
        anneal.adopt(self._graph, self._tables, thorough, draft.workers.copy(), order)

    def _draft(self, routes: Routes) -> Draft:
        """A visit's slots get the start of those that are staffed."""
        workers, starts = routes.worker[: len(self._lead)].copy(), self._tables.earliest.copy()
        staffed = np.flatnonzero(workers >= 0)
        np.maximum.at(starts, self._lead[staffed], routes.times[staffed])
        return Draft(workers, starts[self._lead])

    def _new_routes(self) -> Routes:
        return empty_routes(self._graph, self._tables.worst.shape[1])

    def _temperature(self, cooled: float) -> float:
        return self._hot * (self._cold / self._hot) ** cooled


class TimedDay:
    """Offers a first plan, and sets walks up."""

    def __init__(self, search: wsrp.Search, graph: Graph, start: Draft) -> None:
        self._shared = search, graph, build_tables(search.problem, graph)
        self.completed = TimedWalk(*self._shared, USUAL, 1.0).completed
        first = self.completed(start)
        search.offer(*first)
        self._tuning = BLIND if search.problem.general_terms else USUAL
        self._scale = usual_cost(graph, first)

    def walks(self, start: Draft, count: int, *, gently: bool) -> list[TableWalk]:
        """`gently` is for a start that is too good to melt."""
        tuning = self._tuning._replace(hot=GENTLE_HEAT) if gently else self._tuning
        walks: list[TableWalk] = [
            TimedWalk(*self._shared, tuning, self._scale) for _ in range(count)
        ]
        for walk in walks:
            walk.move_to(start)
        return walks
