"""Days small enough for brute force over workers and start times.

Every time is a multiple of GRID, so the best starts are among a few multiples of it too.
"""

import itertools
import random

import numpy as np

import wsrp
from support.days import all_plans, day_data

GRID = 10
KINDS = (
    "shifts",
    "split shifts",
    "links",
    "double-ups",
    "one-way trips",
    "rules",
    "weeks",
    "lunches",
)
PLACES = ("home", "a", "b", "c")


def tiny_day(kind, seed):
    rng = random.Random(f"{kind} {seed}")

    def minutes(least, most):
        return GRID * rng.randint(least // GRID, most // GRID)

    visits = []
    for index in range(4):
        start = minutes(480, 600)
        visit = {"location": rng.choice(PLACES[1:]), "start": start, "duration": minutes(20, 40)}
        if index < 2 or (index == 2 and rng.random() < 0.6):
            visit["latest_start"] = start + minutes(0, 40)
        visits.append(visit)
    workers = [
        {"home": "home", "hourly_cost": rng.randint(10, 20)} for _ in range(rng.randint(1, 2))
    ]
    trips = [[0 if a == b else minutes(10, 20) for b in PLACES] for a in PLACES]
    data = day_data(visits, workers, dict.fromkeys(PLACES, 0), travel={"minutes": trips})
    visits, workers = data["visits"], data["workers"]

    if kind in ("shifts", "split shifts") or rng.random() < 0.3:
        for worker in workers:
            begin = minutes(470, 550)
            worker["available"] = [[begin, begin + minutes(40, 160)]]
            if kind == "split shifts":
                end = begin + minutes(30, 60)
                worker["available"] = [[begin, end], [end + minutes(20, 50), 800]]
    if kind == "links":
        gap = minutes(0, 60)
        link = {
            "visit": rng.choice(["v1", "v3"]),
            "min_gap": gap,
            "other_worker": rng.random() < 0.3,
        }
        visits[0]["after"] = link | {"max_gap": rng.choice([None, gap, gap + 20])}
        visits[0]["start"] = visits[int(link["visit"][1])]["start"]
        visits[0]["latest_start"] = visits[0]["start"] + gap + minutes(0, 20)
    if kind == "double-ups" or (kind == "rules" and len(workers) > 1 and rng.random() < 0.4):
        visits[rng.choice([0, 3])]["workers_needed"] = 2
        data["weights"] = {"part_staffed": rng.choice([0, 20_000])}
    if kind == "one-way trips":
        for origin, destination in rng.sample(list(itertools.permutations(range(4), 2)), 4):
            trips[origin][destination] = 99_999
    if kind in ("rules", "weeks"):
        data["rules"] = {
            "long_gap": rng.choice([20, 40]),
            "max_stretch": minutes(60, 110),
            "min_break": minutes(10, 20),
            "max_work_minutes": minutes(100, 180),
            "max_duty_minutes": minutes(120, 200),
        }
        prices = {"travel_time": 0.2, "waiting": 0.5, "runs": 15, "continuity": 20}
        data["weights"] = prices | data.get("weights", {})
    if kind == "weeks":
        data["rules"] |= {"min_rest_minutes": minutes(1320, 1420), "contract_minutes": 250}
        data["weights"]["unused_hours"] = 12
        for visit in rng.sample(visits, 2):
            visit["day"] = 1
    if kind == "lunches":
        data["rules"] = {"lunch_minutes": 20, "lunch_from": 530, "lunch_until": minutes(560, 600)}
        data["weights"] = {"waiting": 1, "missed_lunch": 100, "overtime": 2}
        for worker in workers:
            worker |= {"earliest_departure": 470, "latest_return": minutes(620, 680)}
    return wsrp.Instance.from_data(data)


def least_cost(problem, most_late=70):
    """Over all plans whose starts are on the grid, and no more than so many minutes late."""
    visits = [problem.slots[slots.start] for slots in problem.slots_of.values()]
    options = [
        [v.start]
        if v.latest_start is None
        else range(v.start, v.latest_start + most_late + 1, GRID)
        for v in visits
    ]
    starts = np.repeat(
        list(itertools.product(*options)), [v.workers_needed for v in visits], axis=1
    )
    plans = all_plans(problem)
    costs = problem.evaluate(np.repeat(plans, len(starts), 0), np.tile(starts, (len(plans), 1)))
    return costs.min()
