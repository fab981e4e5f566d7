"""The verbs with which a plan is changed slot by slot, from Python or from a kernel.

A rule of insertion is given a `Walk`. `wsrp.open_improver(problem).walk(...)` makes one of a plan.
"""

from wsrp._run.walks import (
    Places,
    Walk,
    arrays_of,
    best_places,
    cost_of,
    keep,
    put_in,
    take_back,
    take_out,
    waiting,
)

__all__ = [
    "Places",
    "Walk",
    "arrays_of",
    "best_places",
    "cost_of",
    "keep",
    "put_in",
    "take_back",
    "take_out",
    "waiting",
]
