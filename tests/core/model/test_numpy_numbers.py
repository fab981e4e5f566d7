"""Any number may be a NumPy one, and gives what Python's own would."""

import json

import numpy as np
import pytest

import wsrp

pytestmark = pytest.mark.filterwarnings("error")

KINDS = [
    (np.uint8, np.float16),
    (np.int64, np.float32),
    (np.uint64, np.longdouble),
    (np.array, np.array),
]


def day(whole, real):
    """Its numbers fit a byte, but their sums do not."""
    visit = {"location": "x", "duration": whole(100), "workers_needed": whole(1)}
    return {
        "format": "wsrp-instance",
        "version": whole(1),
        "weights": {"preference": real(2.5)},
        "rules": {"long_gap": whole(60)},
        "extra": {"score": real(0.5), "counts": [whole(1)]},
        "locations": [{"id": "x", "lat": real(1.5), "lon": whole(2)}],
        "travel": {"minutes": [[whole(0)]]},
        "workers": [{"id": name, "available": [[whole(0), real(900)]]} for name in "abc"],
        "visits": [
            {"id": "u", "start": whole(200), "preferred_workers": {"a": real(0.5)}, **visit},
            {"id": "v", "start": real(240.5), "priority": whole(2), **visit},
        ],
    }


def files_written(folder, whole, real):
    instance = wsrp.Instance.from_data(day(whole, real))
    stop = wsrp.Stop(visit="u", start=whole(200))
    route = wsrp.Route(worker="a", visits=(stop,), day=whole(0))
    plan = wsrp.Plan(routes=(route,), cost=wsrp.Cost(total=real(1)), run={"seed": whole(3)})
    replan = wsrp.Replan(
        previous=plan,
        now=whole(230),
        missed={"u": whole(220)},
        absent=["a"],
        absent_days={"b": [whole(0)]},
        last_ends={"c": real(-120)},
    )
    term = wsrp.Term(
        "flat",
        lambda day, rate: wsrp.Assignment(real(rate)),
        group="own",
        weight=real(2),
        parameters=(wsrp.Parameter("rate", real(0.5), minimum=whole(0)),),
    )
    problem = wsrp.Problem(
        instance,
        terms=[term],
        weights={"change": whole(200)},
        parameters={"flat.rate": real(1.5)},
        replan=replan,
    )
    result = wsrp.solve(
        problem,
        engine="genga",
        parameters={"population": whole(20), "mutation_rate": real(0.5)},
        max_evaluations=whole(250),
        seed=whole(7),
        target_cost=real(0.5),
        stall=real(1000),
        initial=plan,
    )
    wsrp.write_instance(instance, folder / "day.json")
    wsrp.write_plan(result, folder / "new.json")
    wsrp.write_plan(wsrp.score(instance, plan), folder / "old.json")
    files = [json.loads((folder / f"{name}.json").read_text()) for name in ("day", "new", "old")]
    del files[1]["run"]["seconds"], files[1]["run"]["seconds_to_best"]
    return files, json.dumps(plan.to_data()["routes"]), wsrp.clock(whole(250))


@pytest.mark.parametrize(("whole", "real"), KINDS)
def test_numbers_from_a_day_to_its_files(tmp_path, whole, real):
    assert files_written(tmp_path, whole, real) == files_written(tmp_path, int, float)


def test_arrays_stand_for_lists_and_numpy_truth_for_pythons():
    def data(listed, truth):
        data = day(int, float)
        data["workers"][0]["available"] = listed([[0, 900]])
        data["travel"]["minutes"] = [listed([0])]
        data["extra"] = {"row": listed([1, 2]), "known": truth}
        data["visits"][1]["after"] = {"visit": "u", "other_worker": truth}
        return json.dumps(wsrp.Instance.from_data(data).to_data())

    assert data(np.array, np.True_) == data(list, True)
    assert wsrp.Replan(absent=np.array(["a", "b"])).absent == ("a", "b")
