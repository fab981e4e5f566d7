"""The made-up day of the template. It uses every column."""

from typing import Any

from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._tables.layouts import SETTINGS, VISITS, WORKERS

_CLIENTS = {
    1: ("north", 51.4812, -2.5914),
    2: ("north", 51.4873, -2.6102),
    3: ("centre", 51.4551, -2.5871),
    4: ("south", 51.4318, -2.6004),
    5: ("south", 51.4266, -2.5693),
}


def _visit(number: int, client: int, start: str, duration: int, **more: Any) -> dict[str, Any]:
    place = dict(zip(("area", "latitude", "longitude"), _CLIENTS[client], strict=True))
    visit = {"id": f"v{number}", "client": f"Client {client}", "start": start, "duration": duration}
    return visit | place | more


def _worker(number: int, latitude: float, longitude: float, **more: Any) -> dict[str, Any]:
    return {"id": f"w{number}", "latitude": latitude, "longitude": longitude, **more}


_VISITS = [
    _visit(1, 1, "07:30", 45, skills="medication", preferred_workers="w1; w2:0.5"),
    _visit(2, 4, "08:00", 30, preferred_skills="polish"),
    _visit(3, 2, "09:00", 60, workers_needed=2, skills="hoist"),
    _visit(4, 5, "09:30", 30, skills="medication", excluded_workers="w1"),
    _visit(5, 3, "11:00", 45, latest_start="12:30"),
    _visit(6, 1, "11:30", 30, latest_start="13:00", after="v1", min_gap=240, max_gap=330),
    _visit(7, 5, "13:30", 30, latest_start="14:30", after="v4", other_worker="yes"),
    _visit(8, 4, "17:00", 45, preferred_workers="w3"),
    _visit(9, 2, "19:00", 45, workers_needed=2, skills="hoist"),
    _visit(10, 3, "24:30", 30, skills="medication"),
]

_WORKERS = [
    _worker(1, 51.4768, -2.5732, skills="medication; hoist", hourly_cost=14.5, max_hours=6)
    | {"available": "07:00-14:00", "areas": "north; centre", "preferred_areas": "north"},
    _worker(2, 51.4655, -2.6127, skills="hoist; driver", hourly_cost=13.75, min_hours=2)
    | {"available": "07:00-14:30; 17:00-21:00", "preferred_areas": "north; centre:0.5"},
    _worker(3, 51.4389, -2.5826, skills="medication; polish", hourly_cost=14, max_hours=7.5)
    | {"available": "07:30-18:00", "areas": "south; centre", "earliest_departure": "07:30"}
    | {"end_location": "Office", "end_latitude": 51.4520, "end_longitude": -2.5970},
    _worker(4, 51.4520, -2.5970, skills="medication; hoist", hourly_cost=16, home="Office")
    | {"available": "18:00-02:00"},
]

_SETTINGS = {"name": "Example day", "speed_kmh": 30, "detour": 1.3, "weight preference": 10}

EXAMPLE: dict[Layout, list[dict[str, Any]]] = {
    VISITS: _VISITS,
    WORKERS: _WORKERS,
    SETTINGS: [{"setting": name, "value": value} for name, value in _SETTINGS.items()],
}
