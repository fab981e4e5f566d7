"""Hands a run's ruins and its rule of acceptance to an engine that changes a plan step by step."""

from __future__ import annotations

import numpy as np

from wsrp._arrays import Flags, Floats, Ints, frozen
from wsrp._plugins.descriptions import Acceptance, Ruin
from wsrp._run.insertions import GuardedInsertion
from wsrp._run.operators import GuardedAcceptance, GuardedRuin
from wsrp._run.search import Search
from wsrp._run.shares import IMPROVED, NEW_BEST, USES, GuardedSelection


class StepPlugins:
    """Draws ruins and thresholds for many steps at once, checks them, and keeps their statistics.

    Make one for each thread that takes steps. Each has its own generator and selection rule, so
    that a seeded run repeats, and no two of them call a plugin at the same moment.
    """

    def __init__(self, search: Search) -> None:
        self._lock = search._plugin_lock
        self._ruins = search._plugins_of(GuardedRuin)
        self._acceptance = next(iter(search._plugins_of(GuardedAcceptance)), None)
        self._insertion = insertion_of(search)
        self.has_ruins = bool(self._ruins)
        self.acceptance: Acceptance | None = self._acceptance.offer if self._acceptance else None
        if self.has_ruins or self.acceptance:  # otherwise the run's draws stay as they were
            self._rng = np.random.default_rng(search.rng.integers(2**63))

        count = len(self._ruins)
        rule = search._setup.selection
        self._selection = GuardedSelection(rule, count) if rule and count > 1 else None
        self._upper_limits = np.arange(1, count + 1) / max(1, count)
        self._outcomes = np.zeros((4, count))  # of the latest batch
        self._uncredited = np.empty(0, np.intp)  # for each step still to come, whose ruin it has

    def ruins(self, workers: Ints, starts: Floats, count: int) -> Ints:
        """A row of slots to take out of this plan, for each of the next `count` steps.

        A row may name a slot twice, and is filled up with `Ruin.NOTHING`. One that holds
        `Ruin.OWN` leaves its step to the engine's own ruin.
        """
        plan = frozen(workers, np.int32), frozen(starts)
        with self._lock:
            if self._selection and self._outcomes.any():
                self._upper_limits = self._selection.upper_limits(self._outcomes)
                self._outcomes = np.zeros_like(self._outcomes)
            if len(self._ruins) == 1:
                self._uncredited = np.zeros(count, np.intp)
                return self._ruins[0].draw(*plan, count, self._rng)
            chosen = np.searchsorted(self._upper_limits, self._rng.random(count), side="right")
            self._uncredited = chosen
            parts = []
            for index, ruin in enumerate(self._ruins):
                steps = np.flatnonzero(chosen == index)
                if len(steps):
                    parts.append((steps, ruin.draw(*plan, len(steps), self._rng)))
        width = max(part.shape[1] for _, part in parts)
        rows = np.full((count, width), Ruin.NOTHING, np.int32)
        for steps, part in parts:
            rows[steps, : part.shape[1]] = part
        return rows

    def thresholds(self, temperature: float, cooled: float, count: int) -> Floats:
        """How much each of the next `count` steps may add to the cost, by `acceptance`."""
        if not self._acceptance:
            raise ValueError("the run has no rule of acceptance to ask for thresholds")
        with self._lock:
            return self._acceptance.draw(temperature, cooled, count, self._rng)

    def credit(self, gains: Floats, new_best: Flags) -> None:
        """Report the steps since the last report: what each saved, or 0, and which set a record.

        Do so before asking for more ruins.
        """
        improved = gains > 0
        with self._lock:
            for plugin in filter(None, (self._acceptance, self._insertion)):
                plugin.add(len(gains), improved.sum(), new_best.sum())
            if not self._ruins:
                return
            made_by = self._uncredited[: len(gains)]
            self._uncredited = self._uncredited[len(gains) :]
            figures = None, improved, new_best, gains  # None counts the steps themselves
            outcomes = np.array([np.bincount(made_by, f, len(self._ruins)) for f in figures])
            self._outcomes += outcomes
            for ruin, column in zip(self._ruins, outcomes.T, strict=True):
                ruin.add(column[USES], column[IMPROVED], column[NEW_BEST])


def insertion_of(search: Search) -> GuardedInsertion | None:
    """The run's rule of insertion, if it names one."""
    return next(iter(search._plugins_of(GuardedInsertion)), None)
