"""A plan of several days as a grid of workers and days, a week at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import wsrp
from wsrp_report._rounds import Layout, Round, severity
from wsrp_report._words import day_title

DAYS_A_WEEK = 7


class Cell(NamedTuple):
    """One worker's day. `state` says that it is off, or that they are absent."""

    day: int
    round: Round | None
    state: str

    @property
    def span(self) -> str:
        calls = self.round.calls if self.round else ()
        return f"{wsrp.clock(calls[0].start)}–{wsrp.clock(calls[-1].end)}" if calls else ""

    @property
    def figures(self) -> str:
        if not self.round:
            return ""
        count = len(self.round.calls)
        return f"{wsrp.hours(self.round.times.worked)}, {count} visit{'s' * (count > 1)}"

    @property
    def severity(self) -> str:
        if not self.round:
            return "off" if self.state else ""
        of_calls = (concern for call in self.round.calls for concern in call.concerns)
        return severity([*self.round.concerns, *of_calls])


class Line(NamedTuple):
    """One worker's week."""

    worker: wsrp.Worker
    cells: list[Cell]
    hours: wsrp.Hours
    severity: str

    @property
    def difference(self) -> str:
        """The hours worked against the contract."""
        if self.hours.contract is None:
            return ""
        over = round(self.hours.worked) - round(self.hours.contract)
        return f"{wsrp.hours(abs(over))} {'over' if over > 0 else 'under'}" if over else "met"


class Week(NamedTuple):
    number: int
    days: range
    titles: list[str]
    lines: list[Line]


def weeks(layout: Layout) -> Iterator[Week]:
    """None for a single day."""
    day_count = layout.instance.day_count
    for index, first in enumerate(range(0, day_count, DAYS_A_WEEK) if day_count > 1 else ()):
        days = range(first, min(first + DAYS_A_WEEK, day_count))
        lines = [_line(layout, own, days) for own in layout.overview.hours if own.week == index]
        yield Week(index + 1, days, [day_title(layout.instance, day) for day in days], lines)


def _line(layout: Layout, own: wsrp.Hours, days: range) -> Line:
    problem = layout.score.problem
    worker = problem.worker_index[own.worker]
    rounds = {round_.day: round_ for round_ in layout.rounds_of.get(own.worker, ())}
    cells = []
    for day in days:
        state = "" if problem.working[day, worker] else "off"
        cells.append(Cell(day, rounds.get(day), "absent" if problem.away[day, worker] else state))
    concerns = layout.concerns_of_worker(own.worker, None)
    return Line(problem.workers[worker], cells, own, severity(concerns))
