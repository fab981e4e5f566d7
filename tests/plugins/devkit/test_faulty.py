"""A deliberately faulty plugin for each rule, and for each way of breaking it."""

import itertools
import random
import re
import textwrap
import time

import numpy as np
import pytest

import wsrp
from support import cli
from support.plugins import offering
from wsrp import (
    Acceptance,
    Crossover,
    Engine,
    General,
    Mutation,
    Parents,
    Repair,
    Ruin,
    Selection,
    Term,
)
from wsrp.walking import put_in
from wsrp_devkit import _watchdog, testing
from wsrp_devkit._rules import Rule

FAULTY = []
CALLS = itertools.count()


def faulty(kind, rule, says, **fields):
    def add(function):
        offer = kind("faulty", function, **fields)
        FAULTY.append(pytest.param(offer, rule, says, id=function.__name__))
        return function

    return add


@faulty(Mutation, Rule.RUNS, r"ZeroDivisionError at .*test_faulty\.py:\d+")
def raises(population, rng, problem):
    return population + 1 // 0


@faulty(wsrp.Improver, Rule.NO_WORSE, "Return the best plan")
def gives_all_to_one(problem):
    return lambda workers, starts, steps, rng: (np.zeros_like(workers), starts)


@faulty(wsrp.Improver, Rule.SHAPES, "must return the workers and starts")
def forgets_the_starts(problem):
    return lambda workers, starts, steps, rng: None


@faulty(wsrp.Insertion, Rule.RUNS, "put_in takes one of the problem's slots")
def puts_in_no_slot(walk):
    put_in(walk, -1)


@faulty(Mutation, Rule.RUNS, "SystemExit")
def exits(population, rng, problem):
    raise SystemExit(0)


@faulty(Mutation, Rule.STOPS, r"still running after .* at .*test_faulty\.py")
def sleeps(population, rng, problem):
    time.sleep(1000)


@faulty(Mutation, Rule.STOPS, r"still running after .* at .*test_faulty\.py")
def spins(population, rng, problem):
    while True:
        rng.random()


@faulty(Mutation, Rule.SHAPES, r"shape \(2, 1\), not an array of shape \(2, 2\)")
def drops_a_slot(population, rng, problem):
    return population[:, 1:].copy()


@faulty(Repair, Rule.SHAPES, "float64, not of integers")
def returns_floats(population, rng, problem):
    return population * 1.0


@faulty(Repair, Rule.SHAPES, "returned None")
def returns_nothing(population, rng, problem):
    population.copy()


@faulty(Ruin, Rule.SHAPES, r"not an array of shape \(2, any width\)")
def gives_one_ruin_for_all(workers, starts, count, rng, problem):
    return rng.integers(problem.slot_count, size=count)


@faulty(Ruin, Rule.SHAPES, "rows of different lengths")
def forgets_to_fill_rows_up(workers, starts, count, rng, problem):
    return [[0] * (1 + step) for step in range(count)]


@faulty(Ruin, Rule.SLOTS, r"slot 2\. Slots are 0 to 1")
def runs_off_the_end(workers, starts, count, rng, problem):
    return np.full((count, 1), problem.slot_count)


@faulty(Ruin, Rule.TAKES_OUT, "named no slot")
def takes_nothing_out(workers, starts, count, rng, problem):
    return np.empty((count, 0), int)


@faulty(Ruin, Rule.EDGES, "ValueError")
def needs_a_staffed_slot(workers, starts, count, rng, problem):
    return rng.choice(np.flatnonzero(workers >= 0), (count, 3))


@faulty(Ruin, Rule.UNTOUCHED, "read-only")
def ruins_the_plan_itself(workers, starts, count, rng, problem):
    workers[0] = -1


@faulty(Acceptance, Rule.SHAPES, "bool, not of numbers")
def decides_for_itself(temperature, cooled, count, rng, problem):
    return rng.random(count) > cooled


@faulty(Acceptance, Rule.SHAPES, "inf, which is not finite")
def starts_infinitely_hot(temperature, cooled, count, rng, problem):
    return np.full(count, temperature / cooled if cooled else np.inf)


@faulty(Parents, Rule.ROWS, r"row 2\. Rows are 0 to 1")
def counts_rows_from_one(population, costs, count, rng, problem):
    return np.full(count, len(costs))


@faulty(Parents, Rule.SHAPES, r"not an array of shape \(2,\)")
def returns_the_parents_themselves(population, costs, count, rng, problem):
    return population[rng.integers(len(costs), size=count)]


@faulty(Mutation, Rule.RUNS, "days=7")
def takes_a_week_for_a_day(population, rng, problem):
    assert (np.diff(problem.start) >= 0).all()
    return population.copy()


