"""The shapes in which a fitness term states its cost, unweighted.

Tables are anything that NumPy can broadcast to the stated shape.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, Literal

import attrs
from attrs import validators

from wsrp._arrays import Floats, Ints


class Measure(enum.IntEnum):
    """What is measured of a route: one worker's day. All are minutes, unless they are counts.

    A day without visits has no `FIRST_START`, `LAST_END` or `REST`, and is not charged for them.
    """

    VISITING = 0
    TRAVELLING = 1  # between visits, not from or to home
    BUSY = 2  # visiting and all travel
    WAITING = 3  # in gaps inside runs
    WORKED = 4  # visiting, and travelling and waiting inside runs
    DUTY = 5  # from the first start to the last end
    RUNS = 6  # a count
    LONG_STRETCHES = 7  # a count of those that last longer than `max_stretch`
    LONGEST_WAIT = 8
    OVERTIME = 9  # home after `latest_return`
    IDLE = 10  # neither busy nor at lunch, from `earliest_departure` to `latest_return`
    MISSED_LUNCH = 11  # 1 or 0
    DAYS = 12  # 1 if there is any visit
    FIRST_START = 13
    LAST_END = 14
    REST = 15  # from the end of the worker's route before, if any, to the first start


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
class Trips:
    """Charges each trip by its `distance` and `minutes`, in the worker's own mode of travel.

    Without `home`, the trips from and to home are free. Unlike `Legs`, it needs no table.
    """

    distance: float = attrs.field(default=0.0, converter=float)
    minutes: float = attrs.field(default=0.0, converter=float)
    home: bool = True


@attrs.frozen(eq=False, kw_only=True)
class Load:
    """`step + per_minute × excess` for a worker whose measure `of` exceeds `at`.

    With `below`, the shortfall counts instead. Several add up to any piecewise linear cost.
    The tables are indexed `[worker]` or `[day, worker]`. `per="week"` sums the measure over
    each week, and they are then indexed `[worker]` or `[week, worker]`.

    With `quantity[slot]`, the sum of that over the worker's slots takes the place of a measure.
    `per_minute` is then for each unit of it.
    """

    at: Any
    per_minute: Any = 0.0
    step: Any = 0.0
    below: bool = False
    of: Measure = attrs.field(default=Measure.VISITING, validator=validators.instance_of(Measure))
    per: Literal["day", "week"] = attrs.field(
        default="day", validator=validators.in_(("day", "week"))
    )
    quantity: Any = None


@attrs.frozen(eq=False, kw_only=True)
class Timing:
    """`step + per_minute × delay` for a staffed slot that starts after `at[slot]`.

    With `worst`, only the largest charge counts. With `early`, starting before `at` is
    charged instead, and engines make a visit with a window wait until then, unless `waits` is
    false. `at[slot, window]` gives a time for each of a visit's windows.
    """

    at: Any
    per_minute: Any = 0.0
    step: Any = 0.0
    worst: bool = False
    early: bool = False
    waits: bool = True


@attrs.frozen(eq=False)
class Tally:
    """Charges each group of slots by how many different workers, or staffed slots, it has.

    `groups[slot]` is any label, or None for no group. `cost(counts, sizes)` gives the charges
    for arrays of counts and of the groups' sizes in slots; without it, the count is charged.
    `known[label]` holds the ids of workers whom that group does not count.
    """

    groups: Sequence[Hashable]
    cost: Callable[[Ints, Ints], Any] | None = None
    of: Literal["workers", "slots"] = attrs.field(
        default="workers", kw_only=True, validator=validators.in_(("workers", "slots"))
    )
    known: Mapping[Any, Collection[str]] = attrs.field(factory=dict, kw_only=True)


@attrs.frozen(eq=False)
class Spread:
    """Charges how unevenly a measure, summed over the plan's days, falls on the workers.

    `by` is the `largest` value, the standard deviation (`std`), or the sum of the workers'
    distances from the mean, each rounded up to a whole number (`deviation`). `per="day"`
    compares single days instead of sums. Only those `among[worker]` are compared.
    """

    of: Measure = attrs.field(default=Measure.VISITING, validator=validators.instance_of(Measure))
    by: Literal["largest", "std", "deviation"] = attrs.field(
        default="std", kw_only=True, validator=validators.in_(("largest", "std", "deviation"))
    )
    per: Literal["plan", "day"] = attrs.field(
        default="plan", kw_only=True, validator=validators.in_(("plan", "day"))
    )
    among: Any = attrs.field(default=True, kw_only=True)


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
    PRESENT = "a slot that can move overlaps no absence of its worker for a part of the day"
    LINKED = "a visit keeps its link to another"
