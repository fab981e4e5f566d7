"""Reads a workbook in a process of its own.

A workbook of a few kilobytes can ask a parser for gigabytes or hours. In a process with limits,
that ends in a message and does not take the caller down.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path

from wsrp import InputError
from wsrp_spreadsheets._files.sheet import MOST_CELLS, Line, Sheet

MOST_SECONDS = 120
MOST_MEMORY = 2_000_000_000

_TOO_LARGE = (
    "is too large to read, or has a stray cell far from the rest. "
    "Copy the rows and columns that are needed into a new workbook."
)
_REFUSALS = {
    "damaged": "is damaged, or is not a workbook. Open it, and save it again as .xlsx.",
    "locked": "is protected by a password. Save a copy without one.",
    "numbers": "is a Numbers document. In Numbers, choose File > Export To > Excel.",
    "binary": "is a binary workbook (.xlsb). Save it as .xlsx.",
    "large": _TOO_LARGE,
}


def read_workbook(file: str, content: bytes) -> list[Sheet]:
    """The sheets that hold anything."""
    path = [*filter(None, sys.path), str(Path(__file__).parent)]
    limits = map(str, (MOST_CELLS, MOST_MEMORY, MOST_SECONDS))
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "_extract", *limits],
            input=content,
            capture_output=True,
            timeout=5 * MOST_SECONDS if os.name == "posix" else MOST_SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(path)},
        )
    except subprocess.TimeoutExpired:
        raise InputError(_TOO_LARGE) from None
    if done.returncode == 1:  # Python itself failed, as when a library is missing
        raise RuntimeError(done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    outcome = ("large", "") if done.returncode else pickle.loads(done.stdout)
    if isinstance(outcome, tuple):
        refusal, cause = outcome
        # The fault may as well lie with the library, so its own words are passed on.
        said = f" The library that reads it said: {' '.join(cause.split())[:300]}" if cause else ""
        raise InputError(_REFUSALS[refusal] + said)
    return [
        Sheet(file, [Line(i + 1, cells, marks.get(i, "")) for i, cells in rows.items()], name)
        for name, rows, marks in outcome
        if rows
    ]
