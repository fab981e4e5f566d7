import wsrp
from support import day
from support.genes import are_even, changed, crossed


def test_cbux_has_the_four_cases_of_algorithm_1():
    visits = [
        {"start": 500, "area": "north"},  # both are available
        {"start": 600, "area": "south"},  # only w1 covers the area
        {"start": 900, "area": "north"},  # only w0 is still on shift
        {"start": 990, "area": "south"},  # neither
    ]
    workers = [{"areas": ["north"]}, {"available": [[480, 720]]}]
    children = crossed("cbux", [0] * 4, [1] * 4, wsrp.Problem(day(visits, workers)))
    assert list(children) == [((0, 1, 0, 1), (1, 1, 0, 0))]


def test_cbux_does_not_count_skills_as_availability():
    problem = wsrp.Problem(day([{"start": 500, "skills": ["peg"]}], [{}, {"skills": ["peg"]}]))
    assert list(crossed("cbux", [0], [1], problem)) == [((0,), (1,))]


def test_cbm_gives_one_random_visit_a_worker_whom_it_prefers():
    visits = [
        {"start": 500, "preferred_workers": {"w1": 1, "w2": 0.1}},
        {"start": 600, "preferred_workers": {"w2": 1, "w3": 0.5}},
    ]
    mutants = changed(wsrp.Mutation, "cbm", [0, 0], wsrp.Problem(day(visits, [{}] * 4)))
    assert mutants.keys() == {(1, 0), (2, 0), (0, 2), (0, 3)}
    assert are_even(mutants)


def test_cbm_leaves_a_preferred_worker_and_a_visit_that_prefers_nobody():
    visits = [{"start": 500, "preferred_workers": {"w0": 0.2, "w1": 1}}, {"start": 600}]
    mutants = changed(wsrp.Mutation, "cbm", [0, 0], wsrp.Problem(day(visits, [{}] * 2)))
    assert list(mutants) == [(0, 0)]
