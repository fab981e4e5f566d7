"""What a planner can do to a rota by hand. Each edit is also the JSON that asks for it."""

from typing import Annotated, Literal, NamedTuple

import attrs
from pydantic import BaseModel, ConfigDict, Field

import wsrp
from wsrp_serve._draft import Booking, Draft

MINUTES_A_DAY = 1440

Minute = Annotated[float, Field(ge=0, le=100_000)]
Day = Annotated[int, Field(ge=0, le=100)]


class Asked(BaseModel):
    """A misspelt field is refused, rather than ignored."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, strict=True)


class Outcome(NamedTuple):
    """The rota after an edit, and a sentence that says what was done."""

    instance: wsrp.Instance
    score: wsrp.Score
    summary: str


class Move(Asked):
    """Give a visit to the worker `to`, who is then pinned to it; or, with null, to nobody."""

    kind: Literal["move"]
    visit: str
    to: str | None
    instead_of: str | None = Field(None, description="Needed only among several workers.")
    start: Minute | None = Field(None, description="In its window. Default: the best for `to`.")

    def apply(self, draft: Draft, *, for_price: bool = False) -> Outcome:
        """An outcome `for_price` may lack the new pin, and so is not to be saved."""
        visit, before = draft.visit(self.visit), draft.booking(self.visit)
        title = draft.title(visit.id)
        if draft.has_begun(visit.id):
            raise wsrp.InputError(f"{title} has begun. If it was not made, mark it as missed.")
        leaver = self._leaver(visit, before.team)
        staying = tuple(name for name in before.team if name != leaver)
        if self.to in staying:
            raise wsrp.InputError(f"{self.to} is on {title} already. Choose someone else.")
        joining = () if self.to is None else (draft.worker(self.to).id,)
        after = Booking((*staying, *joining), self._start(draft, visit, before))

        pins = dict(draft.replan.pins)
        # A pin that names nobody holds the whole team.
        held = (pins.pop(visit.id) or before.team) if visit.id in pins else ()
        if pinned := (*(name for name in staying if name in held), *joining):
            pins[visit.id] = pinned
        plan = draft.plan_of({**draft.bookings, visit.id: after})
        problem = draft.score.problem
        is_away = any(problem.away[visit.day, problem.worker_index[name]] for name in joining)
        if for_price and not is_away and visit.id not in draft.replan.pins:
            # A pin that is kept costs nothing, and a new problem takes longer than all the rest.
            score = wsrp.score(problem, plan)
        else:
            score = draft.scored(plan, attrs.evolve(draft.replan, pins=pins))

        old, new = (draft.worker(name).label if name else "nobody" for name in (leaver, self.to))
        handover = f"stays with {new}" if leaver == self.to else f"goes from {old} to {new}"
        moved = f", at {wsrp.clock(after.start)}" if after.start != before.start else ""
        return Outcome(draft.instance, score, f"{title} {handover}{moved}.")

    def _leaver(self, visit: wsrp.Visit, team: tuple[str, ...]) -> str | None:
        if self.instead_of is not None:
            if self.instead_of not in team:
                raise wsrp.InputError(f"{self.instead_of!r} is not on {visit.id}.")
            return self.instead_of
        if self.to is not None and len(team) < visit.workers_needed:
            return None
        if len(team) != 1:
            raise wsrp.InputError(f"{visit.id} has {len(team)} workers. Say who is to leave it.")
        return team[0]

    def _start(self, draft: Draft, visit: wsrp.Visit, before: Booking) -> float:
        if self.start is not None:
            if visit.latest_start is None and self.start != visit.start:
                raise wsrp.InputError(f"{visit.id} is fixed at {wsrp.clock(visit.start)}.")
            now = (draft.replan.now or 0) - MINUTES_A_DAY * visit.day
            if self.start < (earliest := max(visit.start, now)):
                raise wsrp.InputError(f"{visit.id} cannot start before {wsrp.clock(earliest)}.")
            return self.start
        if visit.latest_start is None:
            return visit.start
        others = wsrp.explain(draft.score, visit.id).alternatives
        return next((other.start for other in others if other.worker == self.to), before.start)


class Mark(Asked):
    """Pin a visit to its workers and start, or let it go; or say that it was made, or missed."""

    kind: Literal["pin", "unpin", "made", "missed"]
    visit: str
    now: Minute | None = Field(None, description="A missed visit is covered from this time on.")

    def apply(self, draft: Draft) -> Outcome:
        title, plan = draft.title(self.visit), draft.plan
        match self.kind:
            case "pin":
                replan = draft.told(wsrp.Replan(pins={self.visit: ()}, now=self.now))
            case "unpin":
                replan = draft.told(wsrp.Replan(now=self.now), unpin=[self.visit])
            case "made":
                replan = draft.told(wsrp.Replan(made=(self.visit,), now=self.now))
            case "missed":
                replan = draft.told(wsrp.Replan(missed={self.visit: None}, now=self.now))
                others = {name: own for name, own in draft.bookings.items() if name != self.visit}
                plan = draft.plan_of(others)
                replan = attrs.evolve(replan, previous=plan)
        state = {"pin": "is pinned", "unpin": "is no longer pinned"}.get(self.kind)
        summary = f"{title} {state or 'was ' + self.kind}."
        return Outcome(draft.instance, draft.scored(plan, replan), summary)


class Cancel(Asked):
    """Take a visit out of the rota. Visits that followed it stay, without that link."""

    kind: Literal["cancel"]
    visit: str

    def apply(self, draft: Draft) -> Outcome:
        summary = f"{draft.title(self.visit)} is cancelled."
        visits = []
        for visit in draft.instance.visits:
            if visit.after and visit.after.visit == self.visit:
                visits.append(attrs.evolve(visit, after=None))
                summary += f" {visit.id} followed it, and still goes ahead."
            elif visit.id != self.visit:
                visits.append(visit)
        after = draft.with_instance(attrs.evolve(draft.instance, visits=tuple(visits)))
        return Outcome(after.instance, after.score, summary)


class Absent(Asked):
    """A worker is away. Their visits stay with them, as broken rules, until the next search."""

    kind: Literal["absent"]
    worker: str
    now: Minute | None = Field(None, description="Visits begun by then stay as they are.")
    days: list[Day] | None = Field(None, min_length=1, description="Default: from today on.")

    def apply(self, draft: Draft) -> Outcome:
        summary = f"{draft.worker(self.worker).label} is absent"
        if self.days:
            news = wsrp.Replan(absent_days={self.worker: self.days}, now=self.now)
        else:
            news = wsrp.Replan(absent=(self.worker,), now=self.now)
        score = draft.scored(draft.plan, draft.told(news))
        if self.days and draft.instance.day_count > 1:
            summary += f" on {', '.join(map(draft.instance.day_name, sorted(set(self.days))))}"
        if self.now is not None:
            summary += _time_in_words(self.now, draft.instance)
        return Outcome(draft.instance, score, f"{summary}.")


def _time_in_words(now: float, instance: wsrp.Instance) -> str:
    if instance.day_count == 1:
        return f" from {wsrp.clock(now)}"
    day, minute = divmod(now, MINUTES_A_DAY)
    return f", as of {wsrp.clock(minute)} on {instance.day_name(int(day))}"


class Back(Asked):
    """An absent worker can be given visits again."""

    kind: Literal["back"]
    worker: str
    day: Day | None = Field(None, description="Their first day back. Default: today.")

    def apply(self, draft: Draft) -> Outcome:
        summary = f"{draft.worker(self.worker).label} is back."
        replan = draft.told(wsrp.Replan(), back={self.worker: self.day})
        return Outcome(draft.instance, draft.scored(draft.plan, replan), summary)


Edit = Annotated[Move | Mark | Cancel | Absent | Back, Field(discriminator="kind")]
