"""The options with which a day is planned again."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer

from wsrp._cli import plans
from wsrp._cli.news import names, read_news
from wsrp._cli.terminal import warn
from wsrp._errors import InputError
from wsrp._model.instance import Instance
from wsrp._model.record import replan_from
from wsrp._model.replan import Replan
from wsrp._text import clock


def _repeatable(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=f"{help} Repeatable.")


Previous = Annotated[
    Path | None,
    typer.Option("--from", metavar="PLAN", help="Plan again, changing little of this plan."),
]
Back = Annotated[
    list[str] | None, _repeatable("--back", "WORKER", "A worker who is no longer away.")
]
Pins = Annotated[
    list[str] | None,
    _repeatable("--pin", "VISIT[=WORKER]", "Keep a visit as it is, or give it to this worker."),
]
Unpin = Annotated[
    list[str] | None, _repeatable("--unpin", "VISIT", "Let a pinned visit change again.")
]
Now = Annotated[
    str | None,
    typer.Option("--now", metavar="HH:MM", help="Visits begun by this time stay as they are."),
]
Missed = Annotated[
    list[str] | None, _repeatable("--missed", "VISIT", "A visit that was not made: cover it late.")
]
Made = Annotated[
    list[str] | None, _repeatable("--made", "VISIT", "A visit that its absent worker did make.")
]
Forget = Annotated[
    bool, typer.Option("--forget", help="Drop the absences, pins, time and notes that PLAN has.")
]
ChangeCost = Annotated[
    float | None,
    typer.Option(
        "--change-cost", metavar="COST", help="For each worker taken off a visit. Default: 20."
    ),
]


@attrs.frozen(kw_only=True)
class Replanning:
    """The values of the options above."""

    previous: Path | None
    absent: Sequence[str] | None
    back: Sequence[str] | None
    pin: Sequence[str] | None
    unpin: Sequence[str] | None
    now: str | None
    missed: Sequence[str] | None
    made: Sequence[str] | None
    forget: bool

    def __attrs_post_init__(self) -> None:
        for name in "now", "back", "unpin", "missed", "made", "forget":
            if getattr(self, name) not in (None, False, []) and not self.previous:
                raise InputError(f"--{name} needs --from PLAN, to tell who has which visit.")

    def load(
        self, instance: Instance, instance_path: Path | None
    ) -> tuple[Instance, Replan | None]:
        """The instance under its rules, and what the options and the previous plan ask for."""
        news = read_news(
            instance,
            absent=self.absent,
            pins=self.pin,
            now=self.now,
            missed=self.missed,
            made=self.made,
        )
        if not self.previous:
            return instance, news if self.absent or self.pin else None
        plan, instance = plans.load_plan(self.previous, instance, instance_path)
        dropped: list[str] = []
        replan = replan_from(
            attrs.evolve(plan, run={}) if self.forget else plan,
            instance,
            news,
            back=names(self.back, {worker.id for worker in instance.workers}),
            unpin=names(self.unpin, {visit.id for visit in instance.visits}),
            warn=dropped.append,
        )
        if self.now is None and replan.now is not None:
            warn(f"The time is taken to be {clock(replan.now)} still. Give --now if it is later.")
        return plans.with_warnings(instance, dropped), replan
