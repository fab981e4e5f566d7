"""Rank tests. Values have a row for each block, a column for each rival, and lower is better."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import stats

from wsrp import Flags, Floats
from wsrp_study._metrics import ranks, tied

ALPHA = 0.05
MOST_BLOCKS_EXACT = 50


class Friedman(NamedTuple):
    """`concordance` is Kendall's W: 0 if the blocks disagree wholly, 1 if they rank alike."""

    statistic: float
    p: float
    concordance: float


def friedman(values: Floats) -> Friedman:
    """Corrected for ties. Unlike SciPy's, it takes two rivals, and rivals that always tie."""
    blocks, rivals = values.shape
    centred = ranks(values) - (rivals + 1) / 2
    if not centred.any():
        return Friedman(0.0, 1.0, 0.0)
    statistic = float((rivals - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum())
    p = float(stats.chi2.sf(statistic, rivals - 1))
    return Friedman(statistic, p, statistic / (blocks * (rivals - 1)))


def wilcoxon(first: Floats, second: Floats) -> float:
    """The two-sided p of the signed-rank test, on relative differences so that scales can mix."""
    first, second = tied(np.column_stack([first, second])).T
    first, second = first[first != second], second[first != second]
    if not first.size:
        return 1.0
    with np.errstate(invalid="ignore"):
        relative = (first - second) / (np.abs(first) + np.abs(second))
    relative = np.where(np.isnan(relative), np.sign(first - second), relative)
    method = "exact" if first.size <= MOST_BLOCKS_EXACT else "auto"
    return float(stats.wilcoxon(relative, method=method).pvalue)


def holm(p_values: Floats) -> Floats:
    order = np.argsort(p_values, kind="stable")
    stepped = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(1, stepped)[np.argsort(order)]


def superiority(first: Floats, second: Floats) -> float:
    """Vargha and Delaney's A12: the chance that a run of `first` beats one of `second`.

    Each has a row of runs for each instance, with NaN for a missing run. A tie counts half.
    """
    one, other = first[:, :, None], second[:, None, :]
    wins = np.where(np.isclose(one, other, rtol=1e-9, atol=1e-12), 0.5, one < other)
    return float(wins.mean(axis=(1, 2), where=~np.isnan(one + other)).mean())


def critical_difference(blocks: int, rivals: int) -> float:
    """Nemenyi's: mean ranks this far apart differ, among all pairs at once."""
    spread = stats.studentized_range.ppf(1 - ALPHA, rivals, np.inf)
    return float(spread * np.sqrt(rivals * (rivals + 1) / (12 * blocks)))


def significantly_worse(values: Floats) -> Flags:
    """F-Race's test: Friedman's, then Conover's against the leader; for two rivals Wilcoxon's."""
    blocks, rivals = values.shape
    ranked = ranks(values)
    sums = ranked.sum(axis=0)
    behind = sums - sums.min()
    if rivals == 2:
        return (behind > 0) & (wilcoxon(values[:, 0], values[:, 1]) < ALPHA)
    freedom = (blocks - 1) * (rivals - 1)
    variance = max(0, 2 * (blocks * (ranked**2).sum() - (sums**2).sum()) / freedom)
    margin = stats.t.ppf(1 - ALPHA / 2, freedom) * np.sqrt(variance)
    return (behind > margin) & (friedman(values).p < ALPHA)
