"""Whatever is read can be scored to a finite cost and written out again."""

import json
import math

import pytest
from fuzz.mutations import generators, result_or_clear_error, spoil_bytes, spoil_data

import wsrp
from support import random_day

DAYS = {
    "windows": lambda: random_day(4, visits=6, windows=True, weights={"cost": 2}).to_data(),
    "sample": lambda: _start_of(wsrp.sample_instance().to_data()),
}


def _start_of(data):
    visits = data["visits"][:4]
    used = {visit["location"] for visit in visits} | {w.get("home") for w in data["workers"]}
    places = [place for place in data["locations"] if place["id"] in used]
    return data | {"visits": visits, "locations": places, "travel": {"speed_kmh": 30, "detour": 1}}


def some_plan(instance):
    routes = {}
    for index, visit in enumerate(instance.visits):
        worker = instance.workers[index % len(instance.workers)].id
        routes.setdefault(worker, []).append(wsrp.Stop(visit=visit.id, start=visit.start))
    return wsrp.Plan(routes=tuple(wsrp.Route(worker=w, visits=tuple(s)) for w, s in routes.items()))


def spoilt(data, count):
    for rng in generators(count):
        if rng.random() < 0.8:
            yield json.dumps(spoil_data(rng, data)).encode()
        else:
            yield spoil_bytes(rng, json.dumps(data).encode(rng.choice(["utf-8", "utf-16"])))


def use(instance, plan):
    score = wsrp.score(instance, plan)
    assert math.isfinite(score.total)
    assert all(breach.message for breach in score.breaches)
    assert wsrp.Plan.from_data(score.plan.to_data()).routes == score.plan.routes


@pytest.mark.parametrize("name", DAYS)
def test_instances(desk, name):
    read = 0
    for content in spoilt(DAYS[name](), 200):
        with result_or_clear_error(content):
            instance = desk.open(desk.save("day.json", content))
            read += 1
            assert wsrp.Instance.from_data(instance.to_data()) == instance
            use(instance, some_plan(instance))
    assert read > 10  # or the mutations would only ever test the first check


def test_plans(desk):
    problem = wsrp.Problem(wsrp.Instance.from_data(DAYS["windows"]()))
    data = wsrp.score(problem, some_plan(problem.instance)).plan.to_data()
    data["run"], data["cost"]["bound"] = {"engine": "genga", "seed": 1}, 0
    read = 0
    for content in spoilt(data, 300):
        with result_or_clear_error(content):
            use(problem, wsrp.read_plan(desk.save("plan.json", content), problem.instance))
            read += 1
    assert read > 10  # or the mutations would only ever test the first check
