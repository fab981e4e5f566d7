"""Every reason is checked by scoring the plans that it speaks of, minute by minute."""

import functools
import itertools
from collections import Counter

import attrs
import numpy as np
import pytest

import wsrp
from support import all_plans, day, random_day

ONLY_CONFLICTS = dict.fromkeys(["cost", "preference", "lateness", "availability", "unassigned"], 0)
MINUTES = np.arange(470, 1200, 0.5)
CASES = [(seed, windows) for seed in range(14) for windows in (False, True)]


@attrs.frozen
class Case:
    """A plan without conflicts, and a copy of its problem in which only conflicts cost."""

    score: wsrp.Score
    strict: wsrp.Problem

    def trials(self, visit, worker, without=()):
        """Every start and slot for the worker on the visit, with some visits dropped."""
        problem, slots = self.strict, self.strict.slots_of[visit]
        workers = self.score.workers.copy()
        for other in without:
            workers[problem.slots_of[other]] = -1
        held = len(slots) > 1 and (workers[slots] >= 0).any()
        free = problem.flexible[slots[0]] and not held
        times = (
            MINUTES[problem.start[slots[0]] <= MINUTES] if free else [self.score.starts[slots[0]]]
        )
        seats = [slot for slot in slots if workers[slot] < 0][:1] or slots
        choices = list(itertools.product(seats, times))
        plans, starts = (np.tile(row, (len(choices), 1)) for row in (workers, self.score.starts))
        for row, (slot, time) in enumerate(choices):
            plans[row, slot], starts[row, slots] = problem.worker_index[worker], time
        return plans, starts, np.array([time for _, time in choices])

    def sound_starts(self, visit, worker, without=()):
        """The starts at which the worker and the links are free of conflict."""
        plans, starts, times = self.trials(visit, worker, without)
        return times[self.sound(visit, worker, plans, starts)]

    def sound(self, visit, worker, plans, starts):
        """Taking a visit from one route can break that route, which is no fault of the other's."""
        emptied = np.where(np.isin(range(plans.shape[1]), self.strict.slots_of[visit]), -1, plans)
        mine = self.strict.worker_index[worker]
        others = np.where(
            plans == mine, -1, np.where(len(self.strict.slots_of[visit]) > 1, plans, emptied)
        )
        return self.strict.evaluate(plans, starts) <= self.strict.evaluate(others, starts)

    def due(self, visit):
        """The last start that counts as on time: no later than its window, link or plan has it."""
        problem, slot = self.strict, self.strict.slots_of[visit][0]
        wanted = problem.slots[slot]
        due = [wanted.start, wanted.latest_start or 0]
        planned = {s.visit: s.start for route in self.score.plan.routes for s in route.visits}
        if wanted.after and wanted.after.visit in planned:
            due.append(planned[wanted.after.visit] + wanted.after.min_gap)
        for other in problem.instance.visits:
            link = other.after
            if link and link.visit == visit and link.max_gap is not None and other.id in planned:
                due.append(planned[other.id] - link.max_gap)
        return max(*due, planned.get(visit, 0))


@functools.cache
def case(seed, windows, visits=7):
    instance = random_day(seed, visits, 3, windows=windows)
    early = attrs.evolve(instance.workers[0], home="a", earliest_departure=520, max_minutes=40)
    if seed % 3 == 0:
        instance = attrs.evolve(instance, workers=(early, *instance.workers[1:]))
    problem, strict = wsrp.Problem(instance), wsrp.Problem(instance, weights=ONLY_CONFLICTS)
    rng, workers = np.random.default_rng(seed), np.full(problem.slot_count, -1)
    for slot in rng.permutation(problem.slot_count).tolist() * 2:
        trial = workers.copy()
        trial[slot] = rng.integers(3)
        if strict.evaluate([trial])[0] == 0:
            workers = trial
    return Case(wsrp.Score(problem, workers, strict.decode([workers])[0]), strict)


def findings(*which):
    found = case(*which)
    for visit in found.strict.slots_of:
        for worker, obstacles in wsrp.explain(found.score, visit).obstacles.items():
            yield found, visit, worker, obstacles


def test_the_cases_hold_every_kind_of_obstacle():
    kinds = Counter(o.kind for c in CASES for *_, obstacles in findings(*c) for o in obstacles)
    assert kinds.keys() == {"skill", "excluded", "length", "reach", "visits", "hours", "link"}


