import wsrp
from support import day
from support.genes import are_even, changed


def repaired(genes, visits, workers=4, places=None):
    return changed(wsrp.Repair, "tcr", genes, wsrp.Problem(day(visits, [{}] * workers, places)))


def test_the_later_visit_gets_any_other_worker():
    results = repaired([1, 1], [{"start": 500}, {"start": 520}])
    assert results.keys() == {(1, 0), (1, 2), (1, 3)}
    assert are_even(results)


def test_it_gets_another_preferred_worker_if_it_prefers_any():
    later = {"start": 520, "preferred_workers": {"w1": 1, "w2": 0.3, "w3": 1}}
    assert repaired([1, 1], [{"start": 500}, later]).keys() == {(1, 2), (1, 3)}


def test_it_keeps_the_only_worker_whom_it_prefers():
    later = {"start": 520, "preferred_workers": {"w1": 1}}
    assert list(repaired([1, 1], [{"start": 500}, later])) == [(1, 1)]


def test_travel_time_counts():
    places = {"here": 0, "there": 10}
    just_in_time = [{"start": 500}, {"start": 540, "location": "there"}]
    too_soon = [{"start": 500}, {"start": 539, "location": "there"}]
    assert list(repaired([0, 0], just_in_time, 2, places)) == [(0, 0)]
    assert list(repaired([0, 0], too_soon, 2, places)) == [(0, 1)]


def test_pairs_that_are_not_neighbours_count():
    visits = [{"start": 500, "duration": 200}, {"start": 520}, {"start": 600}]
    assert list(repaired([0, 0, 0], visits, 2)) == [(0, 1, 1)]


def test_a_double_up_gets_two_workers():
    assert list(repaired([0, 0], [{"start": 500, "workers_needed": 2}], 2)) == [(0, 1)]


def test_one_worker_stays():
    assert list(repaired([0, 0], [{"start": 500}, {"start": 500}], 1)) == [(0, 0)]
