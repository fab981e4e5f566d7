"""The three figures of the HTML report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wsrp import Floats
from wsrp_study._metrics import metrics
from wsrp_study._reporting.paper import grouped
from wsrp_study._reporting.results import Results, means
from wsrp_study._task import CHECKPOINTS

WIDTH = 9.5
MOST_IN_DIAGRAM = 20


def heat_map(pairs: Results, measure: str) -> Figure:
    """Each pair's Score among all the pairs, with a panel for each engine."""
    every, scores = pairs.configurations, metrics(means(pairs.losses(measure))).score
    by_family = sorted(every, key=lambda c: (c.family or "", c.names("crossover")))
    crossovers = list({c.names("crossover")[0]: None for c in by_family})
    mutations = sorted({c.names("mutation")[0] for c in every})
    engines = grouped(range(len(every)), lambda index: every[index].engine)
    figure = Figure((WIDTH, 1.6 + 0.45 * len(mutations)), layout="constrained")
    panels = figure.subplots(1, len(engines), squeeze=False)[0]
    for axes, (engine, members) in zip(panels, engines.items(), strict=True):
        cells = np.full((len(mutations), len(crossovers)), np.nan)
        for index in members:
            (mutation,), (crossover,) = map(every[index].names, ["mutation", "crossover"])
            place = mutations.index(mutation), crossovers.index(crossover)
            cells[place] = np.fmax(cells[place], scores[index])
        mesh = axes.pcolormesh(cells, cmap="Blues", vmin=0, vmax=1, edgecolors="white")
        for row, column in np.argwhere(~np.isnan(cells)):
            score = cells[row, column]
            colour = "white" if score > 0.6 else "black"
            axes.text(column + 0.5, row + 0.5, f"{score:.2f}", ha="center", va="center", c=colour)
        axes.set_xticks(np.arange(len(crossovers)) + 0.5, crossovers, rotation=30)
        axes.set_yticks(np.arange(len(mutations)) + 0.5, mutations)
        axes.set(title=engine, xlabel="crossover", ylabel="mutation")
        axes.invert_yaxis()
    figure.colorbar(mesh, ax=panels, label="Score")
    return figure


def convergence(gaps: Mapping[str, Floats]) -> Figure:
    """`gaps` holds each configuration's runs: the percentage above the best at each checkpoint."""
    figure = Figure((WIDTH, 4), layout="constrained")
    axes = figure.subplots()
    lines = []
    for runs in gaps.values():
        known = (~np.isnan(runs)).mean(axis=0) >= 0.5
        low, middle, high = np.nanpercentile(runs[:, known], [25, 50, 75], axis=0).reshape(3, -1)
        lines += axes.plot(100 * CHECKPOINTS[known], middle)
        axes.fill_between(100 * CHECKPOINTS[known], low, high, alpha=0.15, lw=0)
    axes.set_yscale("symlog", linthresh=1)
    axes.set(xscale="log", xlabel="budget spent", ylabel="cost above the instance's best")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_formatter("{x:g}%")
    axes.yaxis.set_major_formatter("{x:,.0f}%")
    axes.xaxis.set_minor_formatter("")
    axes.legend(lines, list(gaps), frameon=False)
    return figure


def cliques(mean_ranks: Sequence[float], difference: float) -> list[tuple[int, int]]:
    """The first and last place of each largest group that spans less than `difference`."""
    lasts = np.searchsorted(mean_ranks, np.add(mean_ranks, difference)) - 1
    firsts = np.flatnonzero(np.diff(lasts, prepend=-1) > 0)
    return [(int(first), int(lasts[first])) for first in firsts if lasts[first] > first]


def critical_difference_diagram(mean_ranks: Mapping[str, float], difference: float) -> Figure:
    """Of many configurations it shows the leaders, and others at even steps down the ranking."""
    labels, half = list(mean_ranks), MOST_IN_DIAGRAM // 2
    if len(labels) > MOST_IN_DIAGRAM:
        steps = np.linspace(half, len(labels) - 1, half).round().astype(int)
        labels = labels[:half] + [labels[step] for step in steps]
    shown, count = [mean_ranks[label] for label in labels], len(mean_ranks)
    bars, left = cliques(shown, difference), (len(labels) + 1) // 2
    top = 0.4 * len(bars) + 1
    figure = Figure((WIDTH, 1.2 + 0.24 * (top + left)), layout="constrained")
    axes = figure.subplots()
    for place, (label, mean_rank) in enumerate(zip(labels, shown, strict=True)):
        depth = top + (place if place < left else len(labels) - 1 - place)
        _tag(axes, f"{label} ({mean_rank:.1f})", mean_rank, depth, 1 if place < left else count)
    for level, (first, last) in enumerate(bars, 1):
        axes.plot([shown[first], shown[last]], [0.4 * level] * 2, c="C3", lw=3)
    axes.set(xlim=(1, count), ylim=(top + left, 0), yticks=[])
    axes.set_title(f"mean rank; critical difference {difference:.1f}")
    axes.xaxis.tick_top()
    axes.spines[["left", "right", "bottom"]].set_visible(False)
    return figure


def _tag(axes: Axes, text: str, mean_rank: float, depth: float, edge: int) -> None:
    axes.plot([mean_rank, mean_rank, edge], [0, depth, depth], c="0.35", lw=0.8, clip_on=False)
    side, shift = ("right", -4) if edge == 1 else ("left", 4)
    axes.annotate(text, (edge, depth), (shift, 0), textcoords="offset points", ha=side, va="center")
