"""F-Race: all rivals meet on one instance and seed after another, and the losers drop out."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

import numpy as np

from wsrp_study._configuration import Configuration
from wsrp_study._metrics import ranks
from wsrp_study._running.design import Design
from wsrp_study._statistics import significantly_worse
from wsrp_study._task import Task

ROUNDS_BEFORE_TESTS = 5
MOST_NAMED = 10


class Race:
    """`rounds` yields the runs of each round; `settle` must then be told their costs."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self.survivors = list(design.configurations)
        self.runs = 0
        self._costs = np.empty((0, len(self.survivors)))

    def rounds(self) -> Iterator[list[Task]]:
        """Instances come in a shuffled order, so that no one kind decides the early rounds."""
        design = self._design
        days = sorted(design.days, key=lambda day: day.name)
        random.Random(design.seed).shuffle(days)
        for number in range(1, design.runs + 1):
            for day in days:
                if len(self.survivors) == 1 and self.runs:
                    return
                yield [design.task(day, rival, number) for rival in self.survivors]

    def settle(self, costs: Sequence[float | None]) -> None:
        """A run that failed, and so has no cost, comes last."""
        self.runs += len(costs)
        self._costs = np.vstack([self._costs, [np.inf if c is None else c for c in costs]])
        if len(self._costs) >= ROUNDS_BEFORE_TESTS:
            stays = np.flatnonzero(~significantly_worse(self._costs))
            self.survivors = [self.survivors[index] for index in stays]
            self._costs = self._costs[:, stays]

    @property
    def winner(self) -> Configuration:
        """The survivor with the best mean rank."""
        return self.survivors[int(ranks(self._costs).sum(axis=0).argmin())]

    def verdict(self) -> str:
        """The outcome in words. The last line is the winner's command."""
        design, winner = self._design, self.winner
        others = [rival.label for rival in self.survivors if rival is not winner]
        share = f"{self.runs:,} of the full grid's {design.size:,} runs"
        lines = [f"The race used {share} ({self.runs / design.size:.1%})."]
        if others:
            more = f" and {len(others) - MOST_NAMED} more" if len(others) > MOST_NAMED else ""
            lines.append(f"Not shown to be worse: {', '.join(others[:MOST_NAMED])}{more}.")
        day = design.days[0]
        flags = [*day.flags, *design.objective.flags(), *design.budgets[day.name].flags()]
        command = winner.command(day.path, *flags)
        return "\n".join([*lines, f"Winner: {winner.label}", command])
