"""All that one walk changes.

The nodes are the slots, and then one home for each route: `slots + route`. A route is a ring
through its home. Between two edits that belong together, every start keeps its route's order,
its `release` and its syncs.

A part that a problem has no use for is None. numba then compiles no code that reads it, provided
that the test for None is on an argument of the kernel that makes it. `new_state.py` lists the
fields of the records.
"""

from typing import NamedTuple

from wsrp import Floats, Ints
from wsrp.kernels import Records, Routing, Stream
from wsrp.walking import Places
from wsrp_lns._batches import Batch
from wsrp_lns._routes.lookups import Lookups
from wsrp_lns._routes.tuning import Tuning

SLOT_COST, TEAM_COST, PENALTY, UNDO_LOG_LENGTH, WORST_IS_STALE, FIRST_WORST = range(6)
"""Indices of `State.totals`. From FIRST_WORST on, each worst ramp has its largest charge."""

BEFORE_STEP, BEFORE_TEAM, BEFORE_PAIR, BEFORE_TRIAL, BEFORE_SLIDE = range(5)
"""The states that can be rolled back to, from the outermost to the innermost."""

OWN_PLACES, PARTNER_PLACES, REVISED_PLACES = range(3)
"""The lists in `State.places`."""


class Measuring(NamedTuple):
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


class Moving(NamedTuple):
    """Stands for a problem in which some slot can start at another time."""

    can_move: bool = True


class LeftShift(NamedTuple):
    """For moving slots to their earliest starts, where those are the cheapest."""

    slots: Ints
    starts: Floats  # [node]: NaN unless the node is among `slots`


class Sliding(NamedTuple):
    """For moving runs of slots later or earlier, where the earliest start may not be cheapest."""

    measures: Floats  # those of `Measuring`
    routes: Ints


class GivenPlan(NamedTuple):
    """What `adopt` makes the plan."""

    workers: Ints
    starts: Floats
    order: Ints  # in which the slots are placed


class BestPlan(NamedTuple):
    routes: Ints
    starts: Floats


class Shown(NamedTuple):
    """Where the verbs leave their answers: the last fields of a `wsrp.walking.Walk`."""

    slots: Ints
    places: Places
    workers: Ints
    starts: Floats


class State(NamedTuple):
    routing: Routing
    lookups: Lookups
    tuning: Tuning
    stream: Stream
    slot_count: int
    nodes: Records
    routes: Records
    lengths: Records  # one record, with the lengths of the lists here
    measured: Records  # one record, with what the routes' measures cost
    step: Records  # one record, with the step in hand
    totals: Floats
    checkpoints: Floats  # [checkpoint]: a copy of `totals`
    undo_log: Records  # the edits since the step began
    unstaffed: Ints
    seeds: Ints  # the slots around which this walk makes its changes
    pool: Ints  # the slots that the step will try to staff
    holes: Ints  # the nodes that have lost the one before them, or a sync
    set_aside: Records  # slots that are about to be handed over, each with a route and a start
    ranges: Records  # the times between which the slot in hand could start
    places: Records  # [list, rank]: where a slot could go
    place_counts: Ints  # [list]
    rankings: Records  # [slot, rank]: its best places, as a plugin was last shown them
    pair_counts: Ints  # [group, worker]: their slots in a group that is tallied by workers
    group_counts: Ints  # [group]
    quantity_sums: Floats  # [route, load]: see `Routing.quantities`
    queue: Ints  # a ring of the slots whose new start is still to be passed on
    batch: Batch
    given: GivenPlan
    best: BestPlan
    shown: Shown
    measuring: Measuring | None  # None if no measure has a cost
    moving: Moving | None  # None if no slot can move
    left_shift: LeftShift | None
    sliding: Sliding | None
