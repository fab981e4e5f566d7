import csv
import json

import pytest

import wsrp
from support import cli, data_folder, day_data


@pytest.fixture
def scored(instance, solution, save):
    def scored(**options):
        day = wsrp.read_instance(save(instance))
        return wsrp.score(day, wsrp.read_plan(save(solution, "solution.json"), day, **options))

    return scored


def written(score, folder):
    wsrp.write_plan(score, folder / "written.json", format="hhcrsp")
    return json.loads((folder / "written.json").read_text())


def follows_its_ordering(solution):
    rank = solution["global_ordering"].index
    ranks = [[rank(stop["patient"]) for stop in route["locations"]] for route in solution["routes"]]
    return all(route == sorted(route) for route in ranks)


def test_check_gives_the_benchmark_s_objective(instance, solution, save):
    result = cli("check", save(instance), save(solution, "solution.json"), "--json")
    assert result.returncode == 0
    assert json.loads(result.stdout)["total"] == pytest.approx((132 + 13 + 5) / 3)


def test_both_spellings_of_a_stop_are_read(solution, scored):
    for stop in solution["routes"][0]["locations"]:
        stop["patient_id"], stop["service_id"] = stop.pop("patient"), stop.pop("service")
    assert scored().total == pytest.approx(50)


def test_a_service_out_of_step_is_a_breach(solution, scored):
    solution["routes"][0]["locations"][2] |= {"arrival_time": 146, "departure_time": 176}
    assert [(b.term, b.visit) for b in scored().breaches if b.hard] == [("broken_link", "p3-wash")]


def test_a_caregiver_without_a_route_draws_a_warning(solution, scored):
    del solution["routes"][2]
    warnings = []
    assert scored(warn=warnings.append).feasible
    assert "'c3'" in warnings[0]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"departure_time": 70}, "departure_time: visit 'p2-wash' takes 15 minutes"),
        ({"patient": "p9"}, "routes[0].locations[1]: there is no patient 'p9'"),
        ({"arrival_time": 30, "departure_time": 45}, "arrival_time: visit 'p2-wash' cannot start"),
        ({"arrival_time": 170, "departure_time": 185}, "List a route in time order"),
        ({"service": "nurse", "departure_time": 72}, "routes[1].locations[0]: visit 'p2-nurse'"),
        ({"start_service_time": 60}, "is not a field of the HHCRSP format"),
    ],
)
def test_a_faulty_stop_is_named(solution, scored, change, expected):
    solution["routes"][0]["locations"][1] |= change
    with pytest.raises(wsrp.InputError) as caught:
        scored()
    assert expected in str(caught.value)


def test_a_solution_is_written_as_it_was_read(solution, scored, tmp_path):
    assert written(scored(), tmp_path) == solution


def test_the_ordering_follows_routes_rather_than_first_starts(instance, solution, scored, tmp_path):
    stops = solution["routes"][0]["locations"]
    instance["patients"][2]["synchronization"]["distance"] = [30, 90]
    stops[0] |= {"arrival_time": 105, "departure_time": 135}  # p1, after p3's first service
    stops[2] |= {"arrival_time": 160, "departure_time": 190}
    stops[0], stops[1] = stops[1], stops[0]
    assert written(scored(), tmp_path)["global_ordering"] == ["p2", "p1", "p3"]


def test_the_ordering_lists_everyone_even_if_routes_disagree(solution, scored, tmp_path):
    del solution["routes"][0]["locations"][0]
    stops = solution["routes"][1]["locations"]
    stops[:] = stops[1], stops[0] | {"arrival_time": 140, "departure_time": 160}
    assert written(scored(), tmp_path)["global_ordering"] == ["p2", "p3", "p1"]


def test_solve_writes_a_solution_for_a_converted_instance_too(instance, save, tmp_path):
    original, own, output = save(instance), tmp_path / "own.json", tmp_path / "solution.json"
    cli("convert", original, own)
    options = "--engine", "genga", "--max-evaluations", 2000, "--seed", 1, "--quiet"
    result = cli("solve", own, *options, "--output", output, "--output-format", "hhcrsp")
    assert result.returncode == 0
    checked = json.loads(cli("check", original, output, "--json").stdout)
    assert checked["total"] == pytest.approx(50)


def test_a_day_that_the_format_cannot_hold_is_refused(save, tmp_path):
    path, output = save(day_data([{"start": 480}], [{}])), tmp_path / "solution.json"
    options = "--engine", "genga", "--output", output, "--output-format", "hhcrsp"
    result = cli("solve", path, *options)
    assert result.returncode == 2
    assert "'v0'" in result.stderr
    assert not output.exists()


def test_published_solutions_have_their_published_costs(tmp_path):
    folder = data_folder("hhcrsp")
    rows = list(csv.DictReader((folder / "best.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        name = f"{row['instance']}.json"
        day = wsrp.read_instance(folder / name)
        score = wsrp.score(day, wsrp.read_plan(folder / "solutions" / name, day))
        assert score.feasible, name
        assert score.total == pytest.approx(float(row["best"]), abs=0.01), name
        assert follows_its_ordering(written(score, tmp_path)), name
