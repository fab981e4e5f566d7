"""Carries a study out, and tells the user how it goes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

import attrs

import wsrp
from wsrp.cli import console, warn
from wsrp_study._database import opened
from wsrp_study._running.admission import Edited
from wsrp_study._running.cluster import cluster_crew
from wsrp_study._running.design import Design
from wsrp_study._running.display import Display
from wsrp_study._running.first_version import as_first_read
from wsrp_study._running.pool import Crew, local_crew
from wsrp_study._running.study import Study
from wsrp_study._task import Task
from wsrp_study._words import counted, duration

MOST_ERRORS_SHOWN = 3
SECONDS_TO_START = 2
SECONDS_AROUND_A_RUN = 0.005

Conduct = Callable[[Study, Crew, Display], str]
"""Makes the runs, and returns what is to be said after the count of them."""


@attrs.frozen(kw_only=True)
class Arrangements:
    """Where and how a design is run."""

    db: Path
    jobs: int | None
    scheduler: str | None
    retry_failed: bool
    edited: Edited

    def __attrs_post_init__(self) -> None:
        if self.jobs and self.scheduler is not None:
            raise wsrp.InputError("--jobs cannot go with --scheduler: its workers set the pace.")


def carry_out(
    conduct: Conduct, design: Design, how: Arrangements, *, announce: bool, show_progress: bool
) -> tuple[Display, str]:
    """Returns the final state of the display, and the last words of the `conduct`."""
    hired = local_crew(how.jobs) if how.scheduler is None else cluster_crew(how.scheduler, design)
    with hired as crew, opened(how.db, create=True) as database:
        design = attrs.evolve(design, days=[as_first_read(database, day) for day in design.days])
        study = Study(database, design, how.retry_failed, how.edited)
        if announce:
            _announce(study, crew.size(), at_most=conduct is run_race)
        display = Display(design)
        try:
            with display.showing(quiet=not show_progress):
                ending = conduct(study, crew, display)
                study.store(wait=True)
        except KeyboardInterrupt:
            study.store(wait=False)
            stored = counted(max(0, display.made - len(study.unstored)), "new run")
            warn(f"Interrupted, with {stored} stored. The same command goes on from here.")
            raise
        except Exception:
            study.store(wait=False)
            raise
        _warn_of_failures(study, display)
    if len(display.failed) == display.done:
        raise wsrp.PluginError("Every run failed.")
    return display, ending


def run_grid(study: Study, crew: Crew, display: Display) -> str:
    _complete(study.design.tasks, study, crew, display)
    return ""


def run_race(study: Study, crew: Crew, display: Display) -> str:
    from wsrp_study._running.race import Race  # SciPy is slow to import

    design, race = study.design, Race(study.design)
    for played, tasks in enumerate(race.rounds(), 1):
        _complete(tasks.copy, study, crew, display)
        race.settle([study.cost(task) for task in tasks])
        display.narrow(race.survivors, design.runs * len(design.days) - played)
    return race.verdict()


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
    # One run of each configuration, so that one plugin's failures do not hide another's.
    firsts = {task.configuration.key: task for task in reversed(display.failed)}
    examples = {study.error(task): task for task in reversed(firsts.values())}
    lines = [f"{counted(len(display.failed), 'run')} failed. --retry-failed makes them again."]
    lines += [f"  {t.configuration.label} on {t.day.name}: {e}" for e, t in examples.items()]
    warn("\n".join(lines[: 1 + MOST_ERRORS_SHOWN]))


def _complete(tasks: Callable[[], Iterable[Task]], study: Study, crew: Crew, show: Display) -> None:
    for task in filter(study.has, tasks()):
        show.add(task, study.cost(task), new=False)
    for task in study.complete(tasks(), crew):
        show.add(task, study.cost(task), new=True)
