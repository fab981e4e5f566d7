"""Reads an instance: a patient becomes a location, and each service that they need a visit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

import wsrp
from wsrp.patterns import Faults, Path
from wsrp_uhhc._checks import ORIGINS_THAT_LEAVE_AT_ONCE, Record, check, duration, usual_durations
from wsrp_uhhc._objective import HARD, weights


def accepts(source: wsrp.Source) -> bool:
    document = source.json
    return (
        isinstance(document, dict)
        and "format" not in document
        and not document.keys().isdisjoint(("patients", "caregivers"))
        and not document.keys().isdisjoint(("metadata", "terminal_points"))
    )


def read(source: wsrp.Source) -> wsrp.Instance:
    """An instance of the public unified home-care benchmark"""
    document, faults = source.json, Faults(source.json, "UHHC")
    check(document, faults)
    name = source.path.stem.encode(errors="replace").decode()
    with faults.traced(lambda path: _origin(document, path)):
        instance = wsrp.Instance.from_data(_convert(document, name))
    return instance


def _convert(document: Record, name: str) -> Record:
    facts, patients = document["metadata"], document["patients"]
    depots = _depot_names(document)
    places = [*document["terminal_points"], *patients]
    names = [*depots.values(), *(patient["id"] for patient in patients)]
    rows = np.array([place["distance_matrix_index"] for place in places], dtype=int)
    size = len(document["distances"])
    minutes = np.array(document["distances"], dtype=float).reshape(size, size)
    return {
        "format": "wsrp-instance",
        "version": 1,
        "name": name,
        "weights": weights(facts["cost_components"]),
        "rules": _shared_rules(facts),
        "travel": {"minutes": minutes[np.ix_(rows, rows)].tolist()},
        "locations": [
            {"id": name, **dict(zip(("lon", "lat"), place.get("location") or (), strict=False))}
            for name, place in zip(names, places, strict=True)
        ],
        "workers": [_worker(caregiver, depots, document) for caregiver in document["caregivers"]],
        "visits": [visit for patient in patients for visit in _visits(patient, document)],
    }


def _depot_names(document: Record) -> dict[str, str]:
    """The id of each terminal point's location, which a patient may have taken."""
    taken = {patient["id"] for patient in document["patients"]}
    names = {}
    for depot in document["terminal_points"]:
        name = depot["id"]
        while name in taken:
            name += " (depot)"
        taken.add(name)
        names[depot["id"]] = name
    return names


def _is_hard(facts: Record, *components: str) -> bool:
    return any(facts["cost_components"].get(name) == HARD for name in components)


def _windows_bound_the_end(facts: Record) -> bool:
    return facts.get("time_window_met") == "at_service_end"


def _shared_rules(facts: Record) -> Record:
    rules: Record = {}
    if facts.get("origin") in ORIGINS_THAT_LEAVE_AT_ONCE:
        rules["leaves_at_once"] = True
    if _is_hard(facts, "total_extra_time"):
        rules["max_overtime"] = 0
    return rules


def _worker(caregiver: Record, depots: dict[str, str], document: Record) -> Record:
    worker = {
        "id": caregiver["id"],
        "home": depots[caregiver["departing_point"]],
        "end": depots[caregiver["arrival_point"]],
        "skills": caregiver["abilities"],
        "earliest_departure": caregiver["working_shift"]["start"],
        "latest_return": caregiver["working_shift"]["end"],
    }
    if caregiver.get("lunch_break"):
        lunch = document["lunch_breaks"]
        overrun = 0 if _windows_bound_the_end(document["metadata"]) else lunch["min_duration"]
        worker["rules"] = {
            "lunch_minutes": lunch["min_duration"],
            "lunch_from": lunch["start"],
            "lunch_until": lunch["end"] + overrun,
            "lunch_before_visit": True,
        }
    return worker


def _visits(patient: Record, document: Record) -> Iterator[Record]:
    facts, needs = document["metadata"], patient["required_services"]
    first, *later = ([window["start"], window["end"]] for window in patient["time_windows"])
    shared = {
        "location": patient["id"],
        "start": first[0],
        "latest_start": first[1],
        "later_windows": later,
        "ends_in_window": _windows_bound_the_end(facts),
        "hard_window": _is_hard(facts, "total_tardiness", "highest_tardiness"),
        **_who_may_go(patient, document),
    }
    if patient.get("optional") and not _is_hard(facts, "optional_patients"):
        # The format charges for a patient, so each of their visits bears a share.
        shared |= {"optional": True, "priority": 1 / len(needs)}
        shared["together"] = patient["id"] if len(needs) > 1 else None
    names = [f"{patient['id']}-{need['service']}" for need in needs]
    usual = usual_durations(document)
    for name, need in zip(names, needs, strict=True):
        own = {"id": name, "duration": duration(need, usual), "skills": [need["service"]]}
        yield own | shared | (_link(patient, names[0]) if name != names[0] else {})


def _who_may_go(patient: Record, document: Record) -> Record:
    excluded = patient.get("incompatible_caregivers") or []
    preferred = patient.get("preferred_caregivers")
    if preferred is None:
        return {"excluded_workers": excluded}
    everyone = [caregiver["id"] for caregiver in document["caregivers"]]
    if _is_hard(document["metadata"], "caregiver_preferences"):
        barred = [name for name in everyone if name in excluded or name not in preferred]
        return {"excluded_workers": barred}
    # An empty list prefers nobody, so that whoever goes is charged.
    levels = dict.fromkeys(preferred, 1) or dict.fromkeys(everyone, 0)
    return {"excluded_workers": excluded, "preferred_workers": levels}


def _link(patient: Record, first_visit: str) -> Record:
    """The published solutions give even independent services two caregivers and one window."""
    link = patient.get("synchronization") or {"type": "independent"}
    after = {"visit": first_visit, "other_worker": True}
    if len(patient["time_windows"]) > 1 and link["type"] != "simultaneous":
        after["same_window"] = True
    if link["type"] == "independent":
        return {"after": after | {"any_order": True}}
    gaps = link.get("distance") or {"min": 0, "max": 0}
    return {"after": after | {"min_gap": gaps["min"], "max_gap": gaps["max"]}}


def _origin(document: Record, path: Path) -> Path:
    """The place in the document from which a place in the converted data came."""
    match path:
        case ("workers", _, "rules", *_):
            return ("lunch_breaks",)
        case ("workers", *record):
            return ("caregivers", *record[:1])
        case ("locations", int(index), *_):
            depots = len(document["terminal_points"])
            return ("terminal_points", index) if index < depots else ("patients", index - depots)
        case ("visits", int(index), field, *_):
            patients = enumerate(document["patients"])
            owner = [i for i, patient in patients for _ in patient["required_services"]][index]
            windowed = field in ("start", "latest_start", "later_windows")
            return ("patients", owner, "time_windows" if windowed else "required_services")
    return path
