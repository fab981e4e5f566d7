"""Times what a coordinator does to a week that is under way, and bounds what a sick call can staff.

PYTHONPATH=tests .venv/bin/python -m benchmarks.live_week weeks/w5.json [weeks/w7.json]

Each week's plan lies beside it, in `plans/`. The second week is only explained.
"""

import itertools
import json
import sqlite3
import statistics
import sys
import tempfile
import time
from pathlib import Path

import highspy

import wsrp
from benchmarks.commands import busiest_carer, seconds_of
from support.serving import Server, path_of

EDITS = 20
FRIDAY = 4
MIDDLE_OF_THE_DAY = 600, 1140
"""Leaving out the visits that start between these only makes the bound weaker, and quick."""


def plan_of(week):
    return week.parent / "plans" / week.name


def time_edits(week, folder):
    """Each gives the first visit of one route to the worker of the next."""
    store = folder / "rotas.sqlite"
    files = {
        "files": (week.name, week.read_bytes()),
        "plan": ("p.json", plan_of(week).read_bytes()),
    }
    routes = [r for r in json.loads(plan_of(week).read_bytes())["routes"] if r["visits"]]
    edits = (
        {
            "kind": "move",
            "visit": a["visits"][0]["visit"],
            "to": b["worker"],
            "instead_of": a["worker"],
        }
        for a, b in itertools.pairwise(sorted(routes, key=lambda route: route.get("day", 0)))
    )
    times = []
    with Server(store) as server:
        version = server.post("/rotas", files=files)["version"]
        size_before = _bytes_in(store)
        while len(times) < EDITS:
            edit, began = next(edits), time.perf_counter()
            if server.api.post(f"{path_of(version)}/price", json=edit).is_success:
                version = server.post(f"{path_of(version)}/edit", edit)
                times.append(1000 * (time.perf_counter() - began))
        added = (_bytes_in(store) - size_before) / EDITS / 1000
    print(f"An edit, priced and saved: {statistics.median(times):.0f} ms, and {added:.1f} kB")


def _bytes_in(store):
    database = sqlite3.connect(store)
    sizes = [database.execute(f"PRAGMA page_{name}").fetchone()[0] for name in ("count", "size")]
    database.close()
    return sizes[0] * sizes[1]


def time_news(week, folder):
    news = "--absent", f"{busiest_carer(plan_of(week))}=Wed-Sun", "--now", "Wed 00:00"
    commands = {
        "A sick call": ["solve", week, "--from", plan_of(week), "-o", folder / "new.json", *news],
        "A what-if": ["what-if", week, plan_of(week), *news],
    }
    for name, words in commands.items():
        seconds_of([*words, "--max-evaluations", 1])
        took = statistics.median(seconds_of([*words, "--seed", seed]) for seed in (1, 2, 3))
        print(f"{name}: {took:.1f} s")


def time_explaining(week, folder):
    """With the routes of every twentieth worker taken out of the plan."""
    plan, path = json.loads(plan_of(week).read_bytes()), folder / "short.json"
    gone = {worker.id for worker in wsrp.read_instance(week).workers[::20]}
    lost = {s["visit"] for r in plan["routes"] if r["worker"] in gone for s in r["visits"]}
    routes = [route for route in plan["routes"] if route["worker"] not in gone]
    path.write_text(json.dumps(plan | {"routes": routes}))
    print(
        f"Explaining {len(lost)} visits of {week.stem}: {seconds_of(['explain', week, path]):.1f} s"
    )


def bound_friday(week):
    """The most slots that can be staffed if only clashes and the longest duty are heeded."""
    problem = wsrp.Problem(wsrp.read_instance(week))
    routing, absent = problem.strict_routing, busiest_carer(plan_of(week))
    longest_duty = problem.instance.rules.max_duty_minutes
    first, last = MIDDLE_OF_THE_DAY
    slots = [
        s for s, v in enumerate(problem.slots) if v.day == FRIDAY and not first < v.start < last
    ]
    model = highspy.Highs()
    model.silent()
    takers = {slot: [] for slot in slots}
    for worker in set(problem.worker_index.values()) - {problem.worker_index[absent]}:
        # A start outside a worker's hours or areas costs more than leaving the slot out.
        own = [slot for slot in slots if routing.assign[slot, worker] < routing.unassigned[slot]]
        takes = {slot: model.addBinary() for slot in own}
        minutes = routing.minutes[routing.routes["mode"][worker * routing.days + FRIDAY]]
        for one, other in itertools.combinations(own, 2):
            early, late = problem.slots[one], problem.slots[other]
            trip = minutes[routing.slots["site"][one], routing.slots["site"][other]]
            clashes = early.start + early.duration + trip > late.start + 1e-6
            if clashes or late.start + late.duration - early.start > longest_duty:
                model.addConstr(takes[one] + takes[other] <= 1)
        for slot in own:
            takers[slot].append(takes[slot])
    for variables in takers.values():
        model.addConstr(sum(variables) <= 1)
    model.maximize(sum(itertools.chain(*takers.values())))
    most = model.getInfo().mip_dual_bound
    print(
        f"Without {absent}, at most {abs(most):.0f} of {len(slots)} slots of Friday can be staffed"
    )


def main(week, *larger):
    with tempfile.TemporaryDirectory() as folder:
        time_edits(week, Path(folder))
        time_news(week, Path(folder))
        for each in week, *larger:
            time_explaining(each, Path(folder))
    bound_friday(week)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
