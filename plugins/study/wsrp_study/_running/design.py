"""What a study is asked to run."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

import wsrp
from wsrp_study._code import Code, CodeReader
from wsrp_study._configuration import Budget, Configuration, Objective
from wsrp_study._task import PATIENCE, Day, Task, run_seed

MOST_RUNS = 20_000_000


@attrs.frozen(kw_only=True)
class Design:
    """Every configuration on every day, `runs` times."""

    days: Sequence[Day]
    configurations: Sequence[Configuration]
    runs: int
    seed: int
    budgets: Mapping[str, Budget]
    objective: Objective
    patience: float = PATIENCE

    def __attrs_post_init__(self) -> None:
        if self.size > MOST_RUNS:
            raise wsrp.InputError(f"{self.size:,} runs are over {MOST_RUNS:,}. Ask for fewer.")

    @functools.cached_property
    def code(self) -> dict[str, Code]:
        """By the key of the configuration."""
        reader, terms = CodeReader(), self.objective.offers()
        return {c.key: reader.read([*c.offers(), *terms]) for c in self.configurations}

    def task(self, day: Day, configuration: Configuration, number: int) -> Task:
        seed, budget = run_seed(self.seed, day, number), self.budgets[day.name]
        code = self.code[configuration.key]
        return Task(day, configuration, number, seed, budget, self.objective, code, self.patience)

    def tasks(self) -> Iterator[Task]:
        """Every first run comes before any second, so that a study cut short is balanced."""
        for number in range(1, self.runs + 1):
            for day, configuration in itertools.product(self.days, self.configurations):
                yield self.task(day, configuration, number)

    @property
    def size(self) -> int:
        return self.runs * len(self.days) * len(self.configurations)

    def offers(self) -> list[Any]:
        """What its runs need of the plugins."""
        offers = {id(offer): offer for c in self.configurations for offer in c.offers()}
        return [*offers.values(), *self.objective.offers()]
