"""For a visit that lacks workers: the nearest way to staff it, and why that was not chosen."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wsrp._arrays import UNASSIGNED, Flags, Floats, Ints
from wsrp._charges.timing import TimingCharge
from wsrp._defaults import FORBIDDING_GROUPS
from wsrp._explain.breaches import length
from wsrp._explain.starts import edges_of_hours, trial_budget
from wsrp._explain.survey import Survey
from wsrp._explain.trials import NOISE, Trials
from wsrp._score.score import Score
from wsrp._text import clock, listed

NO_DIFFERENCE = 1e-6
STEPS_AWAY = 5 * np.arange(-48, 49)
"""Minutes from its start that are tried for a visit that nobody can make as it stands."""


class Team(NamedTuple):
    """Workers for all the empty seats, and what they would add to the cost of each term."""

    workers: list[int]
    start: float
    terms: dict[str, float]


def way_round(survey: Survey) -> str:
    """A sentence, or nothing if none is known or a free worker is all there is to say."""
    vacancy = survey.vacancy
    if team := _cheapest_team(survey):
        return _cost_of(survey, team)
    if vacancy.is_tied_to_team:
        return _by_joining_halves(survey)
    return _by_another_start(survey)


def by_term(trials: Trials, amounts: Floats) -> dict[str, float]:
    """One column of amounts, weighted and summed by term."""
    costs: dict[str, float] = {}
    for part, cost in zip(trials.parts, (trials.weights * amounts).tolist(), strict=True):
        costs[part.term.name] = costs.get(part.term.name, 0) + cost
    return {name: cost for name, cost in costs.items() if abs(cost) > NO_DIFFERENCE}


def _cheapest_team(survey: Survey) -> Team | None:
    trials = survey.trials
    possible = survey.possible
    if len(survey.vacancy.empty_seats) > 1 and survey.vacancy.can_move:
        # They start together, so everyone is tried at the starts that suit anyone best.
        cheapest_first = np.argsort(trials.weights @ trials.alone[:, possible], kind="stable")
        starts = np.array(list(dict.fromkeys(trials.starts[possible][cheapest_first].tolist())))
        trials = _everyone_at(survey, starts, np.unique(trials.workers[possible]))
        possible = trials.is_allowed
    teams = _teams(trials, possible)
    if not len(teams):
        return None
    amounts = trials.added(teams, survey.vacancy.empty_seats)
    best = np.argmin((trials.weights @ amounts).round(6))
    start = float(trials.starts[teams[best, 0]])
    return Team(sorted(trials.workers[teams[best]]), start, by_term(trials, amounts[:, best]))


def _everyone_at(survey: Survey, starts: Floats, workers: Ints) -> Trials:
    """Trials for those who fit in time, at as many of the first starts as is quick."""
    openings = survey.gaps.openings(0, np.inf)
    fits = (openings.first <= starts[:, None] + survey.vacancy.slack) & (
        starts[:, None] <= openings.last
    )
    fits &= np.isin(openings.workers, workers)
    earlier = np.cumsum(fits.sum(axis=1)) - fits.sum(axis=1)
    rows, columns = np.nonzero(fits[earlier < trial_budget(survey.vacancy)])
    return Trials(survey.vacancy, openings.workers[columns], starts[rows])


def _teams(trials: Trials, among: Flags) -> Ints:
    """For each start that enough workers can make, the trials of the cheapest."""
    size = len(trials.vacancy.empty_seats)
    chosen = np.flatnonzero(among)
    costs = (trials.weights @ trials.alone[:, chosen]).round(6)
    chosen = chosen[np.lexsort((costs, trials.starts[chosen]))]
    _, firsts, counts = np.unique(trials.starts[chosen], return_index=True, return_counts=True)
    return chosen[firsts[counts >= size, None] + np.arange(size)].astype(np.int32)


def _cost_of(survey: Survey, team: Team) -> str:
    vacancy = survey.vacancy
    spent = sum(cost for cost in team.terms.values() if cost > 0)
    saved = -sum(cost for cost in team.terms.values() if cost < 0)
    late = vacancy.minutes_late(team.start)
    who = _names(survey, team.workers)
    if late > vacancy.slack:
        offer = f"{who} could start it at {clock(team.start)}, {length(np.ceil(late))} late"
    elif spent > saved + NO_DIFFERENCE:
        offer = f"{who} could start it at {clock(team.start)}"
    else:
        return ""
    if spent <= saved + NO_DIFFERENCE:
        return f"{offer}, which would lower the cost by {saved - spent:,.2f}."
    dearest = max(team.terms, key=team.terms.__getitem__)
    leaving = "leaving out this optional visit" if vacancy.visit.optional else "going without"
    costs = f"{spent:,.2f}, mostly for {dearest}, against {saved:,.2f} for {leaving}"
    return f"{offer}, but that would cost {costs}."


def _by_another_start(survey: Survey) -> str:
    """The start nearest to its own at which it could be staffed, within everyone's hours."""
    vacancy = survey.vacancy
    may_help = ("visits", "reach", "rule")
    workers = np.array(
        [w for w, found in survey.obstacles.items() if all(o.kind in may_help for o in found)],
        dtype=np.int32,
    )
    if not vacancy.on_time or len(workers) < len(vacancy.empty_seats):
        return ""
    first = vacancy.on_time[0][0]
    last = vacancy.on_time[-1][1]
    openings = survey.gaps.openings(0, np.inf)
    edges = edges_of_hours(vacancy, workers).ravel()
    steps = np.append(first + STEPS_AWAY, last + STEPS_AWAY)
    marks = np.concatenate([openings.first, openings.last, edges, steps]).round(5)
    marks = marks[np.isfinite(marks)]
    starts = np.union1d(np.floor(marks), np.ceil(marks))  # a planner sets whole minutes
    problem = vacancy.score.problem
    now = problem._standing.now_on(vacancy.visit.day)
    starts = starts[~vacancy.is_on_time(starts) & (starts >= max(0, now))]
    starts = starts[np.argsort(_distance(starts, first, last), kind="stable")]
    trials = _everyone_at(survey, starts, workers)
    # Its own window is what would change, so missing that is no objection.
    is_hard = vacancy.visit.hard_window
    objections = [not (is_hard and isinstance(part.shape, TimingCharge)) for part in trials.parts]
    teams = _teams(trials, ~trials.breaches[objections].any(axis=0) & trials.is_available)
    if not len(teams):
        return ""
    team = teams[_distance(trials.starts[teams[:, 0]], first, last).argmin()]
    who = _names(survey, sorted(trials.workers[team].tolist()))
    hard = ", outside its hard window" if is_hard else ""
    return f"{who} could make it if it started at {clock(trials.starts[team[0]])}{hard}."


