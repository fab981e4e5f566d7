"""`wsrp study run` and `wsrp study race`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from wsrp.cli import Reading, Settings, Terms, Weights, command_line, console
from wsrp_study._running import inputs
from wsrp_study._running.admission import Edited
from wsrp_study._running.conduct import Arrangements, Conduct, carry_out, run_grid, run_race
from wsrp_study._task import PATIENCE
from wsrp_study._words import counted, duration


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
            _option(
                "--grid", "GRID", "operators (default), paper, ruins or a TOML file. Repeatable."
            ),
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
        patience: Annotated[
            float,
            _option("--patience", "SECONDS", "End a run that is this late, or stuck this long."),
        ] = PATIENCE,
        edited: Annotated[
            Edited,
            typer.Option("--edited", help="What to do if a plugin was edited since its runs."),
        ] = Edited.REFUSE,
        quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
        *,
        reading: Reading,
    ) -> None:
        how = Arrangements(
            db=db, jobs=jobs, scheduler=scheduler, retry_failed=retry_failed, edited=edited
        )
        objective = inputs.read_objective(term, weight, settings)
        design = inputs.read_design(
            inputs.read_days(instances, objective, reading),
            grid or ["operators"],
            objective,
            db=db,
            runs=runs,
            seed=seed,
            time_limit=time_limit,
            max_evaluations=max_evaluations,
            patience=patience,
        )
        display, ending = carry_out(conduct, design, how, announce=True, show_progress=not quiet)
        screen = console()
        screen.print(f"Made {counted(display.made, 'run')} in {duration(display.seconds)}.")
        if not quiet and conduct is run_grid:
            screen.print(display.standings.table())
        report = command_line(["wsrp", "study", "report", db])
        screen.print(ending or f"Next: {report}", soft_wrap=True)

    command.__name__, command.__doc__ = name, help
    return command


run = _command("run", run_grid, "Run every configuration on every instance, or resume doing so.")
race = _command("race", run_race, "Find the cheapest configuration, dropping losers along the way.")
