"""Partially matched crossover, on genes labelled as `wsrp.match_genes` describes."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import kernel


def partially_matched(
    first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem
) -> tuple[Ints, Ints]:
    """Exchanges a segment, and resolves clashes through its mapping"""
    begins, ends = wsrp.two_different(rng, len(first), first.shape[1] + 1)
    in_second, in_first = wsrp.match_genes(first, second, problem.worker_count)
    one, other = np.empty_like(first), np.empty_like(second)
    _map(one, first, second, in_second, begins, ends)
    _map(other, second, first, in_first, begins, ends)
    return one, other


@kernel
def _map(
    children: Ints, parents: Ints, donors: Ints, in_donor: Ints, begins: Ints, ends: Ints
) -> None:
    for pair in range(len(children)):
        begin, end = begins[pair], ends[pair]
        for slot in range(children.shape[1]):
            if begin <= slot < end:
                children[pair, slot] = donors[pair, slot]
                continue
            source = slot
            while begin <= in_donor[pair, source] < end:
                source = in_donor[pair, source]
            children[pair, slot] = parents[pair, source]


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("pmx", partially_matched, family="routing")]