@pytest.mark.parametrize(("seed", "windows"), CASES)
def test_a_worker_has_no_obstacle_exactly_when_they_could_make_it_on_time(seed, windows):
    for found, visit, worker, obstacles in findings(seed, windows):
        on_time = (found.sound_starts(visit, worker) <= found.due(visit)).any()
        assert on_time == (not obstacles), (visit, worker, obstacles)


@pytest.mark.parametrize(("seed", "windows"), CASES)
def test_the_visits_named_are_the_fewest_that_would_have_to_go(seed, windows):
    for found, visit, worker, obstacles in findings(seed, windows):
        if [o.kind for o in obstacles] != ["visits"] or linked(found, visit):
            continue
        named = obstacles[0].visits
        route = [s.visit for r in found.score.plan.routes if r.worker == worker for s in r.visits]
        assert set(named) <= set(route)
        fewer = itertools.combinations(route, len(named) - 1 if named else len(route))
        for dropped in [named, *fewer]:
            fits = (found.sound_starts(visit, worker, dropped) <= found.due(visit)).any()
            assert fits == (bool(named) and dropped == named), (visit, worker, dropped)


def linked(found, visit):
    """Dropping a linked visit would free the link as well as the time."""
    links = [(v.id, v.after.visit) for v in found.strict.instance.visits if v.after]
    return any(visit in pair for pair in links)


@pytest.mark.parametrize(("seed", "windows"), CASES)
def test_hours_and_links_are_named_exactly_when_every_start_breaches_them(seed, windows):
    for found, visit, worker, obstacles in findings(seed, windows):
        if any(obstacle.lasting for obstacle in obstacles):
            continue
        plans, starts, _ = found.trials(visit, worker)
        hours = wsrp.Score(found.strict, plans[0], starts[0]).terms["excess_hours"] > 0
        assert hours == any(obstacle.kind == "hours" for obstacle in obstacles)
        weights = ONLY_CONFLICTS | {"broken_link": 0}
        unlinked = wsrp.Problem(found.strict.instance, weights=weights)
        broken = (found.strict.evaluate(plans, starts) > unlinked.evaluate(plans, starts)).all()
        assert broken == any(obstacle.kind == "link" for obstacle in obstacles), (visit, worker)


@pytest.mark.parametrize("seed", range(0, 24, 3))
def test_a_lasting_obstacle_holds_on_every_plan(seed):
    found = case(seed, False, 5)
    plans = all_plans(found.strict)
    sound = plans[found.strict.evaluate(plans) == 0]
    for _, visit, worker, obstacles in findings(seed, False, 5):
        ever = (sound[:, found.strict.slots_of[visit]] == found.strict.worker_index[worker]).any()
        assert ever != any(obstacle.lasting for obstacle in obstacles), (visit, worker)


@pytest.mark.parametrize(("seed", "windows"), CASES)
def test_each_alternative_is_that_workers_cheapest_and_its_terms_add_up(seed, windows):
    found = case(seed, windows)
    for visit in found.strict.slots_of:
        explanation, cheapest = wsrp.explain(found.score, visit), {}
        for worker in explanation.obstacles:
            plans, starts, _ = found.trials(visit, worker)
            if (sound := found.sound(visit, worker, plans, starts)).any():
                costs = found.score.problem.evaluate(plans[sound], starts[sound])
                cheapest[worker] = costs.min() - found.score.total
        totals = {other.worker: other.total for other in explanation.alternatives}
        assert totals == pytest.approx(cheapest, abs=1e-5)
        assert list(totals.values()) == sorted(totals.values())
        for other in explanation.alternatives:
            assert sum(other.terms.values()) == pytest.approx(other.total, abs=1e-4)


def test_a_visit_that_only_a_detour_reaches_is_not_called_out_of_reach():
    minutes = [[0, 5, 90], [5, 0, 5], [90, 5, 0]]
    visits = [{"start": 485, "location": "b", "duration": 10}, {"start": 510, "location": "c"}]
    worker = {"home": "a", "earliest_departure": 480}
    instance = day(visits, [worker], dict.fromkeys("abc", 0), travel={"minutes": minutes})
    [obstacle] = wsrp.explain(wsrp.score(instance, wsrp.Plan(routes=())), "v1").obstacles["w0"]
    assert (obstacle.lasting, obstacle.message) == (False, "could not be there before 09:30")
