"""The ruins and the rules of acceptance that come with wsrp."""

import numpy as np
import pytest

import wsrp
from support import day


def draw(kind, name, *given, **parameters):
    offer = wsrp.registry().get(kind, name)
    defaults = {parameter.name: parameter.default for parameter in offer.parameters}
    *first, problem = given
    return offer.function(*first, np.random.default_rng(1), problem, **defaults | parameters)


def ruins(name, problem, workers, starts=None, **parameters):
    """The different sets of slots that 3,000 steps take out."""
    plan = np.array(workers, np.int32), problem.start if starts is None else np.array(starts, float)
    rows = draw(wsrp.Ruin, name, *plan, 3000, problem, **parameters)
    return {tuple(sorted(set(row) - {wsrp.Ruin.NOTHING})) for row in rows.tolist()}


def hourly(*visits, places=None):
    listed = [{"start": 480 + 60 * index, **visit} for index, visit in enumerate(visits)]
    return wsrp.Problem(day(listed, [{}, {}, {}], places))


def test_random_takes_any_slots_up_to_its_size():
    found = ruins("random", hourly({}, {}, {}), [0, 0, 0], size=2)
    assert found == {(0,), (1,), (2,), (0, 1), (0, 2), (1, 2)}


def test_client_takes_one_clients_slots_on_every_day():
    ann, bob = {"client": "ann"}, {"client": "bob"}
    problem = hourly(ann, bob | {"workers_needed": 2}, {}, ann | {"day": 1}, ann | {"day": 2})
    assert ruins("client", problem, [0] * 6) == {(0, 4, 5), (1, 2), (3,)}
    assert ruins("client", problem, [0] * 6, size=2) == {(0, 4), (4, 5), (1, 2), (3,)}


def test_slice_goes_by_the_plans_starts_and_by_day():
    window = {"latest_start": 900}
    problem = hourly(window, window, window, {"day": 1, "start": 60})
    found = ruins("slice", problem, [0, 1, 2, 0], [800, 540, 600, 60], size=2)
    assert {slots for slots in found if len(slots) == 2} == {(1, 2), (0, 2), (0, 3)}


def test_a_string_is_stops_that_follow_each_other_in_one_route():
    problem = hourly({}, {}, {}, {}, {}, {}, {}, {"day": 1})
    found = ruins("strings", problem, [0, 1, 0, -1, 0, 1, -1, 0], routes=1, length=3)
    assert {slots for slots in found if len(slots) > 1} == {(0, 2), (2, 4), (0, 2, 4), (1, 5)}
    assert {(3,), (6,), (7,)} <= found


def test_strings_come_from_routes_that_are_near_each_other():
    visits = [{"start": 480, "location": place} for place in ["east", "west"] * 300]
    problem = wsrp.Problem(day(visits, [{}], {"east": 0, "west": 90}))
    found = ruins("strings", problem, [-1] * 600)
    assert max(map(len, found)) == 4
    assert all(len({slot % 2 for slot in slots}) == 1 for slots in found)


def test_annealing_keeps_a_rise_with_the_chance_of_its_formula():
    thresholds = draw(wsrp.Acceptance, "annealing", 5.0, 0.3, 20_000, hourly({}), heat=2.0)
    for rise in (2, 10, 30):
        assert (rise < thresholds).mean() == pytest.approx(np.exp(-rise / 10), abs=0.01)


def test_record_allows_a_margin_for_each_slot_above_the_best_plan():
    thresholds = draw(wsrp.Acceptance, "record", 5.0, 0.3, 2, hourly({}, {}, {}), margin=0.2)
    assert thresholds.tolist() == [3, 3]
    assert wsrp.registry().get(wsrp.Acceptance, "record").from_best
