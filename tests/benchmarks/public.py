"""Copies or derives the public sets from checkouts of their authors' repositories.

tests/data/public.csv names the instances. Files are found by name, in any subfolder.
"""

import csv
import json
import shutil

import attrs
import numpy as np

import wsrp
from support.data import PACKED, new_folder

MORNING = 420
"""The minute of the day that stands for minute 0 of a UHHC instance."""
TENTHS = 10
FORBIDDING_WEIGHT = 1e6


def derive_sets(checkouts, folder):
    """Make, in `folder`, each public set whose files are all in the checkouts."""
    files = sorted(path for checkout in checkouts for path in checkout.rglob("*.*"))
    rows = list(csv.DictReader((PACKED / "public.csv").read_text().splitlines()))
    for name, derive in DERIVATIONS.items():
        members = [row for row in rows if row["set"] == name]
        if (folder / name).exists():
            continue
        try:
            with new_folder(folder / name) as draft:
                for row in members:
                    derive(row["instance"], files, draft / f"{row['instance']}.json")
                lines = (f"{row['instance']},{row['best']}\n" for row in members)
                (draft / "best.csv").write_text("".join(["instance,best\n", *lines]))
        except FileNotFoundError as error:
            print(f"{name} is not made: {error}")
        else:
            print(f"{name}: {len(members)} instances are now in {folder / name}")


def _find(files, pattern, format=None):
    """The UHHC repository has the HHCRSP instances too, under the same names in its own format."""
    reader = format and wsrp.registry().get(wsrp.Reader, format)
    for path in files:
        if path.match(pattern) and (not reader or reader.accepts(wsrp.Source(path))):
            return path
    raise FileNotFoundError(f"no checkout has {pattern}")


def _copier(format, suffix=".json"):
    def copy(name, files, path):
        shutil.copyfile(_find(files, name + suffix, format), path.with_suffix(suffix))

    return copy


def _city(name, files, path):
    """A UHHC day, with each visit fixed at its start in the authors' annealing solution."""
    number = f"i-{name.rpartition('-')[2]}"
    source = _find(files, f"{number}.json", "uhhc")
    original = wsrp.read_instance(source)
    solution = json.loads(_find(files, f"sol-{number}-*.json").read_bytes())
    starts = {
        f"{stop['patient']}-{stop['service']}": stop.get("arrival_time")
        for route in solution["routes"]
        for stop in route.get("locations") or ()
    }
    visits = (
        wsrp.Visit(
            id=visit.id,
            location=visit.location,
            start=MORNING + starts[visit.id],
            duration=visit.duration,
            skills=visit.skills,
            excluded_workers=visit.excluded_workers,
            preferred_workers=visit.preferred_workers,
        )
        for visit in original.visits
        if visit.id in starts
    )
    workers = (
        wsrp.Worker(
            id=worker.id,
            home=worker.home,
            end=worker.end,
            skills=tuple(sorted(worker.skills)),
            available=((MORNING + worker.earliest_departure, MORNING + worker.latest_return),),
        )
        for worker in original.workers
    )
    day = attrs.evolve(
        original,
        name=name,
        weights={},
        rules=wsrp.Rules(),
        workers=tuple(workers),
        visits=tuple(sorted(visits, key=lambda visit: (int(visit.location[1:]), visit.id))),
    )
    wsrp.write_instance(day, path)


def _long_routes(name, files, path):
    """A day of Gehring and Homberger without capacities, in tenths of its unit of time."""
    import vrplib

    source = vrplib.read_instance(_find(files, f"{name}.vrp"))
    places = source["node_coord"]
    straight = np.linalg.norm(places[:, None] - places[None], axis=-1)
    minutes = np.floor(TENTHS * straight).astype(int)
    opens, closes = TENTHS * source["time_window"].T
    duration = TENTHS * np.broadcast_to(source["service_time"], len(places))
    # The depot's own hours become part of each window.
    starts = np.maximum(opens, opens[0] + minutes[0])
    latest_starts = np.minimum(closes, closes[0] - minutes[:, 0] - duration)
    data = {
        "format": "wsrp-instance",
        "version": 1,
        "name": name,
        "weights": {"lateness": FORBIDDING_WEIGHT, "unassigned": FORBIDDING_WEIGHT},
        "travel": {"minutes": minutes.tolist()},
        "locations": [{"id": str(place)} for place in range(len(places))],
        "workers": [{"id": f"w{number}", "home": "0"} for number in range(source["vehicles"])],
        "visits": [
            {
                "id": f"v{place}",
                "location": str(place),
                "start": int(starts[place]),
                "latest_start": int(latest_starts[place]),
                "duration": int(duration[place]),
            }
            for place in range(1, len(places))
        ],
    }
    path.write_text(json.dumps(data))


DERIVATIONS = {
    "uhhc": _copier("uhhc"),
    "cities": _city,
    "hhcrsp": _copier("hhcrsp"),
    "vrplib": _copier("vrplib", ".vrp"),
    "long-routes": _long_routes,
}
