"""Turns drafts into the states of walks, and states into drafts."""

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import random_stream
from wsrp_lns._routes import adoption
from wsrp_lns._routes.candidates import list_neighbours
from wsrp_lns._routes.state import State, new_state
from wsrp_lns._routes.tables import build_tables
from wsrp_lns._routes.tuning import THOROUGH, Tuning
from wsrp_lns._walk import Draft


class Drafts:
    """The walks of a search share one of these, and so its tables."""

    def __init__(self, search: wsrp.Search) -> None:
        self.search = search
        self.routing = search.problem.strict_routing
        self.tables = build_tables(search.problem, self.routing)
        self.last_completed = self.new_state(THOROUGH)

    def find_neighbours(self, time_weight: float) -> None:
        """The walks need them, but not the first plan, which tells what should count as near."""
        neighbours = list_neighbours(self.routing, self.tables.due, time_weight)
        self.tables = self.tables._replace(neighbours=neighbours)

    def new_state(self, tuning: Tuning) -> State:
        return new_state(self.routing, self.tables, tuning, random_stream(self.search.rng))

    def completed(self, draft: Draft) -> Draft:
        """The plan without its conflicts, and with every slot taken that can be."""
        self.adopt(self.last_completed, draft, completes=True)
        return self.draft_of(self.last_completed)

    def adopt(self, state: State, draft: Draft, *, completes: bool = False) -> None:
        days = self.routing.slots["day"]
        routes = np.where(draft.workers >= 0, draft.workers * self.routing.days + days, -1)
        starts = np.array(draft.starts, dtype=float)
        adoption.adopt(state, routes.astype(np.int32), starts, self._in_order(starts), completes)

    def draft_of(self, state: State) -> Draft:
        slots = state.nodes[: state.slot_count]
        return self.draft(slots["route"], slots["start"])

    def draft(self, routes: Ints, starts: Floats) -> Draft:
        """A visit's slots get the start of those that are staffed."""
        lead = self.routing.slots["lead"]
        staffed = np.flatnonzero(routes >= 0)
        shared = self.routing.slots["earliest"].copy()
        np.maximum.at(shared, lead[staffed], starts[staffed])
        return Draft((routes // self.routing.days).astype(np.int32), shared[lead])

    def _in_order(self, starts: Floats) -> Ints:
        """The slots that are held, and then the rest by start."""
        facts = self.tables.facts
        return np.lexsort((starts, ~facts["held"], ~facts["locked"])).astype(np.int32)
