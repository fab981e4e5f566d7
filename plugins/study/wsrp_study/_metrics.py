"""The paper's three measures. Values have a row for each instance, and lower is better."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wsrp import Floats

TOLERANCE = 1e-9
"""Values this close, relatively, are tied: sums in another order differ in their last digits."""


class Metrics(NamedTuple):
    """An entry for each configuration. `dev` is in percent, the others from 0 to 1."""

    dev: Floats
    best: Floats
    score: Floats

    def winner(self) -> int:
        """The highest Score; among equals the lowest Dev, and then the first."""
        return int(np.lexsort((self.dev, -self.score.round(12)))[0])


def tied(values: Floats) -> Floats:
    """The values, with near-equal ones in a row made exactly equal."""
    order = np.argsort(values, axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    rises = ~np.isclose(ordered[:, 1:], ordered[:, :-1], rtol=TOLERANCE, atol=1e-12)
    firsts = np.pad(rises, ((0, 0), (1, 0))) * np.arange(values.shape[1])
    levels = np.take_along_axis(ordered, np.maximum.accumulate(firsts, axis=1), axis=1)
    np.put_along_axis(result := np.empty_like(ordered), order, levels, axis=1)
    return result


def better_rivals(values: Floats) -> Floats:
    """For each value, how many in its row are strictly better."""
    return np.array([np.searchsorted(np.sort(row), row) for row in tied(values)], dtype=float)


def ranks(values: Floats) -> Floats:
    """From 1 for the best in a row. Tied values share their mean rank."""
    return (better_rivals(values) + values.shape[1] + 1 - better_rivals(-values)) / 2


def deviation(values: Floats, best: Floats) -> Floats:
    """Percent from the best. From a best of zero, any other value counts as 100."""
    gap = np.abs(values - best)
    return 100 * np.divide(gap, np.abs(best), out=(gap > 0).astype(float), where=best != 0)


def metrics(values: Floats) -> Metrics:
    values = tied(values)
    beaten_by = better_rivals(values)
    return Metrics(
        dev=deviation(values, values.min(axis=1, keepdims=True)).mean(axis=0),
        best=(beaten_by == 0).mean(axis=0),
        score=1 - beaten_by.mean(axis=0) / max(1, values.shape[1] - 1),
    )
