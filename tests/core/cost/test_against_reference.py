"""The compiled evaluators and the itemised score, held to two independent scorers."""

import importlib.util
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wsrp
from support import data_folder, random_day
from support.reference import GROUPS, reference_terms, reference_total


def random_plans(problem, rng, count):
    shape = count, problem.slot_count
    return rng.integers(wsrp.UNASSIGNED, problem.worker_count, shape, dtype=np.int32)


def assert_agreement(problem, workers, starts, total):
    data = json.loads(json.dumps(problem.instance.to_data()))
    teams = {
        visit: [problem.workers[workers[slot]].id for slot in slots if workers[slot] >= 0]
        for visit, slots in problem.slots_of.items()
    }
    times = {visit: float(starts[slots[0]]) for visit, slots in problem.slots_of.items()}
    terms = reference_terms(data, teams, times)
    score = wsrp.Score(problem, workers, starts)
    names = terms.keys() | score.terms.keys()
    assert {n: score.terms.get(n, 0) for n in names} == pytest.approx({n: terms[n] for n in names})
    assert total == pytest.approx(reference_total(data, terms), rel=1e-9, abs=1e-7)
    assert score.total == pytest.approx(total, rel=1e-9, abs=1e-7)
    hard = GROUPS["unassigned"][1] + GROUPS["conflict"][1]
    assert score.feasible == (not any(terms[name] for name in hard))
    assert wsrp.score(problem, score.plan).total == pytest.approx(total, rel=1e-9, abs=1e-7)


@settings(max_examples=120)
@given(
    seed=st.integers(0, 10**6),
    visits=st.integers(1, 10),
    workers=st.integers(1, 5),
    windows=st.booleans(),
    weights=st.dictionaries(st.sampled_from(list(GROUPS)), st.sampled_from([0, 0.5, 7])),
)
def test_random_plans_on_random_days(seed, visits, workers, windows, weights):
    problem = wsrp.Problem(random_day(seed, visits, workers, windows=windows, weights=weights))
    rng = np.random.default_rng(seed)
    plans = random_plans(problem, rng, 3)
    delays = rng.choice([0, 20, 30, 150], plans.shape)[:, problem.schedule.lead]
    chosen = problem.start + delays * problem.flexible
    for starts, totals in [
        (problem.decode(plans), problem.evaluate(plans)),
        (chosen, problem.evaluate(plans, chosen)),
    ]:
        for plan, times, total in zip(plans, starts, totals, strict=True):
            assert_agreement(problem, plan, times, total)


@pytest.mark.parametrize("travel", [{}, {"speed_kmh": 12, "detour": 1.1}])
def test_random_plans_with_great_circle_travel(travel):
    data = wsrp.sample_instance().to_data() | {"travel": travel}
    problem = wsrp.Problem(wsrp.Instance.from_data(data))
    plans = random_plans(problem, np.random.default_rng(0), 5)
    for plan, total in zip(plans, problem.evaluate(plans), strict=True):
        assert_agreement(problem, plan, problem.start, total)


@pytest.mark.parametrize("folder", ["cities", "sized"])
def test_the_scorer_that_comes_with_the_benchmark_data_agrees(folder, tmp_path):
    files = sorted(data_folder(folder).glob("*.json"))
    spec = importlib.util.spec_from_file_location("scorer", data_folder("../tools/score_plan.py"))
    spec.loader.exec_module(scorer := importlib.util.module_from_spec(spec))
    assert files
    for file in files:
        result = wsrp.solve(wsrp.read_instance(file), engine="genga", max_evaluations=300, seed=1)
        wsrp.write_plan(result, tmp_path / "plan.json")
        plan = json.loads((tmp_path / "plan.json").read_bytes())
        expected = scorer.score(json.loads(file.read_bytes()), plan)
        assert plan["cost"]["terms"] == pytest.approx(expected["terms"], rel=1e-9), file.name
        totals = plan["cost"]["total"], result.trace[-1].cost
        assert totals == pytest.approx((expected["total"],) * 2, rel=1e-9), file.name
