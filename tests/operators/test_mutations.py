from collections import Counter
from itertools import combinations, permutations
from math import factorial

import wsrp
from support.genes import are_even, changed

GENES = (0, 1, 2, 3)
ENDS = list(combinations(range(4), 2))


def test_rsm_swaps_two_different_positions():
    mutants = changed(wsrp.Mutation, "rsm", GENES)
    assert mutants.keys() == {tuple({i: j, j: i}.get(g, g) for g in GENES) for i, j in ENDS}
    assert are_even(mutants)


def test_im_reverses_a_segment():
    mutants = changed(wsrp.Mutation, "im", GENES)
    assert mutants.keys() == {GENES[:i] + GENES[i : j + 1][::-1] + GENES[j + 1 :] for i, j in ENDS}
    assert are_even(mutants)


def test_sm_shuffles_a_segment_without_bias():
    times, expected = 20_000, Counter()
    for i, j in ENDS:
        for middle in permutations(GENES[i : j + 1]):
            share = 1 / len(ENDS) / factorial(len(middle))
            expected[GENES[:i] + middle + GENES[j + 1 :]] += times * share
    mutants = changed(wsrp.Mutation, "sm", GENES, times=times)
    assert mutants.keys() == expected.keys()
    assert all(abs(mutants[genes] - mean) < 5 * mean**0.5 for genes, mean in expected.items())
