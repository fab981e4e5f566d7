"""Shows a run's progress on standard error: a dashboard at a terminal, plain lines elsewhere."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager

import wsrp


def _watch() -> AbstractContextManager[Callable[[wsrp.Event], None]]:
    """A live dashboard at a terminal, and plain lines in a pipe"""
    from wsrp.cli import console
    from wsrp_tui._displays import live, plain

    screen = console(stderr=True)
    return live(screen) if sys.stderr.isatty() and screen.is_interactive else plain()


@wsrp.hookimpl
def wsrp_observers() -> list[wsrp.Observer]:
    return [wsrp.Observer("tui", _watch)]
