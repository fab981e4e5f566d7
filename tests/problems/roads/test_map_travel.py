"""Travel on a map: with OSRM embedded where it can be imported, and else with its programs."""

import json
import shutil

import pytest

import wsrp
from support import cli, roads
from wsrp_roads._routing import programs

pytestmark = pytest.mark.usefixtures("osrm")

ACROSS = {"home": "Mühlweg 30", "client": "Fürst-Otto-Strasse 5"}
"""2.3 km apart by road, and 700 m by the footpath."""


def test_each_mode_has_its_own_way_and_time(read, tiny_map):
    travel = read(ACROSS, ("car", "bicycle", "foot"), map=tiny_map).travel
    assert travel.distance[0, 1] == pytest.approx(2.3, abs=0.02)
    assert travel.minutes[0, 1] == pytest.approx(2.3 / 36 * 60, abs=0.3)
    assert travel.foot.distance[1, 0] == pytest.approx(0.7, abs=0.02)
    assert travel.foot.minutes[1, 0] == pytest.approx(0.7 / 5 * 60, abs=0.3)
    assert travel.minutes[0, 1] < travel.bicycle.minutes[0, 1] < 2.3 / 12 * 60
    assert not travel.minutes.diagonal().any()


def test_only_the_modes_in_use_are_found_and_settings_are_kept(read, tiny_map):
    stated = {"travel": {"parking_minutes": 4, "foot": {"speed_kmh": 3}}}
    travel = read(ACROSS, ("foot",), stated, map=tiny_map).travel
    assert (travel.minutes, travel.bicycle.minutes) == (None, None)
    assert (travel.parking_minutes, travel.foot.speed_kmh) == (4, 3)


def test_travel_times_that_are_given_win(read, tiny_map):
    day = read(ACROSS, ("car", "foot"), {"travel": {"minutes": [[0, 9], [9, 0]]}}, map=tiny_map)
    assert day.travel.minutes[0, 1] == 9
    assert day.travel.foot.minutes is not None
    assert "its own travel times by car" in day.warnings[0]


def test_a_converted_day_needs_no_map(tiny_map, tmp_path):
    day = roads.write_day(tmp_path / "day.json", ACROSS, ("car", "foot"))
    assert cli("convert", day, tmp_path / "found.json", "--map", tiny_map).returncode == 0
    assert wsrp.read_instance(tmp_path / "found.json") == wsrp.read_instance(day, map=tiny_map)


@pytest.mark.parametrize(
    ("where", "error"),
    [
        ({"lat": 51.5, "lon": -0.1}, "'client' .* is [0-9,.]+ km from .* outside the map"),
        ({"lat": 9.001, "lon": 47.001}, "'client' .* seem to be swapped"),
        ({"lat": 151.2, "lon": -33.9}, "'client' .* may be swapped"),
        ({"lat": 47.016, "lon": 9.02}, r"1\.4 km from the nearest road for travel by car"),
        ({"address": "Inselweg 1"}, "no route by car from 'home' at .* to 'client' at 'Inselweg"),
        ({}, "'client' has neither an address nor coordinates"),
    ],
)
def test_a_place_that_the_roads_do_not_serve_is_an_error(read, tiny_map, where, error):
    locations = [{"id": "home", "address": "Mühlweg 30"}, {"id": "client", **where}]
    with pytest.raises(wsrp.InputError, match=error):
        read(ACROSS, fields={"locations": locations}, map=tiny_map)


def test_one_island_is_one_fault(read, tiny_map):
    with pytest.raises(wsrp.InputError, match="'island' is cut off") as raised:
        read({**ACROSS, "island": "Inselweg 1", "near": "Mühlweg 2"}, map=tiny_map)
    assert [fault.path for fault in raised.value.faults] == [("locations", 2, "lat")]


def test_a_home_needs_only_the_roads_of_its_own_worker(read, tiny_map):
    workers = [{"id": "driver", "home": "home"}, {"id": "walker", "home": "client", "mode": "foot"}]
    visits = [{"id": "v", "location": "client", "start": 600, "duration": 5}]
    places = {**ACROSS, "unused": "Inselweg 1"}
    travel = read(places, fields={"workers": workers, "visits": visits}, map=tiny_map).travel
    assert travel.foot.distance[0, 1] == pytest.approx(0.7, abs=0.02)
    assert travel.minutes[2, 0] == travel.minutes.max() > 0


