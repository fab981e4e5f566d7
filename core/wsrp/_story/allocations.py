"""Honours the column of allocated carers, where newer sheets have changed it."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import attrs

from wsrp._errors import InputError
from wsrp._story.staffing_events import moves_between
from wsrp._story.story import Story


def with_allocations(
    story: Story, before: Mapping[str, Collection[str]]
) -> tuple[Story, list[str]]:
    """Move each visit to the carers whom the sheets have newly given it. That is no cover.

    `before` has the allocations of the earlier sheets. Also returns why any move was refused.
    """
    refused = []
    regular = dict(story.planned.regular)
    for visit in story.sheets.instance.visits:
        if set(visit.allocated) <= set(before.get(visit.id, ())):
            continue
        standing = story.standing
        if visit.id not in standing.visits or visit.id in standing.cancelled:
            continue
        booking = standing.booking(visit.id)
        others = [name for name in booking.team if name not in visit.allocated]
        team = (*visit.allocated, *others)[: visit.workers_needed]
        regular[visit.id] = booking.with_team(*team)
        try:
            for move in moves_between(visit.id, booking.team, team):
                story = story.told(move)
        except InputError as error:
            refused.append(
                f"The sheets give {visit.id} to someone else, and that is not kept: {error}"
            )
    if regular != story.planned.regular:
        story = attrs.evolve(story, planned=attrs.evolve(story.planned, regular=regular))
    return story, refused
