"""What the start of one slot allows for that of a slot which is synchronised with it."""

from typing import Any

import numpy as np

from wsrp.kernels import kernel
from wsrp.unstable import window_at
from wsrp_lns._routes.state import State

BEFORE_OPENING = 0.01
"""A start that is to stay in its window is at least this many minutes before the next one opens."""


@kernel(inline=True)
def other_not_before(state: State, slot: int, sync: Any, start: float) -> float:
    """The earliest start of `sync.other`, if the slot has this one."""
    earliest = start + sync.ahead
    if sync.same_window:
        return max(earliest, _opening(state, sync.other, window_at(state.routing, slot, start)))
    return earliest


@kernel(inline=True)
def other_not_after(state: State, slot: int, sync: Any, start: float) -> float:
    """The latest start of `sync.other`, if the slot has this one."""
    latest = start - sync.behind
    if sync.same_window:
        closes = _opening(state, sync.other, window_at(state.routing, slot, start) + 1)
        return min(latest, closes - BEFORE_OPENING)
    return latest


@kernel(inline=True)
def own_not_before(state: State, slot: int, sync: Any, other_start: float) -> float:
    """The earliest start of the slot, if `sync.other` has this one."""
    earliest = other_start + sync.behind
    if sync.same_window:
        window = window_at(state.routing, sync.other, other_start)
        return max(earliest, _opening(state, slot, window))
    return earliest


@kernel(inline=True)
def _opening(state: State, slot: int, window: int) -> float:
    return state.routing.opens[slot, window] if window < state.routing.opens.shape[1] else np.inf
