import json

import pytest

from support.sheets import visits, workers

VISITS = visits({}, {"client": "c2", "latitude": "51.4502"})
# In another order than the sheets', and moved onto the roads: c1 is now nearer to c2's door.
TABLE = {
    "code": "Ok",
    "durations": [[0, 60, 120], [180, 0, 240], [300, 360, 0]],
    "distances": [[0, 1000, 2000], [3000, 0, 4000], [5000, 6000, -0.1]],
    "sources": [
        {"location": [-2.59, 51.46], "distance": 0},
        {"location": [-2.58, 51.4507], "distance": 55.6},
        {"location": [-2.58, 51.45015], "distance": 16.7},
    ],
}


def read(desk, table, visit_rows=VISITS):
    return desk.open(
        desk.save("visits.csv", visit_rows),
        workers=desk.save("workers.csv", workers()),
        travel=desk.save("table.json", json.dumps(table)),
    )


def test_points_are_matched_by_their_coordinates(desk):
    day = read(desk, TABLE)
    assert [place.id for place in day.locations] == ["c1", "c2", "w1 home"]
    assert day.travel.minutes.tolist() == [[0, 6, 5], [4, 0, 3], [2, 1, 0]]
    assert day.travel.distance.tolist() == [[0, 6, 5], [4, 0, 3], [2, 1, 0]]


def test_destinations_may_have_an_order_of_their_own(desk):
    turned = {"destinations": TABLE["sources"][::-1], "distances": None}
    day = read(desk, TABLE | turned | {"durations": [row[::-1] for row in TABLE["durations"]]})
    assert day.travel.minutes.tolist() == [[0, 6, 5], [4, 0, 3], [2, 1, 0]]
    assert day.travel.distance is None


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"durations": [[0, 1, 1], [1, 0, None], [1, 1, 0]]}, "no route from 'c2' to 'c1'"),
        ({"durations": [[0, 1], [1, 0]]}, "must have 3 rows of 3 durations"),
        ({"durations": "soon"}, "must have 3 rows of 3 durations"),
        ({"code": "TooBig"}, "OSRM's error 'TooBig"),
        ({"sources": None}, "without `skip_waypoints`"),
        ({"sources": [5]}, "without a sound `location`"),
        ({"sources": TABLE["sources"][1:]}, "no point at the coordinates of 'w1 home'"),
        ({"fallback_speed_cells": [[0, 1]]}, "straight lines"),
    ],
)
def test_a_faulty_table_is_named(desk, change, error):
    refusal = desk.refusal(desk, TABLE | change, by=read)
    assert refusal.startswith("table.json: ")
    assert error in refusal


def test_without_coordinates_the_cause_is_named(desk):
    nowhere = visits({"latitude": None, "longitude": None})
    assert "the sheets give none for 'c1'" in desk.refusal(desk, TABLE, nowhere, by=read)
