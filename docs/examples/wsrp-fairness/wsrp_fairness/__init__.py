"""A fitness term that evens out the workers' days."""

import numpy as np

import wsrp


def fairness(day):
    """The standard deviation of the workers' visit minutes"""
    if day.worker_count < 2:
        return None

    # No table can hold this cost, as each worker's part depends on all the others.
    def spread(workers, starts):
        columns = day.worker_count + 1  # column 0 collects the empty slots, whose worker is -1
        cells = np.arange(len(workers))[:, None] * columns + workers + 1
        durations = np.tile(day.duration, len(workers))
        minutes = np.bincount(cells.ravel(), durations, minlength=len(workers) * columns)
        return minutes.reshape(-1, columns)[:, 1:].std(axis=1)

    return wsrp.General(spread)


@wsrp.hookimpl
def wsrp_terms():
    return [wsrp.Term("fairness", fairness, group="fairness", weight=5.0)]
