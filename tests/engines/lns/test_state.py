"""After each kind of move, on each kind of day, the state of a walk is sound."""

import functools
import operator

import attrs
import numpy as np
import pytest

import wsrp
from support import random_day, with_rules
from support.search_state import check_fixed_walk, check_route_walk
from wsrp._jit import compiler
from wsrp._jit.lazy import Kernel
from wsrp_lns._fixed import routes as fixed_routes
from wsrp_lns._fixed import ruin as fixed_ruin
from wsrp_lns._fixed import walk as fixed_walk
from wsrp_lns._fixed.graph import build_graph
from wsrp_lns._routes import change, edits, handover, ruin, timing
from wsrp_lns._routes.calibration import calibrated_tuning
from wsrp_lns._routes.model import RouteModel
from wsrp_lns._routes.walk import RouteWalk
from wsrp_lns._settings import Settings
from wsrp_lns._stage import Stage
from wsrp_lns._walk import SlotPlan


def with_capacities(instance):
    visits = [attrs.evolve(v, quantity=1 + i % 4) for i, v in enumerate(instance.visits)]
    workers = [attrs.evolve(worker, capacity=8) for worker in instance.workers]
    return attrs.evolve(instance, visits=tuple(visits), workers=tuple(workers))


def with_matched_windows(instance):
    """Each visit has a second window, and every other one is linked to the one before it."""
    visits = []
    for index, visit in enumerate(instance.visits):
        link = wsrp.Link(visit=f"v{index - 1}", any_order=True, same_window=True, other_worker=True)
        windows = {"latest_start": visit.start + 30, "later_windows": ((900, 1000),)}
        visits.append(attrs.evolve(visit, after=link if index % 2 else None, **windows))
    return attrs.evolve(instance, visits=tuple(visits))


def under_way(instance):
    previous = wsrp.solve(instance, max_evaluations=50, seed=1, parameters={"jobs": 1}).plan
    return wsrp.Problem(instance, replan=wsrp.Replan(previous=previous, now=540))


WINDOWS = random_day(5, 18, 5, windows=True)
DAYS = {
    "rules": lambda: wsrp.Problem(with_rules(random_day(1, 18, 5), 1)),
    "windows": lambda: wsrp.Problem(WINDOWS),
    "capacities": lambda: wsrp.Problem(with_capacities(WINDOWS)),
    "under way": lambda: under_way(WINDOWS),
    "rules and windows": lambda: wsrp.Problem(with_rules(WINDOWS, 2, modes=True)),
    "shifts": lambda: wsrp.Problem(with_rules(random_day(6, 9, 3, windows=True), 3, shifts=True)),
    "matched windows": lambda: wsrp.Problem(with_matched_windows(WINDOWS)),
    "week": lambda: wsrp.Problem(with_rules(random_day(4, 24, 4), 4, days=3)),
    "week with windows": lambda: wsrp.Problem(with_rules(WINDOWS, 5, days=3)),
}

NO_MOVES = dict.fromkeys(
    [f"{move}_chance" for move in ("swap_tails", "open_route", "trade", "take_over", "squeeze")],
    0.0,
) | {"nudge_chance": 0.0, "make_way_chance": 0.0}

# For each move: its kernel, where that is called, and the tuning that makes it the usual one.
ROUTE_MOVES = {
    "take_strings": (change, {"split_chance": 0.5, "neighbours": 8}),
    "swap_parts": (ruin, {"swap_tails_chance": 1.0}),
    "open_route": (change, {"open_route_chance": 1.0}),
    "trade": (change, {"trade_chance": 1.0}),
    "take_over": (change, {"take_over_chance": 1.0, "make_way_chance": 1.0}),
    "squeeze_in": (change, {"squeeze_chance": 1.0}),
    "nudge": (change, {"nudge_chance": 1.0, "shake_chance": 0.1}),
}
FIXED_MOVES = {
    "_remove_strings": {"best_route_chance": 0.0, "swap_chance": 0.0},
    "_give_part_of_best_route": {"best_route_chance": 1.0, "swap_chance": 0.0},
    "swap_tails": {"best_route_chance": 0.0, "swap_chance": 1.0},
}


@pytest.fixture
def in_python(monkeypatch):
    """Every kernel runs as the Python that it is, so NumPy checks the bounds of each index."""
    monkeypatch.setattr(Kernel, "__call__", property(operator.attrgetter("function")))
    monkeypatch.setattr(compiler, "is_plain", True)
    with np.errstate(all="ignore"):
        yield


