"""What the office notes, sends out and answers."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from wsrp._errors import brief, suggest
from wsrp._model.schema import field, flag, text
from wsrp._story.event import Entry, Refusal, RotaEvent, VisitEvent

if TYPE_CHECKING:
    from wsrp._story.standing import Standing


@attrs.frozen
class Note(VisitEvent):
    """A `text` stays with a visit, in place of any earlier one. Without a text, it has no note."""

    _kind = "note"
    _verb = "have a note"
    _disrupts = False

    text: str = field(text, "")

    def _apply(self, standing: Standing, entry: Entry) -> None:
        standing.notes.pop(self.visit, None)
        if self.text:
            standing.notes[self.visit] = self.text

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        title = standing.title(self.visit)
        return f"{title} has the note: {self.text}" if self.text else f"{title} has no note."

    def _first_day(self, standing: Standing, entry: Entry) -> None:
        return None


@attrs.frozen
class HandedOut(RotaEvent):
    """The rota has gone out to the carers as it stands. Later handouts mark what has changed."""

    _kind = "handed_out"
    _disrupts = False

    def _entry(self, standing: Standing) -> Entry:
        return Entry(event=self, at=standing.now, sent=standing.unsent())

    def _apply(self, standing: Standing, entry: Entry) -> None:
        if entry.sent:
            earlier = standing.handouts[-1] if standing.handouts else {}
            shown = {**earlier, **entry.sent}
            standing.handouts.append({visit: sent for visit, sent in shown.items() if sent.team})

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        if not entry.sent:
            return "The rota is handed out, without a change."
        return f"Version {len(standing.handouts) + 1} is handed out."


@attrs.frozen
class Match(VisitEvent):
    """Answers whether a visit of newer sheets is the `same` as one that they no longer have."""

    _kind = "match"
    _verb = "match"
    _disrupts = False

    same: bool = field(flag, True)

    def _refusal(self, standing: Standing) -> Refusal:
        if self.visit in standing.doubts:
            return None
        advice = suggest(self.visit, standing.doubts)
        return f"There is no question of which visit {brief(self.visit)} is.{advice}"

    def _apply(self, standing: Standing, entry: Entry) -> None:
        # The replay has given it the other's events already, unless the other has taken place.
        if standing.doubts.pop(self.visit, None) in standing.visits and self.same:
            standing.cancel(self.visit)

    def _sentence(self, standing: Standing, entry: Entry) -> str:
        other = standing.doubts.get(self.visit, "an earlier one")
        return f"{self.visit} is {'the same visit as' if self.same else 'not'} {other}."
