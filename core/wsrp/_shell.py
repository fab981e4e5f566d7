"""Commands that are printed for the user to type."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN_ON_WINDOWS = re.compile(r"[\w+=:./\\-]+")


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
