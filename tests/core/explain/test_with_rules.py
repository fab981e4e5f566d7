"""Explanations on tiny days and weeks with rules, against the evaluator at every minute."""

import functools
import re
from collections import Counter

import numpy as np
import pytest

import wsrp
from support import random_day, with_rules

MINUTES = np.arange(440.0, 1300)
KINDS = [{}, {"shifts": True, "modes": True}, {"days": 3}, {"days": 3, "shifts": True}]
CASES = [(seed, kind) for seed in range(6) for kind in range(len(KINDS))]


def added_terms(seed):
    """A stranger's forbidden legs and general cost."""

    def no_such_leg(day):
        barred = np.random.default_rng(seed).random((day.slot_count, day.slot_count)) < 0.2
        leads = [day.slots_of[visit.id].start for visit in day.slots]
        return wsrp.Legs(between=barred[leads][:, leads])

    def squares(day):
        return wsrp.General(lambda plans, starts: ((plans == 0) * starts).sum(axis=1) ** 2 / 1e5)

    return [wsrp.Term("no_such_leg", no_such_leg, group="conflict"), squares] if seed % 2 else []


@functools.cache
def case(seed, kind):
    """A plan without conflicts, and a copy of its problem in which only conflicts cost."""
    instance = with_rules(random_day(seed, 9, 3, windows=seed % 3 > 0), seed, **KINDS[kind])
    problem = wsrp.Problem(instance, terms=added_terms(seed))
    weights = {term.name: (term.group == "conflict" and 1) or 0 for term in problem.terms}
    strict = wsrp.Problem(instance, terms=added_terms(seed), weights=weights)
    rng = np.random.default_rng(seed)
    workers = np.full(problem.slot_count, -1)
    starts = problem.start
    for slot in rng.permutation(problem.slot_count).tolist() * 3:
        trial = workers.copy()
        trial[slot] = rng.integers(3)
        times = problem.decode([trial])[0]
        if strict.evaluate([trial], [times])[0] == 0:
            workers, starts = trial, times
    return wsrp.Score(problem, workers, starts), strict


def tried(score, visit, seats, workers, times):
    plans = np.tile(score.workers, (len(times), 1))
    plans[:, seats] = [score.problem.worker_index[worker] for worker in workers]
    starts = np.tile(score.starts, (len(times), 1))
    starts[:, score.problem.slots_of[visit]] = np.array(times)[:, None]
    return plans, starts


def possible_starts(score, visit):
    slots = score.problem.slots_of[visit]
    is_tied = len(slots) > 1 and (score.workers[slots] >= 0).any()
    if is_tied or not score.problem.flexible[slots[0]]:
        return score.starts[slots[:1]]
    return MINUTES[score.problem.start[slots[0]] <= MINUTES]


