"""A ruin of one client's visits."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.random import Generator

import wsrp
from wsrp import Floats, Ints

SIZE = wsrp.Parameter("size", 60, "The most slots that a step takes out", minimum=1, maximum=1000)


class Clients(NamedTuple):
    """A client's slots are `slots[begin[client] : begin[client] + size[client]]`."""

    slots: Ints
    begin: Ints
    size: Ints


_clients: WeakKeyDictionary[wsrp.Problem, Clients] = WeakKeyDictionary()


def one_client(
    workers: Ints, starts: Floats, count: int, rng: Generator, problem: wsrp.Problem, *, size: int
) -> Ints:
    """Takes out all the visits to one client, on every day"""
    if problem not in _clients:
        _clients[problem] = _group_by_client(problem)
    clients = _clients[problem]
    chosen = rng.integers(len(clients.size), size=(count, 1))
    sizes = np.minimum(clients.size[chosen], size)
    # A client with more than `size` slots loses a run of them, which may begin anywhere.
    skipped = rng.integers(clients.size[chosen] - sizes + 1)
    columns = np.arange(sizes.max())
    slots = clients.slots.take(clients.begin[chosen] + skipped + columns, mode="clip")
    return np.where(columns < sizes, slots, wsrp.Ruin.NOTHING)


def _group_by_client(problem: wsrp.Problem) -> Clients:
    _, client_of, size = np.unique(problem.clients, return_inverse=True, return_counts=True)
    slots = np.argsort(client_of, kind="stable")
    begin = size.cumsum() - size
    return Clients(slots.astype(np.int32), begin.astype(np.int32), size.astype(np.int32))


@wsrp.hookimpl
def wsrp_ruins() -> list[wsrp.Ruin]:
    return [wsrp.Ruin("client", one_client, parameters=(SIZE,))]
