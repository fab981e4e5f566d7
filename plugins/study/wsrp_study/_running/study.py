"""A study in progress: which runs it has, and making those that it lacks."""

from __future__ import annotations

import itertools
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

import attrs

import wsrp
from wsrp.cli import warn
from wsrp_study._configuration import Budget, Configuration, Objective
from wsrp_study._database import stored_budgets, stored_configurations
from wsrp_study._running.pool import Crew
from wsrp_study._task import Day, Outcome, Task, run_seed

QUEUED_PER_JOB = 4
SECONDS_PER_GENE = 5e-8
"""A GA's rough speed, for the forecast on an instance that has no runs yet."""

Key = tuple[int, int, int]


@attrs.frozen(kw_only=True)
class Design:
    """What a command asks for."""

    days: Sequence[Day]
    configurations: Sequence[Configuration]
    runs: int
    seed: int
    budgets: Mapping[str, Budget]
    objective: Objective

    def task(self, day: Day, configuration: Configuration, number: int) -> Task:
        seed = run_seed(self.seed, day, number)
        return Task(day, configuration, number, seed, self.budgets[day.name], self.objective)

    def tasks(self) -> Iterator[Task]:
        """Every first run comes before any second, so that a study cut short is balanced."""
        for number in range(1, self.runs + 1):
            for day, configuration in itertools.product(self.days, self.configurations):
                yield self.task(day, configuration, number)

    @property
    def size(self) -> int:
        return self.runs * len(self.days) * len(self.configurations)

    def offers(self) -> list[Any]:
        """What its runs need of the installed plugins."""
        offers = {id(offer): offer for c in self.configurations for offer in c.offers()}
        terms = [wsrp.registry().get(wsrp.Term, name) for name in self.objective.terms]
        return [*offers.values(), *terms]


class Study:
    """Joins a design to a database, refusing one that does not fit the runs already there."""

    def __init__(self, database: sqlite3.Connection, design: Design, retry_failed: bool) -> None:
        self.design, self._database = design, database
        with database:
            database.execute("BEGIN IMMEDIATE")
            self._admit_settings()
            self._days = {day.name: self._admit_day(day) for day in design.days}
            self._configurations = self._admit_configurations()
        self._warn_of_differences()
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
        """Make the runs that are missing, and yield each once it is safely stored."""
        missing = (task for task in tasks if not self.has(task))
        pending: dict[Future[Outcome], Task] = {}
        while True:
            room = QUEUED_PER_JOB * max(1, crew.size()) - len(pending)
            pending |= {crew.submit(task): task for task in itertools.islice(missing, max(0, room))}
            if not pending:
                return
            ended = wait(pending, timeout=1, return_when=FIRST_COMPLETED).done
            with self._database:
                for future in ended:
                    self._store(pending[future], future.result())
            yield from [pending.pop(future) for future in ended]

    def _key(self, task: Task) -> Key:
        return self._days[task.day.name], self._configurations[task.configuration.key], task.number

    def _store(self, task: Task, outcome: Outcome) -> None:
        self._admit_day(task.day)  # again, since another command may be using the file too
        self._admit_settings()
        key, columns = self._key(task), {"seed": task.seed, **outcome}
        plan = columns.pop("plan", None)
        names = ["instance", "configuration", "run", *columns]
        insert = f"REPLACE INTO runs ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})"
        row = self._database.execute(insert, (*key, *columns.values())).lastrowid
        if plan:
            self._database.execute("REPLACE INTO plans VALUES (?, ?)", (row, plan))
        self._costs[key] = outcome.get("cost")

    def _admit_settings(self) -> None:
        query = "SELECT seed, objective FROM study WHERE EXISTS (SELECT * FROM runs)"
        design, stored = self.design, self._database.execute(query).fetchone()
        if not stored:
            self._database.execute("DELETE FROM study")
            row = design.seed, json.dumps(attrs.asdict(design.objective))
            self._database.execute("INSERT INTO study VALUES (?, ?)", row)
        elif stored[0] != design.seed:
            raise _mismatch(f"has seed {stored[0]}", f"Pass --seed {stored[0]}")
        elif (objective := Objective(**json.loads(stored[1]))) != design.objective:
            flags = " ".join(objective.flags()) or "no --term, --weight or --set"
            raise _mismatch("has another cost", f"Pass {flags}")

    def _admit_day(self, day: Day) -> int:
        """An instance's content and budget are settled by its first run."""
        execute, budget = self._database.execute, self.design.budgets[day.name]
        upsert = """INSERT INTO instances VALUES (NULL, ?, ?, ?, ?) ON CONFLICT (name) DO UPDATE
            SET (sha256, time_limit, max_evaluations) =
                (excluded.sha256, excluded.time_limit, excluded.max_evaluations)
            WHERE NOT EXISTS (SELECT * FROM runs WHERE instance = instances.id)"""
        execute(upsert, (day.name, day.sha256, budget.time_limit, budget.max_evaluations))
        query = "SELECT id, sha256, time_limit, max_evaluations FROM instances WHERE name = ?"
        id, sha256, *limits = execute(query, (day.name,)).fetchone()
        if sha256 != day.sha256:
            raise _mismatch(f"ran on {day.name!r} before it was changed", "Rename the instance")
        if (before := Budget(*limits)) != budget:
            fix = f"Pass {' '.join(before.flags())}"
            raise _mismatch(f"gave {day.name!r} a budget of {before}, not {budget}", fix)
        return id

    def _admit_configurations(self) -> dict[str, int]:
        stored = stored_configurations(self._database)
        ids = {configuration.key: id for id, configuration in stored.items()}
        labels = {configuration.label for configuration in stored.values()}
        for new in (c for c in self.design.configurations if c.key not in ids):
            label = f"{new.label} #{len(ids) + 1}" if new.label in labels else new.label
            insert = "INSERT INTO configurations VALUES (NULL, ?, ?, ?)"
            cursor = self._database.execute(insert, (label, new.key, new.family))
            ids[new.key] = cursor.lastrowid or 0
            labels.add(label)
        return ids

    def _warn_of_differences(self) -> None:
        execute, design = self._database.execute, self.design
        budgets = set(stored_budgets(self._database).values()) - set(design.budgets.values())
        if others := sorted(map(str, budgets)):
            warn(f"Other instances in this study have another budget: {'; '.join(others)}.")
        twins = "SELECT group_concat(name, ' and ') FROM instances GROUP BY sha256"
        for (names,) in execute(f"{twins} HAVING count(*) > 1").fetchall():
            warn(f"{names} are the same day, which the statistics will count more than once.")
        used = execute("SELECT DISTINCT plugins FROM runs WHERE plugins IS NOT NULL").fetchall()
        versions = {version for (text,) in used for version in json.loads(text).items()}
        now = {p.distribution: p.version for p in map(wsrp.registry().provider, design.offers())}
        for name, version in sorted(versions):
            if now.get(name, version) != version:
                warn(f"Earlier runs used {name} {version}; new ones will use {now[name]}.")


def _mismatch(fact: str, fix: str) -> wsrp.InputError:
    return wsrp.InputError(f"The study in --db {fact}. {fix}, or choose a new file.")
