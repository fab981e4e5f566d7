"""A `Replan` as arrays over slots and workers."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wsrp._arrays import UNASSIGNED, Flags, Floats, Ints, frozen
from wsrp._model.replan import Replan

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


def commitments(day: Day) -> Commitments:
    replan, index = day.replan or Replan(), day.worker_index
    absent = np.array([worker.id in replan.absent for worker in day.workers], dtype=bool)
    past, held, staffed = np.zeros((3, day.slot_count), dtype=bool)
    workers = np.full(day.slot_count, UNASSIGNED)
    had = np.zeros((day.slot_count, day.worker_count), dtype=bool)
    for visit in day.instance.visits if day.replan else ():
        slots, team = list(day.slots_of[visit.id]), replan._teams.get(visit.id, ())
        known = [name for name in team if name in index]
        staffed[slots[: len(team)]] = True
        had[np.ix_(slots, [index[name] for name in known])] = True
        pinned = replan.pins.get(visit.id, ())
        if replan._is_past(visit):
            past[slots] = held[slots] = True
            pinned = tuple(known)
        elif visit.id in replan.pins and not pinned:
            pinned = tuple(known)
        # Newcomers are seated from the back, where any slots that were empty are.
        for name in pinned[: len(slots)]:
            slot = slots.pop(0 if name in team else -1)
            workers[slot], held[slot] = index[name], True
        others = (
            name for name in known if name not in pinned and not replan._is_away(name, visit.day)
        )
        for slot, name in zip(slots, others, strict=False):
            workers[slot] = index[name]
    return Commitments(
        absent=frozen(absent, bool),
        past=frozen(past, bool),
        held=frozen(held, bool),
        workers=frozen(workers, np.int32),
        staffed=frozen(staffed, bool),
        had=frozen(had, bool),
    )


def imposed(day: Day, plans: Ints) -> Ints:
    """A batch of plans with the held slots as they must be, and the absent taken off the rest."""
    if not day.replan or not day.worker_count:
        return plans
    given = day.commitments
    is_away = (plans >= 0) & day.away[day.day_of, plans]
    present = np.where(is_away, UNASSIGNED, plans)
    return frozen(np.where(given.held, given.workers, present), np.int32)


def away(day: Day) -> Flags:
    """Who is absent, by `[day, worker]`."""
    replan = day.replan or Replan()
    table = [
        [replan._is_away(worker.id, today) for worker in day.workers]
        for today in range(day.day_count)
    ]
    return frozen(np.array(table, dtype=bool).reshape(day.day_count, day.worker_count), bool)


def admit_pins(day: Day, allowed: Flags, follows: Flags, opens: Flags, most: Floats) -> None:
    """Widen the limits so that every worker can make their held slots, whatever that breaches."""
    given = day.commitments
    for worker in np.unique(given.workers[given.held & (given.workers >= 0)]):
        slots = np.flatnonzero(given.held & (given.workers == worker))
        allowed[slots, worker] = opens[slots[0], worker] = True
        follows[slots[:-1], slots[1:]] = True
        most[worker] = max(most[worker], day.duration[slots].sum() + 1e-9)
