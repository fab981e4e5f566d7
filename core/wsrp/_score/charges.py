"""What each term charges one plan, item by item. Plain NumPy, so nothing has to compile."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from wsrp._arrays import Floats, Ints, frozen
from wsrp._cost import ramps
from wsrp._cost.problem import Problem
from wsrp._day.shapes import Assignment, General, Legs, Load, Rule, Shape, Timing


class Charges(NamedTuple):
    """Amounts, with the slot, worker and minutes behind each. -1 stands for no slot or worker."""

    amounts: Any
    slots: Any = -1
    workers: Any = -1
    minutes: Any = 0.0


class Itemiser:
    """Lays one plan out as routes, to charge shapes against it."""

    def __init__(self, problem: Problem, workers: Ints, starts: Floats) -> None:
        self._problem, self._workers, self._starts = problem, workers, starts
        staffed = np.flatnonzero(workers >= 0)
        order = np.lexsort((starts[staffed], workers[staffed]))
        self.slots: Ints = staffed[order].astype(np.int32)
        """The staffed slots, route after route."""
        self._owners = workers[self.slots]
        self._opens = np.diff(self._owners, prepend=-1) != 0
        self._closes = np.diff(self._owners, append=-1) != 0
        self._previous = np.roll(self.slots, 1)

    def charges(self, shape: Shape) -> Iterator[Charges]:
        slots, owners = self.slots, self._owners
        match shape:
            case Assignment():
                yield Charges(shape.table[slots, owners], slots, owners)
                empty = np.flatnonzero(self._workers < 0)
                yield Charges(shape.unassigned[empty], empty)
            case Legs():
                between = shape.between[self._previous, slots]
                yield Charges(
                    np.where(self._opens, shape.first[slots, owners], between), slots, owners
                )
                yield Charges(shape.last[slots, owners] * self._closes, slots, owners)
            case Load():
                count = self._problem.worker_count
                worked = np.bincount(owners, self._problem.duration[slots], count).astype(float)
                amounts, past = ramps.charges(shape, worked)
                yield Charges(amounts, -1, np.arange(count), past)
            case Timing():
                amounts, past = (values[slots] for values in ramps.charges(shape, self._starts))
                if shape.worst and len(slots):
                    amounts = np.maximum(amounts, 0) * (np.arange(len(slots)) == amounts.argmax())
                yield Charges(amounts, slots, owners, past)
            case General():
                plans = frozen(self._workers[None], np.int32)
                yield Charges(shape.function(plans, frozen(self._starts[None])))
            case Rule.ON_TIME:
                yield self._late_arrivals()
            case Rule.WITHIN_HOURS:
                yield self._outside_hours()
            case Rule.LINKED:
                yield self._broken_links()

    def _late_arrivals(self) -> Charges:
        schedule, slots, previous = self._problem.schedule, self.slots, self._previous
        onward = self._starts[previous] + schedule.duration[previous]
        onward = onward + schedule.travel[previous, slots]
        arrivals = np.where(self._opens, schedule.from_home[slots, self._owners], onward)
        late = arrivals > self._starts[slots] + schedule.slack[slots]
        return Charges(late, slots, self._owners, arrivals - self._starts[slots])

    def _outside_hours(self) -> Charges:
        spans = self._problem.schedule.spans[self._owners]
        starts = self._starts[self.slots, None]
        ends = starts + self._problem.duration[self.slots, None]
        inside = (spans[:, :, 0] <= starts) & (ends <= spans[:, :, 1])
        return Charges(~inside.any(axis=1), self.slots, self._owners)

    def _broken_links(self) -> Charges:
        leads = np.unique(self._problem.schedule.lead[self._problem.schedule.link >= 0])
        return Charges(np.array([self._is_broken(lead) for lead in leads], dtype=bool), leads)

    def _is_broken(self, lead: int) -> bool:
        schedule = self._problem.schedule
        other = schedule.link[lead]
        ours, theirs = (
            {worker for worker in self._workers[s : s + schedule.size[s]].tolist() if worker >= 0}
            for s in (lead, other)
        )
        if not (ours and theirs):
            return False
        gap = self._starts[lead] - self._starts[other]
        slack = max(schedule.slack[lead], schedule.slack[other])
        in_step = schedule.min_gap[lead] - slack <= gap <= schedule.max_gap[lead] + slack
        return not in_step or bool(schedule.other_worker[lead] and ours & theirs)
