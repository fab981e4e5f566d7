"""How right and how quick `--map` is, on the data's map of Liechtenstein.

Run `PYTHONPATH=tests python -m benchmarks.roads`, on Linux, with OSRM installed. It takes about a
minute. Times are of whole commands, and CPU time includes that of OSRM's programs.
"""

import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import osmium

import wsrp
from support.data import DATA

ROADS = DATA / "roads"
MAP = ROADS / "liechtenstein.osm.pbf"
MODES = "car", "bicycle", "foot"
MANY = 2000


def timed(label, *arguments):
    command = [sys.executable, "-m", "wsrp", *map(str, arguments), "--map", MAP]
    began = time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        assert process.returncode in (0, 3), output.read().decode()
    wall, cpu = time.perf_counter() - began, usage.ru_utime + usage.ru_stime
    print(f"{label}: {wall:.1f} s, {cpu:.1f} s of CPU, {usage.ru_maxrss / 1e6:.2f} GB")


def rows(name):
    with (ROADS / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def metres(place, row):
    north, east = place.lat - float(row["lat"]), place.lon - float(row["lon"])
    return 111_195 * math.hypot(north, east * math.cos(math.radians(place.lat)))


def print_accuracy(day):
    index = {place.id.removesuffix(" home"): at for at, place in enumerate(day.locations)}
    offs = [metres(day.locations[index[row["place"]]], row) for row in rows("places.csv")]
    print(f"{sum(off <= 50 for off in offs)} of {len(offs)} within 50 m; worst {max(offs):.0f} m")
    for mode in MODES:
        minutes = (day.travel if mode == "car" else getattr(day.travel, mode)).minutes
        trips = rows("trips.csv")
        gaps = [abs(minutes[index[t["from"]], index[t["to"]]] - float(t[mode])) for t in trips]
        share = sum(gap <= 1 for gap in gaps) / len(gaps)
        print(f"{mode}: {share:.2%} of {len(gaps):,} trips within a minute")


def print_plan(day, path):
    """Works out from the reference's minutes whether each worker can make each trip in time."""
    score = wsrp.score(day, wsrp.read_plan(path, day))
    reference = {(trip["from"], trip["to"]): trip for trip in rows("trips.csv")}
    modes = {worker.id: worker.mode for worker in day.workers}
    visits = {visit.id: visit for visit in day.visits}
    made, worst = Counter(), -math.inf
    for route in score.plan.routes:
        made[modes[route.worker]] += len(route.visits)
        for one, other in zip(route.visits, route.visits[1:], strict=False):
            trip = reference.get((visits[one.visit].location, visits[other.visit].location))
            minutes = float(trip[modes[route.worker]]) if trip else 0
            worst = max(worst, one.start + visits[one.visit].duration + minutes - other.start)
    print(f"feasible: {score.feasible}; visits by mode: {dict(made)}")
    print(f"by the reference's minutes, the latest arrival is {worst:+.2f} minutes after its start")


def write_large_day(path):
    """A visit at each of many addresses that the map has once, and workers of every mode."""
    things = osmium.FileProcessor(MAP).with_filter(osmium.filter.KeyFilter("addr:housenumber"))
    keys = "addr:street", "addr:housenumber", "addr:postcode"
    houses = [[thing.tags.get(key, "") for key in keys] for thing in things]
    counts = Counter((street, number) for street, number, _ in houses)
    addresses = [
        f"{street} {number}, {postcode}"
        for street, number, postcode in houses
        if street and postcode and number.isalnum() and counts[street, number] == 1
    ]
    # Those are too few, so houses without a postcode make up the rest.
    addresses += [
        f"{street} {number}"
        for street, number, postcode in houses
        if street and not postcode and number.isalnum() and counts[street, number] == 1
    ]
    addresses = [text for text in addresses if "valorsch" not in text.lower()]  # closed to cars
    assert len(addresses) >= MANY
    data = {
        "format": "wsrp-instance",
        "version": 1,
        "locations": [{"id": f"p{n}", "address": text} for n, text in enumerate(addresses[:MANY])],
        "workers": [{"id": f"w{n}", "home": f"p{n}", "mode": MODES[n % 3]} for n in range(210)],
        "visits": [
            {"id": f"v{n}", "location": f"p{n}", "start": 420 + n % 56 * 15, "duration": 30}
            for n in range(MANY)
        ],
    }
    path.write_text(json.dumps(data))


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["WSRP_CACHE_DIR"] = name
        solve = "solve", ROADS / "day", "--seed", 1, "-o", folder / "plan.json"
        timed("first reading, with an empty cache", "convert", ROADS / "day", folder / "day.json")
        timed("first search, with compilation", *solve, "--max-evaluations", 1)
        timed("a later run, to its first plan", *solve, "--max-evaluations", 1)
        timed("a run of 5 s", *solve, "--time-limit", 5, "--jobs", 1)
        day = wsrp.read_instance(folder / "day.json", warn=print)
        print_accuracy(day)
        print_plan(day, folder / "plan.json")
        write_large_day(folder / "large.json")
        timed(f"{MANY:,} addresses in three modes", "check", folder / "large.json")
        timed("the same again", "check", folder / "large.json")


if __name__ == "__main__":
    main()
