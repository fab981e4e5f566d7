"""`wsrp what-if`."""

import json
from typing import Annotated

import attrs
import typer

from wsrp._cli import inputs, replanning, running, signals
from wsrp._cli.news_flags import News, with_news_flags
from wsrp._cli.reading import Reading
from wsrp._cli.terminal import console
from wsrp._defaults import CHANGE_GROUP
from wsrp._errors import InputError
from wsrp._rota.what_if import WhatIf
from wsrp._run.run import Run
from wsrp._run.setup import set_up


@with_news_flags
def what_if(
    instance: inputs.InstancePath,
    plan: inputs.PlanPath,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    change_cost: replanning.ChangeCost = None,
    time_limit: inputs.TimeLimit = None,
    max_evaluations: inputs.MaxEvaluations = None,
    seed: inputs.Seed = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    *,
    news: News,
    reading: Reading,
) -> None:
    """Say what some events would mean for a rota. Nothing is saved.

    Exits with 0 if the rota would be feasible, and with 3 if not.
    """
    if set(news.given) <= {"now"}:
        raise InputError("Say what might happen, with a flag such as --absent, --away or --add.")
    setup = set_up(
        engine=None,
        plugins={},
        selection=None,
        parameters={},
        time_limit=time_limit,
        max_evaluations=max_evaluations,
    )
    files, start = (
        replanning.Files(instance, workers, travel, reading),
        replanning.Start(previous=plan),
    )
    with signals.on_signal(signals.abort):
        day = files.load()
        before = start.open(day, files, attrs.evolve(news, take_back=None))
        opened = start.open(day, files, news) if news.take_back else before
        told = replanning.with_news(opened, day, files, news)
        replanning.warn_of_an_old_time(told, news)
        problem = told.problem(weights={} if change_cost is None else {CHANGE_GROUP: change_cost})
        listeners: list[running.Listener] = []
        run = Run(problem, setup, seed, listeners)
    with signals.on_signal(run.interrupt):
        ended = running.search(run, listeners, quiet=as_json)
        after = told.with_plan(run.result())
    answer = WhatIf.between(before, after)
    if as_json:
        print(json.dumps(attrs.asdict(answer), indent=1))
    else:
        for line in told.log[len(opened.events) :]:
            console().print(f"Suppose: {line.sentence}", style="bold", soft_wrap=True)
        for sentence in answer.sentences:
            console().print(sentence, soft_wrap=True)
        console().print("Nothing was saved.")
    running.finish(run, ended, None, is_feasible=after.score.feasible)
