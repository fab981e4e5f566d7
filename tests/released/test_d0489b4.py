"""What commit d0489b4 wrote opens whole. `answers.json` holds what that commit said of it."""

import contextlib
import json
import sqlite3
import zipfile
from pathlib import Path

import icalendar
import pytest

import wsrp
from support.rotas import carers, planned
from support.serving import Server, path_of
from wsrp import events

STORED = Path(__file__).with_name("d0489b4")
ANSWERS = json.loads((STORED / "answers.json").read_text())


def opened(name):
    week = wsrp.read_instance(STORED / "week", date="2027-01-11..2027-01-17")
    return wsrp.Rota(week, wsrp.read_plan(STORED / name, week))


@pytest.mark.parametrize("name", ["rota.json", "rota.xlsx", "rota.csv", "rota.html"])
def test_a_rota_opens_with_its_absences_pins_and_history(name, tmp_path):
    rota = opened(name)
    assert rota.score.total == pytest.approx(ANSWERS["total"])
    assert set(rota.events) == {
        *(events.Now(2210), events.Absent("w1", [1, 2]), events.Absent("w3", [5])),
        *(events.Missed("wash Tue"), events.Made("lunch Tue")),
        *(events.Pin("lunch Fri", "w3"), events.Pin("lunch Sun")),
        events.Note("wash Fri", "Key under the mat"),
    }
    recorded = json.loads((STORED / "rota.json").read_text())["run"]["replan"]
    for kept in "known_carers", "last_ends":
        assert rota.plan.run["replan"][kept] == recorded[kept]

    wsrp.write_plan(planned(rota).score, tmp_path / name)
    again = wsrp.Rota(rota.instance, wsrp.read_plan(tmp_path / name, rota.instance))
    assert again.events == rota.events and carers(again)["lunch Fri"] == "w3"


def test_calendars_keep_the_ids_that_were_sent(tmp_path):
    def ids(text):
        found = icalendar.Calendar.from_ical(text).walk("VEVENT")
        return {str(event["uid"]) for event in found if "status" not in event}

    wsrp.write_plan(opened("rota.xlsx").score, tmp_path / "out.zip")
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        assert ids(archive.read("Jo Hart (w1).ics")) == ids((STORED / "w1.ics").read_bytes())


def test_a_desks_store_opens_with_every_version_and_takes_more(tmp_path):
    path = tmp_path / "rotas.sqlite"
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript((STORED / "store.sql").read_text())
    with Server(path) as server:
        versions = server.get("/rotas/1")["versions"]
        for version, then in zip(reversed(versions), ANSWERS["versions"], strict=True):
            review = server.get(f"{path_of(version)}/review")
            assert then == {
                "summary": version["summary"],
                "cost": pytest.approx(review["cost"]),
                **{name: review[name] for name in ("now", "pinned", "visit_count")},
                "absent_days": {w["id"]: w["absent_days"] for w in review["workers"]},
                "changes": [change["message"] for change in review["changes"]],
            }
        edited = server.post(f"{path_of(versions[0])}/edit", {"kind": "cancel", "visit": "bed"})
        before = server.get(f"{path_of(edited)}/review")
    with Server(path) as server:
        assert server.get(f"{path_of(edited)}/review") == before
        undone = server.post(f"{path_of(edited)}/undo")
        assert server.get(f"{path_of(undone)}/review")["cost"] == pytest.approx(then["cost"])
