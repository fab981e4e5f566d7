import csv
import functools
import importlib.util
import json
import operator
import pickle
import random

import numpy as np
import pytest

import wsrp
from support import cli, data_folder, day_data

COMPONENTS = ("metadata", "cost_components")
LUNCH = ("routes", 0, "locations", 1)
TOO_SOON = {"patient": "p1", "service": "lunch_break", "start_time": 110, "end_time": 140}
COST = 2 * 100 + 3 * 30 + 5 * 20 + 7 * 90 + 11 * 10 + 250 + 13 + 170
"""Travel, lateness, the worst of it, waiting, overtime, idling, a preference and a patient."""


def change(document, path, value):
    functools.reduce(operator.getitem, path[:-1], document)[path[-1]] = value


def written(score, folder):
    wsrp.write_plan(score, folder / "written.json", format="uhhc")
    return json.loads((folder / "written.json").read_text())


def test_a_solution_costs_what_is_worked_out_by_hand(instance, solution, scored):
    score, warnings = scored(instance, solution)
    assert (score.total, score.feasible, warnings) == (COST, True, [])


@pytest.mark.parametrize(
    ("path", "value", "more"),
    [
        (("metadata", "time_window_met"), "at_service_start", -3 * 30 - 5 * 20),
        ((*COMPONENTS, "working_time"), 1, 100 + 80),
        ((*COMPONENTS, "workload_balance"), 1, 30 + 30),
        ((*COMPONENTS, "optional_patients"), None, -170),
        (("patients", 1, "preferred_caregivers"), [], 2 * 13),
    ],
)
def test_each_setting_changes_the_cost(instance, solution, scored, path, value, more):
    change(instance, path, value)
    score, warnings = scored(instance, solution)
    assert (score.total, warnings) == (COST + more, [])


@pytest.mark.parametrize(
    ("component", "term"),
    [
        ("total_tardiness", "missed_window"),
        ("highest_tardiness", "missed_window"),
        ("total_extra_time", "excess_overtime"),
        ("caregiver_preferences", "unqualified"),
        ("optional_patients", "unassigned"),
    ],
)
def test_a_hard_component_becomes_a_rule(instance, solution, scored, component, term):
    change(instance, (*COMPONENTS, component), "HARD")
    score, _ = scored(instance, solution)
    assert {breach.term for breach in score.breaches if breach.hard} == {term}


def test_bazirha_counts_the_wait_for_the_first_visit(instance, solution, scored):
    instance["metadata"]["origin"] = "bazirha"
    del instance["caregivers"][0]["lunch_break"], solution["routes"][0]["locations"][1]
    assert scored(instance, solution)[0].terms["waiting"] == 50 + 120 + 250


def test_an_optional_patient_is_served_wholly_or_not_at_all(instance, solution, scored):
    stop = {"patient": "p2", "service": "s2", "arrival_time": 10, "departure_time": 30}
    solution["routes"][1]["locations"].append(stop)
    score, _ = scored(instance, solution)
    assert [breach.term for breach in score.breaches if breach.hard] == ["not_together"]


def test_a_listed_lunch_is_kept_though_another_would_cost_less(instance, solution, scored):
    solution["routes"][0]["locations"][1] |= {"patient": "p0", "start_time": 30, "end_time": 60}
    score, warnings = scored(instance, solution)
    assert (score.total, warnings) == (COST + 7 * 30, [])
    assert score.rounds[0].lunch == (30, 60)

    stored = wsrp.Plan.from_data(json.loads(json.dumps(score.plan.to_data())))
    assert wsrp.score(score.problem, stored).total == score.total
    assert pickle.loads(pickle.dumps(score)).total == score.total


def test_a_stated_lunch_that_does_not_fit_is_missed(instance, solution, scored):
    score, _ = scored(instance, solution)
    data = score.plan.to_data()
    data["routes"][0]["lunch"] = data["routes"][0]["visits"][0]["start"]
    assert wsrp.score(score.problem, wsrp.Plan.from_data(data)).terms["missed_lunch"] == 1


