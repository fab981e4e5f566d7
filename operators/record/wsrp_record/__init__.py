"""Record-to-record acceptance."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Floats

MARGIN = wsrp.Parameter(
    "margin", 0.1, "Above the best plan, in temperatures for each slot", minimum=0, maximum=1e6
)


def record_to_record(
    temperature: float,
    cooled: float,
    count: int,
    rng: Generator,
    problem: wsrp.Problem,
    *,
    margin: float,
) -> Floats:
    """Keeps any plan within a shrinking margin of the best one"""
    # All the parts of a plan stray from their best at once, so a larger day needs more room.
    return np.full(count, margin * temperature * problem.slot_count)


@wsrp.hookimpl
def wsrp_acceptances() -> list[wsrp.Acceptance]:
    return [wsrp.Acceptance("record", record_to_record, from_best=True, parameters=(MARGIN,))]
