"""Lays calls out along the day, in percent of its width."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import wsrp
from wsrp_report._rounds import Call, Layout, Round, on_day

MOST_TICKS = 18
SHORTEST_DRAWN = 0.5


class Bar(NamedTuple):
    kind: str
    left: float
    width: float
    title: str
    label: str = ""
    short: str = ""
    visit: str = ""


class Timeline:
    """The whole hours that hold every round and unassigned visit."""

    def __init__(self, layout: Layout) -> None:
        times = [time for call in layout.calls for time in (call.start, call.end)]
        times += [
            time for round_ in layout.rounds for time in (round_.leaves, round_.times.returns)
        ]
        first = max(math.floor(min(times, default=0) / 60), 0)
        hours = max(math.ceil(max(times, default=0) / 60) - first, 1)
        step = math.ceil(hours / MOST_TICKS)
        self._begin, self._length = 60 * first, 60 * hours
        self.tick_width = round(100 * step / hours, 4)
        self.ticks = [f"{hour:02d}" for hour in range(first, first + hours, step)]

    def bars(self, round_: Round, numbered: bool = False) -> list[Bar]:
        """The round's bars, back to front. Visits are labelled by id, or else by number."""
        visits = list(map(self._visit, round_.calls))
        if numbered:
            visits = [
                bar._replace(label=str(number), short="") for number, bar in enumerate(visits, 1)
            ]
        return [*(bar for bar in self._between_visits(round_) if bar.width > 0), *visits]

    def outline(self, round_: Round) -> list[Bar]:
        """The shape of the day alone: a bar from each break to the next."""
        edges = [round_.calls[0].start, *chain(*round_.times.breaks), round_.calls[-1].end]
        spans = zip(edges[::2], edges[1::2], strict=True)
        return [self._bar("busy", begin, end, "") for begin, end in spans]

    def shifts(self, worker: wsrp.Worker, day: int) -> list[Bar]:
        """When a worker without visits is available."""
        spans = on_day(worker, day).available or [(0, math.inf)]
        return [self._bar("shift", begin, end, "") for begin, end in spans]

    def lanes(self, calls: Sequence[Call]) -> list[list[Bar]]:
        """Calls in start order, spread over as few rows as keep them apart."""
        lanes: list[list[Call]] = []
        for call in calls:
            lane = next((lane for lane in lanes if lane[-1].end <= call.start), None)
            if lane is None:
                lanes.append(lane := [])
            lane.append(call)
        return [list(map(self._visit, lane)) for lane in lanes]

    def _between_visits(self, round_: Round) -> Iterator[Bar]:
        for begin, end in round_.on_duty:
            yield self._bar("shift", begin, end, "")
        free = round_.calls[0].start - round_.calls[0].travel
        for call in round_.calls:
            yield self._pause("travel", free, call.travel)
            yield self._pause("wait", free + call.travel, call.gap)
            free = call.end
        yield self._pause("travel", free, round_.times.returns - free)
        if lunch := round_.times.lunch:
            yield self._pause("lunch", lunch[0], lunch[1] - lunch[0])

    def _pause(self, kind: str, begin: float, minutes: float) -> Bar:
        end = begin + minutes if minutes >= SHORTEST_DRAWN else begin
        return self._bar(kind, begin, end, f"{'gap' if kind == 'wait' else kind} {minutes:.0f} min")

    def _visit(self, call: Call) -> Bar:
        visit = call.visit
        when = f"{wsrp.clock(call.start)}–{wsrp.clock(call.end)}"
        lines = [
            ", ".join(filter(None, [visit.id, visit.client_name, visit.type])),
            f"{when}, at {call.address or visit.location}",
            visit.notes,
            call.note,
            call.attention,
        ]
        title = "\n".join(filter(None, lines))
        bar = self._bar(f"visit {call.severity}".strip(), call.start, call.end, title)
        return bar._replace(
            label=visit.client_name or visit.id, short=_shortened(visit), visit=visit.id
        )

    def _bar(self, kind: str, begin: float, end: float, title: str) -> Bar:
        left, right = (min(max((t - self._begin) / self._length, 0), 1) for t in (begin, end))
        return Bar(kind, round(100 * left, 2), round(100 * (right - left), 2), title)


def _shortened(visit: wsrp.Visit) -> str:
    """A name's last word or an id's first, with an ellipsis. No word or number is cut."""
    if visit.client_name:
        *others, last = visit.client_name.split() or [""]
        return f"…{last}" if others else ""
    first, *others = re.split(r"[\s_-]", visit.id)
    return f"{first}…" if first and others else ""
