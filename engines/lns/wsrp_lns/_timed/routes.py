"""Routes as rings through each worker's home, with start times."""

from typing import NamedTuple

import numpy as np

from wsrp import Floats, Ints
from wsrp.kernels import kernel
from wsrp_lns._graph import Graph, unsigned


class Routes(NamedTuple):
    following: Ints  # [node]
    previous: Ints  # [node]
    worker: Ints  # [node]: -1 for a slot that is unassigned
    times: Floats  # [node]: its start, and 0 for a home; then each worst ramp's largest charge
    minutes: Floats  # [worker]


def empty_routes(graph: Graph, worst_ramps: int) -> Routes:
    slots, workers = graph.assign.shape
    nodes = np.arange(slots + workers, dtype=np.int32)
    owners = np.maximum(nodes - slots, -1).astype(np.int32)
    return Routes(
        nodes, nodes.copy(), owners, np.zeros(len(nodes) + worst_ramps), np.zeros(workers)
    )


@kernel(inline=True)
def link(graph: Graph, routes: Routes, slot: int, before: int) -> None:
    after, worker = unsigned(routes.following[before]), routes.worker[before]
    routes.following[before] = routes.previous[after] = slot
    routes.previous[slot], routes.following[slot], routes.worker[slot] = before, after, worker
    routes.minutes[unsigned(worker)] += graph.duration[slot]


@kernel(inline=True)
def unlink(graph: Graph, routes: Routes, slot: int) -> None:
    before, after = unsigned(routes.previous[slot]), unsigned(routes.following[slot])
    routes.following[before], routes.previous[after] = after, before
    routes.minutes[unsigned(routes.worker[slot])] -= graph.duration[slot]
    routes.worker[slot] = -1


@kernel
def copy_routes(source: Routes, target: Routes) -> None:
    for node in range(len(source.worker)):
        target.following[node] = source.following[node]
    for node in range(len(source.worker)):
        target.previous[node] = source.previous[node]
    for node in range(len(source.worker)):
        target.worker[node] = source.worker[node]
    for index in range(len(source.times)):
        target.times[index] = source.times[index]
    for worker in range(len(source.minutes)):
        target.minutes[worker] = source.minutes[worker]
