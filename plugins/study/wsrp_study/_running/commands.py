"""`wsrp study run` and `wsrp study race`."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

import wsrp
from wsrp.cli import Reading, Settings, Terms, Weights, command_line, console, warn
from wsrp_study._database import opened
from wsrp_study._running import inputs
from wsrp_study._running.cluster import cluster_crew
from wsrp_study._running.display import Display
from wsrp_study._running.grid import read_grids
from wsrp_study._running.pool import Crew, local_crew
from wsrp_study._running.study import Design, Study
from wsrp_study._task import Task
from wsrp_study._words import counted, duration

MOST_RUNS = 20_000_000
MOST_ERRORS_SHOWN = 3
SECONDS_TO_START, SECONDS_AROUND_A_RUN = 2, 0.005

Conduct = Callable[[Study, Crew, Display], str]
"""Makes the runs, and returns what is to be said after the count of them."""


def _option(flag: str, metavar: str, help: str, **limits: Any) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, **limits)


def _command(name: str, conduct: Conduct, help: str) -> Callable[..., None]:
    """The two commands take the same arguments."""

    def command(
        instances: Annotated[
            list[Path], typer.Argument(metavar="INSTANCE...", help="Days, in any installed format.")
        ],
        db: Annotated[Path, _option("--db", "FILE", "The SQLite file to make or add to.")],
        grid: Annotated[
            list[str] | None,
            _option("--grid", "GRID", "operators (default), paper or a TOML file. Repeatable."),
        ] = None,
        runs: Annotated[
            int, _option("--runs", "N", "Runs of a configuration on an instance.", min=1)
        ] = 8,
        seed: Annotated[
            int, _option("--seed", "N", "Decides the seed of every run.", min=0, max=2**63 - 1)
        ] = 1,
        time_limit: Annotated[
            float | None,
            _option("--time-limit", "SECONDS", "For each run. Default: as before, or 1."),
        ] = None,
        max_evaluations: Annotated[
            int | None,
            _option("--max-evaluations", "N", "For each run, in place of time.", min=1, max=10**18),
        ] = None,
        jobs: Annotated[
            int | None, _option("--jobs", "N", "Runs at once. Default: one a core.", min=1)
        ] = None,
        scheduler: Annotated[
            str | None, _option("--scheduler", "ADDRESS", "Run on this Dask cluster.")
        ] = None,
        term: Terms = None,
        weight: Weights = None,
        settings: Settings = None,
        retry_failed: Annotated[
            bool, typer.Option("--retry-failed", help="Make the runs that failed again.")
        ] = False,
        quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
        *,
        reading: Reading,
    ) -> None:
        if jobs and scheduler is not None:
            raise wsrp.InputError("--jobs cannot go with --scheduler: its workers set the pace.")
        objective = inputs.read_objective(term, weight, settings)
        days = inputs.read_days(instances, objective, reading)
        budgets = inputs.read_budgets(days, db, time_limit, max_evaluations)
        most_demanding = max(budgets.values(), key=lambda budget: budget.max_evaluations or 0)
        design = Design(
            days=days,
            configurations=read_grids(grid or ["operators"], most_demanding),
            runs=runs,
            seed=seed,
            budgets=budgets,
            objective=objective,
        )
        if design.size > MOST_RUNS:
            raise wsrp.InputError(f"{design.size:,} runs are over {MOST_RUNS:,}. Ask for fewer.")
        hired = local_crew(jobs) if scheduler is None else cluster_crew(scheduler, design)
        with hired as crew, opened(db, create=True) as database:
            _carry_out(conduct, Study(database, design, retry_failed), crew, db, quiet)

    command.__name__, command.__doc__ = name, help
    return command


def _carry_out(conduct: Conduct, study: Study, crew: Crew, db: Path, quiet: bool) -> None:
    _announce(study, crew.size(), at_most=conduct is _race)
    display = Display(study.design)
    try:
        with display.showing(quiet):
            ending = conduct(study, crew, display)
    except KeyboardInterrupt:
        warn(f"Interrupted after {display.made:,} new runs. The same command goes on from here.")
        raise
    _warn_of_failures(study, display)
    if len(display.failed) == display.done:
        raise wsrp.PluginError("Every run failed.")
    screen = console()
    screen.print(f"Made {counted(display.made, 'run')} in {duration(display.seconds)}.")
    if not quiet and conduct is _run:
        screen.print(display.standings.table())
    screen.print(ending or f"Next: {command_line(['wsrp', 'study', 'report', db])}", soft_wrap=True)


def _announce(study: Study, jobs: int, at_most: bool) -> None:
    design, seconds, bound = study.design, study.seconds_a_run(), "at most " * at_most
    budgets = " / ".join(map(str, dict.fromkeys(design.budgets.values())))
    missing = [seconds[task.day.name] for task in design.tasks() if not study.has(task)]
    work = sum(missing) + SECONDS_AROUND_A_RUN * len(missing)
    total = SECONDS_TO_START + work / max(1, min(jobs, len(missing)))
    forecast = f", about {duration(total)} with {jobs} at once" if missing else ""
    console().print(
        f"{counted(len(design.configurations), 'configuration')} × "
        f"{counted(len(design.days), 'instance')} × {counted(design.runs, 'run')} = "
        f"{counted(design.size, 'run')} of {budgets}.\n"
        f"{design.size - len(missing):,} stored; {bound}{len(missing):,} to go{forecast}.",
        soft_wrap=True,
    )


def _warn_of_failures(study: Study, display: Display) -> None:
    if not display.failed:
        return
    examples = {study.error(task): task for task in reversed(display.failed)}
    lines = [f"{counted(len(display.failed), 'run')} failed. --retry-failed makes them again."]
    lines += [f"  {t.configuration.label} on {t.day.name}: {e}" for e, t in examples.items()]
    warn("\n".join(lines[: 1 + MOST_ERRORS_SHOWN]))


def _complete(tasks: Callable[[], Iterable[Task]], study: Study, crew: Crew, show: Display) -> None:
    for task in filter(study.has, tasks()):
        show.add(task, study.cost(task), new=False)
    for task in study.complete(tasks(), crew):
        show.add(task, study.cost(task), new=True)


def _run(study: Study, crew: Crew, display: Display) -> str:
    _complete(study.design.tasks, study, crew, display)
    return ""


def _race(study: Study, crew: Crew, display: Display) -> str:
    from wsrp_study._running.race import Race  # SciPy is slow to import

    design, race = study.design, Race(study.design)
    for played, tasks in enumerate(race.rounds(), 1):
        _complete(tasks.copy, study, crew, display)
        race.settle([study.cost(task) for task in tasks])
        display.narrow(race.survivors, design.runs * len(design.days) - played)
    return race.verdict()


run = _command("run", _run, "Run every configuration on every instance, or resume doing so.")
race = _command("race", _race, "Find the cheapest configuration, dropping losers along the way.")