def vacancies(seed, kind):
    """Each visit that lacks exactly one worker, its seat, and its explanation."""
    score, strict = case(seed, kind)
    for shortfall in score.plan.unassigned:
        if shortfall.missing == 1:
            seats = [s for s in score.problem.slots_of[shortfall.visit] if score.workers[s] < 0]
            yield score, strict, shortfall.visit, seats, wsrp.explain(score, shortfall.visit)


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_every_alternative_costs_what_it_says_term_by_term(seed, kind):
    score, _ = case(seed, kind)
    problem = score.problem
    for visit, slots in problem.slots_of.items():
        for other in wsrp.explain(score, visit).alternatives:
            holder = problem.worker_index.get(other.replaces, -1)
            seat = slots[score.workers[slots].tolist().index(holder)]
            [plan], [starts] = tried(score, visit, [seat], [other.worker], [other.start])
            changed = wsrp.Score(problem, plan, starts)
            assert other.total == pytest.approx(changed.total - score.total, abs=1e-5)
            for name, cost in changed.weighted.items():
                difference = cost - score.weighted[name]
                assert other.terms.get(name, 0) == pytest.approx(difference, abs=1e-5), name


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_no_worker_and_no_cheaper_minute_is_overlooked(seed, kind):
    for score, strict, visit, seats, explanation in vacancies(seed, kind):
        offered = {other.worker: other for other in explanation.alternatives}
        for worker, obstacles in explanation.obstacles.items():
            plans, starts = tried(score, visit, seats, [worker], possible_starts(score, visit))
            sound = strict.evaluate(plans, starts) == 0
            if sound.any():
                least = score.problem.evaluate(plans[sound], starts[sound]).min() - score.total
                assert offered[worker].total <= least + 1e-5, (visit, worker)
            if worker in offered:
                chosen = tried(score, visit, seats, [worker], [offered[worker].start])
                assert strict.evaluate(*chosen) == 0, (visit, worker)
            in_window = starts[:, seats[0]] <= score.problem.latest_on_time[seats[0], 0]
            if (sound & in_window).any():
                assert not obstacles, (visit, worker)
            assert obstacles or worker in offered, (visit, worker)


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_the_rules_that_are_named_are_those_that_one_start_breaches(seed, kind):
    for score, strict, visit, seats, explanation in vacancies(seed, kind):
        for worker, obstacles in explanation.obstacles.items():
            if not obstacles or {o.kind for o in obstacles} - {"rule", "hours"}:
                continue
            times = possible_starts(score, visit)[:300]
            plans, starts = tried(score, visit, seats, [worker], [*times, *(times + 0.5)])
            costs = strict.evaluate(plans, starts)
            least_first = (row for row in costs.argsort(kind="stable") if costs[row])
            scores = (wsrp.Score(strict, plans[row], starts[row]) for row in least_first)
            breached = ({name for name, cost in each.weighted.items() if cost} for each in scores)
            assert {o.term for o in obstacles} in breached, (visit, worker, obstacles)


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_a_way_round_that_a_reason_offers_is_one(seed, kind):
    score, strict = case(seed, kind)
    for shortfall in score.plan.unassigned:
        visit = shortfall.visit
        seats = [s for s in score.problem.slots_of[visit] if score.workers[s] < 0]
        reason = wsrp.explain(score, visit).reason
        offer = re.search(
            r"\. ([w\d, and]+) could (start it|make it if it started) at (\d+):(\d+)", reason
        )
        if not offer:
            continue
        team = re.findall(r"w\d", offer[1])
        start = 60 * int(offer[3]) + int(offer[4])
        if offer[2] == "start it":  # the clock may have rounded half a minute
            plans, starts = tried(score, visit, seats, team, [start, start - 0.5, start + 0.5])
            figures = [float(f.replace(",", "")) for f in re.findall(r"[\d,]+\.\d\d", reason)]
            change = figures[0] - figures[1] if len(figures) == 2 else -figures[0]
            errors = np.abs(score.problem.evaluate(plans, starts) - score.total - change)
            assert (errors[strict.evaluate(plans, starts) == 0] < 0.02).any(), reason
        else:
            assert conflicts_if_moved(score, visit, team, start, seed) == [], reason


def conflicts_if_moved(score, visit, team, start, seed):
    data = score.problem.instance.to_data()
    [moved] = [each for each in data["visits"] if each["id"] == visit]
    moved |= {"start": start, "latest_start": start, "later_windows": [], "ends_in_window": False}
    routes = {(route.worker, route.day): list(route.visits) for route in score.plan.routes}
    for worker in team:
        stop = wsrp.Stop(visit=visit, start=start)
        routes.setdefault((worker, moved.get("day", 0)), []).append(stop)
    listed = (wsrp.Route(worker=w, day=day, visits=tuple(v)) for (w, day), v in routes.items())
    again = wsrp.score(wsrp.Instance.from_data(data), wsrp.Plan(routes=tuple(listed)))
    return [t.name for t in again.problem.terms if t.group == "conflict" and again.terms[t.name]]


def test_the_cases_hold_the_rules():
    named = Counter(
        obstacle.term or obstacle.kind
        for which in CASES
        for *_, explanation in vacancies(*which)
        for obstacles in explanation.obstacles.values()
        for obstacle in obstacles
    )
    rules = {"missed_break", "excess_work", "excess_duty", "short_rest", "excess_days", "day_off"}
    assert named.keys() >= rules | {"no_such_leg", "not_together"}
