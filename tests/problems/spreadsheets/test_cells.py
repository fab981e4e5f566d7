"""Numbers, names and lists."""

import pytest

from support.sheets import as_csv, visits, workers


@pytest.mark.parametrize(
    "cell",
    ["14.5", "14,50", "£14.50", "14,50\u00a0€", "$ 14.50", "14.50/h", "EUR 14,5", "1.45E+01"],
)
def test_money(desk, cell):
    assert desk.read(None, workers({"hourly_cost": cell})).workers[0].hourly_cost == 14.5


@pytest.mark.parametrize("cell", ["1,250.50", "1.250,50", "1\u202f250,50", "1'250.50"])
def test_thousands(desk, cell):
    assert desk.read(None, workers({"hourly_cost": cell})).workers[0].hourly_cost == 1250.5


def test_three_decimals_follow_the_mark_that_the_sheet_uses(desk):
    commas = {"latitude": "51,46", "longitude": "-2,59"}
    for fields in ({"hourly_cost": "14.125"}, commas | {"hourly_cost": "14,125"}):
        assert desk.read(None, workers(fields)).workers[0].hourly_cost == 14.125
    assert "Write 1.2500 or 1250" in desk.refusal(None, workers({"hourly_cost": "1,250"}))
    assert "or thousands" in desk.refusal(None, workers(commas | {"hourly_cost": "1.250"}))


@pytest.mark.parametrize(
    "fields",
    [
        {"latitude": "51,505", "longitude": "\u22122,250"},
        {"latitude": "51.505° N", "longitude": "2.25 W"},
        {"latitude": "51°30'18\"N", "longitude": "2°15\u2032W"},
        {"latitude": None, "longitude": None, "Lat": "51.505", "LNG": "-2.25"},
        {"latitude": None, "longitude": None, "Coordinates": "51.505, -2.25"},
        {"latitude": None, "longitude": None, "lat/long": "(51,505; -2,25)"},
    ],
)
def test_coordinates(desk, fields):
    place = desk.read(visits(fields)).locations[0]
    assert (place.lat, place.lon) == pytest.approx((51.505, -2.25), abs=1e-12)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"latitude": "5145"}, "column C (latitude): 5145 is not from -90 to 90"),
        ({"latitude": "5.145.123"}, "is not a latitude"),
        ({"latitude": "2.5 W"}, "is not a latitude"),
        ({"longitude": ""}, "column D (longitude): has no value"),
        ({"latitude": "", "longitude": ""}, "'c1' has no coordinates"),
        ({"latitude": None, "longitude": None}, "Add them, or pass --travel FILE"),
        ({"workers_needed": "1.5"}, "not a count"),
        ({"workers_needed": "0"}, "not a count"),
        ({"workers_needed": "20000"}, "limit is 10,000"),
        ({"id": "1.23457E+11"}, "lost digits"),
        ({"id": ""}, "column A (id): is empty"),
        ({"skills": "#N/A"}, "shows the error '#N/A'"),
        ({"skills": "#BEZUG!"}, "shows the error"),
        ({"excluded_workers": "w1 (complaint)"}, "no worker 'w1 (complaint)'. Did you mean 'w1'?"),
        ({"preferred_workers": "w1:5"}, "from 0 to 1"),
        ({"preferred_workers": "w1:high"}, "has no level"),
        ({"preferred_workers": "w1; w1:0.5"}, "two levels"),
        ({"excluded_workers": "w1:0.5"}, "has a level"),
        ({"after": "v9"}, "no visit 'v9'"),
        ({"after": "v1"}, "column G (after): the links form a cycle"),
        ({"min_gap": "30"}, "without a visit in the column 'after'"),
    ],
)
def test_faulty_cells(desk, fields, said):
    assert said in desk.refusal(visits(fields))


@pytest.mark.parametrize(
    "cell",
    [
        *("hoist; first aid", "hoist,first aid", "hoist|first aid", "hoist\nfirst aid;"),
        *(" HOIST ;\u00a0First-Aid", "['hoist', 'first aid']", "hoist; firstaid; Hoist"),
        *("hoist/first aid", "hoist and first\u200b aid"),
    ],
)
def test_lists_and_their_spelling(desk, cell):
    day = desk.read(visits({"skills": "hoist; first aid"}), workers({"skills": cell}))
    assert day.workers[0].skills == ("hoist", "first aid")


def test_names_that_only_look_like_lists_or_like_each_other(desk):
    day = desk.read(
        visits({"area": "Leeds, North", "skills": "moving & handling; c++; c; 1-12; 11-2"}),
        workers({"areas": "leeds,  north; York", "skills": "n/a"}, {"areas": "All"}),
    )
    assert day.visits[0].skills == ("moving & handling", "c++", "c", "1-12", "11-2")
    assert [worker.areas for worker in day.workers] == [("Leeds, North", "York"), ()]
    assert day.workers[0].skills == ()


@pytest.mark.parametrize(
    "cell",
    [
        *("w1:0.5; w2", "W1: 0,5; w 2", "w1:0,5,w2", "w1:0,5, w2:1", "w1=50%, w2"),
        *("w1 (0.5); w2 (1)", "w1:0.5 w2"),
    ],
)
def test_levels(desk, cell):
    day = desk.read(visits({"preferred_workers": cell}), workers({}, {}))
    assert day.visits[0].preferred_workers == {"w1": 0.5, "w2": 1}


def test_numbers_and_commas_as_ids(desk):
    day = desk.read(
        visits(
            {"id": "1.0", "preferred_workers": "7:1,12", "excluded_workers": "12.0"},
            {"id": "2.0", "excluded_workers": "Carer, Senior; 7,12"},
        ),
        workers({"id": "007"}, {"id": "12"}, {"id": "Carer, Senior"}, {"id": "NA"}, {"id": "#5"}),
    )
    assert [visit.id for visit in day.visits] == ["1", "2"]
    assert [worker.id for worker in day.workers] == ["007", "12", "Carer, Senior", "NA", "#5"]
    assert day.visits[0].preferred_workers == {"007": 1, "12": 1}
    assert [v.excluded_workers for v in day.visits] == [("12",), ("Carer, Senior", "007", "12")]


def test_a_list_over_several_columns(desk):
    day = desk.read(None, workers({"Skill 1": "a", "Skill 2": "b; c", "Shift 2": "17-19"}))
    assert (day.workers[0].skills, day.workers[0].available) == (("a", "b", "c"), ((1020, 1140),))


def test_text_stays_text(desk):
    names = ["=1+1", "<b>x</b>", "[red]x", "Zoë"]
    day = desk.read(
        visits({"preferred_workers": "; ".join(names).replace("ë", "e\u0308")}),
        as_csv(workers(*({"id": name} for name in names))),
    )
    assert [worker.id for worker in day.workers] == list(day.visits[0].preferred_workers) == names


def test_places(desk):
    day = desk.read(
        visits({"latitude": "", "longitude": ""}, {"client": "C1"}, {"client": "w1"}),
        workers({}, {"home": "Office"}, {"home": "office", "latitude": "", "longitude": ""}),
    )
    assert [visit.location for visit in day.visits] == ["c1", "c1", "w1"]
    assert [worker.home for worker in day.workers] == ["w1 home", "Office", "Office"]
    assert day.locations[0].lat == 51.45


def test_without_ids_visits_are_named_by_client_and_start(desk):
    day = desk.read(visits({"id": None}, {"id": None, "start": "12:00"}, {"id": None}))
    assert [visit.id for visit in day.visits] == ["c1 09:30", "c1 12:00", "c1 09:30 (2)"]
