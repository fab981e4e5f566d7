"""Worker suitability repair."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp_wsr._sweep import repair_in_place


def repair_suitability(population: Ints, rng: Generator, problem: wsrp.Problem) -> Ints:
    """Replaces workers who are unqualified, over their hours or in a time conflict"""
    repaired = population.copy()
    repair_in_place(repaired, rng, problem)
    return repaired


@wsrp.hookimpl
def wsrp_repairs() -> list[wsrp.Repair]:
    return [wsrp.Repair("wsr", repair_suitability)]
