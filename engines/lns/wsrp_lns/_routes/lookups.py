"""What the search reads, beside the problem's `Routing`."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

import wsrp
from wsrp import Flags, Floats, Ints, Measure
from wsrp.kernels import AT, MEASURE, PER_MINUTE, SIDE, STEP, TIMELESS, Records, Routing, records
from wsrp_lns._routes.candidates import list_candidates

LARGEST_TEAM = 8
"""A larger group of slots is not put in or taken out as one."""

SAMPLE_TIMES = 64

SAME_POINT = 1e-3
"""Ramps that begin within this many minutes of each other count as beginning together."""


class Lookups(NamedTuple):
    """A field of `facts` that is named `first_x` or `end_x` bounds the slot's part of a list."""

    facts: Records  # [slot]
    due: Floats  # [slot, window]: no start in the window up to this is charged as late
    syncs: Records  # how the slots of one visit, or of two linked ones, bound each other's start
    candidates: Records  # the routes that could take each slot, the likeliest first
    neighbours: Ints  # [slot, rank]: slots of its day that are near in place and time, or -1
    teams: Ints  # slots that are staffed together: those that are synchronised, or tallied as slots
    clients: Ints  # the slots of each client
    minutes_to: Floats  # [mode, site, site before]: the trips to a site lie together in memory
    legs_to: Floats  # the same for their costs
    has_spans: bool  # some start may be charged as outside a worker's hours
    has_shortcuts: bool  # some trip costs so much that a way round is likely to be cheaper


def build_lookups(problem: wsrp.Problem, routing: Routing) -> Lookups:
    slots, given = routing.slots, problem.commitments
    facts = records(
        problem.slot_count,
        busy=np.uint64,  # a bit for each sample time at which it is surely under way
        gain=float,  # about the most that staffing it saves
        cheapest=float,  # what its cheapest worker costs
        too_dear=float,  # no worker who costs this much is worth trying
        not_early=float,  # no start from this on is charged as early
        late_step=float,  # what any lateness costs; inf if it cannot move
        late_rate=float,  # and what each minute costs
        **dict.fromkeys(("first_sync", "end_sync", "first_candidate", "end_candidate"), np.int32),
        **dict.fromkeys(
            ("first_member", "end_member", "first_of_client", "end_of_client"), np.int32
        ),
        held=bool,  # it must keep its worker
        locked=bool,  # and its start too, so it is never taken out
        keeps_to_windows=bool,  # it may not start between its windows
    )
    facts["held"] = given.held
    facts["locked"] = given.held & ~slots["flexible"]
    facts["busy"] = _busy_bits(slots)
    due = _describe_lateness(routing, facts)

    syncs = _list_syncs(routing, facts)
    teams = _list_groups(_team_labels(routing), facts, "first_member", "end_member")
    clients = _list_groups(problem.clients, facts, "first_of_client", "end_of_client")
    candidates = list_candidates(problem, routing, facts, teams)
    has_spans = bool(routing.hours_cost and np.isfinite(routing.spans).any())
    has_shortcuts = bool(routing.legs.max() >= np.median(routing.unassigned) / 2)
    return Lookups(
        facts=facts,
        due=due,
        syncs=syncs,
        candidates=candidates,
        neighbours=np.empty((problem.slot_count, 0), np.int32),  # see `RouteModel.find_neighbours`
        teams=teams,
        clients=clients,
        minutes_to=_by_destination(routing.minutes),
        legs_to=_by_destination(routing.legs),
        has_spans=has_spans,
        has_shortcuts=has_shortcuts,
    )


def _by_destination(trips: Floats) -> Floats:
    """The table with its two sites swapped, which a symmetric one is already."""
    swapped = trips.swapaxes(1, 2)
    if np.array_equal(trips, swapped):
        return trips
    copy = np.ascontiguousarray(swapped)
    copy.setflags(write=False)  # as `trips` is, so that one compiled search serves both
    return copy


def _busy_bits(slots: Records) -> Any:
    """Two fixed slots that share a bit overlap, which rules most routes out in one step."""
    starts, ends = slots["earliest"][:, None], (slots["earliest"] + slots["duration"])[:, None]
    samples = np.linspace(starts.min(), ends.max(), SAMPLE_TIMES + 2)[1:-1]
    margin = slots["slack"][:, None]
    under_way = (starts + margin < samples) & (samples < ends - margin)
    under_way &= ~slots["flexible"][:, None]
    return np.packbits(under_way, axis=1).view(np.uint64)[:, 0]


def _describe_lateness(routing: Routing, facts: Records) -> Floats:
    """Fill in what a late or early start costs, and return `Lookups.due`."""
    slots = routing.slots
    ramps = np.concatenate([routing.late, routing.worst], axis=1)
    ramps = ramps.reshape(*routing.opens.shape, *ramps.shape[1:])  # [slot, window, ramp]
    charges = (ramps[..., STEP] != 0) | (ramps[..., PER_MINUTE] != 0)
    if_late = charges & (ramps[..., SIDE] > 0) & np.isfinite(ramps[..., AT])
    if_early = charges & (ramps[..., SIDE] < 0)
    due = np.where(if_late, ramps[..., AT], np.inf).min(axis=2, initial=np.inf)
    facts["not_early"] = np.where(if_early, ramps[..., AT], 0)[:, 0].max(axis=1, initial=0)

    is_summed = np.arange(ramps.shape[2]) < routing.late.shape[1]
    first_to_charge = (if_late & is_summed & (ramps[..., AT] <= due[..., None] + SAME_POINT))[:, 0]
    steps = (ramps[:, 0, :, STEP] * first_to_charge).sum(axis=1)
    facts["late_step"] = np.where(slots["flexible"], steps, np.inf)
    facts["late_rate"] = (ramps[:, 0, :, PER_MINUTE] * first_to_charge).sum(axis=1)
    has_later_windows = np.isfinite(routing.opens[:, 1:]).any(axis=1)
    facts["keeps_to_windows"] = has_later_windows & (steps >= routing.conflict_cost)
    return np.where(slots["flexible"][:, None], due, slots["earliest"][:, None])


