"""A result as a notebook shows it: a summary, a timeline and the convergence.

It is built as a tree of elements, which keeps users' text as text.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, tostring

from wsrp._score.score import Score
from wsrp._text import MINUTES_A_DAY, clock, printable

if TYPE_CHECKING:
    from wsrp._run.result import Result

MOST_WORKERS = 40
MOST_BREACHES = 5
LONGEST_LABEL = 13

# The drawings, in pixels. Text and rules take the notebook's own colour, to suit a dark theme.
WIDTH = 760
LEFT = 100
RIGHT = WIDTH - 30
ROW = 16
CURVE_TOP = 10
CURVE_BOTTOM = 130
BLUE = "#3b82c4"
RED = "#d6453d"


def as_html(result: Result) -> str:
    root = Element("div")
    _add_summary(root, result)
    if result.score.rounds:
        _add_timeline(root, result.score)
    _add_convergence(root, result)
    return tostring(root, encoding="unicode", method="html")


def _add(parent: Element, tag: str, text: str = "", **attributes: object) -> Element:
    shown = {
        name.replace("_", "-"): f"{value:.1f}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
    }
    element = SubElement(parent, tag, shown)
    element.text = printable(text)
    return element


def _add_summary(root: Element, result: Result) -> None:
    score = result.score
    verdict = _add(_add(root, "p"), "strong", "Feasible" if score.feasible else "Not feasible")
    verdict.tail = printable(
        f": cost {score.total:,.2f}, preference satisfaction {score.satisfaction:.1%}, "
        f"{(score.workers >= 0).sum():,} of {len(score.workers):,} slots staffed. "
        f"{score.plan.run['engine']}, seed {result.seed}, {result.status} after "
        f"{result.evaluations:,} evaluations in {result.seconds:.2f} s."
    )
    table = _add(root, "table")
    rows = [("th", "term", "amount", "cost")]
    for name, amount in score.terms.items():
        if amount:
            rows.append(("td", name, f"{amount:,.2f}", f"{score.weighted[name]:,.2f}"))
    for tag, *cells in rows:
        row = _add(table, "tr")
        for cell in cells:
            _add(row, tag, cell)
    messages = [breach.message for breach in score.breaches]
    if len(messages) > MOST_BREACHES:
        messages[MOST_BREACHES:] = [f"{len(messages) - MOST_BREACHES:,} more in score.breaches"]
    breaches = _add(root, "ul")
    for message in messages:
        _add(breaches, "li", message)


def _add_drawing(root: Element, caption: str, height: int) -> Element:
    _add(_add(root, "p"), "strong", caption)
    return _add(
        root,
        "svg",
        viewBox=f"0 0 {WIDTH} {height}",
        style=f"width: 100%; max-width: {WIDTH}px; font: 11px sans-serif",
        fill="currentColor",
        role="img",
        aria_label=caption,
    )


def _add_tick(drawing: Element, x: float, top: int, bottom: int, label: str) -> None:
    _add(drawing, "line", x1=x, x2=x, y1=top, y2=bottom, stroke="currentColor", opacity="0.15")
    _add(drawing, "text", label, x=x, y=bottom + 13, text_anchor="middle")


def _add_timeline(root: Element, score: Score) -> None:
    """A row for each worker. Days follow one another, and a visit with a hard breach is red."""
    workers = list(dict.fromkeys(made.worker for made in score.rounds))
    rows = {worker: row for row, worker in enumerate(workers[:MOST_WORKERS])}
    calls = [
        (made.worker, made.day * MINUTES_A_DAY, call)
        for made in score.rounds
        if made.worker in rows
        for call in made.calls
    ]
    first = 60 * math.floor(min(midnight + call.start for _, midnight, call in calls) / 60)
    last = 60 * math.ceil(max(midnight + call.end for _, midnight, call in calls) / 60)
    scale = (RIGHT - LEFT) / max(60, last - first)

    part = f", for {len(rows)} of {len(workers):,} workers" if len(rows) < len(workers) else ""
    bottom = ROW * len(rows)
    drawing = _add_drawing(root, f"Timeline{part}", bottom + 20)
    if score.problem.day_count == 1:
        for minute in range(first, last + 1, 60 * math.ceil((last - first + 1) / 900)):
            _add_tick(drawing, LEFT + scale * (minute - first), 0, bottom, clock(minute))
    else:
        days = range(first // MINUTES_A_DAY, math.ceil(last / MINUTES_A_DAY))
        for day in days[:: math.ceil(len(days) / 7)]:
            x = LEFT + scale * max(0, day * MINUTES_A_DAY - first)
            _add_tick(drawing, x, 0, bottom, score.problem.instance.day_name(day))
    for worker, row in rows.items():
        label = worker if len(worker) <= LONGEST_LABEL else f"{worker[: LONGEST_LABEL - 1]}…"
        _add(drawing, "text", label, x=LEFT - 6, y=ROW * row + 12, text_anchor="end")
    broken = {(breach.visit, breach.worker) for breach in score.breaches if breach.hard}
    for worker, midnight, call in calls:
        bar = _add(
            drawing,
            "rect",
            x=LEFT + scale * (midnight + call.start - first),
            y=ROW * rows[worker] + 2,
            width=max(0.5, scale * (call.end - call.start) - 0.5),
            height=ROW - 4,
            fill=RED if (call.visit, worker) in broken else BLUE,
        )
        _add(bar, "title", f"{call.visit}: {worker}, {clock(call.start)}–{clock(call.end)}")


def _add_convergence(root: Element, result: Result) -> None:
    """Height is logarithmic in the excess over the last cost, as first plans cost far more."""
    highest, lowest = result.trace[0].cost, result.trace[-1].cost
    unit = max(abs(lowest) / 100, 1e-9)
    span = math.log1p((highest - lowest) / unit) or 1.0
    seconds = max(result.seconds, result.trace[-1].seconds, 1e-9)

    drawing = _add_drawing(root, "Convergence: the best cost, on a log scale", CURVE_BOTTOM + 20)
    for share in (0, 0.25, 0.5, 0.75, 1):
        x = LEFT + share * (RIGHT - LEFT)
        _add_tick(drawing, x, CURVE_TOP, CURVE_BOTTOM, f"{share * seconds:.3g} s")
    for share in (0, 0.5, 1) if highest > lowest else (0,):
        y = CURVE_BOTTOM - share * (CURVE_BOTTOM - CURVE_TOP)
        cost = lowest + unit * math.expm1(share * span)
        _add(drawing, "text", f"{cost:,.2f}", x=LEFT - 6, y=y + 3, text_anchor="end")
    # One step for each pixel, the latest.
    steps = {}
    for step in result.trace:
        height = math.log1p((step.cost - lowest) / unit) / span
        x = round(LEFT + step.seconds / seconds * (RIGHT - LEFT))
        steps[x] = CURVE_BOTTOM - height * (CURVE_BOTTOM - CURVE_TOP)
    start = f"M{min(steps)} {CURVE_TOP if highest > lowest else CURVE_BOTTOM}"
    path = start + "".join(f"H{x}V{y:.1f}" for x, y in steps.items()) + f"H{RIGHT}"
    _add(drawing, "path", d=path, fill="none", stroke=BLUE, stroke_width=2)
