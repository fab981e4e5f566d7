"""The plan and the bound of `exact`, against brute force."""

import numpy as np
import pytest

import wsrp
from support import all_plans, day, random_day
from wsrp_exact import _engine

WEIGHTS = {
    "default": {},
    "cheap conflicts": {"conflict": 3},
    "cheap empty slots": {"unassigned": 15, "preference": 2},
    "all alike": {"preference": 1, "availability": 1, "unassigned": 1, "conflict": 1},
    "only cover": {"cost": 0, "preference": 0, "availability": 0},
    "far apart": {"cost": 0.01, "unassigned": 1e9, "conflict": 1e12},
}


@pytest.fixture(params=["prices settle", "no time for prices"])
def any_prices(request, monkeypatch):
    """Good prices prove most small days by themselves, which would leave the MIP untested."""
    if request.param == "no time for prices":
        monkeypatch.setattr(_engine, "SHARE_FOR_PRICES", 0)
        monkeypatch.setattr(_engine, "FIRST_LEGS_PER_SLOT", 1)


def assert_optimal(problem):
    optimum = problem.evaluate(all_plans(problem)).min()
    result = wsrp.solve(problem, engine="exact")
    assert result.score.total == pytest.approx(optimum, rel=1e-7, abs=1e-7)
    assert result.status == "optimal"
    return result


def strange_terms(seed):
    """Tables of either sign, and loads with bonuses, on the minutes that routes really have."""
    rng = np.random.default_rng(seed)

    def strange(day):
        slots, workers = day.slot_count, day.worker_count
        first, last, assign = rng.uniform(-30, 30, (3, slots, workers))
        between = rng.uniform(-40, 40, (slots, slots))
        visit = [day.slots_of[visit.id].start for visit in day.slots]
        loads = [
            wsrp.Load(
                at=rng.choice([0, 15, 30, 45, 50, 60], workers),
                step=rng.uniform(-60, 60, workers),
                per_minute=rng.uniform(-1, 2, workers),
                below=below,
            )
            for below in (False, False, True)
        ]
        legs = wsrp.Legs(between=between[visit][:, visit], first=first[visit], last=last[visit])
        return [wsrp.Assignment(assign, unassigned=rng.uniform(-9, 9, slots)), legs, *loads]

    return [wsrp.Term("strange", strange)]


@pytest.mark.parametrize("weights", WEIGHTS)
def test_it_matches_brute_force(weights, any_prices):
    for seed in range(10):
        assert_optimal(wsrp.Problem(random_day(seed, 6, 2 + seed % 2), weights=WEIGHTS[weights]))


@pytest.mark.parametrize("weights", ["default", "all alike"])
def test_it_honours_any_table_shaped_term(weights, any_prices):
    for seed in range(10):
        terms = strange_terms(seed)
        assert_optimal(wsrp.Problem(random_day(seed, 5, 3), terms=terms, weights=WEIGHTS[weights]))


def test_it_weighs_half_a_double_up_against_none(any_prices):
    changed = 0
    for seed in range(20):
        data = random_day(seed, 4, 2 + seed % 2).to_data()
        for visit in data["visits"][:2]:
            visit["workers_needed"] = 2
        instance = wsrp.Instance.from_data(data)
        problem = wsrp.Problem(instance, weights={"part_staffed": [20_000, 40][seed % 4 == 0]})
        careless = wsrp.solve(instance, engine="exact").plan
        changed += assert_optimal(problem).score.total < wsrp.score(problem, careless).total - 1
    assert changed >= 5


@pytest.mark.parametrize("seed", range(8))
def test_it_honours_overlapping_tallies_of_slots_with_charges_of_either_sign(seed, any_prices):
    rng = np.random.default_rng(seed)

    def tallies(day):
        def tally():
            label = {visit: rng.choice(["a", "b", None]) for visit in day.slots_of}
            charges = rng.uniform(-80, 80, day.slot_count + 1)
            return wsrp.Tally([label[v.id] for v in day.slots], lambda n, _: charges[n], of="slots")

        return [tally(), tally()]

    instance = random_day(seed, 5, 3)
    assert_optimal(wsrp.Problem(instance, terms=[tallies], weights=WEIGHTS["cheap empty slots"]))


@pytest.mark.parametrize("seed", range(6))
def test_it_plans_again_with_pins_absences_and_change_costs(seed, any_prices):
    instance = random_day(seed, 6, 3)
    previous = wsrp.solve(instance, engine="exact").plan
    replan = wsrp.Replan(previous=previous, absent=("w0",), pins={"v1": ("w1",)})
    result = assert_optimal(wsrp.Problem(instance, replan=replan))
    assert result.score.terms["pinned"] == result.score.terms["absent"] == 0


def test_a_conflict_is_taken_only_where_it_is_cheaper_than_an_empty_slot():
    instance = day([{"start": 480}, {"start": 490}], [{}])
    assert assert_optimal(wsrp.Problem(instance)).score.terms["unassigned"] == 1
    careless = wsrp.Problem(instance, weights={"conflict": 5})
    assert assert_optimal(careless).score.total == 5


@pytest.mark.parametrize("limit", ["max_minutes", "min_minutes"])
@pytest.mark.parametrize("durations", [(0.1, 0.2), (0.1, 0.7), (20, 10.00000001), (20, 9.99999999)])
def test_minutes_that_miss_a_limit_by_a_hair_are_charged(limit, durations, any_prices):
    visits = [{"start": 480 + 60 * i, "duration": minutes} for i, minutes in enumerate(durations)]
    workers = [{limit: round(sum(durations), 3), "hourly_cost": 60}, {"hourly_cost": 600}]
    assert_optimal(wsrp.Problem(day(visits, workers)))


def test_a_day_on_which_nothing_costs_anything():
    free = dict.fromkeys(["cost", "preference", "availability", "unassigned", "conflict"], 0)
    assert assert_optimal(wsrp.Problem(random_day(0), weights=free)).plan.cost.bound == 0


def test_one_visit_that_nobody_can_make():
    problem = wsrp.Problem(day([{"start": 480, "excluded_workers": ["w0"]}], [{}]))
    assert assert_optimal(problem).plan.cost.bound == pytest.approx(10_030)
