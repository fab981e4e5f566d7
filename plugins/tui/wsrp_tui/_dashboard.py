"""One screen of a run's state. It fits 80×24, and gives up detail on a smaller terminal."""

import time
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

import wsrp
from wsrp_tui import _curve, _figures, _tables

WIDEST = 110
TALLEST = 28
FIXED_LINES = 10
"""The title, the bar, the time axis, three lines of figures, three gaps, and the shell's prompt."""

LEAST_CURVE_ROWS = 4
TABLE_LINES = 7
COLUMN_GAP = 4


class Dashboard:
    """The search's thread calls `listen`, which only takes notes. rich's thread draws."""

    def __init__(self) -> None:
        self.ended = False
        self._phase: wsrp.Phase | None = None
        self._progress: wsrp.Progress | None = None
        self._curve = _curve.Curve()
        self._began = time.monotonic()

    def listen(self, event: wsrp.Event) -> None:
        if isinstance(event, wsrp.Phase):
            self._phase = event
        elif isinstance(event, wsrp.Progress):
            self._progress = event
            if event.best:
                self._curve.add(_curve.Point(event.seconds, event.best.total, event.mean_cost))

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        width, height = min(options.max_width, WIDEST), min(options.size.height, TALLEST)
        lines = list(self._lines(width, height, options.ascii_only))
        for line in lines:
            line.truncate(width, overflow="crop")
        yield Text("\n", no_wrap=True, overflow="crop").join(lines)

    def _lines(self, width: int, height: int, ascii_only: bool) -> Iterator[Text]:
        progress = self._progress
        compiling = bool(self._phase and self._phase.name == "compiling") and not self.ended
        yield self._title(width, compiling)
        if compiling:
            yield Text(_figures.COMPILING, "yellow")
        elif progress:
            yield _bar(progress, width, self.ended, ascii_only)
        if progress is None:
            return
        spare = height - FIXED_LINES
        has_tables = spare >= TABLE_LINES + LEAST_CURVE_ROWS
        rows = spare - TABLE_LINES * has_tables
        if rows >= LEAST_CURVE_ROWS:
            yield Text()
            yield from self._curve.lines(
                width, rows, _curve.ASCII if ascii_only else _curve.UNICODE
            )
            yield Text()
        yield from _headlines(progress)
        if has_tables:
            yield from _side_by_side(progress, width)

    def _title(self, width: int, compiling: bool) -> Text:
        waited = f"{time.monotonic() - self._began:.0f} s"
        if self.ended:
            state = "ended"
        elif compiling:
            state = f"compiling, {waited}"
        else:
            state = "searching (Ctrl-C keeps the best plan)" if self._progress else "starting"
        title = Text.assemble(("wsrp", "bold"))
        if phase := self._phase:
            title.append(_figures.one_line(f"  {phase.engine} on {phase.instance or 'the day'}"))
        title.truncate(max(4, width - len(state) - 1), overflow="crop", pad=True)
        return title.append(f" {state}", "yellow" if compiling else "dim")


def _bar(progress: wsrp.Progress, width: int, ended: bool, ascii_only: bool) -> Text:
    left = _figures.seconds_left(progress)
    words = f" {progress.fraction_done:4.0%}  {_figures.duration(progress.seconds)}"
    words += "" if ended or left is None else f", {_figures.duration(left)} left"
    length = max(0, width - max(len(words), 26))
    done = round(length * progress.fraction_done)
    full, empty = "=-" if ascii_only else "━─"
    return Text.assemble((full * done, "cyan"), (empty * (length - done), "dim"), words)


def _headlines(progress: wsrp.Progress) -> Iterator[Text]:
    best = progress.best
    style = "bold green" if best and best.feasible else "bold red"
    yield Text.assemble(
        (_figures.verdict(progress), style), "  ", _listed(_figures.of_plan(progress))
    )
    yield _listed(_figures.of_quality(best)) if best else Text()
    yield _listed(_figures.of_search(progress))


def _listed(figures: Iterable[_figures.Figure]) -> Text:
    return Text("   ").join(Text.assemble(f"{label} ", (value, "bold")) for label, value in figures)


def _side_by_side(progress: wsrp.Progress, width: int) -> Iterator[Text]:
    left = min(36, width) if width < 76 else (width - COLUMN_GAP) * 9 // 20
    terms = _tables.terms(progress.best, left, TABLE_LINES) if progress.best else []
    operators = _tables.operators(progress.operators, width - left - COLUMN_GAP, TABLE_LINES)
    yield Text()
    for term, operator in zip_longest(terms, operators if width >= 76 else []):
        yield Text.assemble(term or " " * left, " " * COLUMN_GAP, operator or "")
