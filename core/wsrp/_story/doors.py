"""`Replan`, `replan_from` and `history` as doors to a story."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable, Mapping

import attrs

from wsrp._errors import InputError, brief
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._story.bookings import Booking
from wsrp._story.event import RotaEvent
from wsrp._story.following import earlier_of
from wsrp._story.footing import Footing
from wsrp._story.office_events import Note
from wsrp._story.opening import first_date_if_other, memory_dropped, opened, recalled, routes_only
from wsrp._story.outcome_events import Made, Missed
from wsrp._story.parts import Earlier
from wsrp._story.replan import Replan, replan_of
from wsrp._story.staffing_events import Unpin
from wsrp._story.story import Story
from wsrp._story.telling import told_together
from wsrp._story.time_events import Absent, Back, Now
from wsrp._text import MINUTES_A_DAY

Warn = Callable[[str], None]


def replan_from(
    plan: Plan,
    instance: Instance,
    news: Replan | None = None,
    *,
    back: Iterable[str] | Mapping[str, int | None] = (),
    unpin: Iterable[str] = (),
    warn: Warn = warnings.warn,
) -> Replan:
    """All that `plan` was made under, with the `news` since then, for planning again from it.

    The workers in `back` are no longer absent, and the visits in `unpin` no longer pinned. Among
    several days, absences and returns count from today on, or from the day that `back` maps to.
    """
    news = news or Replan()
    story, first_day = _opened(plan, instance, lambda story, day: _at(story, news.now, day), warn)
    returns = back if isinstance(back, Mapping) else dict.fromkeys(back)
    events: list[RotaEvent] = [*map(Unpin, unpin), *news._events(first_day)]
    events[:0] = [Back(w, None if day is None else first_day + day) for w, day in returns.items()]
    story, remarks = told_together(_with_earlier(story, news), events)
    for remark in remarks:
        warn(remark)
    previous = attrs.evolve(story.standing.plan, instance=plan.instance, memory=story)
    return replan_of(story.standing, previous, first_day)


def history(plan: Plan, instance: Instance, *, warn: Warn = warnings.warn) -> Replan:
    """The `known_carers` and `last_ends` that an earlier plan, such as last week's, leaves.

    A visit that the plan does not describe is taken to be the instance's visit of that id.
    """
    earlier = earlier_of(recalled(plan, instance._validated()), instance)
    if plan.routes and not earlier.known_carers:
        warn("No client has a carer from the history. Are their ids the same as then?")
    return Replan(known_carers=earlier.known_carers, last_ends=earlier.last_ends)


def footing_of(instance: Instance, replan: Replan | None) -> Footing:
    """Of the things that a `Replan` can say, it is taken to say all. The rest is its plan's."""
    if replan is None:
        return Footing(story=Story.of(instance))
    if replan._footing and replan._footing.story.standing.instance is instance:
        return replan._footing
    if replan.now is not None and not 0 <= replan.now < math.inf:
        raise InputError(f"The time now must be minutes after midnight, not {brief(replan.now)}.")
    if replan.previous:
        story, first_day = _opened(
            replan.previous,
            instance,
            lambda story, day: _at(_not_later(story, replan.now, day), replan.now, day),
            lambda message: None,
        )
    elif replan.now is not None:
        raise InputError("The time now needs a previous plan, to tell who has begun what.")
    else:
        story, first_day = Story.of(instance), 0
    story = attrs.evolve(story, rules=instance.preset)
    story = _as_stated(_with_earlier(story, replan), replan, first_day)
    footing = Footing.for_search(story)
    previous = story.standing.previous if replan.previous else None
    return attrs.evolve(footing, previous=previous, is_replanned=True)


def _opened(
    plan: Plan, instance: Instance, meanwhile: Callable[[Story, int], Story], warn: Warn
) -> tuple[Story, int]:
    """The story, and its day that is the instance's day 0."""
    instance, first_days = instance._validated(), []

    def noting(story: Story, first_day: int) -> Story:
        first_days.append(first_day)
        return meanwhile(story, first_day)

    then = first_date_if_other(plan, instance)
    if then and instance.first_date and then > instance.first_date:
        warn(memory_dropped(then))
        plan = routes_only(plan)
    story, update = opened(plan, instance, noting)
    for misfit in update.misfits:
        warn(misfit)
    return story, first_days[0]


