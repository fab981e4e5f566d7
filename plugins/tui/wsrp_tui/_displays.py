"""The two ways to show a run."""

import contextlib
import sys
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.live import Live

import wsrp
from wsrp_tui import _figures
from wsrp_tui._dashboard import Dashboard

Listener = Callable[[wsrp.Event], None]

FRAMES_PER_SECOND = 4


@contextlib.contextmanager
def live(console: Console) -> Iterator[Listener]:
    dashboard = Dashboard()
    with Live(
        dashboard,
        console=console,
        refresh_per_second=FRAMES_PER_SECOND,
        redirect_stdout=sys.stdout.isatty(),
        vertical_overflow="crop",
    ):
        try:
            yield dashboard.listen
        finally:
            dashboard.ended = True
    console.line()


@contextlib.contextmanager
def plain() -> Iterator[Listener]:
    log = _Log()
    yield log.listen
    log.flush()


class _Log:
    """A line a second at first, then ever fewer, so that a long run makes a short log."""

    def __init__(self) -> None:
        self._phases: set[str] = set()
        self._due = 1.0
        self._unsaid: wsrp.Progress | None = None

    def listen(self, event: wsrp.Event) -> None:
        if isinstance(event, wsrp.Phase) and event.name not in self._phases:
            self._phases.add(event.name)
            start = f"Solving {event.instance or 'the day'} with {event.engine}."
            _say(_figures.COMPILING if event.name == "compiling" else start)
        elif isinstance(event, wsrp.Progress):
            self._unsaid = event
            if event.seconds >= self._due and event.fraction_done < 1:
                self._due = event.seconds + max(1, event.seconds / 10)
                self.flush()

    def flush(self) -> None:
        if progress := self._unsaid:
            self._unsaid = None
            figures = [*_figures.of_plan(progress), *_figures.of_search(progress)]
            listed = ", ".join(f"{label} {value}" for label, value in figures)
            verdict = _figures.verdict(progress).lower()
            timing = f"{progress.fraction_done:4.0%} {progress.seconds:6.1f} s"
            _say(f"{timing}  {verdict}{', ' if listed else ''}{listed}")


def _say(line: str) -> None:
    print(_figures.one_line(line), file=sys.stderr, flush=True)
