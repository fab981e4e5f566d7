import itertools
import random

import numpy as np

import wsrp


def day_data(visits, workers, places=None, **fields):
    """An instance's data. Places lie on a line, at the given minutes from its origin.

    Ids default to v0, v1, ... and w0, w1, ...; a visit to 30 minutes at the first place.
    """
    places = places or {"here": 0}
    usual = {"location": next(iter(places)), "duration": 30}
    return {
        "format": "wsrp-instance",
        "version": 1,
        "travel": {"minutes": [[abs(a - b) for b in places.values()] for a in places.values()]},
        "locations": [{"id": name} for name in places],
        "workers": [{"id": f"w{i}", **worker} for i, worker in enumerate(workers)],
        "visits": [{"id": f"v{i}", **usual, **visit} for i, visit in enumerate(visits)],
        **fields,
    }


def day(visits, workers, places=None, **fields):
    return wsrp.Instance.from_data(day_data(visits, workers, places, **fields))


def random_day(seed, visits=5, workers=3, *, windows=False, weights=None):
    """A crowded day that uses every field, with travel that breaks the triangle inequality."""
    rng = random.Random(seed)
    places, skills, areas = list("abcde"), ["hoist", "peg", "urdu"], ["north", "south"]
    names = [f"w{i}" for i in range(workers)]
    horizon = 60 + 60 * visits // workers

    def maybe(chance, **fields):
        return fields if rng.random() < chance else {}

    def matrix(most):
        return [[0 if a == b else rng.randint(2, most) for b in places] for a in places]

    def worker():
        begin = 480 + rng.randint(-30, horizon // 2)
        spans = [[begin, begin + horizon // 2], [begin + horizon // 2 + 20, begin + 2 * horizon]]
        return {
            "skills": rng.sample(skills, rng.randint(1, 3)),
            "hourly_cost": rng.randint(10, 20),
            **maybe(0.8, home=rng.choice(places)),
            **maybe(0.2, end=rng.choice(places)),
            **maybe(0.4, available=spans[: rng.randint(1, 2)]),
            **maybe(0.3, areas=[rng.choice(areas)]),
            **maybe(0.5, preferred_areas={rng.choice(areas): rng.choice([0.5, 1])}),
            **maybe(0.3, min_minutes=rng.choice([20, 45, 60])),
            **maybe(0.5, max_minutes=rng.randint(30, horizon)),
            **maybe(0.2, earliest_departure=rng.randint(450, 500)),
        }

    def visit(index):
        start = 480 + 5 * rng.randint(0, horizon // 5)
        fields = {
            "location": rng.choice(places),
            "start": start,
            "duration": rng.choice([15, 22.5, 30, 45]),
            **maybe(0.7, area=rng.choice(areas)),
            **maybe(0.2, workers_needed=2),
            **maybe(0.4, skills=[rng.choice(skills)]),
            **maybe(0.1, excluded_workers=[rng.choice(names)]),
            **maybe(0.5, preferred_workers={rng.choice(names): rng.choice([0.5, 0.8, 1])}),
            **maybe(0.3, preferred_skills=rng.sample(skills, 2)),
        }
        if windows and rng.random() < 0.8:
            fields["latest_start"] = start + rng.choice([0, 30, 90])
            if index and rng.random() < 0.35:
                other, gap = rng.randrange(index), rng.choice([0, 0, 20, 150])
                link = {"visit": f"v{other}", "min_gap": gap, **maybe(0.5, other_worker=True)}
                fields["after"] = link | maybe(0.7, max_gap=gap + rng.choice([0, 30]))
                fields["start"] = listed[other]["start"]
                fields["latest_start"] = fields["start"] + gap + 30
        return fields

    listed = []
    for index in range(visits):
        listed.append(visit(index))
    staff = [worker() for _ in names]
    travel = {"minutes": matrix(25), "distance": matrix(40)}
    return day(listed, staff, dict.fromkeys(places, 0), travel=travel, weights=weights or {})


def with_rules(instance, seed, *, days=1, shifts=False, modes=False):
    """A `random_day` under tight rules, spread over some days, perhaps with lunches and modes."""
    rng, data = random.Random(seed), instance.to_data()
    places = [place["id"] for place in data["locations"]]
    data["rules"] = {
        "long_gap": rng.choice([15, 40]),
        "max_stretch": rng.choice([60, 100]),
        "min_break": 10,
        "max_work_minutes": rng.choice([90, 150]),
        "max_duty_minutes": rng.choice([120, 200]),
    }
    prices = {"travel_time": 0.2, "waiting": 0.5, "runs": 15, "continuity": 20, "unused_hours": 12}
    data["weights"] = prices | {"part_staffed": 20_000} | data.get("weights", {})
    for visit in data["visits"]:
        visit["priority"] = rng.choice([1, 1, 3])
        visit["client"] = rng.choice(["ada", "bo", None])
    for worker in data["workers"]:
        worker["rules"] = rng.choice([{}, {"long_gap": 25}, {"contract_minutes": 70}])
    if days > 1:
        _spread_over_days(data, rng, days, places)
    if shifts:
        _add_shifts(data, rng)
    if modes:
        data["travel"]["foot"] = {"minutes": (2 * instance.travel.minutes).tolist()}
        data["travel"]["parking_minutes"] = 2
        data["workers"][0]["mode"] = "foot"
    return wsrp.Instance.from_data(data)


def _spread_over_days(data, rng, days, places):
    data["rules"] |= {"min_rest_minutes": 1400, "max_days": 2, "max_week_minutes": 200}
    day_of = {}
    for visit in data["visits"]:
        link = visit.get("after")
        visit["day"] = day_of[visit["id"]] = day_of[link["visit"]] if link else rng.randrange(days)
    for worker in data["workers"][1:]:
        changes = [{}, {"home": rng.choice(places)}, {"available": [[500, 600]], "max_minutes": 60}]
        worker["days"] = [
            {"day": d, **rng.choice(changes)} for d in range(days) if rng.random() < 0.8
        ]


def _add_shifts(data, rng):
    data["rules"] |= {"lunch_minutes": 15, "lunch_from": 500, "lunch_until": rng.choice([540, 620])}
    data["weights"] |= {"worst_idle": 1, "worst_wait": 2, "imbalance": 0.5, "busy_time": 0.1}
    data["weights"] |= {"missed_lunch": 50, "overtime": 1, "skipped": 150}
    for worker in data["workers"]:
        if rng.random() < 0.7:
            worker |= {"earliest_departure": 460, "latest_return": rng.choice([560, 640])}
        flags = {name: rng.random() < 0.5 for name in ("lunch_on_route", "leaves_at_once")}
        worker["rules"] = worker["rules"] | flags | {"max_overtime": rng.choice([None, 30])}
    for visit in data["visits"]:
        visit |= {"optional": rng.random() < 0.3, "together": rng.choice(["pair", None, None])}
        if "latest_start" in visit:
            opens = visit["latest_start"] + 40
            visit["later_windows"] = rng.choice([[], [[opens, opens + 45]]])
            visit["hard_window"] = rng.random() < 0.3
            visit["ends_in_window"] = rng.random() < 0.3


def all_plans(problem):
    """Every way to fill the slots, empty ones included."""
    choices = range(wsrp.UNASSIGNED, problem.worker_count)
    return np.array(list(itertools.product(choices, repeat=problem.slot_count)), dtype=np.int32)
