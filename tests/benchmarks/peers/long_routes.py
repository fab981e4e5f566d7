"""What the routing solvers need for a day of alike workers, one depot and hard windows.

The depot is place 0, and times are counted in ticks, so that all are whole numbers.
"""

from typing import NamedTuple

import numpy as np

import wsrp


class Client(NamedTuple):
    place: int
    opens: int
    closes: int
    duration: int


def clients(problem):
    """One for each slot."""
    places = {place.id: index for index, place in enumerate(problem.instance.locations)}
    ticks = ticks_a_minute(problem)
    return [
        Client(
            places[v.location], *(round(ticks * t) for t in (v.start, v.latest_start, v.duration))
        )
        for v in problem.slots
    ]


def minutes(problem):
    return np.rint(ticks_a_minute(problem) * problem.instance.travel.minutes).astype(np.int64)


def ticks_a_minute(problem):
    return 10 if (problem.instance.travel.minutes % 1).any() else 1


def timed(problem, routes):
    """A worker and the earliest start for each slot, from routes that list slots."""
    workers, starts = (
        np.full(problem.slot_count, wsrp.UNASSIGNED),
        problem.start * ticks_a_minute(problem),
    )
    listed, trips = clients(problem), minutes(problem)
    for worker, route in enumerate(routes):
        place, free_from = 0, 0
        for slot in route:
            client = listed[slot]
            workers[slot] = worker
            starts[slot] = max(client.opens, free_from + trips[place, client.place])
            place, free_from = client.place, starts[slot] + client.duration
    return workers, starts / ticks_a_minute(problem)