@faulty(Ruin, Rule.SLOTS, "days=7")
def skips_ahead_by_the_day(workers, starts, count, rng, problem):
    return np.tile(np.arange(problem.slot_count) + problem.day_of, (count, 1))


@faulty(Engine, Rule.HANDS_IN, "rules=True")
def gives_up_on_rules(search):
    if not search.problem.general_terms:
        search.offer(np.zeros(search.problem.slot_count, int))


@faulty(Term, Rule.SHAPES, "days=7")
def mistakes_days_for_weeks(day):
    return wsrp.Load(at=day.by_day("min_minutes", 0), per_minute=1, per="week")


@faulty(Term, Rule.SHAPES, "FIRST_START can only be priced by a Load")
def spreads_a_moment(day):
    return wsrp.Spread(wsrp.Measure.FIRST_START)


@faulty(Term, Rule.SHAPES, "The core refused it")
def labels_visits_and_not_slots(day):
    return wsrp.Tally([visit.location for visit in day.instance.visits])


@faulty(Term, Rule.SHAPES, "The core refused it")
def has_an_infinite_tally(day):
    return wsrp.Tally(day.clients, lambda counts, sizes: np.where(counts > 1, np.inf, 0))


@faulty(Term, Rule.REPEATABLE, "different results")
def has_a_tally_that_drifts(day):
    return wsrp.Tally(day.clients, lambda counts, sizes: counts * next(CALLS))


@faulty(Crossover, Rule.SHAPES, "not two batches")
def has_one_child(first, second, rng, problem):
    return first.copy()


@faulty(Mutation, Rule.WORKERS, r"worker 2\. Workers are 0 to 1")
def is_off_by_one(population, rng, problem):
    return population + 1


@faulty(Mutation, Rule.WORKERS, "worker -")
def overflows_a_byte(population, rng, problem):
    return population.astype(np.int8)


@faulty(Mutation, Rule.UNTOUCHED, "read-only")
def writes_in_place(population, rng, problem):
    population[:, 0] = 0
    return population.copy()


@faulty(Crossover, Rule.UNTOUCHED, "changed `second`")
def forces_a_write(first, second, rng, problem):
    second.flags.writeable = True
    second[:] = (second + 1) % problem.worker_count
    return first.copy(), second.copy()


@faulty(Repair, Rule.UNTOUCHED, "changed `problem.worker_index`")
def changes_the_problem(population, rng, problem):
    problem.worker_index.clear()
    return population.copy()


@faulty(Mutation, Rule.NO_ALIAS, "`population`, or a view")
def returns_a_view(population, rng, problem):
    return population[:, ::-1]


@faulty(Crossover, Rule.NO_ALIAS, "`second`, or a view")
def returns_a_parent(first, second, rng, problem):
    return first.copy(), second


@faulty(Crossover, Rule.NO_ALIAS, "one array")
def returns_one_child_twice(first, second, rng, problem):
    return (first.copy(),) * 2


@faulty(Mutation, Rule.REPEATABLE, "different results")
def has_its_own_generator(population, rng, problem):
    return np.random.default_rng().integers(problem.worker_count, size=population.shape)


@faulty(Mutation, Rule.REPEATABLE, "different results")
def remembers(population, rng, problem):
    return (population + next(CALLS)) % problem.worker_count


@faulty(Mutation, Rule.NO_GLOBALS, "`np.random`")
def seeds_numpy(population, rng, problem):
    np.random.seed(rng.integers(100))
    return np.random.randint(problem.worker_count, size=population.shape)


@faulty(Mutation, Rule.NO_GLOBALS, "`random`")
def draws_from_python(population, rng, problem):
    random.random()
    return population.copy()


@faulty(Mutation, Rule.EDGES, r"(?s)ValueError.*slots=1,")
def needs_two_slots(population, rng, problem):
    rng.choice(problem.slot_count, 2, replace=False)
    return population.copy()


@faulty(Mutation, Rule.EDGES, r"(?s)still running.*workers=1,")
def redraws_for_ever(population, rng, problem):
    while rng.integers(problem.worker_count) == population[0, 0]:
        pass
    return population.copy()


@faulty(Repair, Rule.EDGES, r"shape \(2,\), not an array of shape \(1, 2\)")
def squeezes(population, rng, problem):
    return population.squeeze().copy()


@faulty(Selection, Rule.SHAPES, "none negative")
def gives_a_negative_share(count):
    return lambda outcomes: np.arange(count) - 0.5


@faulty(Selection, Rule.EDGES, r"returned \[0.0, 0.0")
def needs_a_success(count):
    return lambda outcomes: outcomes.improved + outcomes.uses.all() * (outcomes.uses.max() > 5)


