"""All that one walk changes.

The nodes are the slots, and then one home for each route: `slots + route`. A route is a ring
through its home. Between two edits that belong together, every start keeps its route's order,
its `floor` and its ties.

A part that a problem has no use for is None. numba then compiles no code that reads it, provided
that the test for None is on an argument of the kernel that makes it.
"""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints, Measure
from wsrp.kernels import AT, MEASURE, PER_MINUTE, SIDE, STEP, Records, Routing, Stream, records
from wsrp_lns._routes.tables import Tables, earliest_is_cheapest, has_loads
from wsrp_lns._routes.tuning import Tuning

TOLERANCE = 5e-7
"""Minutes of delay that are taken for rounding. The model allows twice as many."""

LEAST_GAIN = 1e-6
"""A smaller saving is rounding."""

SLOT_COST, TEAM_COST, PENALTY, JOURNAL_LENGTH, WORST_IS_STALE, FIRST_WORST = range(6)
"""Places in `State.totals`. From FIRST_WORST on, each worst ramp has its largest charge."""

STEP_MARK, TEAM_MARK, PAIR_MARK, TRIAL_MARK, SLIDE_MARK = range(5)
"""The states that can be gone back to, from the outermost to the innermost."""

OWN_PLACES, PARTNER_PLACES, REVISED_PLACES = range(3)
"""The lists in `State.places`."""


class Ledger(NamedTuple):
    """The routes' measures, and what they cost."""

    measures: Floats  # [route, measure]
    day_costs: Floats  # [route]
    worker_costs: Floats  # [worker]
    slopes: Floats  # [route, measure]: what one more of it costs, by the day and by the week
    headroom: Floats  # [route, measure]: how much more of it the rules allow
    spread_slopes: Floats  # [route, measure]: the same as `slopes`, for the spreads
    spread_values: Floats  # [route]: room for what one spread compares
    changed: Ints  # the routes that have to be measured again
    slots: Ints  # room for one route, as is the next
    starts: Floats


class Queue(NamedTuple):
    """The slots whose new start is still to be passed on."""

    ring: Ints  # its size is a power of two


class Lowering(NamedTuple):
    """For moving slots to their earliest starts, where those are the cheapest."""

    queue: Queue
    slots: Ints
    starts: Floats  # [node]: NaN unless the node is among `slots`


class Sliding(NamedTuple):
    """For moving runs of slots later or earlier, where the earliest start may not be cheapest."""

    queue: Queue
    measures: Floats  # the ledger's
    routes: Ints


class State(NamedTuple):
    routing: Routing
    tables: Tables
    tuning: Tuning
    stream: Stream
    slot_count: int
    nodes: Records
    routes: Records
    counts: Records  # one record, with the lengths of the lists here
    totals: Floats
    marks: Floats  # [mark]: a copy of `totals`
    journal: Records  # the edits since the step began
    unstaffed: Ints
    seeds: Ints  # the slots around which this walk makes its changes
    pool: Ints  # the slots that the step will try to staff
    gaps: Ints  # the nodes that have lost the one before them, or a tie
    spare: Records  # room for some slots, each with a route and a start
    ranges: Records  # the times between which the slot in hand could start
    places: Records  # [list, rank]: where a slot could go
    place_counts: Ints  # [list]
    pair_counts: Ints  # [group, worker]: their slots in a group that is tallied by workers
    group_counts: Ints  # [group]
    ledger: Ledger | None  # None if no measure has a cost
    queue: Queue | None  # None if no slot can move
    lowering: Lowering | None
    sliding: Sliding | None


def new_state(routing: Routing, tables: Tables, tuning: Tuning, stream: Stream) -> State:
    """With every slot unstaffed."""
    slots, routes = len(routing.slots), len(routing.routes)
    can_move = bool(routing.slots["flexible"].any())
    lowers = can_move and earliest_is_cheapest(routing, tables)
    slides = can_move and not lowers
    ranges = routing.opens.shape[1] * routing.spans.shape[1] + 1
    totals = np.zeros(FIRST_WORST + routing.worst.shape[1])
    totals[SLOT_COST] = routing.unassigned.sum()
    for group, first_cost in enumerate(routing.tallies.first_cost):
        total = SLOT_COST if group < len(routing.tallies.known) else TEAM_COST
        totals[total] += routing.tallies.costs[first_cost]
    counts = records(
        1,
        measured_cost=float,  # the sum of all that the ledger holds
        spread_cost=float,
        softening=float,  # see spreads.py
        measured_before=float,  # `measured_cost` with its softening, when the step began
        temperature=float,
        is_hasty=bool,  # slots are being put in without measuring their routes again
        is_sparing=bool,  # the slot in hand is of no use to the step unless it is cheap
        **dict.fromkeys(("journal", "unstaffed", "pool", "gaps", "changed", "seeds"), np.int64),
    )
    seeds = np.argsort(tables.facts["locked"], kind="stable").astype(np.int32)
    counts["seeds"] = max(1, np.count_nonzero(~tables.facts["locked"]))
    counts["unstaffed"] = slots
    places = records(
        3 * ranges * (slots + routes + 2), estimate=float, start=float, before=np.int32
    )
    ledger = _new_ledger(routing)
    queue = Queue(np.empty(1 << slots.bit_length(), np.int32))
    lowering = Lowering(queue, np.empty(slots, np.int32), np.full(slots + routes, np.nan))
    sliding = Sliding(queue, ledger.measures, np.empty(routes, np.int32))
    state = State(
        routing=routing,
        tables=tables,
        tuning=tuning,
        stream=stream,
        slot_count=slots,
        nodes=_new_nodes(routing),
        routes=_new_routes(routing),
        counts=counts,
        totals=totals,
        marks=np.zeros((SLIDE_MARK + 1, len(totals))),
        journal=records(
            2 * longest_journal(slots),
            **dict.fromkeys(("start", "charge", "free_from", "free_until"), float),
            **dict.fromkeys(("edit", "slot", "before"), np.int32),
        ),
        unstaffed=np.arange(slots, dtype=np.int32),
        seeds=seeds,
        pool=np.empty(slots, np.int32),
        gaps=np.empty(slots + routes, np.int32),
        spare=records(slots + tuning.routes + 2, start=float, slot=np.int32, route=np.int32),
        ranges=records(ranges, first=float, last=float, is_free=bool),
        places=places.reshape(3, -1),
        place_counts=np.zeros(3, np.int32),
        pair_counts=routing.tallies.known.astype(np.int32),
        group_counts=np.zeros(len(routing.tallies.first_cost), np.int32),
        ledger=ledger if has_loads(routing) or slides else None,
        queue=queue if can_move else None,
        lowering=lowering if lowers else None,
        sliding=sliding if slides else None,
    )
    if state.ledger:
        state.routes["is_changed"] = True
        counts["changed"] = routes
    return state


