"""A study in progress: which runs it has, and making those that it lacks."""

from __future__ import annotations

import itertools
import json
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from wsrp_study._database import Database
from wsrp_study._running import admission
from wsrp_study._running.admission import Edited
from wsrp_study._running.design import Design
from wsrp_study._running.pool import Crew
from wsrp_study._task import Day, Outcome, Task

QUEUED_PER_JOB = 4
MOST_UNSTORED = 2000
SECONDS_BETWEEN_TRIES = 1
SECONDS_PER_GENE = 5e-8
"""A GA's rough speed, for the forecast on an instance that has no runs yet."""

Key = tuple[int, int, int]


class Study:
    """A design in its database. While another program holds that, runs wait in `unstored`."""

    def __init__(
        self, database: Database, design: Design, retry_failed: bool, edited: Edited = Edited.REFUSE
    ) -> None:
        self.design, self._database = design, database
        self.unstored: list[tuple[Task, Outcome]] = []
        self._next_try = 0.0
        with database:
            database.execute("BEGIN EXCLUSIVE")
            admission.admit_settings(database, design)
            self._days = {
                day.name: admission.admit_day(database, day, design.budgets[day.name])
                for day in design.days
            }
            self._configurations = admission.admit_configurations(database, design, edited)
        admission.warn_of_differences(database, design)
        rows = database.execute("SELECT instance, configuration, run, cost FROM runs")
        self._costs: dict[Key, float | None] = {
            row[:3]: row[3] for row in rows if row[3] is not None or not retry_failed
        }

    def has(self, task: Task) -> bool:
        return self._key(task) in self._costs

    def cost(self, task: Task) -> float | None:
        """None if the run failed."""
        return self._costs[self._key(task)]

    def error(self, task: Task) -> str:
        query = "SELECT error FROM runs WHERE (instance, configuration, run) = (?, ?, ?)"
        return self._database.execute(query, self._key(task)).fetchone()[0]

    def seconds_a_run(self) -> dict[str, float]:
        """A forecast for each instance."""
        query = "SELECT instance, avg(seconds) FROM runs GROUP BY instance"
        measured = dict(self._database.execute(query))

        def guess(day: Day) -> float:
            budget = self.design.budgets[day.name]
            by_work = (budget.max_evaluations or 0) * (day.slots + 10) * SECONDS_PER_GENE
            return min(filter(None, [by_work, budget.time_limit]))

        return {d.name: measured.get(self._days[d.name]) or guess(d) for d in self.design.days}

    def complete(self, tasks: Iterable[Task], crew: Crew) -> Iterator[Task]:
        """Make the runs that are missing, and yield each as it ends."""
        missing = (task for task in tasks if not self.has(task))
        pending: dict[Future[Outcome], Task] = {}
        while True:
            room = QUEUED_PER_JOB * max(1, crew.size()) - len(pending)
            pending |= {crew.submit(task): task for task in itertools.islice(missing, max(0, room))}
            if not pending:
                return
            ended = wait(pending, timeout=1, return_when=FIRST_COMPLETED).done
            for future in ended:
                task, outcome = pending[future], future.result()
                self.unstored.append((task, outcome))
                self._costs[self._key(task)] = outcome.get("cost")
            if time.monotonic() >= self._next_try:
                self.store(wait=len(self.unstored) >= MOST_UNSTORED)
            yield from [pending.pop(future) for future in ended]

    def store(self, *, wait: bool) -> None:
        """Write the unstored runs: now if the file is free, and else only if told to `wait`."""
        database = self._database
        while self.unstored:
            with database:
                if database.try_to_begin():
                    # Taken first, so that runs that are refused are not offered a second time.
                    runs, self.unstored = self.unstored, []
                    for task, outcome in runs:
                        self._insert(task, outcome)
            if self.unstored and not wait:
                self._next_try = time.monotonic() + SECONDS_BETWEEN_TRIES
                return

    def _key(self, task: Task) -> Key:
        return self._days[task.day.name], self._configurations[task.configuration.key], task.number

    def _insert(self, task: Task, outcome: Outcome) -> None:
        # Admitted again, since another command may be using the file too.
        admission.admit_day(self._database, task.day, task.budget)
        admission.admit_settings(self._database, self.design)
        code = json.dumps(task.code.fingerprints, sort_keys=True)
        columns = {"seed": task.seed, "code": code, **outcome}
        plan = columns.pop("plan", None)
        names = ["instance", "configuration", "run", *columns]
        insert = f"REPLACE INTO runs ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})"
        row = self._database.execute(insert, (*self._key(task), *columns.values())).lastrowid
        if plan:
            self._database.execute("REPLACE INTO plans VALUES (?, ?)", (row, plan))
