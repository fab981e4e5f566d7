"""The walk over routes whose order, start times and measures all matter."""

import numpy as np

import wsrp
from wsrp import Floats, Ints
from wsrp.kernels import Routing, random_stream
from wsrp_lns._batches import Batch, Batches
from wsrp_lns._graph import typical
from wsrp_lns._routes import adoption, step
from wsrp_lns._routes.division import can_divide, divide, reopen
from wsrp_lns._routes.state import State, new_state
from wsrp_lns._routes.tables import build_tables, has_loads
from wsrp_lns._routes.tuning import LONG_ROUTES, THOROUGH, USUAL, WITH_RULES, WITH_SHIFTS, Tuning
from wsrp_lns._walk import FINISH, Draft, TableWalk

GENTLE_HEAT = 0.25
"""The share of the usual first temperature for a start that is too good to melt."""

SLOTS_AT_USUAL_HEAT = 80
LEAST_HEAT, MOST_HEAT = 0.2, 4.0
"""A day with shifts is searched the hotter the smaller it is. The few good plans of a small one
lie far apart, and a large one has no steps to spare."""

LONG_ROUTE = 12
"""Slots, on average."""

SHARE_OF_MEASURES = 0.25
"""Of what they cost for each slot in the first plan, this much counts as usual too."""

LAST_COOLING = 0.1
"""While a round finishes, its temperature falls by this factor more."""

OVERLOOK_WITH_GENERAL_TERMS = 0.25
"""Insertion knows nothing of such terms, so with those it strays more from the cheapest."""


class RouteSearch:
    """What the walks share. It offers a first plan, and completes those of others."""

    def __init__(self, search: wsrp.Search, start: Draft) -> None:
        self.search = search
        problem = search.problem
        self.routing = problem.strict_routing
        self.tables = build_tables(problem, self.routing)
        self._completer = self.new_state(THOROUGH)
        first = self.completed(start)
        search.offer(*first)
        self._kind: Tuning = _kind_of_problem(self._completer)
        self._scale: float = _usual_cost(self.routing, self._completer)
        if self._kind is WITH_SHIFTS:
            # Breaches that pins force come in multiples of the conflict cost, and are not usual.
            measured = self._completer.counts[0].measured_cost % self.routing.conflict_cost
            self._scale += SHARE_OF_MEASURES * measured / problem.slot_count

    def new_state(self, tuning: Tuning) -> State:
        return new_state(self.routing, self.tables, tuning, random_stream(self.search.rng))

    def completed(self, draft: Draft) -> Draft:
        """The plan without its conflicts, and with every slot taken that can be."""
        self.adopt(self._completer, draft, completes=True)
        return self.draft_of(self._completer)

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

    def walks(self, start: Draft, count: int, *, gently: bool) -> list[TableWalk]:
        tuning: Tuning = self._tuning().scaled(self._scale)
        if self._kind is WITH_SHIFTS:
            heat = min(max(LEAST_HEAT, SLOTS_AT_USUAL_HEAT / len(self.routing.slots)), MOST_HEAT)
            tuning = tuning._replace(
                start_temperature=heat * tuning.start_temperature,
                end_temperature=heat * tuning.end_temperature,
            )
        if gently:
            hottest = max(GENTLE_HEAT * tuning.start_temperature, tuning.end_temperature)
            tuning = tuning._replace(start_temperature=hottest)
        walks = [RouteWalk(self, tuning) for _ in range(count)]
        if can_divide(self.routing, count):
            team = Team(self)
            walks = [TeamWalk(self, tuning, team) for _ in range(count)]
        for walk in walks:
            walk.move_to(start)
        return list(walks)

    def _tuning(self) -> Tuning:
        tuning = self._kind
        if self.search.problem.python_terms:
            tuning = tuning._replace(overlook=OVERLOOK_WITH_GENERAL_TERMS)
        return tuning

    def _in_order(self, starts: Floats) -> Ints:
        """The slots that are held, and then the rest by start."""
        facts = self.tables.facts
        return np.lexsort((starts, ~facts["held"], ~facts["locked"])).astype(np.int32)


def _kind_of_problem(first_plan: State) -> Tuning:
    routing = first_plan.routing
    has_runs = has_loads(routing) and np.isfinite(routing.routes["long_gap"]).any()
    if has_runs or len(routing.tallies.known):
        return WITH_RULES
    if first_plan.sliding or len(routing.spreads):
        return WITH_SHIFTS
    lengths = first_plan.routes["length"]
    is_long = lengths.sum() >= LONG_ROUTE * max(1, int(np.count_nonzero(lengths)))
    is_large = first_plan.slot_count > 4 * LONG_ROUTES.neighbours
    return LONG_ROUTES if is_long and is_large and not len(first_plan.tables.ties) else USUAL


