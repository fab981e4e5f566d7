"""What a UHHC instance must be like, and the variants of it that wsrp does not model."""

from typing import Any

from wsrp.patterns import ANYTHING, MINUTES, POINT, TEXT, Faults, Path, Value
from wsrp_uhhc._objective import COMPONENTS, check_components
from wsrp_uhhc._stops import LUNCH

Record = dict[str, Any]

ORIGINS_THAT_LEAVE_AT_ONCE = ("bazirha", "bazirha-caie")


def _one_of(*words: str) -> Value:
    return Value(" or ".join(map(repr, words)), lambda value: value in words)


FLAG = Value("true or false", lambda value: isinstance(value, bool))
ROW = Value("a row of distances, counted from 0", lambda value: type(value) is int and value >= 0)
PERIOD = {"start": MINUTES, "end": MINUTES}
PLACE = {"id": TEXT, "distance_matrix_index": ROW, "location?": POINT}
PATIENT = {
    **PLACE,
    "time_windows": [PERIOD],
    "required_services": [{"service": TEXT, "duration?": MINUTES}],
    "synchronization?": {
        "type": _one_of("simultaneous", "sequential", "independent"),
        "distance?": {"min": MINUTES, "max": MINUTES},
    },
    "optional?": FLAG,
    "preferred_caregivers?": [TEXT],
    "incompatible_caregivers?": [TEXT],
}
CAREGIVER = {
    "id": TEXT,
    "abilities": [TEXT],
    "departing_point": TEXT,
    "arrival_point": TEXT,
    "working_shift": PERIOD,
    "lunch_break?": FLAG,
}
METADATA = {
    "cost_components": COMPONENTS,
    "time_window_met?": _one_of("at_service_start", "at_service_end"),
    "name?": TEXT,
    "origin?": TEXT,
    **dict.fromkeys(("horizon?", "area?", "generator_info?"), ANYTHING),
}
INSTANCE = {
    "metadata": METADATA,
    "distances": [[MINUTES]],
    "terminal_points": [PLACE],
    "caregivers": [CAREGIVER],
    "patients": [PATIENT],
    "services": [{"id": TEXT, "type?": ANYTHING, "default_duration?": MINUTES}],
    "lunch_breaks?": {**PERIOD, "min_duration": MINUTES},
}
NOT_MODELLED = {
    "preferred_start_time": "preferred start times",
    "aspects": "incompatibility by aspects",
    "transportation_mode": "modes of transport",
    "public_distances": "modes of transport",
    "public_distance_matrix_index": "modes of transport",
}


def check(document: Record, faults: Faults) -> None:
    """Raise an `InputError` unless the document can be converted."""
    _refuse_variants(document, faults)
    faults.raise_any()
    faults.match(document, INSTANCE)
    faults.raise_any()
    check_components(document["metadata"]["cost_components"], faults)
    for field in ("services", "patients", "caregivers", "terminal_points"):
        faults.require_unique([record["id"] for record in document[field]], (field,))
    _check_distances(document, faults)
    _check_lunches(document, faults)
    services = usual_durations(document)
    depots = [depot["id"] for depot in document["terminal_points"]]
    for index, caregiver in enumerate(document["caregivers"]):
        path = ("caregivers", index)
        for service in caregiver["abilities"]:
            faults.require_known(service, services, "service", (*path, "abilities"))
        for field in ("departing_point", "arrival_point"):
            faults.require_known(caregiver[field], depots, "terminal_point", (*path, field))
        _check_period(caregiver["working_shift"], (*path, "working_shift"), faults)
    caregivers = {caregiver["id"] for caregiver in document["caregivers"]}
    for index, patient in enumerate(document["patients"]):
        path = ("patients", index)
        _check_needs(patient, services, (*path, "required_services"), faults)
        _check_windows(patient["time_windows"], (*path, "time_windows"), faults)
        _check_synchronization(patient, (*path, "synchronization"), faults)
        for field in ("preferred_caregivers", "incompatible_caregivers"):
            for name in patient.get(field) or ():
                faults.require_known(name, caregivers, "caregiver", (*path, field))
    faults.raise_any()


def usual_durations(document: Record) -> Record:
    return {service["id"]: service.get("default_duration") for service in document["services"]}


