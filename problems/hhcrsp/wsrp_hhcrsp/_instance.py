"""Reads an instance: a patient becomes a location, and each service that they need a visit."""

from __future__ import annotations

from typing import Any

import wsrp
from wsrp.patterns import ANYTHING, MINUTES, POINT, SPAN, TEXT, Faults, Path
from wsrp_hhcrsp._dialects import UNIFIED_FIELDS, refuse_other_dialects

Record = dict[str, Any]

WEIGHTS = {"cost": 1 / 3, "lateness": 1 / 3}

PATIENT = {
    "id": TEXT,
    "location?": POINT,
    "time_window": SPAN,
    "required_caregivers": [{"service": TEXT, "duration?": MINUTES}],
    "synchronization?": {"type": TEXT, "distance?": SPAN},
}
INSTANCE = {
    "name?": TEXT,
    "area?": ANYTHING,
    "patients": [PATIENT],
    "services": [{"id": TEXT, "default_duration?": MINUTES}],
    "caregivers": [{"id": TEXT, "abilities": [TEXT]}],
    "central_offices": [{"id": TEXT, "location?": POINT}],
    "distances": ANYTHING,  # the core checks matrices, and quickly
}


def accepts(source: wsrp.Source) -> bool:
    document = source.json
    return (
        isinstance(document, dict)
        and "format" not in document
        and not document.keys().isdisjoint(("patients", "caregivers"))
        and document.keys().isdisjoint(UNIFIED_FIELDS)
    )


def read(source: wsrp.Source) -> wsrp.Instance:
    """An instance of the public home-care benchmark"""
    document, faults = source.json, Faults(source.json, "HHCRSP")
    refuse_other_dialects(document)
    faults.match(document, INSTANCE)
    faults.raise_any()
    _check_records(document, faults)
    faults.raise_any()
    with faults.traced(lambda path: _origin(document, path)):
        instance = wsrp.Instance.from_data(_convert(document, source.path.stem))
        if document["distances"][0][0]:
            faults.add(("distances", 0, 0), "is the way from the depot to itself. Make it 0.")
    return instance


def _check_records(document: Record, faults: Faults) -> None:
    if (depots := len(document["central_offices"])) != 1:
        advice = "Several depots are not read: keep one." if depots else "Add the depot."
        faults.add(("central_offices",), f"lists {depots} depots. {advice}")
    if not document["distances"]:
        faults.add(("distances",), "is empty. Give a row for the depot, then one a patient.")
    for field in ("services", "patients"):
        faults.require_unique([record["id"] for record in document[field]], (field,))
    usual = _usual_durations(document)
    for index, caregiver in enumerate(document["caregivers"]):
        for service in caregiver["abilities"]:
            faults.require_known(service, usual, "service", ("caregivers", index, "abilities"))
    for index, patient in enumerate(document["patients"]):
        _check_needs(patient, usual, ("patients", index, "required_caregivers"), faults)
        if patient.get("synchronization"):
            _check_synchronization(patient, ("patients", index, "synchronization"), faults)


def _check_needs(patient: Record, usual: Record, path: Path, faults: Faults) -> None:
    needs = patient["required_caregivers"]
    if not needs:
        faults.add(path, "is empty. Add a service, or remove the patient.")
    faults.require_unique([need["service"] for need in needs], path)
    for index, need in enumerate(needs):
        faults.require_known(need["service"], usual, "service", (*path, index, "service"))
        if need["service"] in usual and not _duration(need, usual):
            faults.add((*path, index), "needs a duration above 0, or its service a default one.")


def _check_synchronization(patient: Record, path: Path, faults: Faults) -> None:
    kind, gaps = patient["synchronization"]["type"], patient["synchronization"].get("distance")
    if (count := len(patient["required_caregivers"])) != 2:
        faults.add(path, f"can link two services, not {count}. List two, or remove it.")
    if kind not in ("simultaneous", "sequential"):
        faults.add((*path, "type"), f"{kind!r} is not read. Use 'simultaneous' or 'sequential'.")
    elif kind == "simultaneous" and any(gaps or ()):
        faults.add((*path, "distance"), "contradicts 'simultaneous'. Remove it.")
    elif kind == "sequential" and not gaps:
        faults.add((*path, "distance"), "is missing. Add the least and the most minutes.")
    elif gaps and gaps[1] < gaps[0]:
        faults.add((*path, "distance"), "is an impossible gap. Put the least minutes first.")


def _usual_durations(document: Record) -> Record:
    return {service["id"]: service.get("default_duration") for service in document["services"]}


def _duration(need: Record, usual: Record) -> float | None:
    return usual[need["service"]] if need.get("duration") is None else need["duration"]


def _convert(document: Record, file_name: str) -> Record:
    patients, usual = document["patients"], _usual_durations(document)
    depot = dict(document["central_offices"][0])
    while any(patient["id"] == depot["id"] for patient in patients):
        depot["id"] += " (depot)"
    # The sets that state an area give longitude first.
    axes = ("lon", "lat") if document.get("area") else ("lat", "lon")
    return {
        "format": "wsrp-instance",
        "version": 1,
        "name": document.get("name") or file_name.encode(errors="replace").decode(),
        "weights": WEIGHTS,
        "travel": {"minutes": document["distances"]},
        "locations": [
            {"id": place["id"], **dict(zip(axes, place.get("location") or (), strict=False))}
            for place in (depot, *patients)
        ],
        "workers": [
            {"id": c["id"], "home": depot["id"], "skills": c["abilities"], "earliest_departure": 0}
            for c in document["caregivers"]
        ],
        "visits": [visit for patient in patients for visit in _visits(patient, usual)],
    }


def _visits(patient: Record, usual: Record) -> list[Record]:
    visits = [
        {
            "id": f"{patient['id']}-{need['service']}",
            "location": patient["id"],
            "start": patient["time_window"][0],
            "latest_start": patient["time_window"][1],
            "duration": _duration(need, usual),
            "skills": [need["service"]],
        }
        for need in patient["required_caregivers"]
    ]
    if patient.get("synchronization"):
        least, most = patient["synchronization"].get("distance") or (0, 0)
        gaps = {"min_gap": least, "max_gap": most}
        visits[1]["after"] = {"visit": visits[0]["id"], **gaps, "other_worker": True}
    return visits


def _origin(document: Record, path: Path) -> Path:
    """The place in the document from which a place in the converted data came."""
    match path:
        case ("travel", _, *cell):
            return ("distances", *cell)
        case ("workers", *record):
            return ("caregivers", *record[:1])
        case ("locations", int(index), *_):
            return ("patients", index - 1) if index else ("central_offices", 0)
        case ("visits", int(index), field, *_):
            patients = enumerate(document["patients"])
            owner = [i for i, patient in patients for _ in patient["required_caregivers"]][index]
            windowed = field in ("start", "latest_start")
            return ("patients", owner, "time_window" if windowed else "required_caregivers")
    return path