@faulty(Term, Rule.SHAPES, "`table` has the shape")
def has_a_table_too_wide(day):
    return wsrp.Assignment(np.zeros((day.slot_count, day.worker_count + 1)))


@faulty(Term, Rule.SHAPES, "one finite cost for each")
def sums_the_batch(day):
    return General(lambda workers, starts: workers.sum())


@faulty(Term, Rule.SHAPES, "at least 0", group="own", weight=-1.0)
def has_a_negative_weight(day):
    return wsrp.Assignment(1)


@faulty(Term, Rule.ALONE, "in the batch, but")
def ranks_the_batch(day):
    return General(lambda workers, starts: np.arange(len(workers)))


@faulty(Term, Rule.UNTOUCHED, "read-only")
def sorts_the_plans(day):
    return General(lambda workers, starts: workers.sort())


@faulty(Term, Rule.REPEATABLE, "different results")
def has_a_random_table(day):
    return wsrp.Assignment(np.random.default_rng().random(day.worker_count))


@faulty(Term, Rule.EDGES, r"(?s)negative.*\[\[-1, -1\]")
def forgets_empty_slots(day):
    return General(lambda workers, starts: [len(np.bincount(plan)) for plan in workers])


def guess(search, rng):
    problem = search.problem
    return rng.integers(problem.worker_count, size=(20, problem.slot_count))


@faulty(Engine, Rule.STOPS, "still running")
def ignores_the_budget(search):
    while True:
        search.evaluate(guess(search, search.rng))


@faulty(Engine, Rule.HANDS_IN, "without a plan")
def keeps_its_plans(search):
    search.problem.evaluate(guess(search, search.rng))


@faulty(Engine, Rule.WORKERS, "unknown worker")
def invents_a_worker(search):
    search.evaluate(guess(search, search.rng) + 1)


@faulty(Engine, Rule.SHAPES, "shape")
def evaluates_a_bare_plan(search):
    search.evaluate(guess(search, search.rng)[0])


@faulty(Engine, Rule.TRUE_BOUND, "but a plan costs")
def boasts(search):
    search.prove(search.offer(guess(search, search.rng)[0]))


@faulty(Engine, Rule.REPEATABLE, "different results")
def ignores_the_seed(search):
    search.evaluate(guess(search, np.random.default_rng()))


@faulty(Engine, Rule.EDGES, "replan=")
def trusts_the_previous_plan(search):
    search.evaluate(guess(search, search.rng)[: 0 if search.best else 1])
    np.bincount(search.best.workers)


def installed(offer):
    return offering(**{offer.kind.removesuffix("s") + "s": [offer]})


@pytest.mark.parametrize(("offer", "rule", "says"), FAULTY)
def test_the_command_names_the_one_broken_rule(offer, rule, says, monkeypatch):
    if "still running" in says:
        monkeypatch.setattr(_watchdog, "LIMIT_SECONDS", 0.3)
    with installed(offer):
        result = cli("check-plugin", "faulty")
    assert re.findall(r"FAILED +(.*)", result.stdout) == [rule.value]
    assert re.search(says, result.stdout)
    assert "Failing input:" in result.stdout
    assert (result.returncode, result.stderr) == (1, "")


def test_every_rule_has_a_faulty_plugin():
    elsewhere = {Rule.LOADS, Rule.OWN_NAME}  # test_check.py
    assert {case.values[1] for case in FAULTY} | elsewhere == set(Rule)


def failing_input(offer):
    with pytest.raises(AssertionError) as caught:
        testing.check_plugin(offer)
    return textwrap.dedent(re.search(r"Failing input:\n((?: {13}.*\n?)+)", str(caught.value))[1])


@pytest.mark.parametrize(
    ("offer", "error"),
    [
        (Mutation("faulty", needs_two_slots), "larger sample"),
        (Term("faulty", forgets_empty_slots), "negative"),
        (Engine("faulty", invents_a_worker), "unknown worker"),
        (Engine("faulty", trusts_the_previous_plan), "negative"),
    ],
)
def test_the_failing_input_is_code_that_fails_again(offer, error):
    code = failing_input(offer)
    assert len(code) < 400
    with installed(offer), pytest.raises(Exception, match=error):
        exec(code, dict(globals()))


def test_a_fault_on_large_days_is_shrunk_to_its_threshold():
    def fails_from_17_slots(population, rng, problem):
        return population[:, :16].copy()

    assert "slots=17, workers=2," in failing_input(Mutation("faulty", fails_from_17_slots))


def test_the_global_generators_are_left_as_they_were():
    before = np.random.get_state()[1].tolist(), random.getstate()
    failing_input(Mutation("faulty", seeds_numpy))
    assert (np.random.get_state()[1].tolist(), random.getstate()) == before
