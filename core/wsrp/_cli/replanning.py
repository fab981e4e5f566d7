"""Makes the rota that a command works on: from the sheets, an earlier plan and the news."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, NamedTuple

import attrs
import typer

from wsrp._cli import inputs, plans
from wsrp._cli.days import read_now
from wsrp._cli.news import read_events
from wsrp._cli.news_flags import News
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import remark, warn
from wsrp._errors import Fault, InputError
from wsrp._io.adding import read_addition
from wsrp._io.reading import read_plan
from wsrp._io.source import Source
from wsrp._model.instance import Instance
from wsrp._rota.rota import Rota
from wsrp._story.aligning import days_between
from wsrp._story.following import earlier_of, followed
from wsrp._story.office_events import HandedOut
from wsrp._story.opening import opened, recalled, routes_only
from wsrp._story.story import Story
from wsrp._story.telling import told_now
from wsrp._story.time_events import Now
from wsrp._story.update import Update

Previous = Annotated[
    Path | None,
    typer.Option("--from", metavar="PLAN", help="Plan again, changing little of this plan."),
]
Follow = Annotated[
    Path | None,
    typer.Option("--follow", metavar="LAST", help="Start from the regular plan of the last rota."),
]
History = Annotated[
    Path | None,
    typer.Option(
        "--history", metavar="LAST", help="As --follow; with --from, for continuity and rest only."
    ),
]
Forget = Annotated[
    bool, typer.Option("--forget", help="Take only the routes and the rules from PLAN.")
]
ChangeCost = Annotated[
    float | None,
    typer.Option(
        "--change-cost",
        metavar="COST",
        help="For each worker taken off a visit. Default: 20, or 200 when following.",
    ),
]

_WITHOUT_A_PLAN = "absent", "pin", "cancel", "away", "retime", "add", "note"


class Files(NamedTuple):
    """What an instance is read from."""

    path: Path
    workers: Path | None
    travel: Path | None
    reading: Reading

    @property
    def paths(self) -> list[Path | None]:
        return [self.path, self.workers, self.travel, *self.reading.files]

    def load(self) -> Instance:
        return inputs.load_instance(*self)


@attrs.frozen(kw_only=True)
class Start:
    """The values of the options above."""

    previous: Path | None = None
    follow: Path | None = None
    history: Path | None = None
    forget: bool = False

    def check(self, news: News) -> None:
        if self.follow and (self.previous or self.history):
            raise InputError(
                "--follow begins a new rota, so it cannot go with --from or --history."
            )
        if self.forget and not self.previous:
            raise InputError("--forget needs --from PLAN, to tell who has which visit.")
        for name in news.given if not (self.previous or self.follow or self.history) else ():
            if name not in _WITHOUT_A_PLAN:
                raise InputError(f"--{name} needs --from PLAN, to tell who has which visit.")

    def load(self, instance: Instance, files: Files, news: News) -> Rota:
        """The rota with all the news. What the sheets and the news have changed is printed."""
        return with_news(self.open(instance, files, news), instance, files, news)

    def open(self, instance: Instance, files: Files, news: News) -> Rota:
        """The rota under the present sheets, at the present time."""
        with _naming_the_flag():
            rota = self._opened(instance, files, news)
        _print_report(rota.report)
        return rota

    def _opened(self, instance: Instance, files: Files, news: News) -> Rota:
        def meanwhile(story: Story, first_day: int = 0) -> Story:
            return _with_the_time(story, news)

        if not self.previous and (last := self.follow or self.history):
            with _last_story(last, instance) as story:
                story, report = followed(story, instance)
            return Rota._of(meanwhile(story), report)
        if not self.previous:
            return Rota._of(Story.of(instance))
        plan, instance = plans.load_plan(self.previous, instance, files.path)
        plan = routes_only(plan) if self.forget else plan
        with Source(self.previous).naming():
            story, report = opened(plan, instance._validated(), meanwhile)
        if self.history:
            with _last_story(self.history, instance) as last_story:
                earlier = earlier_of(last_story, story.sheets.instance)
            story = attrs.evolve(story, earlier=earlier, touched=0)
        return Rota._of(story, report, plan.run, plan.cost)


def with_news(rota: Rota, instance: Instance, files: Files, news: News) -> Rota:
    """With the events that come after the time and the sheets."""
    with _naming_the_flag():
        for path in news.add or ():
            options = {"workers": files.workers, "travel": files.travel, **files.reading}
            addition = read_addition(path, instance, files.path, options, warn)
            with Source(path).naming():
                rota = rota.tell(addition._shifted(days_between(rota.instance, instance)))
        rota = rota.tell(*read_events(news, rota._story.standing))
    _print_report(rota.report)
    return rota


def _print_report(report: Update) -> None:
    for sentence in report.sentences:
        (warn if sentence in report.misfits else remark)(sentence)


def warn_of_an_old_time(rota: Rota, news: News) -> None:
    if news.now is None and rota.now is not None:
        time = rota.instance._calendar.time_in_words(rota.now)
        warn(f"The time is taken to be {time} still. Give --now if it is later.")


def _with_the_time(story: Story, news: News) -> Story:
    """These come before the sheets, since what has begun by now outlives them."""
    if news.handed_out:
        story = told_now(story, HandedOut())
    for number in sorted(set(news.take_back or ()), reverse=True):
        story = story.taken_back(number)
    if news.now is None:
        return story
    now = read_now(news.now, story.standing.calendar)
    return story if now == story.standing.now else told_now(story, Now(now))


@contextlib.contextmanager
def _last_story(path: Path, instance: Instance) -> Iterator[Story]:
    """The file's name is put on any error in the block."""

    def warn_of_memory(message: str) -> None:
        # What else the reader doubts in an old rota is no matter now, as these are other visits.
        if "memory" in message:
            warn(message)

    plan = read_plan(path, attrs.evolve(instance, visits=()), warn=warn_of_memory)
    with Source(path).naming():
        yield recalled(plan, instance._validated())


@contextlib.contextmanager
def _naming_the_flag() -> Iterator[None]:
    """Where the fix is to take an event back, say how that is done here."""
    try:
        yield
    except InputError as error:
        faults = [
            Fault(f"{fault.message} To do so, add --take-back {fault.path[1]}.", fault.place)
            if fault.path[:1] == ("events",)
            else fault
            for fault in error.faults
        ]
        raise InputError(*faults, file=error.file) from None