def longest_journal(slots: int) -> int:
    """No start is moved once the journal is this long. As much again is kept for other edits."""
    return 12 * slots + 200


def _new_nodes(routing: Routing) -> Records:
    slots, routes = routing.slots, routing.routes
    nodes = records(
        len(slots) + len(routes),
        next=np.uint32,
        previous=np.uint32,
        site=np.uint32,
        route=np.int32,  # -1 for an unstaffed slot
        start=float,  # for a home, the earliest departure
        duration=float,
        trip=float,  # the minutes from the node before
        leg=float,  # and what they cost
        # `rooms.py` keeps the next eight, which say how far the route's starts could move.
        latest=float,  # its latest start before it or a later node is charged for it
        soonest=float,  # its earliest start, were those before it as early as they can be
        overrun_step=float,  # about what passing `latest` costs
        overrun_rate=float,  # and what each minute past it adds
        room_later=float,  # how far its run, up to itself, could move later
        room_earlier=float,  # how far its run, from itself on, could move earlier
        waits_before=float,  # the waiting in its run, before it and after it
        waits_after=float,
        floor=float,  # its earliest start, whenever the node before it ends
        charge=float,  # what its start costs
        free_from=float,  # the starts between these two cost the same
        free_until=float,
        penalty=float,  # what the search adds to the cost of leaving it unstaffed
        place=np.int32,  # in `State.unstaffed`
        flexible=bool,
        is_closed=bool,  # it belongs to another walk for now
        is_pooled=bool,
        is_gap=bool,
        is_queued=bool,
    )
    nodes["next"] = nodes["previous"] = nodes["place"] = np.arange(len(nodes))
    nodes["site"] = np.concatenate([slots["site"], routes["site"]])
    nodes["route"] = np.concatenate([np.full(len(slots), -1), np.arange(len(routes))])
    for field in ("start", "soonest", "free_from", "free_until", "latest"):
        nodes[field] = np.concatenate([slots["earliest"], routes["departure"]])
    nodes["duration"][: len(slots)] = slots["duration"]
    nodes["flexible"][: len(slots)] = slots["flexible"]
    nodes["overrun_step"] = np.inf
    _describe_overtime(routing, nodes[len(slots) :])
    return nodes


def _describe_overtime(routing: Routing, homes: Records) -> None:
    """A home's `latest` is when the worker must be back, so that a route's rooms allow for it."""
    loads = routing.day_loads
    prices = (loads[..., MEASURE] == Measure.OVERTIME) & (loads[..., SIDE] > 0)
    allowed = np.where(prices, loads[..., AT], np.inf).min(axis=1, initial=np.inf)
    first_to_charge = prices & (loads[..., AT] <= allowed[:, None] + 1e-3)
    homes["latest"] = homes["free_until"] = routing.routes["latest_return"] + allowed
    homes["overrun_step"] = (loads[..., STEP] * first_to_charge).sum(axis=1)
    homes["overrun_rate"] = (loads[..., PER_MINUTE] * first_to_charge).sum(axis=1)


def _new_routes(routing: Routing) -> Records:
    routes = records(
        len(routing.routes),
        busy=np.uint64,  # the `busy` bits of its slots
        length=np.int32,
        worker=np.uint32,
        mode=np.uint32,
        week=np.uint32,  # its row in `Routing.week_loads`
        is_closed=bool,  # it belongs to another walk for now
        is_changed=bool,  # it is in the ledger's list
        has_rooms=bool,  # its nodes' rooms are up to date
        has_slopes=bool,  # so are its slopes and headroom
        is_listed=bool,  # for whichever kernel is listing routes
    )
    routes["worker"] = routing.routes["worker"]
    routes["mode"] = routing.routes["mode"]
    weeks = -(-routing.days // 7)
    routes["week"] = routing.routes["worker"] * weeks + routing.routes["day"] // 7
    return routes


def _new_ledger(routing: Routing) -> Ledger:
    by_route = len(routing.routes), len(Measure)
    return Ledger(
        measures=np.zeros(by_route),
        day_costs=np.zeros(len(routing.routes)),
        worker_costs=np.zeros(routing.assign.shape[1]),
        slopes=np.zeros(by_route),
        headroom=np.full(by_route, np.inf),
        spread_slopes=np.zeros(by_route),
        spread_values=np.empty(len(routing.routes)),
        changed=np.arange(len(routing.routes), dtype=np.int32),
        slots=np.empty(len(routing.slots), np.int32),
        starts=np.empty(len(routing.slots)),
    )
