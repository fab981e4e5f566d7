"""The rules that a plugin must keep."""

import enum


class Rule(enum.Enum):
    """In the order in which they are reported."""

    LOADS = "loads"
    OWN_NAME = "has a name of its own"
    RUNS = "runs without error"
    STOPS = "stops"
    SHAPES = "shapes and types"
    WORKERS = "valid workers"
    SLOTS = "valid slots"
    ROWS = "valid rows"
    TAKES_OUT = "takes something out"
    UNTOUCHED = "inputs untouched"
    NO_ALIAS = "no child aliases a parent"
    ALONE = "scores each plan by itself"
    NO_WORSE = "never makes a plan dearer"
    HANDS_IN = "hands in a plan"
    TRUE_BOUND = "proves only true bounds"
    REPEATABLE = "same seed, same result"
    NO_GLOBALS = "no global random state"
    EDGES = "edge sizes"


Verdicts = dict[Rule, str | None]
"""For each rule that could be judged: how it was broken, or None if it was kept."""
