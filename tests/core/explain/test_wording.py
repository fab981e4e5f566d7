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
            "w1 has only 15 min of their hours left. w0 could make it if it started at 07:40.",
        ),
        (
            [AT_EIGHT] * 5,
            [{}] * 4,
            [-1, 0, 1, 2, 3],
            "Nobody who is qualified is free: 4 workers are busy then, or too far away. "
            "w0 could make it if it started at 07:30.",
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


def reason_for(visits, staff, planned, places=None, *, terms=(), **fields):
    """Why v0 lacks a worker, when `planned` gives the workers of other visits."""
    problem = wsrp.Problem(day(visits, staff, places, **fields), terms=terms)
    workers = np.full(problem.slot_count, -1)
    for visit, worker in planned.items():
        workers[problem.slots_of[visit].start] = worker
    return wsrp.explain(wsrp.Score(problem, workers, problem.start), "v0").reason


def test_a_trip_that_is_in_the_way_is_named():
    visits = [{"start": 660, "location": "far"}, {"start": 540}]
    assert reason_for(visits, [{}], {"v1": 0}, {"near": 0, "far": 95}) == (
        "Nobody who is qualified is free: w0 has v1 (09:00-09:30, a 95-minute trip away). "
        "w0 could make it if it started at 11:05."
    )


def test_a_late_start_is_offered_with_what_it_would_cost():
    visits = [AT_EIGHT | {"latest_start": 490}, AT_EIGHT | {"duration": 70}]
    assert reason_for(visits, [{}], {"v1": 0}) == (
        "Nobody who is qualified is free: w0 has v1 (08:00-09:10). w0 could start it at 09:10, "
        "1 h late, but that would cost 12,000.00, mostly for lateness, "
        "against 10,030.00 for going without."
    )
    visits[0] |= {"hard_window": True}
    assert reason_for(visits, [{}], {"v1": 0}).endswith(
        "w0 could make it if it started at 07:30, outside its hard window."
    )


def test_an_optional_visit_that_is_not_worth_its_cost():
    visits = [AT_EIGHT | {"optional": True, "location": "far"}]
    assert reason_for(visits, [{"home": "near"}], {}, {"near": 0, "far": 600}) == (
        "w0 is free to make it. w0 could start it at 08:00, but that would cost 1,200.00, "
        "mostly for distance, against 1,000.00 for leaving out this optional visit."
    )


def test_double_ups_that_are_short_of_workers():
    lift = AT_EIGHT | {"workers_needed": 2}
    weights = {"part_staffed": 20_000}
    assert reason_for([lift, AT_EIGHT], [{}, {}], {"v1": 1}, weights=weights) == (
        "Only w0 is free to make it, and it lacks 2 workers: w1 has v1 (08:00-08:30). "
        "w0 and w1 could make it if it started at 07:30."
    )
    assert reason_for([lift, lift], [{}, {}], {"v0": 0, "v1": 1}, weights=weights).endswith(
        "v1 is short of workers too, and w1 could come here instead, "
        "which would change the cost by -40,000.00."
    )


def test_a_leg_that_a_plugin_forbids_is_an_obstacle():
    term = wsrp.Term("never_two", lambda day: wsrp.Legs(between=1), group="conflict")
    reason = reason_for([AT_EIGHT, {"start": 700}], [{}], {"v1": 0}, terms=[term])
    assert reason == "Nobody who is qualified is free: w0 would break never_two."


@pytest.mark.parametrize(
    ("rules", "other", "words"),
    [
        (
            {"min_rest_minutes": 660},
            {"start": 1290},
            "would have 9 h of rest before Tuesday 07:00, and needs 11 h. "
            "w0 could make it if it started at 09:00.",
        ),
        (
            {"min_rest_minutes": 1440},
            {"start": 420, "day": 2},
            "would have 23 h 30 of rest before Wednesday 07:00, and needs 24 h. "
            "w0 could make it if it started at 06:30.",
        ),
        ({"max_days": 1}, {"start": 0}, "would work 2 days in the week, over the limit of 1."),
        (
            {"max_week_minutes": 45},
            {"start": 0},
            "would work 1 h in the week, over the limit of 45 min.",
        ),
        (
            {"max_duty_minutes": 780},
            {"start": 1200, "day": 1},
            "would be on duty for 13 h 30 on Tuesday, over the limit of 13 h. "
            "w0 could make it if it started at 07:30.",
        ),
        (
            {"max_stretch": 50, "min_break": 20},
            {"start": 450, "day": 1},
            "would go more than 50 min without a break on Tuesday. "
            "w0 could make it if it started at 06:40.",
        ),
    ],
)
def test_working_rules_are_named_with_their_days(rules, other, words):
    reason = reason_for([{"start": 420, "day": 1}, other], [{}], {"v1": 0}, rules=rules)
    assert reason == f"Nobody who is qualified is free: w0 {words}"


def test_a_day_off_and_a_rule_that_lets_nobody_make_a_visit():
    tuesday = {"start": 420, "day": 1, "duration": 700}
    assert reason_for([tuesday], [{"days": [{"day": 0}]}], {}) == (
        "Nobody who is qualified is free: w0 has Tuesday off."
    )
    assert reason_for([tuesday], [{}] * 5, {}, rules={"max_work_minutes": 600}) == (
        "Nobody could ever make it: 5 workers may not work that long (excess_work)."
    )


def test_among_very_many_workers_attention_tries_the_nearest_and_says_so():
    workers = [{"home": "far"}] * 70 + [{"home": "here"}]
    instance = day([{"start": 480}], workers, {"here": 0, "far": 20})
    score = wsrp.score(instance, wsrp.Plan(routes=()))
    [concern] = wsrp.attention(score)
    assert "11 more, who are further away, were not tried." in concern.message
    assert "not tried" not in wsrp.explain(score, "v0").reason
