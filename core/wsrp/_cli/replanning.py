"""The options with which a day is planned again."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer

from wsrp._cli import plans
from wsrp._cli.news import names, read_news, workers_and_days
from wsrp._cli.terminal import warn
from wsrp._errors import InputError
from wsrp._io.reading import read_plan
from wsrp._io.source import Source
from wsrp._model.history import history
from wsrp._model.instance import Instance
from wsrp._model.record import replan_from
from wsrp._model.replan import Replan
from wsrp._review.overview import time_in_words


def _repeatable(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=f"{help} Repeatable.")


Previous = Annotated[
    Path | None,
    typer.Option("--from", metavar="PLAN", help="Plan again, changing little of this plan."),
]
Back = Annotated[
    list[str] | None, _repeatable("--back", "WORKER[=DAY]", "A worker who is no longer away.")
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
    typer.Option(
        "--now", metavar="[DAY] HH:MM", help="Visits begun by this time stay as they are."
    ),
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
History = Annotated[
    Path | None,
    typer.Option("--history", metavar="PLAN", help="Last week's plan, for continuity and rest."),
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
    history: Path | None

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
        doubts: list[str] = []
        if self.history:
            news = _with_history(news, self.history, instance, doubts.append)
        if not self.previous:
            has_news = self.absent or self.pin or self.history
            return plans.with_warnings(instance, doubts), news if has_news else None
        plan, instance = plans.load_plan(self.previous, instance, instance_path)
        if self.forget:
            plan = attrs.evolve(plan, run={})
        replan = replan_from(
            plan,
            instance,
            news,
            back=self._returns(instance),
            unpin=names(self.unpin, {visit.id for visit in instance.visits}),
            warn=doubts.append,
        )
        if self.now is None and replan.now is not None:
            time = time_in_words(replan.now, instance)
            warn(f"The time is taken to be {time} still. Give --now if it is later.")
        first_day_away = min(map(min, news.absent_days.values()), default=0)
        if replan.now is None and first_day_away:
            day = instance.day_name(first_day_away)
            warn(f"The days before {day} may change too. To keep those that are past, give --now.")
        return plans.with_warnings(instance, doubts), replan

    def _returns(self, instance: Instance) -> dict[str, int | None]:
        """The first day back of each worker of `--back`."""
        named = workers_and_days(self.back, instance)
        return {name: days[0] if days else None for name, days in named.items()}


def _with_history(
    news: Replan, path: Path, instance: Instance, warn: Callable[[str], None]
) -> Replan:
    # What the reader doubts in an old rota is no matter now, as these are other visits.
    plan = read_plan(path, attrs.evolve(instance, visits=()), warn=lambda message: None)
    with Source(path).naming():
        past = history(plan, instance, warn=warn)
    return attrs.evolve(news, known_carers=past.known_carers, last_ends=past.last_ends)
