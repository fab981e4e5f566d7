import json
import sys

import numpy as np
import pytest

import wsrp
from support import cli
from support.plugins import offering

FAULTS = {
    "raised ZeroDivisionError": lambda batch: 1 / 0,
    "raised SystemExit": lambda batch: sys.exit(0),
    "raised ValueError: .*read-only": lambda batch: batch.fill(0),
    r"returned an array of shape \(\d+, 50\)": lambda batch: batch[:, 1:].copy(),
    r"returned an array of shape \(\d+, 51\)": lambda batch: batch[1:].copy(),
    r"returned an array of shape \(\)": lambda batch: None,
    "returned an array of float64": lambda batch: batch / 1,
    "returned the unknown worker 16": lambda batch: np.full_like(batch, 16),
    "returned the unknown worker -1": lambda batch: np.full_like(batch, -1),
    "returned the unknown worker 4294967296": lambda batch: np.full(batch.shape, 2**32),
    "returned .*inhomogeneous": lambda batch: [[0], [0, 1]],
}


def failing_late(kind, fault):
    calls = []

    def operator(*arguments):
        batches = arguments[:-2]
        calls.append(None)
        last = fault(batches[-1]) if len(calls) > 3 else batches[-1]
        return (batches[0], last) if kind == "crossover" else last

    return operator


@pytest.mark.parametrize("kind", ["crossover", "mutation", "repair"])
@pytest.mark.parametrize("complaint", FAULTS)
def test_a_faulty_operator_is_named_and_the_best_plan_kept(kind, complaint):
    operator = {kind: failing_late(kind, FAULTS[complaint])}
    with pytest.raises(wsrp.PluginError, match=f"The {kind} 'operator' .* {complaint}") as caught:
        wsrp.solve(wsrp.sample_instance(), engine="genga", max_evaluations=5000, seed=1, **operator)
    result = caught.value.result
    assert (result.status, result.plan.unassigned) == ("failed", ())
    assert result.score.total == pytest.approx(result.trace[-1].cost)


def test_a_crossover_must_return_two_batches():
    with pytest.raises(wsrp.PluginError, match="must return two batches"):
        wsrp.solve(wsrp.sample_instance(), crossover=lambda first, *_: first, max_evaluations=500)


@pytest.mark.parametrize(
    "convert", [np.asfortranarray, np.ndarray.tolist, lambda batch: batch.astype(np.uint8)]
)
def test_any_layout_of_whole_numbers_is_taken_as_it_is(convert):
    def routes(convert):
        def mutation(population, rng, problem):
            return convert(population[:, ::-1])

        return wsrp.solve(
            wsrp.sample_instance(), mutation=mutation, max_evaluations=500, seed=1
        ).plan.routes

    assert routes(convert) == routes(np.ascontiguousarray)


def test_the_command_still_writes_the_plan(tmp_path):
    broken = wsrp.Mutation("broken", failing_late("mutation", lambda batch: 1 / 0))
    with offering(mutations=[broken]):
        done = cli("solve", "--sample", "--mutation", "broken", "-o", tmp_path / "plan.json")
    plan = json.loads((tmp_path / "plan.json").read_bytes())
    assert done.returncode == 1
    assert "The mutation 'broken' (from this script) raised ZeroDivisionError" in done.stderr
    assert "Traceback" not in done.stderr
    assert (plan["run"]["status"], plan["unassigned"]) == ("failed", [])


def test_a_run_that_ends_before_its_first_plan_spares_an_earlier_one(tmp_path):
    (plan := tmp_path / "plan.json").write_text("yesterday's plan")
    with offering(repairs=[wsrp.Repair("broken", lambda *_: 1 / 0)]):
        done = cli("solve", "--sample", "--engine", "genga", "--repair", "broken", "-o", plan)
    assert (done.returncode, plan.read_text()) == (1, "yesterday's plan")
    assert "is left as it was" in done.stderr


def test_a_faulty_display_does_not_stop_the_search():
    with offering(observers=[wsrp.Observer("broken", lambda: 1 / 0)]):
        done = cli("solve", "--sample", "--engine", "genga", "--max-evaluations", 5000, "--seed", 1)
    assert done.returncode == 0
    assert "The observer 'broken'" in done.stderr


def test_an_engine_that_cannot_honour_a_term_or_a_window_refuses_by_name():
    engine = wsrp.Engine("narrow", lambda search: None, general_terms=False, time_windows=False)
    term = wsrp.Term("fair", lambda day: wsrp.General(lambda workers, starts: workers.max(axis=1)))
    data = wsrp.sample_instance().to_data()
    with pytest.raises(wsrp.InputError, match="narrow cannot honour the general term fair"):
        wsrp.solve(wsrp.Problem(wsrp.Instance.from_data(data), terms=[term]), engine=engine)
    data["visits"][0]["latest_start"] = 1400
    with pytest.raises(wsrp.InputError, match="narrow needs fixed times, but visit 'c1-"):
        wsrp.solve(wsrp.Instance.from_data(data), engine=engine)
