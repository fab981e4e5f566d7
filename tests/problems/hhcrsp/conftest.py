import json

import pytest


def need(service, **fields):
    return {"service": service, **fields}


def stop(patient, service, start, end):
    return {"patient": patient, "service": service, "arrival_time": start, "departure_time": end}


@pytest.fixture
def instance():
    """Three patients: one plain, one simultaneous and one sequential."""
    return {
        "patients": [
            {"id": "p1", "time_window": [0, 5], "required_caregivers": [need("wash")]},
            {
                "id": "p2",
                "location": [46.1, 13.2],
                "time_window": [40, 48],
                "required_caregivers": [need("wash", duration=15), need("nurse")],
                "synchronization": {"type": "simultaneous"},
            },
            {
                "id": "p3",
                "time_window": [100, 200],
                "required_caregivers": [need("nurse"), need("wash")],
                "synchronization": {"type": "sequential", "distance": [30, 45]},
            },
        ],
        "services": [
            {"id": "wash", "default_duration": 30},
            {"id": "nurse", "default_duration": 20},
        ],
        "caregivers": [
            {"id": "c1", "abilities": ["wash"]},
            {"id": "c2", "abilities": ["nurse", "wash"]},
            {"id": "c3", "abilities": []},
        ],
        "central_offices": [{"id": "d"}],
        "distances": [[0, 10, 20, 30], [11, 0, 12, 22], [21, 13, 0, 14], [31, 23, 15, 0]],
    }


@pytest.fixture
def solution():
    """Travels 67 + 65 minutes, and is 5, 4 and 4 minutes late."""
    first = [stop("p1", "wash", 10, 40), stop("p2", "wash", 52, 67), stop("p3", "wash", 130, 160)]
    second = [stop("p2", "nurse", 52, 72), stop("p3", "nurse", 100, 120)]
    return {
        "routes": [
            {"caregiver_id": "c1", "locations": first},
            {"caregiver_id": "c2", "locations": second},
            {"caregiver_id": "c3", "locations": []},
        ],
        "global_ordering": ["p1", "p2", "p3"],
    }


@pytest.fixture
def save(tmp_path):
    def save(document, name="day.json"):
        (tmp_path / name).write_text(json.dumps(document))
        return tmp_path / name

    return save
