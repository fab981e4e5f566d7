"""Plans rotas quickly, and says who has what in them."""

from typing import NamedTuple

import wsrp


class Booked(NamedTuple):
    day: int
    start: float
    team: tuple[str, ...]


def planned(rota, **options):
    found = wsrp.solve(
        rota.problem(**options), max_evaluations=3000, seed=1, parameters={"jobs": 1}
    )
    return rota.with_plan(found)


def bookings(rota):
    """Of each visit that has a worker. A plan will do too."""
    found = {}
    for route in getattr(rota, "plan", rota).routes:
        for stop in route.visits:
            others = found[stop.visit].team if stop.visit in found else ()
            found[stop.visit] = Booked(route.day, stop.start, (*others, route.worker))
    return found


def carers(rota):
    """Each visit's workers, as in `w1+w2`."""
    return {visit: "+".join(own.team) for visit, own in bookings(rota).items()}
