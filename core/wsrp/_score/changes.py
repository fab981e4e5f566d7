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


def changes(score: Score) -> tuple[Change, ...]:
    """How a plan differs from its problem's previous plan, in order of start."""
    replan = score.problem.replan
    if not replan or not replan.previous:
        return ()
    found = [*_cancelled(score, replan), *_altered(score, replan)]
    return tuple(change for _, change in sorted(found, key=lambda pair: pair[0]))


def _cancelled(score: Score, replan: Replan) -> Iterator[tuple[float, Change]]:
    for visit, team in replan._previous_teams.items():
        if visit not in score.problem.slots_of:
            start = replan._starts[visit]
            message = f"{visit} at {clock(start)} is cancelled, which frees {listed(team)}."
            yield start, Change(visit=visit, before=team, after=(), message=message)


def _altered(score: Score, replan: Replan) -> Iterator[tuple[float, Change]]:
    assert replan.previous
    problem = score.problem
    lacking = {shortfall.visit for shortfall in replan.previous.unassigned}
    for visit, slots in problem.slots_of.items():
        start = float(score.starts[slots.start])
        before = replan._previous_teams.get(visit, ())
        after = tuple(problem.workers[w].id for w in sorted(score.workers[slots]) if w >= 0)
        news = []
        if not before and visit not in lacking:
            news.append(f"is new, and goes to {listed(after)}")
        elif set(before) != set(after):
            news.append(_handover(before, after))
        if before and after and clock(start) != clock(replan._starts[visit]):
            news.append(f"has moved from {clock(replan._starts[visit])}")
        if news:
            message = f"{visit} at {clock(start)} {' and '.join(news)}."
            yield start, Change(visit=visit, before=before, after=after, message=message)


def _handover(before: tuple[str, ...], after: tuple[str, ...]) -> str:
    left = listed([worker for worker in before if worker not in after])
    joined = listed([worker for worker in after if worker not in before])
    stayed = [worker for worker in after if worker in before]
    return f"goes from {left} to {joined}" + (f" (with {listed(stayed)})" if stayed else "")
