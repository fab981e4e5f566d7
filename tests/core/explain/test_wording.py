import numpy as np
import pytest

import wsrp
from support import day

PEG = {"skills": ["peg"]}
AT_EIGHT = {"start": 480}


def score_of(visits, staff, workers, *, terms=(), **replan):
    problem = wsrp.Problem(day(visits, staff), terms=terms, replan=wsrp.Replan(**replan))
    return wsrp.Score(problem, np.array(workers), problem.start)


@pytest.mark.parametrize(
    ("visits", "staff", "workers", "reason"),
    [
        ([AT_EIGHT | PEG], [{}] * 5, [-1], "Nobody could ever make it: 5 workers lack peg."),
        (
            [AT_EIGHT | PEG | {"excluded_workers": ["w1"]}],
            [{}, PEG, PEG | {"max_minutes": 20}],
            [-1],
            "Nobody could ever make it: w0 lacks peg; w1 is excluded from it; "
            "w2 may work less than its 30 min in a day.",
        ),
        (
            [AT_EIGHT | PEG | {"workers_needed": 2}],
            [{}, PEG],
            [-1, -1],
            "It lacks 2 workers, and only w1 could ever join it: w0 lacks peg.",
        ),
        (
            [AT_EIGHT | PEG | {"workers_needed": 2}],
            [{}, PEG],
            [1, -1],
            "Nobody else could ever make it: w0 lacks peg.",
        ),
        (
            [AT_EIGHT, {"start": 490}, {"start": 600}],
            [{}, {"max_minutes": 45}],
            [-1, 0, 1],
            "Nobody who is qualified is free: w0 has v1 (08:10-08:40); "
            "w1 has only 15 min of their hours left.",
        ),
        (
            [AT_EIGHT] * 5,
            [{}] * 4,
            [-1, 0, 1, 2, 3],
            "Nobody who is qualified is free: 4 workers are busy then, or too far away.",
        ),
        ([AT_EIGHT], [{}] * 6, [-1], "w0, w1, w2 and 3 more are free to make it."),
        (
            [AT_EIGHT | {"area": "north"}],
            [{"available": [[600, 700]]}, {}, {"areas": ["south"]}],
            [-1],
            "w1 is free to make it; w0 and w2 could, outside their hours or areas.",
        ),
    ],
)
def test_the_short_reason(visits, staff, workers, reason):
    assert wsrp.explain(score_of(visits, staff, workers), "v0").reason == reason


def test_absences_pins_and_the_past_are_reasons():
    previous = score_of([AT_EIGHT, {"start": 600}, {"start": 700}], [{}, {}], [-1, 0, 1]).plan
    visits = [AT_EIGHT, {"start": 600} | PEG, {"start": 700}]
    facts = {"previous": previous, "absent": ["w0"], "pins": ["v2"], "now": 500}
    score = score_of(visits, [PEG, {}], [-1, -1, 1], **facts)
    assert [wsrp.explain(score, visit).reason for visit in ("v0", "v1", "v2")] == [
        "Its start has passed.",
        "Nobody who is qualified is free: w0 is absent.",
        "It is pinned.",
    ]
    assert not any(wsrp.explain(score, visit).alternatives for visit in ("v0", "v1", "v2"))


def test_a_plugins_hard_term_is_named():
    term = wsrp.Term("no_dogs", lambda day: wsrp.Assignment(1), group="conflict")
    reason = wsrp.explain(score_of([AT_EIGHT], [{}], [-1], terms=[term]), "v0").reason
    assert reason == "Nobody could ever make it: w0 is ruled out by no_dogs."
