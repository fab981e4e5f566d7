"""Opens a saved plan against the present sheets. Every door to a rota comes through here."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from wsrp._errors import InputError
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
from wsrp._story.aligning import aligned, is_earlier, is_later
from wsrp._story.answering import revised
from wsrp._story.bookings import Booking, Bookings, bookings_in, lunches_in, plan_of
from wsrp._story.following import followed
from wsrp._story.hand_edits import Typed, with_hand_edits
from wsrp._story.released import released_story
from wsrp._story.storing import parts_from_data
from wsrp._story.story import Story
from wsrp._story.update import Update
from wsrp._story.updating import new_misfits, updated

Meanwhile = Callable[[Story, int], Story]
"""Tells a story what happened before the sheets came, such as the time. It is also given the day
of the story that is the sheets' day 0."""


def _nothing(story: Story, first_day: int) -> Story:
    return story


def opened(plan: Plan, instance: Instance, meanwhile: Meanwhile = _nothing) -> tuple[Story, Update]:
    """The plan's story under a valid instance. If that is for later dates, a new story follows."""
    saved = _as_saved(plan, instance)
    story = _as_edited(saved, plan, instance)
    if is_later(story.sheets.instance, instance):
        story, update = followed(
            _with_other_routes(story, _other_routes(saved, plan), plan), instance
        )
        return meanwhile(story, 0), update
    if plan.routes and instance.visits and not story.sheets.instance.visits:
        raise InputError(
            "The previous plan has none of this day's visits. Name a plan for this day."
        )
    both = aligned(story, instance)
    story, update = updated(both._replace(story=meanwhile(both.story, both.days.start)))
    story = _with_other_routes(story, _other_routes(saved, plan), plan)
    return story, attrs.evolve(update, misfits=new_misfits(saved, story))


def recalled(plan: Plan, instance: Instance) -> Story:
    """The plan's own story, for a rota that follows it. The instance only fills gaps in that."""
    saved = _as_saved(plan, instance)
    story = _as_edited(saved, plan, instance)
    if plan.routes and not story.sheets.instance.visits:
        message = "does not say whom its visits were to, and these days have none of them."
        raise InputError(f"{message} Write it again with `wsrp report` and its own instance.")
    return _with_other_routes(story, _other_routes(saved, plan), plan)


def first_date_if_other(plan: Plan, instance: Instance) -> str | None:
    """The plan's first date, if it has no date in common with the instance."""
    if not instance.first_date:
        return None
    old = _as_saved(plan, instance).sheets.instance
    return old.first_date if is_later(old, instance) or is_earlier(old, instance) else None


def memory_dropped(first_date: str) -> str:
    """What to tell the planner, when only the routes of a plan for other dates are taken."""
    return f"The plan was made for {first_date}, so its absences, pins, time and notes are dropped."


def routes_only(plan: Plan) -> Plan:
    """The plan with its routes and its rules, and no memory of anything else."""
    rules = {"rules": plan.run["rules"]} if "rules" in plan.run else {}
    return attrs.evolve(plan, run=rules, memory=None)


def _as_saved(plan: Plan, instance: Instance) -> Story:
    memory, written = plan.memory, dict[str, Booking]()
    if isinstance(memory, Typed):
        written, memory = dict(memory.written), memory.stored
    if memory is None:
        return released_story(plan, instance, written)
    return memory if isinstance(memory, Story) else Story(**parts_from_data(memory))


def _as_edited(story: Story, plan: Plan, instance: Instance) -> Story:
    if not isinstance(plan.memory, Typed):
        return story
    return with_hand_edits(story, plan, plan.memory, {visit.id for visit in instance.visits})


def _other_routes(saved: Story, plan: Plan) -> Bookings | None:
    """The bookings in which a plan that is no sheet differs from its memory, or else None."""
    if plan.memory is None or isinstance(plan.memory, Typed):
        return None
    written, stated = saved.standing.bookings, bookings_in(plan)
    emptied = {name: own.with_team() for name, own in written.items() if own.team}
    changed = {n: own for n, own in (emptied | stated).items() if own != written.get(n)}
    has_other_lunches = not set(lunches_in(plan)) <= set(saved.standing.lunches)
    return changed if changed or has_other_lunches else None


def _with_other_routes(story: Story, changed: Bookings | None, plan: Plan) -> Story:
    if changed is None:
        return story
    return revised(story, plan_of({**story.standing.bookings, **changed}, lunches_in(plan)))
