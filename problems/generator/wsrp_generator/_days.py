"""Writes a rota down as an instance, which hides who was booked for what."""

import math
from random import Random
from typing import Any

import wsrp
from wsrp_generator._people import Call, Carer, Client
from wsrp_generator._rota import Rota
from wsrp_generator._sizes import Size
from wsrp_generator._town import area_name

Data = dict[str, Any]


def make_day(
    size: Size, seed: int, *, windows: bool = False, name: str = ""
) -> tuple[wsrp.Instance, wsrp.Plan]:
    """A day, and a plan for it that breaches nothing."""
    rng = Random(seed)
    rota = Rota(rng, size, joint_calls=windows)
    rota.fill()
    visits = []
    for client in rota.clients:
        wishes = wish_fields(rng, client, rota.covering[client.home.area])
        for call in client.calls:
            visits.append(
                visit_fields(call) | wishes | (timing_fields(rng, call) if windows else {})
            )
    homes = [client.home for client in rota.clients] + [carer.home for carer in rota.carers]
    data = {
        "format": "wsrp-instance",
        "version": 1,
        "name": name,
        "locations": [home.location() for home in homes],
        "workers": [_worker(rng, carer) for carer in rota.carers],
        "visits": visits,
    }
    routes = tuple(_route(carer) for carer in rota.carers if carer.calls)
    return wsrp.Instance.from_data(data), wsrp.Plan(instance=name, routes=routes)


def visit_fields(call: Call) -> Data:
    return {
        "id": call.id,
        "location": call.client.home.id,
        "start": call.start,
        "duration": call.duration,
        "area": area_name(call.client.home.area),
        "workers_needed": len(call.team),
        "skills": sorted(call.client.needs),
    }


def wish_fields(rng: Random, client: Client, local: list[Carer]) -> Data:
    """Most clients like their regulars best, and know a few of the other local carers."""
    known = [c for c in rng.sample(local, min(len(local), 4)) if c not in client.regulars]
    refused = [known.pop().id] if known and rng.random() < 0.1 else []
    levels = {carer.id: rng.choice([1, 0.8, 0.6]) for carer in client.regulars}
    levels[client.regulars[0].id] = 1
    levels |= {carer.id: rng.choice([0.8, 0.5, 0.3]) for carer in known}
    return {
        "excluded_workers": refused,
        "preferred_workers": levels if rng.random() < 0.85 else {},
        "preferred_skills": [client.language] if client.language else [],
    }


def timing_fields(rng: Random, call: Call) -> Data:
    """A window around the booked start, and any link that the booked starts keep."""
    width = rng.choice([30, 60, 60, 90])
    opens = call.start - 15 * rng.randint(0, width // 15)
    timing: Data = {"start": opens, "latest_start": opens + width}
    earlier = call.client.calls[: call.client.calls.index(call)]
    if call.joins:
        timing["after"] = {"visit": call.joins.id, "max_gap": 0, "other_worker": True}
    elif earlier and "medication" in call.client.needs:  # doses must be spaced out
        gap = 30 * ((call.start - earlier[-1].start) // 30)
        timing["after"] = {"visit": earlier[-1].id, "min_gap": min(gap, 240)}
    return timing


def _worker(rng: Random, carer: Carer) -> Data:
    liked = liked_areas(rng, carer)
    contract = rng.choice([300, 360, 450, 450])
    guaranteed = carer.minutes >= 120 and rng.random() < 0.2
    return carer_fields(rng, carer, liked) | {
        "available": carer.shift,
        "min_minutes": 60 if guaranteed else 0,
        "max_minutes": max(contract, 30 * math.ceil(carer.minutes / 30)),
    }


def liked_areas(rng: Random, carer: Carer) -> dict[int, float]:
    own = carer.home.area
    return {area: 1 if area == own else rng.choice([0.8, 0.5]) for area in sorted(carer.areas)}


def carer_fields(rng: Random, carer: Carer, liked: dict[int, float]) -> Data:
    """All but when they work."""
    return {
        "id": carer.id,
        "home": carer.home.id,
        "skills": sorted(carer.skills),
        "hourly_cost": 11 + 0.5 * (len(carer.skills) + rng.randint(0, 4)),
        "areas": [area_name(area) for area in liked],
        "preferred_areas": {area_name(area): level for area, level in liked.items()},
    }


def _route(carer: Carer) -> wsrp.Route:
    calls = sorted(carer.calls, key=lambda call: call.start)
    stops = tuple(wsrp.Stop(visit=call.id, start=call.start) for call in calls)
    return wsrp.Route(worker=carer.id, visits=stops)
