"""OX, PMX and CX against the textbook operators, run on genes labelled (worker, k)."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.genes import are_even, crossed, open_problem


def labelled(genes):
    return [(worker, genes[:slot].count(worker)) for slot, worker in enumerate(genes)]


def unlabelled(labels):
    return tuple(worker for worker, _ in labels)


def ox(parent, donor, begin, end):
    kept = parent[begin:end]
    rest = [gene for gene in donor[end:] + donor[:end] if gene not in kept]
    after = len(parent) - end
    return rest[after : after + begin] + kept + rest[:after]


def pmx(parent, donor, begin, end):
    mapping = dict(zip(donor[begin:end], parent[begin:end], strict=True))

    def resolved(gene):
        return resolved(mapping[gene]) if gene in mapping else gene

    return [donor[i] if begin <= i < end else resolved(gene) for i, gene in enumerate(parent)]


def cx(parent, donor):
    child, turn = {}, 0
    while free := [slot for slot in range(len(parent)) if slot not in child]:
        cycle = {free[0]}
        for _ in parent:
            genes = {genes[slot] for slot in cycle for genes in (parent, donor)}
            cycle |= {slot for slot in free if {parent[slot], donor[slot]} & genes}
        child |= {slot: (parent, donor)[turn % 2][slot] for slot in cycle}
        turn += 1
    return [child[slot] for slot in sorted(child)]


def textbook(operator, first, second):
    one, other = labelled(first), labelled(second)
    all_cuts = [()] if operator is cx else combinations(range(len(first) + 1), 2)
    return {
        (unlabelled(operator(one, other, *cuts)), unlabelled(operator(other, one, *cuts)))
        for cuts in all_cuts
    }


def digits(text):
    return tuple(int(digit) for digit in text.replace("|", ""))


@pytest.mark.parametrize(
    ("name", "first", "second", "one", "other"),
    [
        ("ox", "123|4567|89", "452|1876|93", "218|4567|93", "345|1876|92"),
        ("pmx", "123|4567|89", "452|1876|93", "423|1876|59", "182|4567|93"),
        ("cx", "123456789", "937826514", "137426589", "923856714"),
        # Only the first 1 of the donor is in the kept segment, so its second 1 is passed on.
        ("ox", "0|10|23", "1|12|43", "1|10|43", "1|12|30"),
        # The first 2 arrives with the segment, so it gives way to the 0 that was there.
        ("pmx", "2|01|2", "3|23|0", "0|23|2", "3|01|2"),
        # Slots 0, 1 and 3 are one chain, from the unmatched 5 to the unmatched 4.
        ("cx", "01250", "14301", "01350", "14201"),
    ],
)
def test_worked_examples(name, first, second, one, other):
    children = crossed(name, digits(first), digits(second))
    assert (digits(one), digits(other)) in children


@pytest.mark.parametrize("operator", [ox, pmx, cx])
def test_permutations_stay_permutations(operator):
    first, second = digits("0123456"), digits("3605142")
    children = crossed(operator.__name__, first, second)
    assert children.keys() == textbook(operator, first, second)
    assert all(sorted(child) == sorted(first) for pair in children for child in pair)


PROBLEM = open_problem(6, 4)
chromosomes = st.lists(st.integers(0, 3), min_size=6, max_size=6)


@pytest.mark.parametrize("operator", [ox, pmx, cx])
@settings(max_examples=60)
@given(first=chromosomes, second=chromosomes)
def test_repeated_workers(operator, first, second):
    children = crossed(operator.__name__, first, second, PROBLEM, times=400)
    assert children.keys() == textbook(operator, first, second)


def test_cuts_are_uniform():
    children = crossed("pmx", digits("0123"), digits("4567"))
    assert len(children) == 10
    assert are_even(children)
