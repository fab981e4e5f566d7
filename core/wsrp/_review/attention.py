"""The one list of what needs attention, for the terminal and for every report."""

from __future__ import annotations

import weakref
from collections.abc import Iterator

import attrs

from wsrp._defaults import UNASSIGNED_TERM
from wsrp._explain.explanation import explain_in_brief
from wsrp._model.instance import Visit
from wsrp._review.concern import Concern, on_day
from wsrp._review.demanding import demanding_days
from wsrp._review.questions import flag, questions
from wsrp._score.score import Score
from wsrp._text import MINUTES_A_DAY, clock, listed

MOST_REASONS = 100
"""Finding a reason means trying every worker, which is slow for a huge day left unplanned."""

NEARLY_DUE = 60
"""Within this many minutes, a visit may lack a worker only because nobody can get there."""

_WEEKLY = "excess_days", "excess_week", "unused_hours"
_found: weakref.WeakKeyDictionary[object, tuple[Concern, ...]] = weakref.WeakKeyDictionary()


def attention(score: Score) -> tuple[Concern, ...]:
    """All that a planner should look at, the most pressing first.

    That is each visit that lacks a worker, with the reason; every other breach; open
    questions; missed visits; days that the preset `home-care` would forbid; and the
    instance's `warnings`.
    """
    key = score._laid_out  # copies of a score that differ only in their memory share it
    if key not in _found:
        concerns = [
            *_unassigned(score),
            *questions(score),
            *_covered_late(score),
            *_lone_follow_ups(score),
            *_breaches(score),
            *demanding_days(score),
            *(Concern(kind="warning", message=text) for text in score.problem.instance.warnings),
        ]
        concerns.sort(key=lambda concern: not concern.hard)
        _found[key] = tuple(_with_context(score, concern) for concern in concerns)
    return _found[key]


def _unassigned(score: Score) -> Iterator[Concern]:
    problem = score.problem
    hard = {breach.visit for breach in score.breaches if breach.term == UNASSIGNED_TERM}
    was_cut_short = score._run.get("status") in ("interrupted", "failed")
    for place, shortfall in enumerate(score.plan.unassigned):
        visit = _visit(score, shortfall.visit)
        if was_cut_short:
            reason = "The search was cut short."
        elif place < MOST_REASONS:
            reason = explain_in_brief(score, visit.id).reason
        else:
            reason = "`wsrp explain` says why."
        lack = "a worker" if shortfall.missing == 1 else f"{shortfall.missing} workers"
        state = "was missed, and lacks" if _was_missed(score, visit.id) else "lacks"
        state = f"is optional, and {state}" if visit.optional else state
        message = f"{on_day(problem.instance, visit.day)}{visit.id} {state} {lack}. {reason}"
        if _could_be_covered_late(score, visit):
            message += f" To have it covered late, plan again with {flag('missed', visit.id)}."
        yield Concern(kind=UNASSIGNED_TERM, message=message, hard=visit.id in hard, visit=visit.id)


def _could_be_covered_late(score: Score, visit: Visit) -> bool:
    """Whether it is due about now, or was earlier today."""
    now = score.problem._standing.now_on(visit.day)
    return visit.latest_start is None and visit.start - NEARLY_DUE <= now < MINUTES_A_DAY


def _covered_late(score: Score) -> Iterator[Concern]:
    problem = score.problem
    for name in problem.replan.missed if problem.replan else ():
        visit = _visit(score, name)
        if team := _team(score, name):
            start = clock(score.starts[problem.slots_of[name].start])
            message = f"{name} was missed at {clock(visit.start)}, and is covered at {start}"
            message = f"{on_day(problem.instance, visit.day)}{message} by {listed(team)}."
            yield Concern(kind="missed", message=message, visit=name)


def _lone_follow_ups(score: Score) -> Iterator[Concern]:
    instance = score.problem.instance
    for visit in instance.visits:
        if visit.after and _team(score, visit.id) and not _team(score, visit.after.visit):
            message = f"{visit.id} follows {visit.after.visit}, which nobody makes."
            message = f"{on_day(instance, visit.day)}{message} Should it still go ahead?"
            yield Concern(kind="follow_up", message=message, visit=visit.id)


def _breaches(score: Score) -> Iterator[Concern]:
    is_single_day = score.problem.day_count == 1
    lacking = {shortfall.visit for shortfall in score.plan.unassigned}
    absent = {(b.visit, b.worker) for b in score.breaches if b.term == "absent"}
    for breach in score.breaches:
        # These are told above, in other words.
        if breach.term in (UNASSIGNED_TERM, "skipped") and breach.visit in lacking:
            continue
        if breach.term == "outside_hours" and (breach.visit, breach.worker) in absent:
            continue
        yield Concern(
            kind=breach.term,
            message=breach.message,
            hard=breach.hard,
            visit=breach.visit,
            worker=breach.worker,
            day=0 if is_single_day else None if breach.term in _WEEKLY else breach.day,
        )


def _with_context(score: Score, concern: Concern) -> Concern:
    problem, day = score.problem, concern.day
    parts: list[str | None] = []
    if concern.visit:
        visit = _visit(score, concern.visit)
        planned = score.starts[problem.slots_of[visit.id].start]
        start = clock(planned if _team(score, visit.id) else visit.start)
        if start not in concern.message:
            parts.append(f"visit at {start}")
        parts += [visit.client_name, visit.type]
        day = visit.day
    if concern.worker:
        parts.append(problem.workers[problem.worker_index[concern.worker]].name)
    return attrs.evolve(concern, day=day, context=", ".join(filter(None, parts)))


def _visit(score: Score, name: str) -> Visit:
    return score.problem.slots[score.problem.slots_of[name].start]


def _team(score: Score, visit: str) -> list[str]:
    workers = score.workers[score.problem.slots_of[visit]].tolist()
    return [score.problem.workers[worker].id for worker in sorted(workers) if worker >= 0]


def _was_missed(score: Score, visit: str | None) -> bool:
    return score.problem.replan is not None and visit in score.problem.replan.missed
