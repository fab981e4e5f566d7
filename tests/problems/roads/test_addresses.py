import gzip
import importlib.util

import pytest

import wsrp
from support import roads


@pytest.fixture
def find(read, tiny_map):
    """Without workers nothing is routed, so these need no OSRM."""

    def find(address, **options):
        day = read({"a": address}, modes=(), **{"map": tiny_map} | options)
        return roads.position(day.locations[0]), " ".join(day.warnings)

    return find


@pytest.mark.parametrize(
    ("address", "position"),
    [
        ("Fürst-Otto-Strasse 5, 9901 Unterdorf", (900, 520)),
        ("5 FUERST OTTO STRASSE", (900, 520)),
        ("furst-otto-str.5 unterdorf", (900, 520)),
        ("Fu\u0308rst-Otto-Straße\u00a0Nr. 5\nFL-9901 Unterdorf\nLiechtenstein", (900, 520)),
        ("9901 Unterdorf, Fürst Otto Str 5", (900, 520)),
        ("5, Fürst-Otto-Strasse, 9901, Unterdorf", (900, 520)),
        ("Fürst-Otto-Strasse, 5, Unterdorf", (900, 520)),
        ("c/o Meier, Mühlweg 2, Top 30, Unterdorf", (200, 20)),
        ("Muehlweg2", (200, 20)),
        ("Mühlweg 2 A", (340, 20)),
        ("2a Mühlweg", (340, 20)),
        ("Mühlweg 12", (600, 20)),
        ("Mühlweg 10 – 14", (600, 20)),
        ("Landstrasse 1, 9902", (20, 2900)),
        ("Land Strasse 1 Unterdorf", (20, 100)),
        ("Landstrasse 7, 9902", (20, 2700)),
        ("Landstrasse 7, Unterdorf", (20, 300)),
        ("12 St John's Road, Newtown ZZ1 2AB", (500, -520)),
        ("Flat 80, 12 Saint Johns Rd, zz12ab", (500, -520)),
        ("Flat 12 80 St. John’s Rd, Newtown, Anyshire, ZZ1 3CD, UK", (880, -520)),
        ("12 St Johns Road, ZZ1 9ZZ", (500, -520)),
        ("Rose Cottage, St John's Road, Newtown", (750, -480)),
    ],
)
def test_a_house_is_found_however_it_is_written(find, address, position):
    assert find(address) == (position, "")


@pytest.mark.parametrize(
    ("address", "position", "warning"),
    [
        ("Mühlweg 28, Unterdorf", (900, 20), "placed at Mühlweg 30, 9901 Unterdorf, and may be 9"),
        ("Mühlweg 2/30", (200, 20), "has no house on the map"),
        ("Mühlweg 2b", (200, 20), "has no house on the map"),
        ("Kirchweg 3, Oberdorf", (220, 3000), "m off"),
        ("Mühlweg 40, 9901", (700, -20), "has that number again, 250 m away"),
        ("Landstrasse 90", (20, 2800), "The street is in other places too"),
        ("Landstrasse 90, 9901 Unterdorf", (20, 300), "has no house on the map"),
        ("Mühlweg 2, 9902 Unterdorf", (200, 20), "the map gives that another postcode"),
        ("Mühlweg 2, Weiler, Unterdorf", (200, 20), "The map knows no 'weiler'"),
        ("Inselweg 1, 9999", (3100, 1520), "cannot confirm"),
        ("zz1 3cd", (880, -520), "postcode's centre, and may be 100 m off"),
        ("3 New Close, ZZ1 3CD", (880, -520), "postcode's centre"),
    ],
)
def test_anything_less_than_certain_is_a_warning(find, address, position, warning):
    found, said = find(address)
    assert found == pytest.approx(position, abs=80)
    assert warning in said
    assert "'a' at" in said