def test_a_lunch_at_home_that_costs_otherwise_is_warned_of(instance, solution, scored):
    solution["routes"][0]["locations"][1] |= {"patient": "p2", "start_time": 140, "end_time": 170}
    score, [warning] = scored(instance, solution)
    assert score.total == COST
    assert f"costs {COST + 2 * 40 - 7 * 40:,.2f} with its lunches as listed" in warning


def test_a_lunch_after_its_patients_service_is_missed_with_a_warning(instance, solution, scored):
    solution["routes"][0]["locations"][1] |= {"patient": "p0", "start_time": 110, "end_time": 140}
    score, [warning] = scored(instance, solution)
    assert score.terms["missed_lunch"] == 1
    assert f"costs {COST:,.2f} with its lunches as listed" in warning


def test_independent_services_need_two_caregivers_and_one_window(instance, save):
    instance["patients"][0]["required_services"].append({"service": "s2"})
    problem = wsrp.Problem(wsrp.read_instance(save(instance)))
    slots = [problem.slots_of[name].start for name in ("p0-s1", "p0-s2")]

    def broken_links(workers, starts):
        plan, times = np.full(problem.slot_count, wsrp.UNASSIGNED), problem.start.copy()
        plan[slots], times[slots] = workers, starts
        return wsrp.Score(problem, plan, times).terms["broken_link"]

    assert broken_links([0, 1], [70, 60]) == broken_links([0, 1], [200, 230]) == 0
    assert broken_links([1, 1], [200, 230]) == broken_links([0, 1], [60, 230]) == 1


def test_an_idle_caregiver_is_written_without_locations(instance, solution, scored, tmp_path):
    del solution["routes"][1]["locations"]
    assert written(scored(instance, solution)[0], tmp_path)["routes"][1] == {"caregiver_id": "c2"}


def test_a_missing_lunch_is_warned_of(instance, solution, scored):
    del solution["routes"][0]["locations"][1]
    score, [warning] = scored(instance, solution)
    assert score.total == COST
    assert "lunch" in warning


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ((*COMPONENTS, "max_idle_time"), "HARD", "does not model a hard max_idle_time"),
        ((*COMPONENTS, "max_waiting_time"), 1, "max_waiting_time together with lunch"),
        ((*COMPONENTS, "travel_tme"), 1, "Did you mean 'travel_time'?"),
        ((*COMPONENTS, "travel_time"), -1, "must be a weight of 0 or more"),
        (("metadata", "origin"), "bazirha", "lunch breaks under the rules of 'bazirha'"),
        (("metadata", "time_window_met"), "never", "must be 'at_service_start' or"),
        (("caregivers", 1, "transportation_mode"), "car", "has modes of transport"),
        (("caregivers", 1, "arrival_point"), "e", "there is no terminal_point 'e'"),
        (("caregivers", 1, "id"), "c1", "caregivers[1]"),
        (("lunch_breaks",), None, "lunch_breaks: is missing"),
        (("lunch_breaks", "end"), 40, "lunch_breaks: a lunch of 30 minutes does not fit"),
        (("distances", 2), [1, 2], "distances[2]: has 2 numbers"),
        (("distances", 2, 2), 4, "distances[2][2]: is from a place to itself"),
        (("patients", 1, "distance_matrix_index"), 4, "(patient 'p1'): is past the 4 rows"),
        (("patients", 0, "time_windows", 1, "start"), 70, "time_windows (patient 'p0'): opens"),
        (("patients", 0, "time_windows"), [], "is empty. Add a window"),
        (("patients", 0, "preferred_caregivers"), ["c9"], "there is no caregiver 'c9'"),
        (("patients", 1, "synchronization", "distance"), None, "distance (patient 'p1'): is miss"),
        (("patients", 1, "required_services", 1, "service"), "s1", "'s1' is listed twice"),
    ],
)
def test_a_faulty_instance_is_refused_at_its_place(instance, save, path, value, expected):
    change(instance, path, value)
    with pytest.raises(wsrp.InputError) as error:
        wsrp.read_instance(save(instance))
    assert expected in str(error.value)


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ((*LUNCH, "end_time"), 160, "locations[1]: lunch takes 30 minutes"),
        ((*LUNCH, "end_time"), None, "must have one arrival_time and one departure_time"),
        (("routes", 0, "locations", 1), TOO_SOON, "cannot be reached before minute 120"),
        ((*LUNCH, "patient"), "p9", "there is no patient 'p9'"),
        (("routes", 1, "caregiver_id"), "c1", "'c1' is listed twice"),
        (("routes", 1, "locations", 0, "departure_time"), 299, "Make it end at 290"),
        (("routes", 1, "locations", 0, "patient"), "p0", "no patient 'p0' who needs service 's2'"),
    ],
)
def test_a_faulty_solution_is_refused(instance, solution, scored, path, value, expected):
    change(solution, path, value)
    with pytest.raises(wsrp.InputError) as error:
        scored(instance, solution)
    assert expected in str(error.value)


