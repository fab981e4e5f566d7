import json
import sqlite3

import psutil
import pytest

import wsrp
from support import day_data
from support.serving import Server, path_of
from wsrp_serve._store import Store


def teams(server, version):
    plan = server.get(f"{path_of(version)}/file")
    pairs = ((s["visit"], route["worker"]) for route in plan["routes"] for s in route["visits"])
    return sorted(pairs)


def edit(server, version, kind, **fields):
    return server.post(f"{path_of(version)}/edit", {"kind": kind, **fields})


def test_a_price_is_what_the_edit_then_costs(server, submit, small):
    first = submit(small)
    price = server.post(f"{path_of(first)}/price", {"kind": "move", "visit": "v0", "to": "w2"})
    assert (price["terms"]["wages"], price["broken"]) == (10, [])
    second = edit(server, first, "move", visit="v0", to="w2")
    before, after = (server.get(f"{path_of(version)}/review") for version in (first, second))
    assert after["cost"] - before["cost"] == pytest.approx(price["cost"])
    assert (second["number"], after["pinned"]) == (2, ["v0"])
    clash = server.post(f"{path_of(second)}/price", {"kind": "move", "visit": "v1", "to": "w1"})
    assert [breach["term"] for breach in clash["broken"]] == ["time_conflict"]
    back = server.post(f"{path_of(second)}/price", {"kind": "move", "visit": "v0", "to": "w0"})
    assert (back["cost"], back["broken"]) == (pytest.approx(-price["cost"]), [])


def test_one_of_two_workers_is_replaced_and_a_start_moves_in_its_window(server, submit):
    visit = {"start": 480, "latest_start": 540, "workers_needed": 2, "allocated": ["w0", "w1"]}
    first = submit(day_data([visit], [{}, {}, {}]))
    vague = {"kind": "move", "visit": "v0", "to": "w2"}
    assert server.api.post(f"{path_of(first)}/edit", json=vague).status_code == 422
    second = edit(server, first, "move", visit="v0", to="w2", instead_of="w0", start=500)
    found = server.get(f"{path_of(second)}/explain", visit="v0")
    assert (sorted(found["workers"]), found["start"]) == (["w1", "w2"], 500)


def test_a_visit_cannot_go_to_a_worker_who_is_off(server, submit):
    first = submit(day_data([{"start": 480, "allocated": ["w0"]}], [{}]) | {"not_working": ["Jo"]})
    move = {"kind": "move", "visit": "v0", "to": "Jo"}
    refusal = server.api.post(f"{path_of(first)}/edit", json=move)
    assert refusal.status_code == 422
    assert "'Jo' is not working" in refusal.json()["message"]


def test_a_begun_visit_moves_only_once_it_is_missed(server, submit, small):
    sick = edit(server, submit(small), "absent", worker="w0", now=490)
    move = {"kind": "move", "visit": "v0", "to": "w2"}
    assert "has begun" in server.api.post(f"{path_of(sick)}/edit", json=move).json()["message"]
    to_absent = {"kind": "move", "visit": "v2", "to": "w0"}
    assert "is absent" in server.api.post(f"{path_of(sick)}/price", json=to_absent).text
    covered = edit(server, edit(server, sick, "missed", visit="v0", now=500), **move)
    found = server.get(f"{path_of(covered)}/explain", visit="v0")
    assert (found["workers"], found["start"]) == (["w2"], 500)
    back = server.get(f"{path_of(edit(server, covered, 'back', worker='w0'))}/review")
    assert back["workers"][0]["absent_days"] == []


def test_a_second_tab_cannot_overwrite_the_first(server, submit, small):
    first = submit(small)
    second = edit(server, first, "move", visit="v0", to="w2")
    late = server.api.post(f"{path_of(first)}/edit", json={"kind": "cancel", "visit": "v0"})
    assert late.status_code == 409
    assert "v0 goes from w0 to w2" in late.json()["message"]
    assert server.api.post(f"{path_of(first)}/delete-rota").status_code == 409
    assert server.api.post(f"{path_of(second)}/delete-rota").status_code == 204
    assert server.api.get(f"{path_of(second)}/review").status_code == 404


