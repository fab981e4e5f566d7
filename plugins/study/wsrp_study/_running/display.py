"""Progress and the leaders, on standard error: live at a terminal, and plain lines elsewhere."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator, Sequence

import numpy as np
from rich.console import Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from wsrp.cli import console
from wsrp_study._configuration import Configuration
from wsrp_study._metrics import better_rivals
from wsrp_study._running.design import Design
from wsrp_study._task import Task
from wsrp_study._words import duration

LEADERS = 5
SECONDS_BETWEEN_LINES = 10


class Standings:
    """Each configuration's Score so far, against its rivals on the same instance and seed."""

    def __init__(self, design: Design) -> None:
        self.rivals = design.configurations
        self._days = {day.name: index for index, day in enumerate(design.days)}
        self._columns = {c.key: index for index, c in enumerate(design.configurations)}
        self._costs = np.full((design.runs * len(self._days), len(self._columns)), np.nan)
        self._scores = self._costs.copy()
        self._changed: set[int] = set()

    def add(self, task: Task, cost: float | None) -> None:
        row = (task.number - 1) * len(self._days) + self._days[task.day.name]
        self._costs[row, self._columns[task.configuration.key]] = np.inf if cost is None else cost
        self._changed.add(row)

    def leaders(self) -> list[tuple[str, float, int]]:
        """The label, Score and number of runs of the best few."""
        with contextlib.suppress(KeyError):  # the display's thread may empty the set too
            while True:
                row = self._changed.pop()
                known = ~np.isnan(self._costs[row])
                beaten_by = better_rivals(self._costs[row, known][None])[0]
                self._scores[row, known] = 1 - beaten_by / max(1, known.sum() - 1)
        sums, counts = np.nansum(self._scores, axis=0), (~np.isnan(self._scores)).sum(axis=0)
        columns = ((rival.label, self._columns[rival.key]) for rival in self.rivals)
        scored = [(label, sums[c] / counts[c], counts[c]) for label, c in columns if counts[c]]
        return sorted(scored, key=lambda entry: -entry[1])[:LEADERS]

    def table(self) -> Table:
        table = Table("Leaders by cost", "Score", "Runs", box=None, pad_edge=False)
        for label, score, runs in self.leaders():
            table.add_row(label, f"{score:.2f}", f"{runs:,}")
        return table


class Display:
    def __init__(self, design: Design) -> None:
        self.standings = Standings(design)
        self.total, self.done, self.made = design.size, 0, 0
        self.failed: list[Task] = []
        self._began = self._printed = time.monotonic()
        self._screen = console(stderr=True)
        self._plain = False

    def add(self, task: Task, cost: float | None, *, new: bool) -> None:
        self.standings.add(task, cost)
        self.done += 1
        self.made += new
        self.failed += [task] if cost is None else []
        if self._plain and time.monotonic() >= self._printed + SECONDS_BETWEEN_LINES:
            self._printed = time.monotonic()
            leader = "".join(f"; {label} leads" for label, *_ in self.standings.leaders()[:1])
            self._screen.print(self._status() + leader, soft_wrap=True)

    def narrow(self, rivals: Sequence[Configuration], rounds_left: int) -> None:
        self.standings.rivals = rivals
        self.total = self.done + rounds_left * len(rivals)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @contextlib.contextmanager
    def showing(self, quiet: bool) -> Iterator[None]:
        screen, live = self._screen, self._screen.is_interactive and not quiet
        self._plain = not (live or quiet)
        with contextlib.ExitStack() as stack:
            if live:
                stack.enter_context(Live(console=screen, get_renderable=self._view, transient=True))
            yield

    def _status(self) -> str:
        parts = [f"{self.done:,} of {self.total:,} runs"]
        parts += [f"{len(self.failed):,} failed"] if self.failed else []
        if self.made:
            parts += [f"about {duration((self.total - self.done) * self.seconds / self.made)} left"]
        if len(self.standings.rivals) > 1:
            parts += [f"{len(self.standings.rivals):,} configurations"]
        return ", ".join(parts)

    def _view(self) -> Group:
        bar = Table.grid()
        bar.add_row(ProgressBar(self.total, self.done, width=60))
        return Group(self._status(), bar, "", self.standings.table())
