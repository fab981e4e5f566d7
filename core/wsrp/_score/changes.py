"""What planning a day again has changed."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from wsrp._model.replan import Replan
from wsrp._score.score import Score
from wsrp._text import clock, listed


@attrs.frozen(kw_only=True)
class Change:
    """A visit whose workers or start differ from the previous plan's, or that is new or gone."""

    visit: str
    before: tuple[str, ...]
    after: tuple[str, ...]
    message: str
    day: int = 0


def changes(score: Score) -> tuple[Change, ...]:
    """How a plan differs from its problem's previous plan, in order of day and start."""
    replan = score.problem.replan
    if not replan or not replan.previous:
        return ()
    found = [*_cancelled(score, replan), *_altered(score, replan)]
    return tuple(change for _, change in sorted(found, key=lambda pair: (pair[1].day, pair[0])))


def _cancelled(score: Score, replan: Replan) -> Iterator[tuple[float, Change]]:
    for visit, team in replan._previous_teams.items():
        if visit not in score.problem.slots_of:
            start, day = replan._starts[visit], replan._days[visit]
            when = _when(score, day, start)
            message = f"{visit} {when} is cancelled, which frees {listed(team)}."
            yield start, Change(visit=visit, before=team, after=(), message=message, day=day)


def _altered(score: Score, replan: Replan) -> Iterator[tuple[float, Change]]:
    assert replan.previous
    problem = score.problem
    lacking = {shortfall.visit for shortfall in replan.previous.unassigned}
    for visit, slots in problem.slots_of.items():
        start = float(score.starts[slots.start])
        before = replan._previous_teams.get(visit, ())
        after = tuple(problem.workers[w].id for w in sorted(score.workers[slots]) if w >= 0)
        day = int(problem.day_of[slots.start])
        if before and not after:
            start = replan._starts[visit]
        news = []
        if not before and visit not in lacking:
            news.append(f"is new, and goes to {listed(after)}")
        elif set(before) != set(after):
            news.append(_handover(before, after))
        if before and after and day != replan._days[visit]:
            news.append(f"has moved from {problem.instance.day_name(replan._days[visit])}")
        elif before and after and clock(start) != clock(replan._starts[visit]):
            news.append(f"has moved from {clock(replan._starts[visit])}")
        if news:
            message = f"{visit} {_when(score, day, start)} {' and '.join(news)}."
            yield start, Change(visit=visit, before=before, after=after, message=message, day=day)


def _when(score: Score, day: int, start: float) -> str:
    instance = score.problem.instance
    on_day = f"on {instance.day_name(day)} " if instance.day_count > 1 else ""
    return f"{on_day}at {clock(start)}"


def _handover(before: tuple[str, ...], after: tuple[str, ...]) -> str:
    left = listed([worker for worker in before if worker not in after])
    joined = listed([worker for worker in after if worker not in before])
    stayed = [worker for worker in after if worker in before]
    return f"goes from {left} to {joined}" + (f" (with {listed(stayed)})" if stayed else "")