@pytest.mark.parametrize(
    ("address", "error"),
    [
        ("Landstrasse 1", r"several places: .*9901 Unterdorf \(47.*9902 Oberdorf \(47"),
        ("Landstrasse 1, 9901 Oberdorf", "several places"),
        ("Kirchweg 3", "several streets"),
        ("Mühlwek 2, 9901", r"Did you mean Mühlweg, .*Unterdorf\?"),
        ("Oberer Mühlweg 2, 9901 Unterdorf", "is not on the map"),
        ("12 St John's Road West", "is not on the map"),
        ("Mühlweg 2, Berlin", "knows no 'berlin'. It has Mühlweg 2, 9901 Unterdorf"),
        ("Mühlweg 2, 10115 Berlin", "not on the map in that town"),
        ("Mühlweg 2, Oberdorf", "not on the map in that town"),
        ("12 St John's Road, YY9 2AB", "not on the map in that town"),
        ("Nirgends 5, 9901 Unterdorf", "no such street"),
        ("Unterdorf", "no such street"),
        ("YY9 2AB", "postcode that is not on the map"),
        ("?!", "no such street"),
        ("9" * 5000, "no such street"),
    ],
    ids=lambda value: value[:30],
)
def test_an_unknown_or_ambiguous_address_is_an_error(find, address, error):
    with pytest.raises(wsrp.InputError, match=error) as raised:
        find(address)
    assert raised.value.faults[0].path == ("locations", 0, "address")


def test_all_unknown_addresses_are_listed_at_once(read, tiny_map):
    with pytest.raises(wsrp.InputError) as raised:
        read({"a": "Nirgends 1", "b": "Mühlweg 2", "c": "Nirgends 2"}, modes=(), map=tiny_map)
    assert [fault.path[1] for fault in raised.value.faults] == [0, 2]


def test_coordinates_that_are_given_win(read, tiny_map):
    location = {"id": "a", "address": "Mühlweg 2", "lat": 47.004, "lon": 9.001}
    day = read({"a": ""}, modes=(), fields={"locations": [location]}, map=tiny_map)
    assert (day.locations[0].lat, day.locations[0].lon) == (47.004, 9.001)


@pytest.mark.parametrize(
    "fields",
    [
        {"locations": 5},
        {"locations": [{"id": "a", "address": 5}]},
        {"locations": [{"id": "a", "address": "Mühlweg 2", "lat": 47}]},
        {"travel": [1]},
        {"extra": "x"},
        {"workers": [{"id": "w", "home": ["a"], "mode": ["car"]}]},
    ],
)
def test_malformed_data_is_left_to_validation(read, tiny_map, fields):
    with pytest.raises(wsrp.InputError):
        read({"a": "Mühlweg 2"}, modes=(), fields=fields, map=tiny_map)


@pytest.mark.parametrize("packed", [bytes, gzip.compress])
def test_a_map_is_known_by_its_content(find, tmp_path, packed):
    (path := tmp_path / "map (1)").write_bytes(packed(roads.map_as_xml()))
    assert find("Mühlweg 2", map=path) == ((200, 20), "")


@pytest.mark.parametrize(
    ("damage", "error"),
    [
        (lambda whole: whole[:-40], "is damaged"),
        (lambda whole: whole[:200] + bytes(50) + whole[250:], "is damaged"),
        (lambda whole: b"", "is not an OpenStreetMap extract"),
        (lambda whole: b"<html>Not found</html>", "is not an OpenStreetMap extract"),
        (lambda whole: b'<osm version="0.6"></osm>', "holds no roads"),
    ],
)
def test_a_damaged_map_is_named(find, tiny_map, tmp_path, damage, error):
    (path := tmp_path / "bad.osm.pbf").write_bytes(damage(tiny_map.read_bytes()))
    for _ in range(2):  # the first failure must not leave something that passes for a map
        with pytest.raises(wsrp.InputError, match=f"bad.osm.pbf: {error}"):
            find("Mühlweg 2", map=path)


def test_without_the_extra_it_says_what_to_install(find, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(wsrp.InputError, match=r"pip install '\.\[roads\]'"):
        find("Mühlweg 2")
