"""What a planner can do to a rota by hand: the JSON that asks for each of its events."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

import wsrp
from wsrp import events

Minute = Annotated[float, Field(ge=0, le=100_000)]
Day = Annotated[int, Field(ge=0, le=100)]
Days = Annotated[list[Day] | None, Field(min_length=1, description="Default: from today on.")]
Records = Annotated[list[dict[str, Any]], Field(description="As in an instance file.")]


class Asked(BaseModel):
    """A misspelt field is refused, rather than ignored."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, strict=True)


class Outcome(NamedTuple):
    """The rota after an edit, and the sentences that say what was done."""

    rota: wsrp.Rota
    summary: str


def at_the_time(rota: wsrp.Rota, now: float | None) -> wsrp.Rota:
    return rota if now is None or now == rota.now else rota.tell(events.Now(now))


class _Told(Asked):
    """An edit that tells the rota an event, and perhaps the time before that."""

    now: Minute | None = Field(None, description="Visits begun by then stay as they are.")

    def event(self) -> events.RotaEvent:
        raise NotImplementedError

    def apply(self, rota: wsrp.Rota) -> Outcome:
        event = self.event()
        timed = rota if isinstance(event, events.Now) else at_the_time(rota, self.now)
        after = timed.tell(event)
        sentences = [line.sentence for line in after.log[len(rota.events) :]]
        return Outcome(after, " ".join([*sentences, *after.report.sentences]))


class Now(_Told):
    """Only the time has changed."""

    kind: Literal["now"]
    now: Minute

    def event(self) -> events.RotaEvent:
        return events.Now(self.now)


class Move(_Told):
    """Give a visit to the worker `to`, who is then pinned to it; or, with null, to nobody."""

    kind: Literal["move"]
    visit: str
    to: str | None
    instead_of: str | None = Field(None, description="Needed only among several workers.")
    start: Minute | None = Field(None, description="In its window. Default: the best for `to`.")

    def event(self) -> events.RotaEvent:
        return events.Move(self.visit, self.to, self.instead_of, self.start)


class Mark(_Told):
    """Pin a visit to its workers and start, or let it go; or say that it was missed."""

    kind: Literal["pin", "unpin", "missed"]
    visit: str

    def event(self) -> events.RotaEvent:
        kinds = {"pin": events.Pin, "unpin": events.Unpin, "missed": events.Missed}
        return kinds[self.kind](self.visit)


class Made(_Told):
    """A visit was made: as planned, or else at another `start` or by other `workers`."""

    kind: Literal["made"]
    visit: str
    start: Minute | None = None
    workers: list[str] = []

    def event(self) -> events.RotaEvent:
        return events.Made(self.visit, self.start, tuple(self.workers))


class RanOver(_Told):
    """A visit lasts or lasted `until` this minute of its day."""

    kind: Literal["ran_over"]
    visit: str
    until: Minute

    def event(self) -> events.RotaEvent:
        return events.RanOver(self.visit, self.until)


class Cancel(_Told):
    """A visit does not take place. Visits that followed it stay, without that link."""

    kind: Literal["cancel"]
    visit: str

    def event(self) -> events.RotaEvent:
        return events.Cancel(self.visit)


class Away(_Told):
    """A client, given by id or by name, needs no visits."""

    kind: Literal["away"]
    client: str
    days: Days = None

    def event(self) -> events.RotaEvent:
        return events.Away(self.client, tuple(self.days or ()))


class Retime(_Told):
    """A visit is due at `start` exactly, or from then to `latest_start`."""

    kind: Literal["retime"]
    visit: str
    start: Minute
    latest_start: Minute | None = None
    duration: float | None = Field(None, gt=0, le=100_000, description="Default: as before.")
    day: Day | None = Field(None, description="Default: as before.")

    def event(self) -> events.RotaEvent:
        return events.Retime(self.visit, self.start, self.latest_start, self.duration, self.day)


class Add(_Told):
    """There are further visits or workers, with any new locations that they have."""

    kind: Literal["add"]
    visits: Records = []
    workers: Records = []
    locations: Records = []

    def event(self) -> events.RotaEvent:
        return events.Add(**self.model_dump(exclude={"kind", "now"}))


class Absent(_Told):
    """A worker is away. Their visits stay with them, as broken rules, until the next search."""

    kind: Literal["absent"]
    worker: str
    days: Days = None
    hours: list[Minute] | None = Field(
        None, min_length=2, max_length=2, description="From and to, on each day or else today."
    )

    def event(self) -> events.RotaEvent:
        hours = (self.hours[0], self.hours[1]) if self.hours else None
        return events.Absent(self.worker, tuple(self.days or ()), hours)


class Back(_Told):
    """An absent worker can be given visits again."""

    kind: Literal["back"]
    worker: str
    day: Day | None = Field(None, description="Their first day back. Default: today.")
    time: Minute | None = Field(None, description="On that day. Default: now, or all day.")

    def event(self) -> events.RotaEvent:
        return events.Back(self.worker, self.day, self.time)


class Note(_Told):
    """A text stays with a visit, in place of any earlier one."""

    kind: Literal["note"]
    visit: str
    text: str

    def event(self) -> events.RotaEvent:
        return events.Note(self.visit, self.text)


class HandedOut(_Told):
    """The rota has gone to the carers as it stands. Later handouts mark what has changed."""

    kind: Literal["handed_out"]

    def event(self) -> events.RotaEvent:
        return events.HandedOut()


class Match(_Told):
    """Whether a visit of newer files is the `same` as the earlier one that it may be."""

    kind: Literal["match"]
    visit: str
    same: bool

    def event(self) -> events.RotaEvent:
        return events.Match(self.visit, self.same)


class TakeBack(Asked):
    """Take back the event that has this `number` among the rota's events."""

    kind: Literal["take_back"]
    number: int

    def apply(self, rota: wsrp.Rota) -> Outcome:
        after = rota.take_back(self.number)
        sentences = rota.log[self.number - 1].sentence, *after.report.sentences
        return Outcome(after, f"Taken back: {' '.join(sentences)}")


Edit = Annotated[
    Now
    | Move
    | Mark
    | Made
    | RanOver
    | Cancel
    | Away
    | Retime
    | Add
    | Absent
    | Back
    | Note
    | HandedOut
    | Match
    | TakeBack,
    Field(discriminator="kind"),
]
