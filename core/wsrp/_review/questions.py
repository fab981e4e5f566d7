"""What only the planner can know. Each question stays until an event answers it."""

from __future__ import annotations

from collections.abc import Iterator

from wsrp._review.concern import Concern, on_day
from wsrp._score.score import Score
from wsrp._shell import command_line
from wsrp._text import clock

QUESTIONS = "unconfirmed", "unmatched"
"""Their kinds."""


def questions(score: Score) -> Iterator[Concern]:
    yield from _unconfirmed(score)
    yield from _unmatched(score)


def flag(name: str, value: str) -> str:
    return command_line([f"--{name}", value])


def _unconfirmed(score: Score) -> Iterator[Concern]:
    """The plan counts these as made, though their workers were absent or could not be there."""
    problem, standing = score.problem, score.problem._standing
    if standing.now is None:
        return
    late = {(b.visit, b.worker) for b in score.breaches if b.term == "time_conflict"}
    for round_ in score.rounds:
        worker = round_.worker
        for call in round_.calls:
            if not problem.commitments.past[call.slot] or call.visit in standing.made:
                continue
            visit, start, made = call.visit, clock(call.start), flag("made", call.visit)
            if standing.cannot_come(worker, visit, at_its_start=True):
                doubt = f"{worker} is absent, and should have begun {visit} at {start}."
            elif (visit, worker) in late:
                doubt = f"{worker} cannot have begun {visit} at {start}."
                made = flag("made", f"{visit}=HH:MM")
            else:
                continue
            answers = f"Plan again with {made}, or with {flag('missed', visit)} to cover it late."
            message = f"{on_day(problem.instance, round_.day)}{doubt} Was it made? {answers}"
            yield Concern(kind="unconfirmed", message=message, visit=visit, worker=worker)


def _unmatched(score: Score) -> Iterator[Concern]:
    standing = score.problem._standing
    for new, old in standing.doubts.items():
        if new in standing.bookings:
            day = on_day(score.problem.instance, standing.visits[new].day)
            message = (
                f"{day}{new} is new in the sheets, and {old} has gone. Is it the same visit? It is "
                f"planned as another until you say {flag('same', new)} or {flag('different', new)}."
            )
            yield Concern(kind="unmatched", message=message, visit=new)
