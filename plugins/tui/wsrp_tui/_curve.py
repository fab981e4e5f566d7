"""The curve of best and mean cost, drawn so that the two differ without colour."""

import bisect
import itertools
import math
from typing import NamedTuple

from rich.text import Text

from wsrp_tui._figures import duration, short

MOST_POINTS = 1000
LABEL_WIDTH = 7


class Point(NamedTuple):
    seconds: float
    best: float
    mean: float | None


class Glyphs(NamedTuple):
    fills: str  # from an empty cell to a full one
    dot: str
    axis: str


UNICODE = Glyphs(" ▁▂▃▄▅▆▇█", "•", "│")
ASCII = Glyphs(" ___#####", "o", "|")


class Scale:
    """Logarithmic in the distance from the lowest cost.

    Costs fall from millions to hundreds, and then by fractions of a percent. This shows both.
    """

    def __init__(self, costs: list[float]) -> None:
        self._low = min(costs)
        self._unit = max(0.005 * abs(self._low), 0.01)
        self._span = max(1.0, math.log1p((max(costs) - self._low) / self._unit))

    def height(self, cost: float) -> float:
        """From 0 to 1."""
        return math.log1p((cost - self._low) / self._unit) / self._span

    def cost(self, height: float) -> float:
        return self._low + self._unit * math.expm1(height * self._span)


class Curve:
    """One thread may add points while another draws."""

    def __init__(self) -> None:
        self._points: list[Point] = []

    def add(self, point: Point) -> None:
        points = self._points
        if len(points) >= MOST_POINTS:  # keep the first point of each stretch of time
            step = max(point.seconds, 1e-9) / (MOST_POINTS // 2)
            points = [next(p) for _, p in itertools.groupby(points, lambda p: p.seconds // step)]
        self._points = [*points, point]

    def lines(self, width: int, rows: int, glyphs: Glyphs) -> list[Text]:
        """`rows` lines of the plot, and one for the time axis and the legend."""
        points, columns = self._points, max(2, width - LABEL_WIDTH - 2)
        if not points:
            return [Text() for _ in range(rows + 1)]
        times = [point.seconds for point in points]
        moments = (times[-1] * (column / (columns - 1)) for column in range(columns))
        shown = [points[max(0, bisect.bisect(times, moment) - 1)] for moment in moments]
        means = [point.mean for point in shown if point.mean is not None]
        scale = Scale([point.best for point in shown] + means)
        plot = zip(*(_column(point, scale, rows, glyphs) for point in shown), strict=True)
        lines = [
            _row(cells, scale.cost(row / (rows - 1)), glyphs) for row, cells in enumerate(plot)
        ]
        return [*reversed(lines), _footer(columns, times[-1], bool(means), glyphs)]


def _column(point: Point, scale: Scale, rows: int, glyphs: Glyphs) -> list[str]:
    """The cells of one moment, from the bottom up."""
    eighths = 2 + round(scale.height(point.best) * (rows - 1) * 8)
    cells = [glyphs.fills[min(8, max(0, eighths - 8 * row))] for row in range(rows)]
    if point.mean is not None:
        above_best = min(rows - 1, math.ceil(eighths / 8))
        cells[max(above_best, round(scale.height(point.mean) * (rows - 1)))] = glyphs.dot
    return cells


def _row(cells: tuple[str, ...], cost: float, glyphs: Glyphs) -> Text:
    line = Text.assemble((f"{short(cost):>{LABEL_WIDTH}} {glyphs.axis}", "dim"))
    for is_mean, run in itertools.groupby(cells, lambda cell: cell == glyphs.dot):
        line.append("".join(run), "yellow" if is_mean else "cyan")
    return line


def _footer(columns: int, seconds: float, has_mean: bool, glyphs: Glyphs) -> Text:
    legend = Text.assemble((glyphs.fills[4], "cyan"), " best cost")
    if has_mean:
        legend += Text.assemble("   ", (glyphs.dot, "yellow"), " mean cost")
    end = duration(seconds)
    legend.align("center", max(0, columns - len("0 s") - len(end)))
    return Text.assemble(" " * (LABEL_WIDTH + 2), ("0 s", "dim"), legend, (end, "dim"))