def test_a_place_some_way_from_a_road_is_a_warning(read, tiny_map):
    [warning] = read({"home": (0, 0), "farm": (380, 1500)}, map=tiny_map).warnings
    assert "'farm' is 400 m from the nearest road" in warning


def test_a_map_is_prepared_once_and_never_taken_half_done(
    read, tiny_map, empty_cache, monkeypatch, capsys
):
    def interrupted(program, *arguments):
        if program.name == "osrm-contract":
            raise KeyboardInterrupt
        run(program, *arguments)

    def is_prepared_for(places):
        assert read(places, map=tiny_map).travel.minutes[0, 1] > 0
        return "Preparing the map for travel by car" in capsys.readouterr().err

    run = programs.run
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(programs, "run", interrupted)
        read(ACROSS, map=tiny_map)
    capsys.readouterr()
    assert is_prepared_for(ACROSS)
    assert not is_prepared_for({"home": (0, 0), "client": (0, 400)})
    next(empty_cache.rglob("*.hsgr")).write_bytes(b"cut short")
    assert is_prepared_for({"home": (0, 0), "client": (0, 300)})
    assert not list(empty_cache.rglob("*draft*"))


def test_a_changed_map_is_read_again(read, tmp_path):
    (path := tmp_path / "map.osm").write_bytes(roads.map_as_xml())
    assert read({"a": "Mühlweg 30"}, (), map=path).warnings == ()
    path.write_bytes(roads.map_as_xml().replace(b'v="30"', b'v="300"'))
    assert "has no house" in read({"a": "Mühlweg 30"}, (), map=path).warnings[0]


def test_a_map_without_roads_for_a_mode_is_named(read, tmp_path):
    paths = roads.map_as_xml().replace(b"residential", b"steps").replace(b"primary", b"steps")
    (path := tmp_path / "paths.osm").write_bytes(paths)
    with pytest.raises(
        wsrp.InputError, match=r"paths\.osm: could not be prepared for travel by car"
    ):
        read(ACROSS, map=path)


def test_without_osrm_it_says_what_to_install(read, tiny_map, monkeypatch):
    monkeypatch.setattr(programs, "installation", lambda: None)
    with pytest.raises(wsrp.InputError, match="pip install osrm-bindings"):
        read(ACROSS, map=tiny_map)


def roads_of(day, mode):
    source = wsrp.registry().get(wsrp.RoadSource, "roads")
    return source.function(day, [(mode, ["home", "client"])])


@pytest.mark.parametrize(("mode", "turn_east"), [("car", 0), ("foot", 1000)])
def test_a_route_is_drawn_along_the_roads_of_its_mode(read, tiny_map, mode, turn_east):
    found = roads_of(read(ACROSS, (mode,), map=tiny_map), mode)
    spots = [roads.position(wsrp.Location(id="", lat=a, lon=b)) for a, b in found.routes[0]]
    assert spots == [(900, 0), (turn_east, 0), (turn_east, 500), (900, 500)]
    assert (len(found.main_streets), len(found.side_streets)) == (1, 4)  # Inselweg is out of sight
    assert "OpenStreetMap" in found.credit


def test_on_another_machine_the_drawing_has_only_its_credit(
    read, tiny_map, empty_cache, monkeypatch
):
    day = read(ACROSS, map=tiny_map)
    shutil.rmtree(next(empty_cache.iterdir()))
    monkeypatch.setattr("wsrp_roads._drawing._extracts_by_key", {})
    found = roads_of(day, "car")
    assert (found.routes, found.main_streets) == ([None], [])
    assert "OpenStreetMap" in found.credit


def test_the_page_follows_the_roads_over_the_streets(tiny_map, tmp_path):
    day = roads.write_day(tmp_path / "day.json", ACROSS)
    route = {"worker": "car", "visits": [{"visit": "client", "start": 360}]}
    plan = tmp_path / "plan.json"
    plan.write_text(json.dumps({"format": "wsrp-plan", "version": 1, "routes": [route]}))
    done = cli("report", day, plan, "--map", tiny_map)
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "plan.html").read_text("utf-8")
    corners = page.partition('<polyline points="')[2].partition('"')[0].split()
    assert (len(corners), len(set(corners))) == (7, 4)
    assert page.count('class="main-streets"') == 1
    assert page.count('<use href="#streets"') == page.count("© OpenStreetMap contributors") == 2
