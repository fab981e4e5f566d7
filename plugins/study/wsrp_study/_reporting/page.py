"""The report as one HTML file, which loads nothing from elsewhere."""

from __future__ import annotations

import base64
import io
import json
import sqlite3
from importlib import resources

import jinja2
import matplotlib
import numpy as np
from matplotlib.figure import Figure

from wsrp import Floats
from wsrp_study._metrics import deviation
from wsrp_study._reporting import charts
from wsrp_study._reporting.report import Report
from wsrp_study._reporting.results import Results
from wsrp_study._statistics import critical_difference
from wsrp_study._task import CHECKPOINTS

LEADERS_TRACED = 4


def as_html(report: Report, database: sqlite3.Connection) -> str:
    style = {"text.parse_math": False, "svg.hashsalt": "wsrp", "font.size": 9}
    with matplotlib.rc_context(style):  # type: ignore[arg-type]
        figures = {name: _embedded(figure) for name, figure in _figures(report, database).items()}
    source = (resources.files(__package__) / "report.html").read_text("utf-8")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(source).render(report=report, figures=figures)


def _figures(report: Report, database: sqlite3.Connection) -> dict[str, Figure]:
    ranking = report.ranking
    mean_ranks = {row["configuration"]: row["mean_rank"] for row in ranking.rows}
    labels = list(mean_ranks)
    traced = [*labels[:LEADERS_TRACED], labels[-1]]
    gaps = {label: traced_gaps(database, report.compared, label) for label in traced}
    figures = {"convergence": charts.convergence(gaps)}
    if report.pairs:
        figures["heat_map"] = charts.heat_map(report.pairs, report.measure)
    if ranking.friedman:
        difference = critical_difference(ranking.blocks, len(labels))
        figures["diagram"] = charts.critical_difference_diagram(mean_ranks, difference)
    return figures


def traced_gaps(database: sqlite3.Connection, results: Results, label: str) -> Floats:
    """Each run's percentage above its instance's best at each checkpoint; NaN before any plan."""
    query = """SELECT trace FROM runs
        JOIN instances i ON i.id = instance JOIN configurations c ON c.id = configuration
        WHERE name = ? AND label = ? AND trace IS NOT NULL"""
    bests, gaps = np.nanmin(results.values["cost"], axis=(1, 2)), []
    for name, budget, best in zip(results.instances, results.budgets, bests, strict=True):
        for (text,) in database.execute(query, (name, label)).fetchall():
            trace = json.loads(text)
            spent = [min(1, budget.fraction(seconds, work)) for seconds, work, _ in trace]
            above = deviation(np.array([cost for *_, cost in trace]), best)
            gaps.append(np.append(np.nan, above)[np.searchsorted(spent, CHECKPOINTS, "right")])
    return np.array(gaps)


def _embedded(figure: Figure) -> str:
    figure.savefig(image := io.BytesIO(), format="svg", metadata={"Date": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"
