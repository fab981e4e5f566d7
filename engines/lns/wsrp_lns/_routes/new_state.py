"""Makes a state in which every slot is unstaffed. The fields of its records are described here."""

import numpy as np

from wsrp import Floats, Ints, Measure
from wsrp.kernels import AT, MEASURE, PER_MINUTE, SIDE, STEP, Records, Routing, Stream, records
from wsrp.unstable import MOST_PLACES, new_places
from wsrp_lns._batches import empty_batch
from wsrp_lns._routes.lookups import SAME_POINT, Lookups, earliest_is_cheapest, has_loads
from wsrp_lns._routes.state import (
    BEFORE_SLIDE,
    FIRST_WORST,
    SLOT_COST,
    TEAM_COST,
    BestPlan,
    GivenPlan,
    LeftShift,
    Measuring,
    Moving,
    Shown,
    Sliding,
    State,
)
from wsrp_lns._routes.tuning import Tuning


def new_state(routing: Routing, lookups: Lookups, tuning: Tuning, stream: Stream) -> State:
    """With every slot unstaffed."""
    slots, routes = len(routing.slots), len(routing.routes)
    can_move = bool(routing.slots["flexible"].any())
    shifts_left = can_move and earliest_is_cheapest(routing, lookups)
    slides = can_move and not shifts_left
    ranges = routing.opens.shape[1] * routing.spans.shape[1] + 1
    totals = _totals_of_no_plan(routing)
    names = "undo_log", "unstaffed", "pool", "holes", "changed", "seeds"
    lengths = records(1, **dict.fromkeys(names, np.int64))
    seeds = np.argsort(lookups.facts["locked"], kind="stable").astype(np.int32)
    lengths["seeds"] = max(1, np.count_nonzero(~lookups.facts["locked"]))
    lengths["unstaffed"] = slots
    measured = records(
        1,
        measured_cost=float,  # by the day, by the week and in spreads
        spread_cost=float,
        softening=float,  # see spreads.py
    )
    places = records(
        3 * ranges * (slots + routes + 2), estimate=float, start=float, before=np.int32
    )
    measuring = _new_measuring(routing)
    left_shift = LeftShift(np.empty(slots, np.int32), np.full(slots + routes, np.nan))
    sliding = Sliding(measuring.measures, np.empty(routes, np.int32))
    state = State(
        routing=routing,
        lookups=lookups,
        tuning=tuning,
        stream=stream,
        slot_count=slots,
        nodes=_new_nodes(routing),
        routes=_new_routes(routing),
        lengths=lengths,
        measured=measured,
        step=_new_step(),
        totals=totals,
        checkpoints=np.zeros((BEFORE_SLIDE + 1, len(totals))),
        undo_log=records(
            2 * longest_undo_log(slots),
            **dict.fromkeys(("start", "charge", "free_from", "free_until"), float),
            **dict.fromkeys(("edit", "slot", "before"), np.int32),
        ),
        unstaffed=np.arange(slots, dtype=np.int32),
        seeds=seeds,
        pool=np.empty(slots, np.int32),
        holes=np.empty(slots + routes, np.int32),
        set_aside=records(
            slots + tuning.most_routes + 2, start=float, slot=np.int32, route=np.int32
        ),
        ranges=records(ranges, first=float, last=float, is_free=bool),
        places=places.reshape(3, -1),
        place_counts=np.zeros(3, np.int32),
        rankings=_new_rankings(slots),
        pair_counts=routing.tallies.known.astype(np.int32),
        group_counts=np.zeros(len(routing.tallies.first_cost), np.int32),
        quantity_sums=np.zeros(routing.quantities.summed_in.shape),
        queue=_ints(1 << slots.bit_length()),  # a power of two
        batch=empty_batch(),
        given=GivenPlan(_ints(slots), np.zeros(slots), _ints(slots)),
        best=BestPlan(np.full(slots, -1, np.int32), np.zeros(slots)),
        shown=Shown(_ints(slots), new_places(), _ints(slots), np.zeros(slots)),
        measuring=measuring if has_loads(routing) or slides else None,
        moving=Moving() if can_move else None,
        left_shift=left_shift if shifts_left else None,
        sliding=sliding if slides else None,
    )
    if state.measuring:
        state.routes["is_changed"] = True
        lengths["changed"] = routes
    return state


def _ints(count: int) -> Ints:
    return np.zeros(count, np.int32)


