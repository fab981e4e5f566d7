from itertools import combinations

import pytest

from support.genes import are_even, crossed


def swapped(first, second, slots):
    one = tuple(second[slot] if slot in slots else gene for slot, gene in enumerate(first))
    other = tuple(first[slot] if slot in slots else gene for slot, gene in enumerate(second))
    return one, other


FIRST, SECOND = (0, 1, 2, 3, 4), (5, 6, 7, 8, 9)


def test_1px_swaps_the_tail_after_any_inner_cut():
    children = crossed("1px", FIRST, SECOND)
    assert children.keys() == {swapped(FIRST, SECOND, range(cut, 5)) for cut in (1, 2, 3, 4)}
    assert are_even(children)


def test_2px_swaps_any_segment():
    children = crossed("2px", FIRST, SECOND)
    segments = [range(*cuts) for cuts in combinations(range(6), 2)]
    assert children.keys() == {swapped(FIRST, SECOND, segment) for segment in segments}
    assert are_even(children)


def test_ux_swaps_every_subset_equally_often():
    children = crossed("ux", FIRST, SECOND, times=5000)
    subsets = [slots for size in range(6) for slots in combinations(range(5), size)]
    assert children.keys() == {swapped(FIRST, SECOND, slots) for slots in subsets}
    assert are_even(children)


def test_ux_tosses_a_coin_for_each_gene_of_a_long_chromosome():
    children = [one for one, _ in crossed("ux", [0] * 131, [1] * 131).elements()]
    assert len(set(children)) == 1000
    assert all(420 < sum(genes) < 580 for genes in zip(*children, strict=True))


@pytest.mark.parametrize("differing", [(), (3,), (0, 5), (0, 2, 5), (1, 2, 3, 4), (0, 1, 2, 4, 5)])
def test_hx_swaps_exactly_half_of_the_differing_genes(differing):
    first, second = [0] * 6, [int(slot in differing) for slot in range(6)]
    children = crossed("hx", first, second)
    halves = combinations(differing, len(differing) // 2)
    assert children.keys() == {swapped(first, second, half) for half in halves}
    assert are_even(children)
