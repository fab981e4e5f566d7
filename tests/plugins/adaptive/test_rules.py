import numpy as np
import pytest

import wsrp
from support import random_day
from wsrp_adaptive import adaptive


def rule(count, memory=20, greed=3.0, reserve=0.1):
    return adaptive(count, memory=memory, greed=greed, reserve=reserve)


def after(rule, generations, uses, improved, new_best=0):
    tallies = np.broadcast_arrays(uses, improved, new_best, 0.0)
    return [rule(wsrp.Outcomes(*np.array(tallies))) for _ in range(generations)][-1]


def test_shares_worked_by_hand():
    # Each was expected to earn 3, so the merits are 7/4 and 1/4.
    shares = after(rule(2, greed=1, reserve=0.2), 1, uses=[10, 10], improved=[6, 0])
    assert shares == pytest.approx([0.1 + 0.8 * 7 / 8, 0.1 + 0.8 / 8])


def test_success_is_judged_by_use_not_in_all():
    assert after(rule(2), 30, uses=[90, 10], improved=[9, 1]) == pytest.approx([0.5, 0.5])


def test_a_new_best_plan_counts_for_more():
    first, second = after(rule(2), 30, uses=[50, 50], improved=[5, 5], new_best=[0, 1])
    assert second > 2 * first


def test_a_useless_operator_keeps_its_reserve():
    shares = after(rule(4), 200, uses=[25] * 4, improved=[20, 0, 0, 0])
    assert shares == pytest.approx([0.925, 0.025, 0.025, 0.025], abs=1e-4)


def test_the_shares_follow_a_change_of_fortune():
    shares = rule(2)
    assert after(shares, 100, uses=[50, 50], improved=[10, 0])[0] > 0.9
    assert after(shares, 40, uses=[50, 50], improved=[0, 10])[1] > 0.9


@pytest.mark.parametrize("uses", [[50, 50], [0, 0]])
def test_the_shares_even_out_when_nothing_pays(uses):
    shares = rule(2, memory=2)
    after(shares, 10, uses=[50, 50], improved=[10, 0])
    assert after(shares, 1200, uses=uses, improved=0) == pytest.approx([0.5, 0.5])


def ruin(population, rng, problem):
    return rng.integers(problem.worker_count, size=population.shape)


def solve(**options):
    options = {"crossover": "ux", "mutation": ["rsm", ruin], **options}
    return wsrp.solve(random_day(1, 60, 30), max_evaluations=6000, seed=3, **options)


def share_of_ruin(result):
    uses = {o.name: o.uses for o in result.operators if o.kind == "mutation"}
    return uses["ruin"] / sum(uses.values())


@pytest.mark.parametrize("engine", ["genga", "ssga"])
def test_a_ga_turns_away_from_a_harmful_mutation(engine):
    assert share_of_ruin(solve(engine=engine)) < 0.25
    assert 0.45 < share_of_ruin(solve(engine=engine, selection="even")) < 0.55


def test_no_greed_is_even_selection():
    assert 0.45 < share_of_ruin(solve(parameters={"adaptive.greed": 0})) < 0.55


def test_a_run_repeats_and_is_recorded():
    first, second = (solve(crossover=["ux", "hx", "ox"]) for _ in range(2))
    assert first.plan.routes == second.plan.routes
    assert [o.uses for o in first.operators] == [o.uses for o in second.operators]
    assert first.plan.run["selection"] == "adaptive"
    assert first.plan.run["parameters"]["adaptive.memory"] == 20
