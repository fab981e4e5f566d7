"""Days in spreadsheets, which give addresses in place of coordinates."""

import shutil

import pytest

from support import roads
from support.sheets import Desk

pytestmark = pytest.mark.usefixtures("osrm")

WORKERS = 'Carer,Address,Transport\nAnn,"Mühlweg 30, 9901 Unterdorf",Walker\n'


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.save("workers.csv", WORKERS)
    return desk


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Address", '"Landstrasse 1\n9902 Oberdorf"'),
        ("Address,Postcode,Town", "1 LANDSTR.,9902,Oberdorf"),
        ("Town,Street,House number", "Oberdorf,Landstrasse,1"),
        ("Address 1,Address 2,Postcode", "Flat 7,1 Landstrasse,9902"),
    ],
)
def test_an_address_may_be_in_one_cell_or_several(desk, tiny_map, headings, cells):
    desk.save("visits.csv", f"Client,{headings},Start,Duration\nBob,{cells},09:00,30\n")
    day = desk.open(desk.folder, map=tiny_map)
    assert list(map(roads.position, day.locations)) == [(20, 2900), (900, 20)]
    assert day.travel.foot.distance[0, 1] == pytest.approx(3.8, abs=0.02)
    assert desk.warnings == ""


def test_settings_name_the_map_and_the_postcodes(desk, tiny_map):
    shutil.copy(tiny_map, desk.folder / "region.osm.pbf")
    desk.save("codes.csv", "postcode,lat,lon\n9903,47.01,9.0\n")
    desk.save("settings.csv", "setting,value\nmap,region.osm.pbf\npostcodes,codes.csv\n")
    desk.save("visits.csv", "Client,Postcode,Start,Duration\nBob,9903,09:00,30\n")
    day = desk.open(desk.folder)
    assert day.locations[0].lat == 47.01
    assert day.travel.foot.minutes[0, 1] > 20
    [warning] = desk.warnings.splitlines()
    assert "'Bob' at '9903' was placed at its postcode's centre" in warning


def test_an_unknown_address_is_traced_to_its_cell(desk, tiny_map):
    desk.save("visits.csv", "Client,Address,Start,Duration\nBob,Mühlwek 2,09:00,30\n")
    refusal = desk.refusal(desk.folder, map=tiny_map, by=desk.open)
    assert refusal.startswith("visits.csv: row 2, column B (Address): 'Bob' at 'Mühlwek 2' is not")