def test_rounding_errors_are_not_written(instance, solution, scored, tmp_path):
    expected = json.loads(json.dumps(solution["routes"]))
    solution["routes"][0]["locations"][0]["arrival_time"] -= 1e-7
    score, _ = scored(instance, solution)
    assert written(score, tmp_path)["routes"] == expected


def test_a_day_that_the_format_cannot_name_is_refused_before_the_search(save, tmp_path):
    day = save(day_data([{"start": 480}], [{}]))
    result = cli("solve", day, "--output", tmp_path / "out.json", "--output-format", "uhhc")
    assert result.returncode == 2
    assert "The uhhc format cannot hold" in result.stderr


@pytest.fixture(scope="module")
def independent_score():
    spec = importlib.util.spec_from_file_location("scorer", data_folder("../tools/score_uhhc.py"))
    spec.loader.exec_module(scorer := importlib.util.module_from_spec(spec))
    return scorer.score


@pytest.mark.parametrize("fraction", [0, 1], ids=["whole minutes", "fractions"])
def test_an_independent_scorer_agrees(instance, save, tmp_path, independent_score, fraction):
    rng, accepted = random.Random(1), 0
    instance["patients"][2]["incompatible_caregivers"] = []
    instance["metadata"]["cost_components"] |= {"working_time": 1, "workload_balance": 2}
    for _ in range(40):
        instance["distances"] = [
            [(a != b) * (rng.randrange(60) + fraction * rng.random()) for b in range(4)]
            for a in range(4)
        ]
        opens = rng.randrange(300)
        instance["lunch_breaks"] |= {"start": opens, "end": opens + rng.randrange(30, 120)}
        instance["metadata"]["time_window_met"] = f"at_service_{rng.choice(['start', 'end'])}"
        problem = wsrp.Problem(wsrp.read_instance(save(instance)))
        served = rng.choice([("p0", "p1"), ("p0", "p1", "p2")])
        workers = [
            int(visit.skills == ("s2",)) if visit.location in served else wsrp.UNASSIGNED
            for visit in problem.slots
        ]
        score = wsrp.Score(problem, workers, problem.decode([workers])[0])
        if score.feasible:
            accepted += 1
            total = independent_score(instance, written(score, tmp_path), True)["total"]
            assert total == pytest.approx(score.total)
    assert accepted > 20


def test_published_solutions_cost_what_their_authors_state():
    folder = data_folder("uhhc")
    for row in csv.DictReader((folder / "best.csv").read_text().splitlines()):
        name, best, warnings = f"{row['instance']}.json", float(row["best"]), []
        day = wsrp.read_instance(folder / name)
        plan = wsrp.read_plan(folder / "solutions" / name, day, warn=warnings.append)
        score = wsrp.score(day, plan)
        assert score.feasible
        assert (score.total, warnings) == (best, [])
