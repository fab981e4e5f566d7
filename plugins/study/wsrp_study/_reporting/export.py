"""A study's runs as CSV."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from typing import Any, TextIO

from wsrp_study._configuration import CHOICES, RATES
from wsrp_study._database import stored_configurations
from wsrp_study._reporting.formats import write_csv
from wsrp_study._reporting.paper import operators

SETTINGS = ("configuration", "engine", "mutation", "crossover", *RATES)
OUTCOMES = (
    *("run", "seed", "status", "cost", "satisfaction", "feasible", "seconds", "evaluations"),
    *("seconds_to_best", "evaluations_to_best", "error"),
)
OTHER_CHOICES = tuple(kind for kind in CHOICES if kind not in SETTINGS)


def export_runs(database: sqlite3.Connection, file: TextIO) -> None:
    write_csv(file, *run_table(database))


def run_table(database: sqlite3.Connection) -> tuple[list[str], Iterator[list[Any]]]:
    """The headings, and a row for each run in the grid's order, however the runs ended."""
    query = f"""SELECT name, configuration, {", ".join(OUTCOMES)}, terms
        FROM runs JOIN instances i ON i.id = instance ORDER BY name, configuration, run"""
    runs = database.execute(query).fetchall()
    terms = sorted({name for run in runs for name in json.loads(run[-1] or "{}")})
    configurations = stored_configurations(database)
    settings = {
        id: [c.label, c.engine, *operators(c).values(), *map(c.rate, RATES)]
        for id, c in configurations.items()
    }

    def rows() -> Iterator[list[Any]]:
        for name, configuration, *outcomes, text in runs:
            amounts = dict.fromkeys(terms, 0.0 if text else None) | json.loads(text or "{}")
            chosen = ["+".join(configurations[configuration].names(k)) for k in OTHER_CHOICES]
            yield [name, *settings[configuration], *outcomes, *amounts.values(), *chosen]

    term_columns = (f"term_{term}" for term in terms)
    return ["instance", *SETTINGS, *OUTCOMES, *term_columns, *OTHER_CHOICES], rows()
