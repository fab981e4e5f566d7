"""`wsrp solve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from wsrp._cli import inputs, replanning, running, signals
from wsrp._cli.news_flags import News, with_news_flags
from wsrp._cli.outputs import Force, check_output
from wsrp._cli.plans import load_fitting_plan
from wsrp._cli.reading import Reading
from wsrp._cost.terms import chosen_terms
from wsrp._defaults import CHANGE_GROUP
from wsrp._errors import InputError
from wsrp._io.reading import SAMPLE, SAMPLE_WEEK
from wsrp._run.run import Run
from wsrp._run.setup import set_up


def _option(flag: str, metavar: str, help: str, *short: str) -> Any:
    return typer.Option(flag, *short, metavar=metavar, help=help)


@with_news_flags
def solve(
    instance: Annotated[
        Path | None, typer.Argument(metavar="[INSTANCE]", help="The day, in any installed format.")
    ] = None,
    sample: Annotated[bool, typer.Option("--sample", help="Solve a built-in day.")] = False,
    sample_week: Annotated[
        bool, typer.Option("--sample-week", help="Solve a built-in week.")
    ] = False,
    workers: inputs.WorkersPath = None,
    travel: inputs.TravelPath = None,
    output: Annotated[
        list[Path] | None,
        _option("--output", "FILE", "Write the plan, as the extension says. Repeatable.", "-o"),
    ] = None,
    output_format: Annotated[
        str | None, _option("--output-format", "NAME", "Name the format instead.")
    ] = None,
    force: Force = False,
    previous: replanning.Previous = None,
    follow: replanning.Follow = None,
    forget: replanning.Forget = False,
    history: replanning.History = None,
    change_cost: replanning.ChangeCost = None,
    time_limit: inputs.TimeLimit = None,
    max_evaluations: inputs.MaxEvaluations = None,
    target_cost: Annotated[
        float | None, _option("--target-cost", "COST", "Stop at a plan that costs this or less.")
    ] = None,
    stall: Annotated[
        float | None, _option("--stall", "SECONDS", "Stop after this long without a better plan.")
    ] = None,
    initial: Annotated[
        list[Path] | None, _option("--initial", "PLAN", "Start from this plan. Repeatable.")
    ] = None,
    seed: inputs.Seed = None,
    engine: Annotated[
        str | None, _option("--engine", "NAME", "Default: lns, or genga if an operator is named.")
    ] = None,
    jobs: Annotated[int | None, _option("--jobs", "N", "Cores to use. Default: all.")] = None,
    ruin: Annotated[
        list[str] | None, _option("--ruin", "NAME", "What lns takes out in a step. Repeatable.")
    ] = None,
    acceptance: Annotated[
        str | None, _option("--acceptance", "NAME", "Which steps lns keeps.")
    ] = None,
    insertion: Annotated[
        str | None, _option("--insertion", "NAME", "How lns puts slots back.")
    ] = None,
    improver: Annotated[
        str | None, _option("--improver", "NAME", "The local search of an engine that uses one.")
    ] = None,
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
        str | None, _option("--selection", "NAME", "How operators or ruins share the work.")
    ] = None,
    parents: Annotated[
        str | None, _option("--parents", "NAME", "How the GA chooses who breeds.")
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
    *,
    news: News,
    reading: Reading,
) -> None:
    """Plan a day.

    Exits with 0 for a feasible plan, 3 for one that is not, 2 for bad input, 1 for a faulty
    plugin and 130 when interrupted.
    """
    if sample + sample_week + (instance is not None) != 1 or (not instance and (workers or travel)):
        raise InputError("Name an instance, or else pass --sample or --sample-week.")
    outputs = output or []
    if output_format and len(outputs) != 1:
        raise InputError("--output-format needs --output FILE, given once.")
    if repair and "none" in repair and len(repair) > 1:
        raise InputError("--repair none cannot go with other repairs. Leave one or the other out.")
    start = replanning.Start(previous=previous, follow=follow, history=history, forget=forget)
    start.check(news)
    weights: dict[str, Any] = inputs.pairs("--weight", weight)
    if change_cost is not None:
        if not (previous or follow or history) or CHANGE_GROUP in weights:
            raise InputError(
                f"--change-cost needs --from or --follow, and no --weight {CHANGE_GROUP}."
            )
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
        plugins={
            "crossover": crossover or None,
            "mutation": mutation or None,
            "repair": [] if repair == ["none"] else repair or None,
            "parents": parents,
            "ruin": ruin or None,
            "acceptance": acceptance,
            "insertion": insertion,
            "improver": improver,
        },
        selection=selection,
        parameters=given | {name: value for name, value in flags.items() if value is not None},
        time_limit=time_limit,
        max_evaluations=max_evaluations,
        target_cost=target_cost,
        stall=stall,
    )
    with signals.on_signal(signals.abort):
        path = instance or (SAMPLE_WEEK if sample_week else SAMPLE)
        files = replanning.Files(path, workers, travel, reading)
        day = files.load()
        sources = [*files.paths, history, follow, *(news.add or ())]
        for path in outputs:
            check_output(path, day, sources, output_format, force=force)
        rota = start.load(day, files, news)
        replanning.warn_of_an_old_time(rota, news)
        problem = rota.problem(terms=term or (), weights=weights, parameters=of_terms)
        listeners: list[running.Listener] = []
        plans = [load_fitting_plan(path, problem.instance) for path in initial or ()]
        run = Run(problem, setup, seed, listeners, plans)
    running.carry_out(run, listeners, running.Outputs(outputs, output_format, force), quiet=quiet)
