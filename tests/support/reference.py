"""The cost model as slow, plain code on JSON data. It shares nothing with the product."""

import itertools
import math
from collections import Counter

GROUPS = {
    "cost": (1, ["distance", "wages"]),
    "preference": (10, ["preferred_worker", "preferred_area", "preferred_skill"]),
    "lateness": (100, ["lateness", "worst_lateness"]),
    "availability": (1e3, ["outside_area", "outside_hours"]),
    "unassigned": (1e4, ["unassigned", "short_hours"]),
    "conflict": (1e6, ["time_conflict", "unqualified", "excess_hours", "broken_link"]),
}


def reference_total(instance, terms):
    stated = instance.get("weights", {})
    return sum(
        stated.get(group, weight) * terms[name]
        for group, (weight, names) in GROUPS.items()
        for name in names
    )


def reference_terms(instance, teams, starts):
    """`teams` gives the ids of each visit's workers and `starts` its start, by visit id."""
    terms = Counter()
    by_earliest = sorted(instance["visits"], key=lambda visit: visit["start"])
    in_order = sorted(by_earliest, key=lambda visit: starts[visit["id"]])
    for worker in instance["workers"]:
        route = [v for v in in_order for name in teams[v["id"]] if name == worker["id"]]
        terms.update(_route_terms(instance, worker, route, starts))
        for visit in route:
            terms.update(_visit_terms(visit, worker, starts[visit["id"]]))
    for visit in instance["visits"]:
        team = teams[visit["id"]]
        for name in ["unassigned", *GROUPS["preference"][1]]:
            terms[name] += visit.get("workers_needed", 1) - len(team)
        late = max(0, starts[visit["id"]] - visit.get("latest_start", math.inf))
        terms["lateness"] += late * len(team)
        terms["worst_lateness"] = max(terms["worst_lateness"], late if team else 0)
        terms["broken_link"] += _breaks_link(visit, teams, starts)
    return terms


def _route_terms(instance, worker, route, starts):
    home = worker.get("home")
    place, free = home, worker.get("earliest_departure", -math.inf)
    distance = conflicts = 0
    for visit in route:
        length, minutes = _leg(instance, place, visit["location"])
        distance += length
        conflicts += free + minutes > starts[visit["id"]] + 1e-6
        place, free = visit["location"], starts[visit["id"]] + visit["duration"]
    if route:
        distance += _leg(instance, place, worker.get("end", home))[0]
    worked = sum(visit["duration"] for visit in route)
    short, excess = worker.get("min_minutes", 0) - worked, worked - worker.get("max_minutes", 1e99)
    return {
        "distance": distance,
        "time_conflict": conflicts,
        "short_hours": 1 + short / 60 if short > 0 else 0,
        "excess_hours": 1 + excess / 60 if excess > 0 else 0,
    }


def _visit_terms(visit, worker, start):
    skills, area = set(worker.get("skills", [])), visit.get("area")
    terms = {"wages": worker.get("hourly_cost", 0) * visit["duration"] / 60}
    if levels := visit.get("preferred_workers"):
        terms["preferred_worker"] = 1 - levels.get(worker["id"], 0)
    if area and (levels := worker.get("preferred_areas")):
        terms["preferred_area"] = 1 - levels.get(area, 0)
    if wished := set(visit.get("preferred_skills", [])):
        terms["preferred_skill"] = len(wished - skills) / len(wished)
    if area and worker.get("areas") and area not in worker["areas"]:
        terms["outside_area"] = 1
    spans = worker.get("available") or [(-math.inf, math.inf)]
    if not any(begin <= start and start + visit["duration"] <= end for begin, end in spans):
        terms["outside_hours"] = 1
    if set(visit.get("skills", [])) - skills or worker["id"] in visit.get("excluded_workers", []):
        terms["unqualified"] = 1
    return terms


def _breaks_link(visit, teams, starts):
    link = visit.get("after")
    if not link or not teams[visit["id"]] or not teams[link["visit"]]:
        return False
    gap = starts[visit["id"]] - starts[link["visit"]]
    shared = set(teams[visit["id"]]) & set(teams[link["visit"]])
    in_step = link.get("min_gap", 0) - 1e-6 <= gap <= link.get("max_gap", math.inf) + 1e-6
    return not in_step or bool(link.get("other_worker") and shared)