def duration(need: Record, usual: Record) -> float | None:
    return usual[need["service"]] if need.get("duration") is None else need["duration"]


def _refuse_variants(document: Record, faults: Faults) -> None:
    """Name each field that belongs to a variant, once."""
    lists = (value for value in document.values() if isinstance(value, list))
    records = [document, *(item for items in lists for item in items if isinstance(item, dict))]
    for field, what in NOT_MODELLED.items():
        if any(field in record for record in records):
            message = f"has {what} ({field}), a variant of UHHC that wsrp does not read."
            faults.add((), f"{message} Remove the field, or state the day in wsrp's own format.")


def _check_distances(document: Record, faults: Faults) -> None:
    table = document["distances"]
    for index, row in enumerate(table):
        if len(row) != len(table):
            message = f"has {len(row)} numbers, and there are {len(table)} rows. Make it square."
            faults.add(("distances", index), message)
        elif row[index]:
            faults.add(("distances", index, index), "is from a place to itself. Make it 0.")
    for field in ("terminal_points", "patients"):
        for index, place in enumerate(document[field]):
            if place["distance_matrix_index"] >= len(table):
                message = f"is past the {len(table)} rows of distances. They count from 0."
                faults.add((field, index, "distance_matrix_index"), message)


def _check_lunches(document: Record, faults: Faults) -> None:
    if not any(caregiver.get("lunch_break") for caregiver in document["caregivers"]):
        return
    facts, lunch = document["metadata"], document.get("lunch_breaks")
    if not lunch:
        faults.add(("lunch_breaks",), "is missing, yet a caregiver has a lunch_break. Add it.")
    elif not lunch["min_duration"]:
        faults.add(("lunch_breaks", "min_duration"), "is 0. Say how many minutes lunch takes.")
    else:
        _check_period(lunch, ("lunch_breaks",), faults)
    # In both of these, the cost depends on where in its gap a lunch lies, which no plan holds.
    if facts["cost_components"].get("max_waiting_time"):
        message = "wsrp does not model max_waiting_time together with lunch breaks. Remove one."
        faults.add(("metadata", "cost_components", "max_waiting_time"), message)
    if facts.get("origin") in ORIGINS_THAT_LEAVE_AT_ONCE:
        message = f"wsrp does not model lunch breaks under the rules of {facts['origin']!r}."
        faults.add(("metadata", "origin"), f"{message} Remove the origin, or the lunches.")


def _check_period(period: Record, path: Path, faults: Faults) -> None:
    if period["end"] < period["start"]:
        faults.add(path, "ends before it starts. Make it end later.")


def _check_windows(windows: list[Record], path: Path, faults: Faults) -> None:
    if not windows:
        faults.add(path, "is empty. Add a window.")
    for index, window in enumerate(windows):
        _check_period(window, (*path, index), faults)


def _check_needs(patient: Record, usual: Record, path: Path, faults: Faults) -> None:
    needs = patient["required_services"]
    if not needs:
        faults.add(path, "is empty. Add a service, or remove the patient.")
    faults.require_unique([need["service"] for need in needs], path)
    for index, need in enumerate(needs):
        faults.require_known(need["service"], usual, "service", (*path, index, "service"))
        if need["service"] == LUNCH:
            faults.add((*path, index), f"{LUNCH!r} means lunch in a solution. Rename the service.")
        elif need["service"] in usual and not duration(need, usual):
            faults.add((*path, index), "needs a duration above 0, or its service a default one.")


def _check_synchronization(patient: Record, path: Path, faults: Faults) -> None:
    link = patient.get("synchronization") or {"type": "independent"}
    kind, gaps = link["type"], link.get("distance")
    if kind != "independent" and (count := len(patient["required_services"])) != 2:
        faults.add(path, f"can link two services, not {count}. List two, or remove it.")
    if kind != "sequential":
        if gaps and any(gaps.values()):
            faults.add((*path, "distance"), f"contradicts {kind!r}. Remove it.")
    elif not gaps:
        faults.add((*path, "distance"), "is missing. Add the min and the max minutes.")
    elif gaps["max"] < gaps["min"]:
        faults.add((*path, "distance"), "is an impossible gap. Make max at least min.")
