"""Printing, with users' text kept as text."""

import re
import shlex
import sys
from collections.abc import Iterable
from typing import Any

from rich.console import Console

from wsrp._text import printable

PIPED_WIDTH = 120

_PLAIN_ON_WINDOWS = re.compile(r"[\w+=:./\\-]+")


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


def warn(message: str) -> None:
    """Print a warning on standard error."""
    console(stderr=True).print(f"Warning: {message}", style="yellow", soft_wrap=True)


def command_line(words: Iterable[object]) -> str:
    """A command, quoted so that it can be pasted into this system's shell."""
    if sys.platform != "win32":
        return shlex.join(map(str, words))
    return " ".join(_quoted_for_windows(str(word)) for word in words)


def _quoted_for_windows(word: str) -> str:
    """In double quotes, which cmd and PowerShell both know."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # A program reads backslashes as escapes where they come before a quotation mark.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


def complain(error: Exception) -> None:
    console(stderr=True).print(f"Error: {error}", style="red", soft_wrap=True)