def _at(story: Story, now: float | None, first_day: int) -> Story:
    if now is None or story.standing.now == now + MINUTES_A_DAY * first_day:
        return story
    return story.told(Now(now + MINUTES_A_DAY * first_day))


def _not_later(story: Story, now: float | None, first_day: int) -> Story:
    """Without the times that lie after the one that a `Replan` states."""
    last = MINUTES_A_DAY * first_day + (-1e-9 if now is None else now)
    return _without(story, lambda event: isinstance(event, Now) and event.minute > last)


def _without(story: Story, is_dropped: Callable[[RotaEvent], bool]) -> Story:
    entries = tuple(entry for entry in story.entries if not is_dropped(entry.event))
    if len(entries) == len(story.entries):
        return story
    return attrs.evolve(story, entries=entries, touched=0)


def _with_earlier(story: Story, replan: Replan) -> Story:
    carers = {client: tuple(team) for client, team in replan.known_carers.items()}
    stated = Earlier(known_carers=carers, last_ends=dict(replan.last_ends))
    if stated in (Earlier(), attrs.evolve(story.earlier, days_in_a_row={})):
        return story
    return attrs.evolve(story, earlier=stated, touched=0)


def _as_stated(story: Story, stated: Replan, first_day: int) -> Story:
    """Drop what a story holds beyond a `Replan`, and tell it what it lacks."""
    held = replan_of(story.standing, first_day=first_day)
    every_day = range(story.standing.calendar.day_count - first_day)
    held_days, stated_days = (_days_away(replan, every_day) for replan in (held, stated))
    recovered = {w for w, days in held_days.items() if not days <= stated_days.get(w, set())}

    def is_dropped(event: RotaEvent) -> bool:
        if isinstance(event, Absent | Back):
            return event.worker in recovered
        if isinstance(event, Missed):
            return event.visit in held.missed and event.visit not in stated.missed
        return (
            isinstance(event, Made)
            and event == Made(event.visit)
            and event.visit not in stated.made
        )

    story = _without(story, is_dropped)
    lacking = Replan(
        absent_days={
            worker: sorted(days if worker in recovered else days - held_days.get(worker, set()))
            for worker, days in stated_days.items()
        },
        pins={v: team for v, team in stated.pins.items() if held.pins.get(v) != team},
        made=[visit for visit in stated.made if visit not in held.made],
        missed=[visit for visit in stated.missed if visit not in held.missed],
        notes={v: note for v, note in stated.notes.items() if held.notes.get(v) != note},
    )
    events: list[RotaEvent] = [Unpin(visit) for visit in held.pins if visit not in stated.pins]
    events += [Note(visit) for visit in held.notes if visit not in stated.notes]
    for event in [*events, *lacking._events(first_day)]:
        story = _told_as_stated(story, event, stated, first_day)
    return story


def _days_away(replan: Replan, every_day: range) -> dict[str, set[int]]:
    days = {worker: set(own) for worker, own in replan.absent_days.items()}
    return days | {worker: set(every_day) for worker in replan.absent}


def _told_as_stated(story: Story, event: RotaEvent, stated: Replan, first_day: int) -> Story:
    """A `Replan` may give the minute of a miss, and its plan may hold the cover already."""
    standing = story.standing
    if not isinstance(event, Missed | Made) or event._misfit(standing):
        return story.told(event)
    if event.visit in stated.made and event.visit in stated.missed:
        raise InputError(f"Visit {brief(event.visit)} cannot be both missed and made. Say one.")
    entry, minute = event._entry(standing), stated.missed.get(event.visit)
    if minute is not None:
        entry = attrs.evolve(entry, at=minute + MINUTES_A_DAY * first_day)
    if isinstance(event, Missed):
        if entry.at is None:
            return story.told(event)
        entry = attrs.evolve(
            entry, is_news=standing.previous.get(event.visit, Booking(0, 0)).moment < entry.at
        )
    return story.with_entries([entry])
