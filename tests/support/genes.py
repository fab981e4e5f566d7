"""Calls the installed operators on chromosomes written as lists."""

from collections import Counter

import numpy as np

import wsrp
from support.days import day

CROSSOVERS = ["1px", "2px", "ux", "hx", "ox", "pmx", "cx", "cbux"]
MUTATIONS = ["rsm", "im", "sm", "cbm"]


def open_problem(slots, workers):
    """A day on which anyone can make any visit."""
    return wsrp.Problem(day([{"start": 60 * slot} for slot in range(slots)], [{}] * workers))


def batch(genes, copies=1):
    population = np.array([genes] * copies, dtype=np.int32)
    population.flags.writeable = False
    return population


def crossed(name, first, second, problem=None, times=1000):
    """How often each pair of children comes from crossing two parents many times."""
    problem = problem or open_problem(len(first), max(*first, *second) + 1)
    function = wsrp.registry().get(wsrp.Crossover, name).function
    made = function(batch(first, times), batch(second, times), np.random.default_rng(1), problem)
    ones, others = (map(tuple, children.tolist()) for children in made)
    return Counter(zip(ones, others, strict=True))


def changed(kind, name, genes, problem=None, times=1000):
    """How often each result comes from a mutation or repair of one chromosome."""
    problem = problem or open_problem(len(genes), max(genes) + 1)
    function = wsrp.registry().get(kind, name).function
    made = function(batch(genes, times), np.random.default_rng(1), problem)
    return Counter(map(tuple, made.tolist()))


def are_even(counts):
    """Whether counts are within five standard deviations of being all the same."""
    expected = sum(counts.values()) / len(counts)
    return all(abs(count - expected) < 5 * expected**0.5 for count in counts.values())
