"""The shapes in which a fitness term states its cost, unweighted.

Tables are anything that NumPy can broadcast to the stated shape.
"""

from __future__ import annotations

import enum
from collections.abc import Callable
from typing import Any

import attrs

from wsrp._arrays import Floats, Ints


@attrs.frozen(eq=False)
class Assignment:
    """`table[slot, worker]` is charged for a staffed slot, `unassigned[slot]` for an empty one."""

    table: Any = 0.0
    unassigned: Any = attrs.field(default=0.0, kw_only=True)


@attrs.frozen(eq=False, kw_only=True)
class Legs:
    """`between[slot, next slot]`, and `first` and `last[slot, worker]` at a route's two ends."""

    between: Any = 0.0
    first: Any = 0.0
    last: Any = 0.0


@attrs.frozen(eq=False, kw_only=True)
class Load:
    """`step + per_minute × excess` for a worker whose visit minutes exceed `at[worker]`.

    With `below`, the shortfall counts instead. Several add up to any piecewise linear cost.
    """

    at: Any
    per_minute: Any = 0.0
    step: Any = 0.0
    below: bool = False


@attrs.frozen(eq=False, kw_only=True)
class Timing:
    """`step + per_minute × delay` for a staffed slot that starts after `at[slot]`.

    With `worst`, only the largest charge counts. With `early`, starting before `at` is
    charged instead, and engines make a visit with a window wait until then.
    """

    at: Any
    per_minute: Any = 0.0
    step: Any = 0.0
    worst: bool = False
    early: bool = False


@attrs.frozen(eq=False)
class General:
    """`function(workers, starts)` gives the cost of each plan in a batch.

    Both arrays have the shape (plans, slots). An empty slot's worker is `UNASSIGNED`.
    """

    function: Callable[[Ints, Floats], Any]


class Rule(enum.Enum):
    """The model's rules that tie workers to start times. Each breach is charged 1."""

    ON_TIME = "a worker arrives by the start"
    WITHIN_HOURS = "a slot lies inside one of its worker's available spans"
    LINKED = "a visit keeps its link to another"


Shape = Assignment | Legs | Load | Timing | General | Rule
