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
    load_instance,
)
from wsrp._cli.outputs import Force, check_output, write_outputs
from wsrp._cli.plans import load_score
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console, warn
from wsrp._shell import command_line

__all__ = [
    "Absent",
    "Force",
    "InstancePath",
    "Reading",
    "Settings",
    "Terms",
    "TravelPath",
    "Weights",
    "WorkersPath",
    "check_output",
    "command_line",
    "console",
    "load_instance",
    "load_score",
    "warn",
    "write_outputs",
]
