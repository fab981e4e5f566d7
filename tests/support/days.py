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


def all_plans(problem):
    """Every way to fill the slots, empty ones included."""
    choices = range(wsrp.UNASSIGNED, problem.worker_count)
    return np.array(list(itertools.product(choices, repeat=problem.slot_count)), dtype=np.int32)
