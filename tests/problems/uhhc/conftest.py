import json

import pytest

import wsrp


def patient(row, windows, *services, **fields):
    return {
        "id": f"p{row}",
        "distance_matrix_index": row,
        "time_windows": [{"start": start, "end": end} for start, end in windows],
        "required_services": [{"service": service} for service in services],
        **fields,
    }


def caregiver(name, abilities, **fields):
    points = {"departing_point": "d", "arrival_point": "d"}
    shift = {"start": 0, "end": 300}
    return {"id": name, "abilities": abilities, **points, "working_shift": shift, **fields}


@pytest.fixture
def instance():
    """Places on a line, ten minutes apart, with the depot in the last row."""
    gap = {"type": "sequential", "distance": {"min": 10, "max": 40}}
    weights = {"travel_time": 2, "total_tardiness": 3, "highest_tardiness": 5}
    weights |= {"total_waiting_time": 7, "total_extra_time": 11, "max_idle_time": 1}
    weights |= {"caregiver_preferences": 13, "optional_patients": 170, "missed_lunch_break": 19}
    return {
        "metadata": {"cost_components": weights, "time_window_met": "at_service_end"},
        "distances": [[10 * abs(here - there) for there in range(4)] for here in range(4)],
        "terminal_points": [{"id": "d", "distance_matrix_index": 3}],
        "services": [{"id": "s1", "default_duration": 30}, {"id": "s2", "default_duration": 20}],
        "caregivers": [caregiver("c1", ["s1"], lunch_break=True), caregiver("c2", ["s1", "s2"])],
        "patients": [
            patient(0, [(60, 100), (200, 260)], "s1", preferred_caregivers=["c2"]),
            patient(1, [(240, 270)], "s1", "s2", synchronization=gap),
            patient(2, [(0, 50)], "s1", "s2", optional=True, incompatible_caregivers=["c1"]),
        ],
        "lunch_breaks": {"start": 30, "end": 200, "min_duration": 30},
    }


@pytest.fixture
def solution():
    def stop(patient, service, start, end):
        times = {"arrival_time": start, "departure_time": end}
        return {"patient": patient, "service": service, **times}

    lunch = {"patient": "p1", "service": "lunch_break", "start_time": 120, "end_time": 150}
    first = [stop("p0", "s1", 80, 110), lunch, stop("p1", "s1", 240, 270)]
    return {
        "cost_components": {},
        "routes": [
            {"caregiver_id": "c1", "locations": first},
            {"caregiver_id": "c2", "locations": [stop("p1", "s2", 270, 290)]},
        ],
    }


@pytest.fixture
def save(tmp_path):
    def saved(document, name="day.json"):
        (tmp_path / name).write_text(json.dumps(document))
        return tmp_path / name

    return saved


@pytest.fixture
def scored(save):
    """The score of a solution, and the warnings from reading it."""

    def score(instance, solution):
        day, warnings = wsrp.read_instance(save(instance)), []
        plan = wsrp.read_plan(save(solution, "solution.json"), day, warn=warnings.append)
        return wsrp.score(day, plan), warnings

    return score