def _leg(instance, origin, destination):
    """Its length and its minutes."""
    if origin is None or destination is None:
        return 0, 0
    travel, names = instance.get("travel", {}), [place["id"] for place in instance["locations"]]
    i, j = names.index(origin), names.index(destination)
    if "minutes" in travel:
        return travel.get("distance", travel["minutes"])[i][j], travel["minutes"][i][j]
    chord = math.dist(_on_sphere(instance["locations"][i]), _on_sphere(instance["locations"][j]))
    km = 6371 * 2 * math.asin(chord / 2) * travel.get("detour", 1.3)
    return km, 60 * km / travel.get("speed_kmh", 30)


def _on_sphere(place):
    lat, lon = math.radians(place["lat"]), math.radians(place["lon"])
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def reference_rule_terms(instance, plan):
    """The terms of working rules and of weeks, for a plan's JSON data."""
    visits = {visit["id"]: visit for visit in instance["visits"]}
    days = 1 + max(visit.get("day", 0) for visit in visits.values())
    terms, pairs, staffed = Counter(), set(), Counter()
    for worker in instance["workers"]:
        rules = instance.get("rules", {}) | worker.get("rules", {})
        own = {r.get("day", 0): r["visits"] for r in plan["routes"] if r["worker"] == worker["id"]}
        weeks, free_since = [[] for _ in range(0, days, 7)], -math.inf
        for day, stops in sorted(own.items()):
            made = [visits[stop["visit"]] | {"start": stop["start"]} for stop in stops]
            pairs |= {(visit.get("client", visit["location"]), worker["id"]) for visit in made}
            staffed.update(visit["id"] for visit in made)
            if "days" in worker and day not in [shift["day"] for shift in worker["days"]]:
                terms["day_off"] += len(made)
            weeks[day // 7].append(_charge_day(instance, rules, made, terms))
            rest = 1440 * day + made[0]["start"] - free_since
            terms["short_rest"] += _breach(rules.get("min_rest_minutes", 0) - rest)
            free_since = 1440 * day + made[-1]["start"] + made[-1]["duration"]
        for week, worked in enumerate(weeks):
            due = rules.get("contract_minutes", 0) * min(days - 7 * week, 7) / 7
            terms["unused_hours"] += max(due - sum(worked), 0) / 60
            terms["excess_week"] += _breach(sum(worked) - rules.get("max_week_minutes", math.inf))
            terms["excess_days"] += max(len(worked) - rules.get("max_days", 7), 0)
    for name, visit in visits.items():
        lacking = visit.get("workers_needed", 1) - staffed[name]
        terms["unassigned"] += lacking * visit.get("priority", 1)
        terms["part_staffed"] += lacking > 0 and staffed[name] > 0
    return {**terms, "continuity": len(pairs)}


def _breach(minutes):
    return 1 + minutes / 60 if minutes > 1e-6 else 0


def _charge_day(instance, rules, made, terms):
    """Returns the minutes worked."""
    worked, stretches = made[0]["duration"], [[made[0]]]
    terms["runs"] += 1
    for before, visit in itertools.pairwise(made):
        trip = _leg(instance, before["location"], visit["location"])[1]
        gap = visit["start"] - trip - before["start"] - before["duration"]
        in_run = gap <= rules["long_gap"] + 1e-6
        terms.update(travel_time=trip, runs=not in_run, waiting=in_run * max(gap, 0))
        worked += visit["duration"] + in_run * (trip + max(gap, 0))
        if gap < rules["min_break"] - 1e-6:
            stretches[-1].append(visit)
        else:
            stretches.append([visit])

    def length(visits):
        return visits[-1]["start"] + visits[-1]["duration"] - visits[0]["start"]

    terms["missed_break"] += sum(len(s) > 1 and length(s) > rules["max_stretch"] for s in stretches)
    terms["excess_work"] += _breach(worked - rules["max_work_minutes"])
    terms["excess_duty"] += _breach(length(made) - rules["max_duty_minutes"])
    return worked
