"""What planning a day again has changed."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from wsrp._score.score import Score
from wsrp._story.bookings import Booking, Bookings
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
    previous = score.problem._footing.previous
    if previous is None:
        return ()
    found = [*_cancelled(score, previous), *_altered(score, previous)]
    return tuple(change for _, change in sorted(found, key=lambda pair: (pair[1].day, pair[0])))


def _cancelled(score: Score, previous: Bookings) -> Iterator[tuple[float, Change]]:
    for visit, (day, start, team) in previous.items():
        if team and visit not in score.problem.slots_of:
            message = (
                f"{visit} {_when(score, day, start)} is cancelled, which frees {listed(team)}."
            )
            yield start, Change(visit=visit, before=team, after=(), message=message, day=day)


def _altered(score: Score, previous: Bookings) -> Iterator[tuple[float, Change]]:
    problem = score.problem
    workers, starts = score.workers.tolist(), score.starts.tolist()
    for visit, slots in problem.slots_of.items():
        old = previous.get(visit, Booking(0, 0))
        team = sorted(workers[slots.start : slots.stop])
        after = tuple(problem.workers[worker].id for worker in team if worker >= 0)
        day = problem.slots[slots.start].day
        start = old.start if old.team and not after else starts[slots.start]
        news = []
        if visit not in previous:
            news.append(f"is new, and goes to {listed(after)}")
        elif set(old.team) != set(after):
            news.append(_handover(old.team, after))
        if old.team and after and day != old.day:
            news.append(f"has moved from {problem.instance.day_name(old.day)}")
        elif old.team and after and clock(start) != clock(old.start):
            news.append(f"has moved from {clock(old.start)}")
        if news:
            message = f"{visit} {_when(score, day, start)} {' and '.join(news)}."
            yield start, Change(visit=visit, before=old.team, after=after, message=message, day=day)


def _when(score: Score, day: int, start: float) -> str:
    instance = score.problem.instance
    on_day = f"on {instance.day_name(day)} " if instance.day_count > 1 else ""
    return f"{on_day}at {clock(start)}"


def _handover(before: tuple[str, ...], after: tuple[str, ...]) -> str:
    left = listed([worker for worker in before if worker not in after])
    joined = listed([worker for worker in after if worker not in before])
    stayed = [worker for worker in after if worker in before]
    return f"goes from {left} to {joined}" + (f" (with {listed(stayed)})" if stayed else "")
