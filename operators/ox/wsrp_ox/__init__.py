"""Order crossover, on genes labelled as `wsrp.match_genes` describes."""

from __future__ import annotations

from numpy.random import Generator

import wsrp
from wsrp import Ints
from wsrp.kernels import are_equal, kernel


def order(first: Ints, second: Ints, rng: Generator, problem: wsrp.Problem) -> tuple[Ints, Ints]:
    """Keeps one parent's segment, and fills the rest in the other's order"""
    begins, ends = wsrp.two_different(rng, len(first), first.shape[1] + 1)
    in_second, in_first = wsrp.match_genes(first, second, problem.worker_count)
    one, other = first.copy(), second.copy()
    _fill(one, second, in_first, begins, ends)
    _fill(other, first, in_second, begins, ends)
    return one, other


@kernel
def _fill(children: Ints, donors: Ints, in_child: Ints, begins: Ints, ends: Ints) -> None:
    """From the second cut on, copy the donor's genes that the kept segment does not hold."""
    slots = children.shape[1]
    for pair in range(len(children)):
        if are_equal(children[pair], donors[pair]):  # a parent crossed with itself stays as it is
            continue
        begin, end = begins[pair], ends[pair]
        source = target = end if end < slots else 0
        missing = slots - (end - begin)
        while missing:
            children[pair, target] = donors[pair, source]
            if not begin <= in_child[pair, source] < end:
                target = target + 1 if target + 1 < slots else 0
                missing -= 1
            source = source + 1 if source + 1 < slots else 0


@wsrp.hookimpl
def wsrp_crossovers() -> list[wsrp.Crossover]:
    return [wsrp.Crossover("ox", order, family="routing")]
