"""`wsrp solve`."""

import contextlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from wsrp._cli import inputs, replanning, signals, summary
from wsrp._cli.exits import FEASIBLE, INTERRUPTED, NOT_FEASIBLE
from wsrp._cli.terminal import console, warn
from wsrp._cost.problem import Problem, chosen_terms
from wsrp._defaults import CHANGE_GROUP
from wsrp._errors import InputError
from wsrp._io.atomic import check_writable
from wsrp._io.reading import sample_instance
from wsrp._io.writing import write_plan, writer_for
from wsrp._plugins.descriptions import Observer
from wsrp._plugins.registry import blame, registry
from wsrp._run.events import Event
from wsrp._run.run import Run
from wsrp._run.setup import set_up

Listener = Callable[[Event], None]


def _option(flag: str, metavar: str, help: str, *short: str) -> Any:
    return typer.Option(flag, *short, metavar=metavar, help=help)


def solve(
    instance: Annotated[
        Path | None, typer.Argument(metavar="[INSTANCE]", help="The day, in any installed format.")
    ] = None,
    sample: Annotated[bool, typer.Option("--sample", help="Solve a built-in day.")] = False,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    output: Annotated[
        Path | None,
        _option("--output", "FILE", "Write the plan, in the format of the extension.", "-o"),
    ] = None,
    output_format: Annotated[
        str | None, _option("--output-format", "NAME", "Name the format instead.")
    ] = None,
    previous: replanning.Previous = None,
    absent: inputs.Absent = None,
    pin: replanning.Pins = None,
    now: replanning.Now = None,
    change_cost: replanning.ChangeCost = None,
    time_limit: Annotated[
        float | None, _option("--time-limit", "SECONDS", "Default: the engine's own.")
    ] = None,
    max_evaluations: Annotated[
        int | None, _option("--max-evaluations", "N", "With --seed, makes a run repeatable.")
    ] = None,
    seed: Annotated[
        int | None, _option("--seed", "N", "Default: drawn, and recorded in the plan.")
    ] = None,
    engine: Annotated[
        str | None, _option("--engine", "NAME", "Default: lns, or genga if an operator is named.")
    ] = None,
    jobs: Annotated[int | None, _option("--jobs", "N", "Cores to use. Default: all.")] = None,
    crossover: Annotated[
        list[str] | None, _option("--crossover", "NAME", "Repeat it to let the GA choose.")
    ] = None,
    mutation: Annotated[
        list[str] | None, _option("--mutation", "NAME", "Repeat it to let the GA choose.")
    ] = None,
    repair: Annotated[
        list[str] | None, _option("--repair", "NAME", "Repeatable, or none. Replaces the defaults.")
    ] = None,
    selection: Annotated[
        str | None, _option("--selection", "NAME", "How the GA chooses among operators.")
    ] = None,
    crossover_rate: Annotated[
        float | None, _option("--crossover-rate", "P", "Chance that a pair is crossed.")
    ] = None,
    mutation_rate: Annotated[
        float | None, _option("--mutation-rate", "P", "Chance that a child mutates.")
    ] = None,
    population: Annotated[
        int | None, _option("--population", "N", "The GA's population size.")
    ] = None,
    term: inputs.Terms = None,
    weight: inputs.Weights = None,
    settings: inputs.Settings = None,
    quiet: Annotated[
        bool,
        typer.Option("--quiet", "-q", help="Show no progress; with --output, no summary either."),
    ] = False,
) -> None:
    """Plan a day.

    Exits with 0 for a feasible plan, 3 for one that is not, 2 for bad input, 1 for a faulty
    plugin and 130 when interrupted.
    """
    if sample == (instance is not None) or (sample and (workers or travel)):
        raise InputError("Name an instance, or else pass --sample.")
    if output_format and not output:
        raise InputError("--output-format needs --output FILE.")
    if repair and "none" in repair and len(repair) > 1:
        raise InputError("--repair none cannot go with other repairs. Leave one or the other out.")
    weights: dict[str, Any] = inputs.pairs("--weight", weight)
    if change_cost is not None:
        if not previous or CHANGE_GROUP in weights:
            raise InputError(f"--change-cost needs --from PLAN, and no --weight {CHANGE_GROUP}.")
        weights[CHANGE_GROUP] = change_cost
    given: dict[str, Any] = inputs.pairs("--set", settings)
    term_names = {offer.name for offer in chosen_terms(term or (), None)}
    of_terms = {key: given.pop(key) for key in list(given) if key.partition(".")[0] in term_names}
    flags = {
        "jobs": jobs,
        "population": population,
        "crossover_rate": crossover_rate,
        "mutation_rate": mutation_rate,
    }
    setup = set_up(
        engine=engine,
        crossover=crossover or None,
        mutation=mutation or None,
        repair=[] if repair == ["none"] else repair or None,
        selection=selection,
        parameters=given | {name: value for name, value in flags.items() if value is not None},
        time_limit=time_limit,
        max_evaluations=max_evaluations,
    )
    with signals.on_signal(signals.abort):
        day = inputs.load_instance(instance, workers, travel) if instance else sample_instance()
        if output:
            inputs.refuse_overwriting(output, [instance, workers, travel])
            check_writable(output)
            writer_for(output, output_format, day)
        replan = replanning.load_replan(day, previous, absent, pin, now)
        problem = Problem(
            day, terms=term or (), weights=weights, parameters=of_terms, replan=replan
        )
        listeners: list[Listener] = []
        run = Run(problem, setup, seed, listeners)
    _carry_out(run, listeners, output, output_format, quiet)


def _carry_out(
    run: Run, listeners: list[Listener], output: Path | None, format: str | None, quiet: bool
) -> None:
    with signals.on_signal(run.interrupt):
        with contextlib.ExitStack() as displays:
            for observer in () if quiet else registry().all(Observer):
                listeners.append(_watch(observer, displays))
            ended = signals.execute(run)
            listeners.clear()
        result = run.result()
        try:
            if output:
                write_plan(result, output, format=format)
        except Exception:
            summary.print_result(result, written=False)  # so that the plan is not lost
            raise
    if not (quiet and output):
        summary.print_result(result, written=bool(output))
        if output:
            console().print(f"Plan written to {output}", soft_wrap=True)
    if run.error:
        raise run.error
    if not ended:  # a thread that is still in compiled code would crash a normal exit
        sys.stdout.flush()
        os._exit(INTERRUPTED)
    verdict = FEASIBLE if result.score.feasible else NOT_FEASIBLE
    raise typer.Exit(INTERRUPTED if run.interrupted else verdict)


def _watch(observer: Observer, displays: contextlib.ExitStack) -> Listener:
    """An observer's listener. A display that fails is dropped, and the search goes on."""
    listener: Listener | None = None

    def guarded(action: Callable[[], Any]) -> Any:
        nonlocal listener
        try:
            return action()
        except Exception as error:
            listener = None
            with contextlib.suppress(OSError):
                warn(str(blame(observer, error)))

    own = contextlib.ExitStack()
    displays.callback(guarded, own.close)
    listener = guarded(lambda: own.enter_context(observer.function()))
    return lambda event: guarded(lambda: listener and listener(event))
