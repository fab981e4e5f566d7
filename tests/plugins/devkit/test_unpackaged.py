"""A script passes its own functions and objects to the Python API, with no packaging."""

import numpy as np
import pytest

import wsrp
from wsrp_devkit import testing

DAY = testing.small_day(slots=12, workers=5)


def solve(problem=DAY, **options):
    return wsrp.solve(problem, max_evaluations=400, seed=1, **options)


def used(result):
    return {operator.name for operator in result.operators if operator.uses}


def reverse(population, rng, problem):
    return population[:, ::-1].copy()


@wsrp.per_pair
def swap_first(one, other, rng, problem):
    one[0], other[0] = other[0], one[0]
    return one, other


@wsrp.per_individual
def hire_the_last(genes, rng, problem):
    return np.full_like(genes, problem.worker_count - 1)


def test_plain_functions_as_operators():
    result = solve(crossover=swap_first, mutation=reverse, repair=hire_the_last)
    assert used(result) == {"swap_first", "reverse", "hire_the_last"}
    assert set(result.score.workers) == {4}


def test_the_adapters_keep_the_rules():
    testing.check_plugin(wsrp.Crossover("pairwise", swap_first))
    testing.check_plugin(wsrp.Repair("singly", hire_the_last))


def test_a_plain_function_as_a_selection_rule():
    result = solve(mutation=[reverse, "rsm"], selection=lambda count: lambda outcomes: [1, 0])
    uses = {operator.name: operator.uses for operator in result.operators}
    assert uses["reverse"] > 2 * uses["rsm"]


def test_plain_functions_as_a_term_and_an_engine():
    def call_out_fee(day):
        return wsrp.Assignment(7)

    def first_worker(search):
        search.offer(np.zeros(search.problem.slot_count, dtype=int))

    result = solve(wsrp.Problem(DAY, terms=[call_out_fee]), engine=first_worker)
    assert result.score.terms["call_out_fee"] == 7 * 12
    assert [route.worker for route in result.plan.routes] == ["w0"]


def test_a_description_brings_its_parameters():
    def hire(population, rng, problem, *, worker):
        return np.full_like(population, worker)

    repair = wsrp.Repair("hire", hire, parameters=(wsrp.Parameter("worker", 0),))
    result = solve(engine="genga", repair=repair, parameters={"hire.worker": 3})
    assert set(result.score.workers) == {3}


def test_an_object_with_hooks_is_known_by_name_while_it_is_included():
    class Mine:
        @wsrp.hookimpl
        def wsrp_mutations(self):
            return [wsrp.Mutation("mine", reverse)]

    testing.check_plugin(Mine())
    with wsrp.registry().including(Mine()):
        assert "mine" in used(solve(mutation="mine"))
    with pytest.raises(wsrp.InputError, match="No mutation named 'mine'"):
        solve(mutation="mine")
