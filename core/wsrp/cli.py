"""For plugins that add commands, so that they take files and print as the core's commands do.

A command reports bad input by raising `wsrp.InputError`.
"""

from wsrp._cli.inputs import (
    Absent,
    InstancePath,
    Settings,
    Terms,
    TravelPath,
    Weights,
    WorkersPath,
    check_output,
    load_instance,
    load_score,
)
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console, warn

__all__ = [
    "Absent",
    "InstancePath",
    "Reading",
    "Settings",
    "Terms",
    "TravelPath",
    "Weights",
    "WorkersPath",
    "check_output",
    "console",
    "load_instance",
    "load_score",
    "warn",
]