def _list_syncs(routing: Routing, facts: Records) -> Records:
    """Each slot's bounds on the others of its visit, and on those of linked visits."""
    slots = routing.slots
    found: list[tuple[int, int, float, float, bool, bool]] = []
    for slot in np.flatnonzero((slots["workers_needed"] > 1) | (slots["link"] >= 0)).tolist():
        visit = slots[slot]
        for other in range(visit.lead, visit.lead + visit.workers_needed):
            # Fixed slots of one visit need no sync: they overlap, so no worker can have both.
            if other != slot and visit.flexible:
                found.append((slot, other, 0.0, 0.0, True, False))
        if visit.link >= 0:
            for other in range(visit.link, visit.link + slots[visit.link].workers_needed):
                flags = visit.other_worker, visit.same_window
                found.append((other, slot, visit.min_gap, -visit.max_gap, *flags))
                found.append((slot, other, -visit.max_gap, visit.min_gap, *flags))
    owners, *columns = np.array(sorted(found), float).reshape(-1, 6).T
    syncs = records(
        len(found),
        ahead=float,  # the other starts at least this long after the slot
        behind=float,  # the slot starts at least this long after the other
        other=np.int32,
        apart=bool,  # no worker makes both
        same_window=bool,
    )
    fields = "other", "ahead", "behind", "apart", "same_window"
    for field, column in zip(fields, columns, strict=True):
        syncs[field] = column
    bounds = np.searchsorted(owners, np.arange(len(slots) + 1))
    facts["first_sync"], facts["end_sync"] = bounds[:-1], bounds[1:]
    return syncs


def _team_labels(routing: Routing) -> list[int]:
    """Join the slots of a visit, linked visits and groups tallied as slots, while they are few."""
    slots, tallies = routing.slots, routing.tallies
    team_of = [[slot] for slot in range(len(slots))]

    def join(members: Sequence[int]) -> None:
        joined = sorted({slot for member in members for slot in team_of[member]})
        if len(joined) <= LARGEST_TEAM:
            for slot in joined:
                team_of[slot] = joined

    for slot in np.flatnonzero(slots["lead"] != np.arange(len(slots))).tolist():
        join([slot, slots[slot].lead])
    for group in range(len(tallies.known), len(tallies.first_cost)):
        members = tallies.members[tallies.first_member[group] : tallies.first_member[group + 1]]
        joined = sorted({slot for member in members for slot in team_of[member]})
        for slot in joined:  # whatever its size, since it may cost dearly until it is whole
            team_of[slot] = joined
    for slot in np.flatnonzero(has_timed_link(slots)).tolist():
        join([slot, slots[slot].link])
    return [team[0] for team in team_of]


def has_timed_link(slots: Records) -> Flags:
    """Whether each slot has a link that bounds its start, and not only its worker."""
    return (slots["link"] >= 0) & (np.isfinite(slots["min_gap"]) | slots["same_window"])


def _list_groups(labels: Sequence[Hashable], facts: Records, first: str, end: str) -> Ints:
    """The slots in order of label, with each slot's group marked out in `facts`."""
    numbers: dict[Hashable, int] = {}
    groups = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
    order = np.argsort(groups, kind="stable").astype(np.int32)
    facts[first] = np.searchsorted(groups[order], groups, side="left")
    facts[end] = np.searchsorted(groups[order], groups, side="right")
    return order


def has_loads(routing: Routing) -> bool:
    """Whether any measure of a route has a cost."""
    loads = routing.day_loads, routing.rest_loads, routing.week_loads
    return any(table.size for table in loads) or bool(len(routing.spreads))


def earliest_is_cheapest(routing: Routing, lookups: Lookups) -> bool:
    """Whether nothing is gained by starting later, within a window and a span of hours."""
    routes = routing.routes
    growing = {Measure.OVERTIME, Measure.IDLE, Measure.LAST_END}
    if routes["leaves_at_once"].all() and np.isinf(routes["long_gap"]).all():
        growing |= {Measure.WAITING, Measure.WORKED}
    if routes["lunch_minutes"].any() or routing.rest_loads.size or lookups.facts["not_early"].any():
        return False
    for loads in (routing.day_loads, routing.week_loads):
        for ramp in loads.swapaxes(0, 1):
            measure = Measure(int(ramp[0, MEASURE]))
            rises = (ramp[:, SIDE] > 0).all() and (ramp[:, [STEP, PER_MINUTE]] >= 0).all()
            if measure not in TIMELESS and not (measure in growing and rises):
                return False
    return all(Measure(measure) in TIMELESS for measure in routing.spreads["of"])
