"""Tells a story the events that a planner gives, perhaps several at once."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Sequence

import attrs

from wsrp._errors import Fault, InputError, brief
from wsrp._story.event import RotaEvent
from wsrp._story.outcome_events import Made, Missed
from wsrp._story.story import Story
from wsrp._story.time_events import Absent, Back


def told_now(story: Story, event: RotaEvent) -> Story:
    """As `Story.told`, with the computer's time on the entry."""
    entered = datetime.datetime.now().astimezone().isoformat(timespec="seconds")
    return story.with_entries([attrs.evolve(story.told(event).entries[-1], entered=entered)])


def told_together(
    story: Story,
    events: Sequence[RotaEvent],
    tell: Callable[[Story, RotaEvent], Story] = Story.told,
) -> tuple[Story, list[str]]:
    """Also returns a sentence for each pin that had to go. Raises `InputError` with every fault."""
    if faults := _contradictions(events):
        raise InputError(*faults)
    released = story.standing.released_pins
    for event in events:
        try:
            story = tell(story, event)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return story, [remark for remark in story.standing.released_pins if remark not in released]


def _contradictions(events: Sequence[RotaEvent]) -> list[Fault | str]:
    """One after the other, these would be news. At once, they are a slip."""
    absent = {e.worker for e in events if isinstance(e, Absent) and e == Absent(e.worker)}
    back = {e.worker for e in events if isinstance(e, Back) and e == Back(e.worker)}
    missed = {event.visit for event in events if isinstance(event, Missed)}
    made = {event.visit for event in events if isinstance(event, Made)}
    fix = "Say one of the two."
    return [
        *(f"{brief(name)} cannot be both absent and back. {fix}" for name in sorted(absent & back)),
        *(f"Visit {brief(v)} cannot be both missed and made. {fix}" for v in sorted(missed & made)),
    ]