def _distance(starts: Floats, first: float, last: float) -> Floats:
    return np.maximum(first - starts, starts - last)


def _by_joining_halves(survey: Survey) -> str:
    """Where one worker is lacking, and another is held by a visit that also lacks one."""
    vacancy = survey.vacancy
    score = vacancy.score
    problem = score.problem
    for worker, found in survey.obstacles.items():
        if len(vacancy.empty_seats) > 1 or [(o.kind, len(o.visits)) for o in found] != [
            ("visits", 1)
        ]:
            continue
        [other] = found[0].visits
        slots = problem.slots_of[other]
        seat = slots[score.workers[slots].tolist().index(worker)]
        if UNASSIGNED not in score.workers[slots] or problem.commitments.held[seat]:
            continue
        workers = score.workers.copy()
        workers[seat] = UNASSIGNED
        workers[vacancy.slot] = worker
        moved = Score(problem, workers, score.starts)
        forbidden = (term.name for term in problem.terms if term.group in FORBIDDING_GROUPS)
        if all(moved.terms[name] <= score.terms[name] + NOISE for name in forbidden):
            change = f"which would change the cost by {moved.total - score.total:+,.2f}"
            who = problem.workers[worker].id
            return f"{other} is short of workers too, and {who} could come here instead, {change}."
    return ""


def _names(survey: Survey, workers: list[int]) -> str:
    return listed([survey.vacancy.score.problem.workers[worker].id for worker in workers])