def _usual_cost(routing: Routing, state: State) -> float:
    """What a slot's leg and choice of worker typically cost in a plan: the unit of temperature."""
    nodes = state.nodes[: state.slot_count]
    slots = np.flatnonzero(nodes["route"] >= 0)
    workers = nodes["route"][slots] // routing.days
    above_cheapest = routing.assign[slots, workers] - routing.assign.min(axis=1)[slots]
    return typical(nodes["leg"][slots] + above_cheapest)


class RouteWalk:
    def __init__(self, shared: RouteSearch, tuning: Tuning) -> None:
        self._shared = shared
        self.state = shared.new_state(tuning)
        self._costs = np.full(3, np.inf)
        self._best_routes = np.full(self.state.slot_count, -1, np.int32)
        self._best_starts = np.zeros(self.state.slot_count)
        self._offered_cost = np.inf
        self._batches = Batches(shared.search, self.current)
        self._batch: Batch | None = None

    def advance(self, steps: int, cooled: float) -> None:
        temperature = self._prepare(steps, cooled)
        best = self._best_routes, self._best_starts
        step.take_steps(self.state, self._batch, self._costs, temperature, steps, *best)

    def new_plans(self) -> list[Draft]:
        self._batches.credit()
        if not self._costs[step.BEST] < self._offered_cost:
            return []
        self._offered_cost = self._costs[step.BEST]
        draft = self._shared.draft(self._best_routes, self._best_starts)
        return [self.completed(draft) if (draft.workers < 0).any() else draft]

    def move_to(self, draft: Draft) -> None:
        self._shared.adopt(self.state, draft)
        self._batches.restart()

    def propose(self, cooled: float) -> float:
        temperature = self._prepare(1, cooled)
        return step.propose(self.state, self._batch, self._costs, temperature)

    def conclude(self, keep: bool) -> float:
        step.conclude(self.state, self._batch, self._costs, keep)
        return float(self._costs[step.CURRENT])

    def current(self) -> Draft:
        return self._shared.draft_of(self.state)

    def completed(self, draft: Draft) -> Draft:
        return self._shared.completed(draft)

    def _prepare(self, steps: int, cooled: float) -> float:
        """Returns the temperature."""
        tuning = self.state.tuning
        ratio = tuning.end_temperature / tuning.start_temperature
        temperature: float = tuning.start_temperature * ratio ** min(1.0, cooled / FINISH)
        temperature *= LAST_COOLING ** max(0.0, (cooled - FINISH) / (1 - FINISH))
        self._batch = self._batches.for_steps(steps, temperature, cooled)
        return temperature


class Team:
    """Walks that divide one plan among them."""

    def __init__(self, shared: RouteSearch) -> None:
        self._shared = shared
        self.states: list[State] = []
        self._owners = np.zeros(len(shared.routing.slots), np.int32)

    def combine(self) -> Draft:
        """Put the walks' shares together, and divide that plan anew."""
        slots = np.arange(len(self._owners))
        routes, starts = (
            np.stack([state.nodes[field] for state in self.states])[self._owners, slots]
            for field in ("route", "start")
        )
        self.move_to(self._shared.draft(routes, starts))
        return self._shared.draft_of(self.states[0])

    def move_to(self, draft: Draft) -> None:
        for state in self.states:
            reopen(state)
            self._shared.adopt(state, draft)
        self._owners = divide(self.states, self._shared.search.rng)


class TeamWalk(RouteWalk):
    """The first walk of a team speaks for all of it."""

    def __init__(self, shared: RouteSearch, tuning: Tuning, team: Team) -> None:
        super().__init__(shared, tuning)
        self._team = team
        self._leads = not team.states
        self._costs[step.BEST] = -np.inf  # the best of one share is of no use, so it is not saved
        team.states.append(self.state)

    def new_plans(self) -> list[Draft]:
        self._batches.credit()
        if not self._leads:
            return []
        draft = self._team.combine()
        return [self.completed(draft) if (draft.workers < 0).any() else draft]

    def move_to(self, draft: Draft) -> None:
        self._batches.restart()
        if self._leads:
            self._team.move_to(draft)