def counted(monkeypatch, module, name):
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: (calls.append(1), function(*given))[1])
    return calls


@functools.cache
def problem_of(day):
    return DAYS[day]()


def take_checked_steps(walk, check, steps):
    """Some steps that the search would refuse are kept too, so that it meets more states."""
    before, plans = check(), set()
    for step in range(steps):
        margin = walk.propose(0.5)
        keep = margin > 0 if step % 3 else margin > -1e4 and step % 2 == 0
        walk.conclude(keep)
        after = check()
        assert keep or after == before, "a step that was taken back"
        plans.add(str(before := after))
    return len(plans)


def walk_routes(day, changes, steps):
    problem = problem_of(day)
    model = RouteModel(problem, np.random.default_rng(1))
    first = model.completed(SlotPlan(np.array(problem.commitments.workers), problem.start))
    tuning = calibrated_tuning(model, Settings())._replace(**changes)
    model.find_neighbours(tuning.time_weight)
    walk = RouteWalk(model, tuning, None)
    walk.move_to(first)
    return walk, take_checked_steps(walk, lambda: check_route_walk(walk), steps)


def walk_fixed(monkeypatch, changes, steps):
    monkeypatch.setattr(fixed_walk, "USUAL", fixed_walk.USUAL._replace(**changes))
    problem = wsrp.Problem(random_day(2, 24, 7))
    walks = []

    def set_up(search):
        empty = SlotPlan(np.full(problem.slot_count, -1, np.int32), problem.start)
        graph = build_graph(problem)
        walks.extend(fixed_walk.fixed_walks(Stage(search), graph, empty, 1, Settings()))

    wsrp.solve(problem, engine=wsrp.Engine("set-up", set_up), max_evaluations=10**6, seed=1)
    [walk] = walks
    [cost] = problem.evaluate([walk.current().workers])
    return take_checked_steps(walk, lambda: check_fixed_walk(walk, problem, cost), steps)


@pytest.mark.parametrize("day", DAYS)
@pytest.mark.parametrize("move", ROUTE_MOVES)
def test_a_move_on_routes_keeps_within_bounds_and_sound(in_python, monkeypatch, day, move):
    module, changes = ROUTE_MOVES[move]
    calls = counted(monkeypatch, module, move)
    walk, _ = walk_routes(day, NO_MOVES | changes, 8)
    assert calls or (move == "nudge" and not walk.state.sliding)


@pytest.mark.parametrize("day", DAYS)
def test_the_compiled_moves_on_routes_stay_sound(day):
    plans = 0
    for _, changes in ROUTE_MOVES.values():
        plans += walk_routes(day, changes, 100)[1]
    assert plans > 2 * len(ROUTE_MOVES)


@pytest.mark.parametrize("move", FIXED_MOVES)
def test_a_fixed_move_keeps_within_bounds_and_sound(in_python, monkeypatch, move):
    calls = counted(monkeypatch, fixed_ruin, move)
    walk_fixed(monkeypatch, FIXED_MOVES[move], 60)
    assert calls


@pytest.mark.parametrize("move", FIXED_MOVES)
def test_the_compiled_fixed_moves_stay_sound(monkeypatch, move):
    assert walk_fixed(monkeypatch, FIXED_MOVES[move], 1000) > 1


@pytest.mark.parametrize(
    ("module", "kernel", "faulty", "day", "complaint"),
    [
        (edits, "_drop_charges", lambda *_: None, "windows", "the cost"),
        (edits, "_list_as_changed", lambda *_: None, "rules", "a day's cost|measures"),
        (edits, "_add_quantities", lambda *_: None, "capacities", "a sum of quantities"),
        (timing, "_delay", lambda *_: True, "windows", "a start that|a sync"),
        (
            handover,
            "put",
            lambda *given: edits.link(*given[:4]) or True,
            "windows",
            "a start that|a sync",
        ),
    ],
)
def test_the_checker_finds_a_seeded_fault(
    in_python, monkeypatch, module, kernel, faulty, day, complaint
):
    monkeypatch.setattr(module, kernel, faulty)
    with pytest.raises(AssertionError, match=complaint):
        walk_routes(day, {"trade_chance": 0.4, "squeeze_chance": 0.3}, 150)


def test_the_checker_finds_a_seeded_fault_in_a_fixed_move(in_python, monkeypatch):
    monkeypatch.setattr(fixed_routes, "_save_route", lambda *_: None)
    with pytest.raises(AssertionError, match=r"the cost|taken back|a slot's worker"):
        walk_fixed(monkeypatch, {}, 60)
