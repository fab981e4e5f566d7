"""Printing, with users' text kept as text."""

from typing import Any

from rich.console import Console

from wsrp._text import printable

PIPED_WIDTH = 120


class _LiteralConsole(Console):
    def render_str(self, text: str, **options: Any) -> Any:
        return super().render_str(printable(text), **options)


def console(*, stderr: bool = False) -> Console:
    """A rich console on which strings are literal: no markup, emoji or control characters.

    Pass users' text through `wsrp.printable` when building a `rich.text.Text` from it.
    """
    made = _LiteralConsole(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not made.is_terminal:
        made.width = max(made.width, PIPED_WIDTH)
    return made


def remark(message: str) -> None:
    """Print something on standard error that is good to know, and no cause for doubt."""
    console(stderr=True).print(message, soft_wrap=True)


def warn(message: str) -> None:
    """Print a warning on standard error."""
    console(stderr=True).print(f"Warning: {message}", style="yellow", soft_wrap=True)


def complain(error: Exception) -> None:
    console(stderr=True).print(f"Error: {error}", style="red", soft_wrap=True)
