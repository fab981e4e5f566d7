"""A plan that an engine holds, and the verbs with which a plugin changes it.

Each verb is a call of one kernel of the engine, through the walk's `handle`.
"""

from __future__ import annotations

import enum
import math
from typing import NamedTuple

import numpy as np

from wsrp._arrays import UNASSIGNED, Floats, Ints
from wsrp._jit.handle import Handle, call_handle
from wsrp._jit.lazy import plain_in_python
from wsrp._jit.random import Stream

MOST_PLACES = 8

ANY_WORKER = -2


class Verb(enum.IntEnum):
    """What the engine's kernel is asked. It answers NaN to a request that makes no sense."""

    WAITING = 0
    BEST_PLACES = 1
    PUT_IN = 2
    TAKE_OUT = 3
    KEEP = 4
    TAKE_BACK = 5
    COST = 6
    PLAN = 7
    BEGIN_STEP = 8  # the step's number in a run of steps; answers whether slots are to go back
    END_STEP = 9  # that number, and how many steps the run has


# Python would take longer to look a member up than the kernel does to answer.
_WAITING, _BEST_PLACES, _PUT_IN, _TAKE_OUT, _KEEP, _TAKE_BACK, _COST, _PLAN = map(int, [*Verb][:8])


class Places(NamedTuple):
    """A slot's best places, by rank. Past the last, each is to leave it out, with `UNASSIGNED`."""

    costs: Floats
    workers: Ints
    starts: Floats


class Walk(NamedTuple):
    """Give it to the verbs, which fill its arrays. `stream` is for `wsrp.kernels.random_below`."""

    handle: Handle
    stream: Stream
    slots: Ints
    places: Places
    workers: Ints
    starts: Floats


def new_places() -> Places:
    workers = np.full(MOST_PLACES, UNASSIGNED, np.int32)
    return Places(np.zeros(MOST_PLACES), workers, np.zeros(MOST_PLACES))


@plain_in_python
def waiting(walk: Walk) -> Ints:
    """The slots that have been taken out and not yet been tried. The next call overwrites them.

    In a step that can no longer be kept there are none, so that a rule ends early.
    """
    return walk.slots[: int(call_handle(walk.handle, _WAITING, 0, 0))]


@plain_in_python
def best_places(walk: Walk, slot: int, count: int) -> Places:
    """An unstaffed slot's `count` best places, each with another worker. The costs are estimates.

    Only the first `count` entries are filled in, and the next call overwrites them.
    """
    if math.isnan(call_handle(walk.handle, _BEST_PLACES, slot, count)):
        raise ValueError("best_places takes a slot that has no worker, and a count from 1 to 8")
    return walk.places


@plain_in_python
def put_in(walk: Walk, slot: int, worker: int = ANY_WORKER) -> bool:
    """Staff a slot at its cheapest place, with anyone or with one worker; and its team with it.

    Returns False if leaving it out is cheaper. Either way it is no longer waiting.
    """
    answer = call_handle(walk.handle, _PUT_IN, slot, worker)
    if math.isnan(answer):
        raise ValueError("put_in takes one of the problem's slots, and perhaps one of its workers")
    return answer > 0


@plain_in_python
def take_out(walk: Walk, slot: int) -> bool:
    """Make a slot wait. Returns False if it cannot be taken out, as when it is past."""
    answer = call_handle(walk.handle, _TAKE_OUT, slot, 0)
    if math.isnan(answer):
        raise ValueError("take_out takes one of the problem's slots")
    return answer > 0


@plain_in_python
def keep(walk: Walk) -> None:
    """Keep the changes so far. Slots that are waiting stay unstaffed."""
    if math.isnan(call_handle(walk.handle, _KEEP, 0, 0)):
        raise ValueError("a rule of insertion may not call keep, since the engine decides that")


@plain_in_python
def take_back(walk: Walk) -> None:
    """Undo all changes since the last `keep`."""
    if math.isnan(call_handle(walk.handle, _TAKE_BACK, 0, 0)):
        raise ValueError("a rule of insertion may not call take_back, as the engine decides that")


@plain_in_python
def cost_of(walk: Walk) -> float:
    """The plan's cost, without any `General` term. A breach of a hard rule weighs even more."""
    return call_handle(walk.handle, _COST, 0, 0)


@plain_in_python
def arrays_of(walk: Walk) -> tuple[Ints, Floats]:
    """The worker and the start of each slot. The next call overwrites them."""
    call_handle(walk.handle, _PLAN, 0, 0)
    return walk.workers, walk.starts
