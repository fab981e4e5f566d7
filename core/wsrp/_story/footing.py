"""What a `Problem` stands on: a story, either to be scored or to be searched."""

from __future__ import annotations

import attrs

from wsrp._model.plan import Plan
from wsrp._story.answering import answered, revised
from wsrp._story.bookings import Bookings, bookings_in, plan_of
from wsrp._story.released import run_entries
from wsrp._story.replan import Replan, replan_of
from wsrp._story.story import Story


@attrs.frozen(kw_only=True, eq=False)
class Footing:
    """`previous` is the plan against which changes count, if there is one.

    A search leaves the first `settled_days` as they are, since no news touches them. Without
    `is_replanned`, a problem has none of the terms of planning again.
    """

    story: Story
    previous: Bookings | None = None
    is_search: bool = True
    is_replanned: bool = False
    settled_days: int = 0

    @classmethod
    def for_search(cls, story: Story) -> Footing:
        standing = story.standing
        has_plan = standing.now is not None or any(b.team for b in standing.previous.values())
        return cls(
            story=story,
            previous=standing.previous if has_plan else None,
            is_replanned=has_plan or not story.is_plain,
            settled_days=(story.first_day_of_news or 0) if has_plan else 0,
        )

    @classmethod
    def for_scoring(cls, story: Story) -> Footing:
        if story.is_plain:
            return cls(story=story, is_search=False)
        previous = story.bookings_before_the_search or story.standing.bookings
        return cls(story=story, previous=previous, is_search=False, is_replanned=True)

    def replan(self) -> Replan:
        """A `Replan` that carries all of it to a `Problem`."""
        previous = None
        if self.previous is not None:
            previous = attrs.evolve(plan_of(self.previous), memory=self.story)
        replan = replan_of(self.story.standing, previous)
        object.__setattr__(replan, "_footing", self)
        return replan

    def remembering(self, plan: Plan) -> Plan:
        """A plan for this footing's problem, with all that its rota knows."""
        story = self.story
        staffed = {name: own for name, own in story.standing.bookings.items() if own.team}
        if self.is_search:
            story = answered(story, plan)
        elif bookings_in(plan) != staffed:
            story = revised(story, plan)
        own = {k: v for k, v in plan.run.items() if k not in ("rules", "replan", "outline")}
        return attrs.evolve(plan, run=own | run_entries(story), memory=story)
