"""What stands of a rota, as arrays over slots and workers."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wsrp._arrays import UNASSIGNED, Flags, Floats, Ints, frozen
from wsrp._model.instance import Visit
from wsrp._story.footing import Footing

if TYPE_CHECKING:
    from wsrp._day.day import Day


class Commitments(NamedTuple):
    """What stands when a day is planned again. On a fresh day, nothing does."""

    absent: Flags  # [worker]: on every day; see `Day.away` for single days
    past: Flags  # [slot]: its visit has begun, or was missed
    held: Flags  # [slot]: past or pinned, so it must have `workers[slot]`, who may be nobody
    workers: Ints  # [slot]: the previous plan, with the pins and without the absent
    staffed: Flags  # [slot]: the previous plan had someone in it
    had: Flags  # [slot, worker]: the previous plan sent the worker to the slot's visit


def timing_of(footing: Footing, visit: Visit) -> tuple[float, bool]:
    """A visit's earliest start from now on, and whether it may start later."""
    standing = footing.story.standing
    if visit.latest_start is None or not footing.is_replanned:
        return visit.start, visit.latest_start is not None
    is_held = visit.day < footing.settled_days or visit.id in standing.pinned_starts
    if is_held or standing.is_past(visit.id):
        return standing.bookings[visit.id].start, False
    return max(visit.start, standing.now_on(visit.day)), True


def commitments(day: Day) -> Commitments:
    footing, standing, index = day._footing, day._standing, day.worker_index
    past, held, staffed = np.zeros((3, day.slot_count), dtype=bool)
    workers = np.full(day.slot_count, UNASSIGNED)
    had = np.zeros((day.slot_count, day.worker_count), dtype=bool)
    for name, booking in standing.bookings.items() if day.replan else ():
        own = day.slots_of[name]
        whole, slots = slice(own.start, own.stop), list(own)
        previous = footing.previous.get(name) if footing.previous else None
        team = previous.team if previous and (booking.team or name not in standing.missed) else ()
        staffed[whole][: len(team)] = True
        for worker in team:
            if worker in index:
                had[whole, index[worker]] = True
        pinned = standing.pins.get(name, ())
        is_past = standing.is_past(name)
        if is_past or booking.day < footing.settled_days:
            past[whole], held[whole], pinned = is_past, True, booking.team
        # Newcomers are seated from the back, where any slots that were empty are.
        for worker in pinned:
            slot = slots.pop(0 if worker in team else -1)
            workers[slot], held[slot] = index[worker], True
        others = (
            worker
            for worker in booking.team
            if worker not in pinned and not standing.cannot_come(worker, name, at_its_start=True)
        )
        for slot, worker in zip(slots, others, strict=False):
            workers[slot] = index[worker]
    return Commitments(
        absent=frozen(day.away.all(axis=0), bool),
        past=frozen(past, bool),
        held=frozen(held, bool),
        workers=frozen(workers, np.int32),
        staffed=frozen(staffed, bool),
        had=frozen(had, bool),
    )


def imposed(day: Day, plans: Ints) -> Ints:
    """A batch of plans with the held slots as they must be, and nobody where they may not be."""
    if not day.replan or not day.worker_count:
        return plans
    given = day.commitments
    slots = np.arange(day.slot_count)
    is_barred = (plans >= 0) & (day.absent_for[slots, plans] | day.kept_off[slots, plans])
    present = np.where(is_barred, UNASSIGNED, plans)
    return frozen(np.where(given.held, given.workers, present), np.int32)


def admit_pins(day: Day, allowed: Flags, follows: Flags, opens: Flags, most: Floats) -> None:
    """Widen the limits so that every worker can make their held slots, whatever that breaches."""
    given = day.commitments
    for worker in np.unique(given.workers[given.held & (given.workers >= 0)]):
        slots = np.flatnonzero(given.held & (given.workers == worker))
        allowed[slots, worker] = opens[slots[0], worker] = True
        follows[slots[:-1], slots[1:]] = True
        most[worker] = max(most[worker], day.duration[slots].sum() + 1e-9)