def _totals_of_no_plan(routing: Routing) -> Floats:
    """What it costs to staff nothing."""
    totals = np.zeros(FIRST_WORST + routing.worst.shape[1])
    totals[SLOT_COST] = routing.unassigned.sum()
    for group, first_cost in enumerate(routing.tallies.first_cost):
        total = SLOT_COST if group < len(routing.tallies.known) else TEAM_COST
        totals[total] += routing.tallies.costs[first_cost]
    ramps = routing.quantities.ramps
    short = -ramps[..., SIDE] * ramps[..., AT]  # how far a sum of 0 is past each ramp's point
    totals[SLOT_COST] += (
        ramps[short > 0, STEP] + ramps[short > 0, PER_MINUTE] * short[short > 0]
    ).sum()
    return totals


def _new_step() -> Records:
    step = records(
        1,
        temperature=float,
        next_temperature=float,  # as Python has set it
        current_cost=float,  # of the plan before the step
        proposed_cost=float,
        best_cost=float,  # of `State.best`
        limit=float,  # it is kept if it ends under this, with the penalties and the softening
        give_up_above=float,
        tidy_below=float,  # its routes' starts are worth tidying if it ends under this
        measured_before=float,  # `measured_cost` with its softening, when it began
        tried=np.int64,  # how many of the pool's slots have had their turn
        unmeasured=np.int64,  # how many go back without their routes being measured
        next_copy=np.int64,  # the first step at which the best plan may be saved again
        edition=np.int64,  # how many times the undo log has begun afresh
        ranked=np.int64,  # if not 0, `list_places` ranks so many workers for a plugin
        restricted_slot=np.int64,  # a slot that a plugin has given to the next field, or -1
        only_route=np.int64,
        is_under_way=bool,
        has_failed=bool,
        defers_measuring=bool,  # for the slot in hand
        must_be_cheap=bool,  # the slot in hand is of no use to the step unless it is
    )
    step["best_cost"] = step["give_up_above"] = np.inf
    step["restricted_slot"] = -1
    return step


def _new_rankings(slots: int) -> Records:
    rankings = records(
        slots * MOST_PLACES,
        cost=float,
        start=float,
        edition=np.int64,  # this and the next two are only set at rank 0; see `State.step`
        edits=np.int32,  # the length of the undo log
        ranks=np.int32,
        worker=np.int32,
    )
    return rankings.reshape(slots, MOST_PLACES)


def longest_undo_log(slots: int) -> int:
    """No start is moved once the undo log is this long. As much again is kept for other edits."""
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
        # `leeway.py` keeps the next eight, which say how far the route's starts could move.
        latest=float,  # its latest start before it or a later node is charged for it
        soonest=float,  # its earliest start, were those before it as early as they can be
        overrun_step=float,  # about what passing `latest` costs
        overrun_rate=float,  # and what each minute past it adds
        leeway_later=float,  # how far its run, up to itself, could move later
        leeway_earlier=float,  # how far its run, from itself on, could move earlier
        waits_before=float,  # the waiting in its run, before it and after it
        waits_after=float,
        release=float,  # its earliest start, whenever the node before it ends
        charge=float,  # what its start costs
        free_from=float,  # the starts between these two cost the same
        free_until=float,
        penalty=float,  # what the search adds to the cost of leaving it unstaffed
        unstaffed_index=np.int32,  # in `State.unstaffed`
        flexible=bool,
        is_closed=bool,  # it belongs to another walk for now
        is_pooled=bool,
        is_hole=bool,
        is_queued=bool,
    )
    nodes["next"] = nodes["previous"] = nodes["unstaffed_index"] = np.arange(len(nodes))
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
    """A home's `latest` is when the worker must be back, so that a route's leeways allow for it."""
    loads = routing.day_loads
    prices = (loads[..., MEASURE] == Measure.OVERTIME) & (loads[..., SIDE] > 0)
    allowed = np.where(prices, loads[..., AT], np.inf).min(axis=1, initial=np.inf)
    first_to_charge = prices & (loads[..., AT] <= allowed[:, None] + SAME_POINT)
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
        is_changed=bool,  # it is listed in `Measuring.changed`
        has_leeway=bool,  # its nodes' leeways are up to date
        has_slopes=bool,  # so are its slopes and headroom
        is_listed=bool,  # for whichever kernel is listing routes
    )
    routes["worker"] = routing.routes["worker"]
    routes["mode"] = routing.routes["mode"]
    weeks = -(-routing.days // 7)
    routes["week"] = routing.routes["worker"] * weeks + routing.routes["day"] // 7
    return routes


def _new_measuring(routing: Routing) -> Measuring:
    by_route = len(routing.routes), len(Measure)
    return Measuring(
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
