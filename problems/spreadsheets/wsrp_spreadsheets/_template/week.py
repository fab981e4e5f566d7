"""The made-up week of the template: clients, a pattern of visits, and shifts by weekday."""

import datetime as dt
from typing import Any

from wsrp_spreadsheets._cells.words import WEEKDAY_NAMES
from wsrp_spreadsheets._layouts.visits import VISITS
from wsrp_spreadsheets._layouts.workers import WORKERS
from wsrp_spreadsheets._template.day import CARERS, CLIENTS, SETTINGS
from wsrp_spreadsheets._template.example import Example, notes_of, settings_sheet

_EVERY_DAY = " ".join(WEEKDAY_NAMES)
_EARLY, _LATE, _SPLIT = "07:00-14:00", "12:00-20:00", "07:00-11:00; 16:30-20:00"


def _visit(client: int, kind: str, start: str, duration: int, days: str, **more: Any) -> Any:
    ticks = dict.fromkeys(days.split(), "Y")
    visit = {"client": f"c{client}", "type": kind, "start": start, "duration": duration}
    return visit | ticks | more


def _shifts(*shifts: str) -> dict[str, str]:
    return dict(zip(WEEKDAY_NAMES, shifts, strict=True))


_CLIENTS = [
    CLIENTS[1] | {"skills": "medication", "preferred_workers": "w1", "priority": 10},
    CLIENTS[2] | {"skills": "hoist", "workers_needed": 2, "notes": "Use the side door"},
    CLIENTS[3],
    CLIENTS[4] | {"worker_gender": "female"},
    CLIENTS[5] | {"excluded_workers": "w1"},
]

_VISITS = [
    _visit(1, "breakfast", "07:30", 45, _EVERY_DAY, latest_start="08:00"),
    _visit(1, "tea", "17:00", 30, _EVERY_DAY, latest_start="17:45"),
    _visit(2, "wash", "09:15", 60, "Mon Tue Wed Thu Fri"),
    _visit(3, "shopping", "12:00", 90, "Tue Fri", latest_start="12:30"),
    _visit(4, "lunch", "12:15", 30, _EVERY_DAY, latest_start="13:00"),
    _visit(5, "breakfast", "08:00", 30, "Mon Wed Fri Sat", latest_start="08:45"),
    _visit(5, "bed", "19:00", 30, _EVERY_DAY, latest_start="19:30"),
]

_WORKERS = [
    CARERS[1]
    | _shifts(_EARLY, _EARLY, _EARLY, _EARLY, _EARLY, "OFF", "OFF")
    | {"contracted hours": 16},
    CARERS[2]
    | _shifts(_EARLY, _EARLY, _EARLY, _EARLY, _EARLY, "OFF", "OFF")
    | {"max weekly hours": 20, "transport": "bicycle"},
    CARERS[3]
    | _shifts("OFF", "OFF", _LATE, _LATE, _LATE, _LATE, _LATE)
    | {"contracted hours": 8, "days_off": "Thu"},
    CARERS[4] | _shifts(_LATE, _LATE, "OFF", _LATE, "leave", _SPLIT, _SPLIT),
]

_OF_A_CLIENT = (
    "client_name address area latitude longitude workers_needed skills worker_gender "
    "preferred_workers excluded_workers priority"
)
_CLIENT_NOTES = {
    "client": "The client's id or name. What this row says holds for all of their visits.",
    **notes_of(VISITS, _OF_A_CLIENT),
    "status": "Write in hospital or away to leave all of their visits out of the plan.",
    **notes_of(VISITS, "notes"),
}
_VISIT_NOTES = {
    "client": "The client, as on the sheet Clients.",
    **notes_of(VISITS, "type start latest_start duration"),
    **dict.fromkeys(WEEKDAY_NAMES, "Write Y if the visit is made on this day."),
    "date": "For a visit that is made once: its date, such as 2030-01-31, in place of ticks.",
    **notes_of(VISITS, "workers_needed skills status notes"),
}
_WORKER_NOTES = {
    **notes_of(WORKERS, "id name address latitude longitude transport skills gender hourly_cost"),
    **dict.fromkeys(WEEKDAY_NAMES, "Their hours, such as 07:00-14:00. Empty, OFF or leave is off."),
    "days_off": "Further days without work, such as: Thu; or 2030-01-30 to 2030-02-05",
    "contracted hours": "The hours of work that are due to them in a week.",
    "max weekly hours": "The most hours that they may work in a week. Empty means the rules' own.",
    **notes_of(WORKERS, "areas"),
}


def example_week(monday: dt.date) -> list[Example]:
    return [
        Example("Visits", _VISIT_NOTES, _VISITS),
        Example("Clients", _CLIENT_NOTES, _CLIENTS),
        Example("Workers", _WORKER_NOTES, _WORKERS),
        settings_sheet({"name": "Example week", "week_start": monday, **SETTINGS}),
    ]
