"""Writes the rota of a week down as an instance of several days."""

from random import Random

import wsrp
from wsrp_generator._days import (
    Data,
    carer_fields,
    liked_areas,
    timing_fields,
    visit_fields,
    wish_fields,
)
from wsrp_generator._people import Call, Carer
from wsrp_generator._sizes import Size
from wsrp_generator._week_rota import Diary, WeekRota

FIRST_MONDAY = "2030-01-07"
MOST_VISITS = 50_000
CONTRACT_STEP = 120


def make_days(
    size: Size, days: int, seed: int, *, windows: bool = False, name: str = ""
) -> tuple[wsrp.Instance, wsrp.Plan]:
    """Days on which `size.visits` calls recur, and a plan for them that breaks no rule."""
    if size.visits * days > MOST_VISITS:
        raise wsrp.InputError(
            f"{size.visits:,} visits on each of {days} days are more than {MOST_VISITS:,}. "
            "Ask for fewer visits, or fewer days."
        )
    rng = Random(seed)
    rota = WeekRota(rng, size, days)
    rota.fill()
    visits = []
    for client in rota.clients:
        wishes = wish_fields(rng, client, rota.covering[client.home.area])
        for call in client.calls:
            visit = visit_fields(call) | wishes | (timing_fields(rng, call) if windows else {})
            visit["workers_needed"] = 1 + client.double_up
            visits += [_on(visit, day) for day in range(days) if day % 7 in rota.weekdays[client]]
    homes = [client.home for client in rota.clients] + [carer.home for carer in rota.carers]
    data = {
        "format": "wsrp-instance",
        "version": 1,
        "name": name,
        "preset": "home-care",
        "first_date": FIRST_MONDAY,
        "locations": [home.location() for home in homes],
        "workers": [_worker(rng, carer, diary, days) for carer, diary in rota.diaries.items()],
        "visits": sorted(visits, key=lambda visit: visit["day"]),
    }
    routes = tuple(
        _route(carer, day, calls)
        for carer, diary in rota.diaries.items()
        for day in range(days)
        if (calls := diary.calls.get(day % 7))
    )
    return wsrp.Instance.from_data(data), wsrp.Plan(instance=name, routes=routes)


def _id(call_id: str, day: int) -> str:
    return f"{call_id}-d{day}"


def _on(visit: Data, day: int) -> Data:
    link = visit.get("after")
    after = link and link | {"visit": _id(link["visit"], day)}
    return visit | {"id": _id(visit["id"], day), "day": day, "after": after}


def _worker(rng: Random, carer: Carer, diary: Diary, days: int) -> Data:
    """Most have a contract, for no more than their visits in the rota."""
    booked = sum(call.duration for calls in diary.calls.values() for call in calls)
    contract = booked - booked % CONTRACT_STEP if rng.random() < 0.7 else 0
    # To list no day would mean every day, so a short plan lists the whole week's.
    working = [day for day in range(max(days, 7)) if day % 7 in diary.calls]
    return carer_fields(rng, carer, liked_areas(rng, carer)) | {
        "available": diary.shift.available,
        "days": [{"day": day} for day in working],
        "rules": {"contract_minutes": contract or None},
    }


def _route(carer: Carer, day: int, calls: list[Call]) -> wsrp.Route:
    ordered = sorted(calls, key=lambda call: call.start)
    stops = tuple(wsrp.Stop(visit=_id(call.id, day), start=call.start) for call in ordered)
    return wsrp.Route(worker=carer.id, day=day, visits=stops)
