"""Ruins and rules of acceptance from plugins."""

import json

import numpy as np
import pytest

import wsrp
from support import cli, day
from wsrp import Acceptance, Ruin


def solve(problem, evaluations=3000, seed=1, jobs=1, **plugins):
    options = {"max_evaluations": evaluations, "seed": seed, "parameters": {"jobs": jobs}}
    return wsrp.solve(problem, **options, **plugins)


def figures(result):
    return {entry.name: entry for entry in result.operators}


def nothing(workers, starts, count, rng, problem):
    return np.full((count, 3), Ruin.NOTHING)


def anywhere(workers, starts, count, rng, problem):
    return rng.integers(problem.slot_count, size=(count, 6))


def spare_workers():
    """The first plan staffs every slot, so only a ruin can change it."""
    visits = [{"start": 480 + 20 * (index // 2), "duration": 15 + index} for index in range(16)]
    return day(visits, [{"hourly_cost": 10 + index} for index in range(10)])


def test_a_step_takes_out_only_what_the_ruin_names():
    def first_slots(workers, starts, count, rng, problem):
        return np.tile([0, 1], (count, 1))

    problem = wsrp.Problem(spare_workers())
    first = solve(problem, ruin=nothing).score
    changed = solve(problem, ruin=first_slots).score
    assert changed.total < first.total
    assert (changed.workers != first.workers).nonzero()[0].tolist() == [0, 1]


def test_a_ruin_sees_the_plan_change(problem):
    seen = []

    def watchful(workers, starts, count, rng, given):
        assert not workers.flags.writeable
        seen.append(given.evaluate([workers], [starts])[0])
        return anywhere(workers, starts, count, rng, given)

    solve(problem, ruin=watchful)
    assert len(seen) > 3
    assert min(seen[1:]) < seen[0]


def test_a_ruin_may_name_every_slot_many_times(problem):
    def everything(workers, starts, count, rng, problem):
        return np.tile(np.arange(problem.slot_count), (count, 20))

    result = solve(problem, 1500, ruin=everything)
    assert figures(result)["everything"].improved
    assert not result.score.terms["time_conflict"]


@pytest.mark.parametrize("name", ["strings", "slice", "client", "random"])
def test_each_shipped_ruin_improves_on_the_first_plan(problem, name):
    result = solve(problem, ruin=name)
    assert figures(result)[name].new_best
    assert result.score.total < result.trace[0].cost
    assert not result.score.terms["time_conflict"]


def test_the_own_ruin_by_name_gives_the_usual_plan(problem):
    named = solve(problem, ruin="own")
    assert figures(named)["own"].new_best
    assert named.score.workers.tolist() == solve(problem).score.workers.tolist()


@pytest.mark.parametrize(("selection", "least", "most"), [("even", 0.45, 0.55), (None, 0.8, 0.96)])
def test_ruins_share_the_work_by_the_selection_rule(selection, least, most):
    result = solve(spare_workers(), 9000, ruin=[nothing, anywhere], selection=selection)
    idle, busy = result.operators
    assert idle.improved < busy.improved / 5  # every step also retries the empty slots
    assert busy.uses > busy.improved > busy.new_best > 0
    assert least < busy.uses / (idle.uses + busy.uses) < most


def test_the_same_seed_gives_the_same_plan_on_several_cores(problem):
    plugins = {"ruin": ["random", anywhere], "acceptance": "annealing"}
    first, again = (solve(problem, jobs=3, **plugins) for _ in range(2))
    assert first.score.workers.tolist() == again.score.workers.tolist()
    assert [entry.uses for entry in first.operators] == [entry.uses for entry in again.operators]
    steps = {name: entry.uses for name, entry in figures(first).items()}
    assert steps["random"] + steps["anywhere"] == steps["annealing"] > 2000


def costs_along_the_way(acceptance):
    costs = []

    def watchful(workers, starts, count, rng, problem):
        costs.append(problem.evaluate([workers], [starts])[0])
        return anywhere(workers, starts, count, rng, problem)

    solve(spare_workers(), 12_000, ruin=watchful, acceptance=acceptance)
    return np.array(costs)


def constant(threshold, **fields):
    return Acceptance("constant", lambda t, c, count, rng, p: np.full(count, threshold), **fields)


def test_thresholds_decide_which_steps_are_kept():
    assert np.ptp(costs_along_the_way(constant(-1e9))) == 0
    assert np.diff(costs_along_the_way(constant(0))).max() < 1e-6
    assert np.diff(costs_along_the_way(constant(1e9))).max() > 0.5


def test_thresholds_may_count_from_the_best_plan():
    def furthest_above_best(costs):
        return (costs - np.minimum.accumulate(costs)).max()

    assert 0 < furthest_above_best(costs_along_the_way(constant(0.3, from_best=True))) < 0.3
    assert furthest_above_best(costs_along_the_way(constant(0.3))) > 0.3


def test_they_work_with_a_general_term():
    def evenness(day):
        return wsrp.General(lambda workers, _: 500.0 * np.abs((workers == 0).sum(axis=1) - 2))

    visits = [{"start": 480 + 60 * index} for index in range(4)]
    instance = day(visits, [{"hourly_cost": 10}, {"hourly_cost": 40}])
    problem = wsrp.Problem(instance, terms=[evenness])
    result = solve(problem, 900, ruin="random", acceptance="record")
    assert sorted(result.score.workers) == [0, 0, 1, 1]


@pytest.mark.parametrize(
    ("kind", "make", "says"),
    [
        ("ruin", lambda count: np.zeros(count, int), "not one with a row of slots for each of"),
        ("ruin", lambda count: np.zeros((count - 1, 2), int), "an array of shape"),
        ("ruin", lambda count: np.zeros((count, 2)), "float64, not of slot numbers"),
        ("ruin", lambda count: np.zeros((count, 16), bool), "bool, not of slot numbers"),
        ("ruin", lambda count: np.full((count, 2), 16), r"unknown slot 16 \(slots are 0 to 15\)"),
        ("ruin", lambda count: np.full((count, 2), 2**32), "unknown slot 4294967296"),
        ("ruin", lambda count: np.full((count, 2), -3), "unknown slot -3"),
        ("ruin", lambda count: None, r"shape \(\)"),
        ("ruin", lambda count: 1 // 0, "raised ZeroDivisionError"),
        ("acceptance", lambda count: 1.0, r"shape \(\)"),
        ("acceptance", lambda count: np.ones(count, bool), "bool, not of numbers"),
        ("acceptance", lambda count: np.full(count, np.nan), "not finite"),
    ],
)
def test_a_faulty_plugin_is_named_and_the_plan_is_kept(kind, make, says):
    def faulty(first, second, count, rng, problem):
        return make(count)

    with pytest.raises(wsrp.PluginError, match=f"The {kind} 'faulty' .*{says}") as caught:
        solve(spare_workers(), jobs=2, **{kind: faulty})
    assert caught.value.result.score.workers.min() >= 0


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--engine genga --ruin random", "genga has no use for a ruin"),
        ("--engine exact --acceptance record", "choose an engine such as lns"),
        ("--ruin random --selection even", "needs several"),
        ("--ruin randon", "Did you mean 'random'?"),
    ],
)
def test_an_option_that_would_be_unused_is_refused(options, says):
    result = cli("solve", "--sample", *options.split())
    assert result.returncode == 2
    assert says in result.stderr


def test_the_plan_records_them_and_the_summary_counts_them(tmp_path):
    options = "--ruin random --ruin own --acceptance record --set random.size=5 --jobs 1"
    file = tmp_path / "plan.json"
    shown = cli("solve", "--sample", *options.split(), "--max-evaluations", 2000, "-o", file).stdout
    run = json.loads(file.read_text())["run"]
    assert (run["engine"], run["ruin"], run["acceptance"]) == ("lns", ["random", "own"], "record")
    assert (run["selection"], run["parameters"]["random.size"]) == ("adaptive", 5)
    assert {"random", "own", "record"} <= {line.split(" ")[0] for line in shown.splitlines()}


def test_they_are_listed():
    for listing in ("list-operators", "list-plugins"):
        rows = {(row["name"], row["kind"]) for row in json.loads(cli(listing, "--json").stdout)}
        assert {("random", "ruin"), ("record", "acceptance"), ("rank", "parents")} <= rows