def test_undo_goes_back_step_by_step_and_loses_nothing(server, submit, small):
    first = submit(small)
    moved = edit(server, first, "move", visit="v0", to="w2")
    cancelled = edit(server, moved, "cancel", visit="v1")
    once = server.post(f"{path_of(cancelled)}/undo")
    twice = server.post(f"{path_of(once)}/undo")
    assert teams(server, once) == [("v0", "w2"), ("v1", "w0"), ("v2", "w1")]
    assert (teams(server, twice), twice["undo_to"]) == (teams(server, first), None)
    again = server.post(f"{path_of(twice)}/restore", {"number": cancelled["number"]})
    assert teams(server, again) == [("v0", "w2"), ("v2", "w1")]


def test_newer_files_keep_what_still_fits(server, submit, small):
    moved = edit(server, submit(small), "move", visit="v0", to="w2")
    small["visits"][0]["start"] = 450
    small["visits"][1]["id"] = "new"
    files = {"files": ("day.json", json.dumps(small))}
    updated = server.post(f"{path_of(moved)}/files", files=files)["version"]
    assert teams(server, updated) == [("new", "w0"), ("v0", "w2"), ("v2", "w1")]
    assert "added: 1; gone: 1" in updated["summary"]


def test_a_workbook_is_read_with_mapped_headings(server, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.title = "Visits"
    book.active.append(["client", "coordinates", "start", "duration", "Zettel"])
    book.active.append(["Ann", "52.95 -1.15", "08:00", 30, "Ring twice"])
    book.create_sheet("Workers").append(["id"])
    book["Workers"].append(["Jo"])
    book.save(tmp_path / "day.xlsx")
    files = {"files": ("day.xlsx", (tmp_path / "day.xlsx").read_bytes())}
    [unknown] = server.post("/rotas", files=files)["unknown_headings"]
    assert (unknown["place"], unknown["heading"]) == ("Visits", "Zettel")
    opened = server.post("/rotas", files=files, data={"headings": f"{unknown['key']},notes"})
    assert (opened["version"]["name"], opened["unknown_headings"]) == ("day", [])


@pytest.mark.parametrize(
    ("engine", "words"), [("raises", "'raises' (from toy-engines)"), ("dies", "with code 9")]
)
def test_a_plugins_crash_is_a_message(server, submit, small, engine, words):
    ended = server.follow(server.post(f"{path_of(submit(small))}/search", {"engine": engine}))
    assert ended["state"] == "failed"
    assert words in ended["message"]


def test_a_stopped_search_keeps_its_plan_but_cannot_replace_a_later_edit(server, submit, small):
    first = submit(small)
    search = server.post(f"{path_of(first)}/search", {"rules": "home-care", "time_limit": 600})
    server.follow(search, until=lambda state: state["cost"] is not None)
    path = f"/searches/{search['id']}"
    assert server.api.post(f"{path}/accept").status_code == 409
    stopped = server.post(f"{path}/stop")
    assert server.get(f"{path}/review")["cost"] == pytest.approx(stopped["cost"])
    edit(server, first, "pin", visit="v0")
    assert "v0 is pinned" in server.api.post(f"{path}/accept").json()["message"]


def test_a_kill_ends_the_search_and_the_same_file_finds_its_rota_again(tmp_path, small):
    day, store = tmp_path / "day.json", tmp_path / "rotas.sqlite"
    day.write_text(json.dumps(small))
    with Server(store, day) as server:
        pinned = edit(server, server.get("/rotas")[0], "pin", visit="v0")
        search = server.post(f"{path_of(pinned)}/search", {"rules": "home-care", "time_limit": 600})
        server.follow(search, until=lambda state: state["state"] != "waiting")
        [child] = psutil.Process(server.process.pid).children()
    psutil.wait_procs([child], timeout=20)
    assert not child.is_running() or child.status() == psutil.STATUS_ZOMBIE
    with Server(store, day) as server:
        assert server.get("/rotas") == [pinned]
    assert store.stat().st_mode & 0o077 == 0


def test_a_store_of_a_later_release_is_left_alone(tmp_path):
    path = tmp_path / "rotas.sqlite"
    Store(path)
    sqlite3.connect(path).execute("PRAGMA user_version = 3").connection.close()
    with pytest.raises(wsrp.InputError, match="later release"):
        Store(path)


def test_a_rota_that_follows_gives_cover_back_to_the_regular_carer(server, submit, small):
    covered = edit(server, submit(small), "move", visit="v0", to="w2")
    files = {"files": ("next.json", json.dumps(small))}
    following = server.post(f"{path_of(covered)}/follow", files=files)["version"]
    assert following["rota"] != covered["rota"]
    assert teams(server, following) == [("v0", "w0"), ("v1", "w0"), ("v2", "w1")]
