"""What holds for every operator, and the helpers that operators share."""

import numpy as np
import pytest

import wsrp
from support.genes import CROSSOVERS, MUTATIONS, batch, changed, crossed, open_problem


@pytest.mark.parametrize("name", CROSSOVERS)
@pytest.mark.parametrize("parent", [(0,), (1, 1), (2, 0, 2, 2, 1, 0)])
def test_crossing_a_parent_with_itself_returns_it(name, parent):
    assert list(crossed(name, parent, parent, times=100)) == [(parent, parent)]


@pytest.mark.parametrize("name", MUTATIONS)
def test_a_single_gene_has_nothing_to_change_places_with(name):
    assert list(changed(wsrp.Mutation, name, (1,), times=10)) == [(1,)]


@pytest.mark.parametrize("name", [*CROSSOVERS, *MUTATIONS, "tcr", "wsr"])
def test_an_operator_leaves_its_input_and_draws_only_from_its_generator(name):
    kind = wsrp.Crossover if name in CROSSOVERS else wsrp.Mutation
    kind = wsrp.Repair if name in ("tcr", "wsr") else kind
    problem = wsrp.Problem(wsrp.sample_instance())
    shape = (2 if kind is wsrp.Crossover else 1, 7, problem.slot_count)
    given = np.random.default_rng(0).integers(problem.worker_count, size=shape, dtype=np.int32)
    before = given.copy()
    given.flags.writeable = False
    function = wsrp.registry().get(kind, name).function
    made, again = (np.array(function(*given, np.random.default_rng(5), problem)) for _ in range(2))
    assert np.array_equal(given, before)
    assert np.array_equal(made, again)
    assert not np.array_equal(made.reshape(shape), before)
    assert 0 <= made.min() <= made.max() < problem.worker_count


def test_match_genes_pairs_the_kth_appearances():
    forward, backward = wsrp.match_genes(batch([0, 1, 0, 0]), batch([2, 0, 1, 0]), 3)
    assert (forward.tolist(), backward.tolist()) == ([[1, 2, 3, -1]], [[-1, 0, 1, 2]])


@pytest.mark.parametrize("second", [[0, 3], [0, -1], [0, 1, 2]])
def test_match_genes_refuses_what_it_would_read_out_of_bounds(second):
    with pytest.raises(ValueError, match="match_genes needs"):
        wsrp.match_genes(batch([0, 1]), batch(second), 3)


def test_exchange_refuses_a_mask_of_another_shape():
    with pytest.raises(ValueError, match="one shape"):
        wsrp.exchange(batch([0, 1]), batch([1, 0]), np.array([[True]]))


def test_the_adapters_hand_out_copies_that_may_be_changed():
    def trade_heads(first, second, rng, problem):
        first[0], second[0] = second[0], first[0]
        return first, second

    def reverse(genes, rng, problem):
        return genes.tolist()[::-1]

    context = np.random.default_rng(0), open_problem(2, 4)
    children = wsrp.per_pair(trade_heads)(batch([0, 1], 2), batch([2, 3], 2), *context)
    assert np.array(children).tolist() == [[[2, 1]] * 2, [[0, 3]] * 2]
    assert wsrp.per_individual(reverse)(batch([0, 1], 2), *context).tolist() == [[1, 0]] * 2
