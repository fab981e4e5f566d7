"""The made-up day of the template."""

from typing import Any

from wsrp_spreadsheets._layouts.visits import VISITS
from wsrp_spreadsheets._layouts.workers import WORKERS
from wsrp_spreadsheets._template.example import Example, notes_of, settings_sheet

CLIENTS = {
    number: {
        "client": f"c{number}",
        "client_name": f"Client {number}",
        "address": f"{number} Example Road",
        "area": area,
        "latitude": latitude,
        "longitude": longitude,
    }
    for number, area, latitude, longitude in [
        (1, "north", 51.4812, -2.5914),
        (2, "north", 51.4873, -2.6102),
        (3, "centre", 51.4551, -2.5871),
        (4, "south", 51.4318, -2.6004),
        (5, "south", 51.4266, -2.5693),
    ]
}

CARERS = {
    number: {
        "id": f"w{number}",
        "name": f"Carer {number}",
        "latitude": latitude,
        "longitude": longitude,
        "skills": skills,
        "gender": gender,
        "hourly_cost": cost,
    }
    for number, latitude, longitude, skills, gender, cost in [
        (1, 51.4768, -2.5732, "medication; hoist", "female", 14.5),
        (2, 51.4655, -2.6127, "hoist; driver", "male", 13.75),
        (3, 51.4389, -2.5826, "medication; polish", "female", 14),
        (4, 51.4520, -2.5970, "medication; hoist", "male", 16),
    ]
}


def _visit(number: int, client: int, start: str, duration: int, **more: Any) -> dict[str, Any]:
    return {"id": f"v{number}", "start": start, "duration": duration} | CLIENTS[client] | more


_VISITS = [
    _visit(1, 1, "07:30", 45, type="breakfast", skills="medication", priority=10)
    | {"preferred_workers": "w1; w2:0.5"},
    _visit(2, 4, "08:00", 30, type="wash", preferred_skills="polish", worker_gender="female"),
    _visit(3, 2, "09:00", 60, workers_needed=2, skills="hoist", notes="Use the side door"),
    _visit(4, 5, "09:30", 30, skills="medication", excluded_workers="w1"),
    _visit(5, 3, "11:00", 45, type="shopping", latest_start="12:30", optional="yes"),
    _visit(6, 1, "11:30", 30, latest_start="13:00", after="v1", min_gap=240, max_gap=330)
    | {"hard_window": "yes"},
    _visit(7, 5, "13:30", 30, latest_start="14:30", after="v4", other_worker="yes")
    | {"excluded_workers": "w1"},
    _visit(8, 4, "17:00", 45, type="tea", preferred_workers="w3", worker_gender="female"),
    _visit(9, 2, "19:00", 45, workers_needed=2, skills="hoist", status="planned"),
    _visit(10, 3, "24:30", 30, skills="medication"),
]

_WORKERS = [
    CARERS[1]
    | {"available": "07:00-14:00", "max_hours": 6, "status": "working"}
    | {"areas": "north; centre", "preferred_areas": "north"},
    CARERS[2]
    | {"available": "07:00-14:30; 17:00-21:00", "min_hours": 2, "transport": "bicycle"}
    | {"preferred_areas": "north; centre:0.5"}
    | {"lunch_minutes": 30, "lunch_from": "11:30", "lunch_until": "14:30"},
    CARERS[3]
    | {"available": "07:30-18:00", "break": "12:00-12:30", "max_hours": 7.5}
    | {"areas": "south; centre", "earliest_departure": "07:30", "latest_return": "18:30"}
    | {"end_location": "Office", "end_latitude": 51.4520, "end_longitude": -2.5970},
    CARERS[4] | {"available": "18:00-02:00", "home": "Office", "max_duty_minutes": 480},
]

SETTINGS = {"rules": "home-care", "speed_kmh": 30, "detour": 1.3, "weight preference": 10}


def example_day() -> list[Example]:
    return [
        Example("Visits", notes_of(VISITS), _VISITS),
        Example("Workers", notes_of(WORKERS), _WORKERS),
        settings_sheet({"name": "Example day", **SETTINGS}),
    ]
