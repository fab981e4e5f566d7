"""The compiled measures against their plain twin, and both against an independent reference."""

import numpy as np
import pytest

import wsrp
import wsrp.kernels
from support import random_day, with_rules
from support.reference import reference_rule_terms

KINDS = {
    "day": {},
    "week": {"days": 3},
    "fortnight": {"days": 9},
    "shifts": {"shifts": True},
    "all": {"days": 2, "shifts": True, "modes": True},
}


def random_plans(problem, seed, count=12):
    rng = np.random.default_rng(seed)
    plans = rng.integers(-1, problem.worker_count, (count, problem.slot_count))
    return plans, problem.decode(plans) + 5 * rng.integers(0, 12, plans.shape) * problem.flexible


def every_measure(day):
    sums = [m for m in wsrp.Measure if m < wsrp.Measure.FIRST_START]
    return [
        *(wsrp.Load(of=m, at=0.5, per_minute=1 + m, step=3) for m in wsrp.Measure),
        *(wsrp.Load(of=m, at=600, per_minute=0.1, below=True) for m in wsrp.Measure),
        *(wsrp.Load(of=m, at=40, per_minute=2 + m, per="week") for m in sums),
        *(wsrp.Spread(m, by=by) for m in sums[:5] for by in ("largest", "std", "deviation")),
        wsrp.Spread(wsrp.Measure.DUTY, per="day", among=np.arange(day.worker_count) > 0),
        wsrp.Tally([v.area for v in day.slots], lambda n, size: n**2, known={"north": ["w1"]}),
        wsrp.Legs(between=np.add.outer(day.start, 2 * day.duration) % 7, first=[1, 2, 3], last=4),
    ]


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_the_evaluator_and_the_score_agree_on_every_measure(seed, kind, windows):
    instance = with_rules(random_day(seed, 9, 3, windows=windows), seed, **KINDS[kind])
    problem = wsrp.Problem(instance, terms=[every_measure], weights={"conflict": 7})
    plans, starts = random_plans(problem, seed)
    totals = [wsrp.Score(problem, *plan).total for plan in zip(plans, starts, strict=True)]
    assert problem.evaluate(plans, starts) == pytest.approx(totals, rel=1e-9)


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("days", [1, 3, 9])
@pytest.mark.parametrize("seed", range(4))
def test_the_rules_are_charged_as_the_reference_has_them(seed, days, windows):
    instance = with_rules(random_day(seed, 12, 3, windows=windows), seed, days=days)
    problem = wsrp.Problem(instance)
    for plan in zip(*random_plans(problem, seed, 6), strict=True):
        score = wsrp.Score(problem, *plan)
        expected = reference_rule_terms(instance.to_data(), score.plan.to_data())
        assert {name: score.terms.get(name, 0) for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("kind", KINDS)
def test_an_engine_that_reads_the_dense_tables_gets_the_rest_as_general_terms(kind):
    problem = wsrp.Problem(with_rules(random_day(5, 9, 3), 5, **KINDS[kind]))
    costs = problem.costs
    plans, _ = random_plans(problem, 1)
    for plan, total, general in zip(
        plans, problem.evaluate(plans), problem.general_cost(plans), strict=True
    ):
        by_tables = costs.unassigned[plan < 0].sum()
        for worker in range(problem.worker_count):
            slots = np.flatnonzero(plan == worker)
            by_tables += wsrp.kernels.ramp_cost(costs.load, worker, costs.duration[slots].sum())
            if len(slots):
                by_tables += costs.first[slots[0], worker] + costs.last[slots[-1], worker]
                by_tables += costs.assign[slots, worker].sum()
                by_tables += costs.between[slots[:-1], slots[1:]].sum()
        assert by_tables + general == pytest.approx(total, rel=1e-9)
    assert "waiting" in [term.name for term in problem.general_terms]
