"""A study's runs as CSV."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from typing import Any, TextIO

from wsrp_study._configuration import RATES
from wsrp_study._database import stored_configurations
from wsrp_study._reporting.formats import write_csv
from wsrp_study._reporting.paper import operators

SETTINGS = ("configuration", "engine", "mutation", "crossover", *RATES)
OUTCOMES = (
    *("run", "seed", "status", "cost", "satisfaction", "feasible", "seconds", "evaluations"),
    *("seconds_to_best", "evaluations_to_best", "error"),
)


def export_runs(database: sqlite3.Connection, file: TextIO) -> None:
    """The order is that of the grid, whatever the order in which the runs ended."""
    query = f"""SELECT name, configuration, {", ".join(OUTCOMES)}, terms
        FROM runs JOIN instances i ON i.id = instance ORDER BY name, configuration, run"""
    runs = database.execute(query).fetchall()
    terms = sorted({name for run in runs for name in json.loads(run[-1] or "{}")})
    settings = {
        id: [c.label, c.engine, *operators(c).values(), *map(c.rate, RATES)]
        for id, c in stored_configurations(database).items()
    }

    def rows() -> Iterator[list[Any]]:
        for name, configuration, *outcomes, text in runs:
            amounts = dict.fromkeys(terms, 0.0 if text else None) | json.loads(text or "{}")
            yield [name, *settings[configuration], *outcomes, *amounts.values()]

    write_csv(file, ["instance", *SETTINGS, *OUTCOMES, *(f"term_{t}" for t in terms)], rows())
