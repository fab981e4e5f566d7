"""Statuses, double-ups, genders, tick columns, shifts, clients and present carers."""

import pytest

import wsrp
from support.sheets import as_xlsx, visits, workers

LATER = {"client": "c2", "start": "12:00"}


def ids(records):
    return [record.id for record in records]


def book(desk, visit_rows, client_rows, worker_rows=None):
    for name, rows in {"visits": visit_rows, "clients": client_rows}.items():
        desk.save(f"{name}.csv", rows)
    return desk.open(desk.save("workers.csv", worker_rows or workers({}, {})).parent)


@pytest.mark.parametrize(
    "fields",
    [
        *({"Status": word} for word in ("CANCELLED", "In hospital", "cancelled by family")),
        {"Cancelled?": "Y"},
        {"Call status": "planned", "Client status": "respite"},
        {"Status": "Cancelled", "start": "", "duration": "?"},
    ],
)
def test_a_cancelled_visit_is_left_out_and_named(desk, fields):
    assert ids(desk.read(visits(fields, LATER)).visits) == ["v2"]
    assert "so the visit 'v1' is not planned" in desk.warnings


@pytest.mark.parametrize(
    "fields",
    [
        *({"Status": word} for word in ("Sick", "A/L", "Compassionate leave", "on leave")),
        *({"available": word} for word in ("OFF", "No", "rest day")),
        {"shift_start": "Off", "shift_end": ""},
        {"On leave": "Y"},
        {"Absence": "Annual leave"},
    ],
)
def test_a_worker_who_is_off_is_left_out_and_named(desk, fields):
    wishes = {"excluded_workers": "w1", "preferred_workers": "w1; w2:0.5"}
    day = desk.read(visits(wishes), workers(fields, {}))
    assert ids(day.workers) == ["w2"]
    assert (day.visits[0].excluded_workers, day.visits[0].preferred_workers) == ((), {"w2": 0.5})
    assert "'w1' is not working" in desk.warnings


@pytest.mark.parametrize(
    ("visit", "worker", "said"),
    [
        *(({"Status": w}, {}, "is not a status") for w in ("tbc", "not cancelled", "Y")),
        *(({}, {"Status": w}, "is not a status") for w in ("back from leave", "no leave", "bank")),
        ({"Active": "maybe"}, {}, "neither yes nor no"),
        ({"Carer gender": "same"}, {}, "is not a gender"),
        ({"Female only": "Y", "Carer gender": "M"}, {}, "women only, and for men only"),
        ({"Double up": "Y", "workers_needed": "1"}, {}, "does not fit the 1"),
        ({"Hoist": "?"}, {"Hoist": "Y"}, "neither yes nor no"),
        ({}, {"Working": ""}, "is empty, and others say yes"),
        ({}, {"available": "8-12", "break": "8-13"}, "takes up the whole shift"),
    ],
)
def test_a_word_that_is_not_understood_is_refused(desk, visit, worker, said):
    usual = dict.fromkeys(visit.keys() & {"Hoist"}, "Y")
    other = dict.fromkeys(worker.keys() & {"Working"}, "x")
    assert said in desk.refusal(visits(visit, LATER | usual), workers(worker, other))


def test_an_unknown_transport_is_taken_as_a_car_with_a_warning(desk):
    day = desk.read(visits(), workers({"Transport": "bus"}, {"Transport": "bike"}))
    assert [worker.mode for worker in day.workers] == ["car", "bicycle"]
    assert "row 2, column D (Transport): they were taken to travel by car" in desk.warnings
    assert "add the setting 'word bus'" in desk.warnings


@pytest.mark.parametrize("written", ["w1", "Ann Lee"])
def test_a_rota_that_sends_someone_who_is_off_is_told_so(desk, written):
    day = desk.read(visits(), workers({"name": "Ann Lee", "Status": "sick"}, {}))
    rota = desk.save("old.csv", f"worker,visit,start\n{written},v1,09:30\n")
    with pytest.raises(wsrp.InputError, match=f"'{written}' is not working, but has visits"):
        wsrp.read_plan(rota, day).check(day)


def test_someone_who_is_off_may_be_absent_but_not_pinned(desk):
    day = desk.read(visits(), workers({"Status": "sick"}, {}))
    assert not wsrp.Problem(day, replan=wsrp.Replan(absent="w1")).away.any()
    with pytest.raises(wsrp.InputError, match="'w1' is not working"):
        wsrp.Problem(day, replan=wsrp.Replan(pins={"v1": "w1"}))
    with pytest.raises(wsrp.InputError, match="no worker 'w3' to be absent"):
        wsrp.Problem(day, replan=wsrp.Replan(absent="w3"))


def test_a_status_that_stands_in_a_remark_is_named(desk):
    day = desk.read(visits({"Notes": "Cancelled by son"}), workers({"Remark": "off sick"}))
    assert (len(day.visits), len(day.workers)) == (1, 1)
    assert "visits.csv, row 2: says 'Cancelled by son', which changes nothing" in desk.warnings
    assert "workers.csv, row 2: says 'off sick', which changes nothing" in desk.warnings


@pytest.mark.parametrize(
    ("remark", "stated", "advice"),
    [
        ({"Type": "Double-up"}, {"workers_needed": "2"}, "set workers_needed to 2"),
        ({"Notes": "Female carers only"}, {"Carer gender": "F"}, "in a column worker_gender"),
    ],
)
def test_a_need_that_stands_only_in_a_remark_is_named(desk, remark, stated, advice):
    desk.read(visits(remark))
    assert advice in desk.warnings
    desk.read(visits(remark | stated))
    assert "changes nothing" not in desk.warnings


def test_people_go_by_their_numbers_too(desk):
    day = book(
        desk,
        "Client no,Name,Lat,Lon,Start,Duration\n7,Oak House,51.4,-2.5,8:00,30\n",
        "Client no,Do not send\n7,18\n",
        "Staff no,Name\n17,Carer One\n18,Carer Two\n",
    )
    assert (day.visits[0].client, day.visits[0].excluded_workers) == ("7", ("Carer Two",))


def test_an_earlier_rota_serves_after_a_cancellation_and_a_sick_call(desk):
    rows = [{"id": None, "Status": "cancelled"}, {"id": None}, {"id": None, **LATER}]
    day = desk.read(visits(*rows), workers({"Status": "sick"}, {}, {}))
    rota = "worker,visit,start\nw2,c1 09:30,9:30\nw3,c1 09:30 (2),9:30\nw1,c2 12:00,12:00\n"
    previous = wsrp.read_plan(desk.save("old.csv", rota), day, warn=len)
    problem = wsrp.Problem(day, replan=wsrp.Replan(previous=previous))
    score = wsrp.solve(problem, engine="genga", max_evaluations=500, seed=1).score
    made = {stop.visit: route.worker for route in score.plan.routes for stop in route.visits}
    assert made.keys() == {"c1 09:30 (2)", "c2 12:00"}
    assert made["c1 09:30 (2)"] == "w3"


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Double Up", ["Y", "N", ""]),
        ("Double-handed?", ["1", "0", "0"]),
        ("Double up", ["2", "1", "1"]),
        ("Single/Double", ["Double", "Single", "single"]),
        ("Carers", ["2:1", "1", "Single"]),
    ],
)
def test_double_ups(desk, heading, cells):
    day = desk.read(visits(*({heading: cell} for cell in cells)), workers({}, {}))
    assert [visit.workers_needed for visit in day.visits] == [2, 1, 1]


@pytest.mark.parametrize(
    "fields",
    [
        {"Carer Gender": "F"},
        {"Women only": "yes"},
        {"Gender preference": "F"},
        {"Sex": "Female only"},
    ],
)
def test_a_gender_is_a_skill(desk, fields):
    day = desk.read(visits(fields), workers({"Sex": "Woman"}, {"Sex": "M"}, {"Sex": ""}))
    assert day.visits[0].skills == ("female",)
    assert [worker.skills for worker in day.workers] == [("female",), ("male",), ()]
    assert "row 4, column D (Sex): is empty" in desk.warnings


def test_a_clients_own_gender_asks_for_nothing(desk):
    day = desk.read(visits({"Gender": "F"}), workers({"Gender": "unknown"}))
    assert (day.visits[0].skills, day.workers[0].skills) == ((), ())


def test_tick_columns_are_skills_where_both_sides_know_them(desk):
    day = desk.read(
        visits(
            {"Needs PEG": "x", "Stoma": "Y", "Key safe": "Y", "Skill: BSL": "Y"},
            LATER | {"Stoma": "N", "skills": "first aid"},
        ),
        workers({"PEG trained": "✓", "skills": "stoma", "First Aid": "1"}, {"First Aid": "0"}),
    )
    assert [visit.skills for visit in day.visits] == [("PEG", "Stoma", "BSL"), ("first aid",)]
    assert [worker.skills for worker in day.workers] == [("Stoma", "PEG", "first aid"), ()]
    assert day.visits[0].extra == {"Key safe": "Y"}
    assert "(Key safe): has ticks, and the workers have no skill of this name" in desk.warnings
    assert "columns read as skills: 'Needs PEG', 'Stoma'." in desk.warnings


@pytest.mark.parametrize(
    "fields",
    [
        {"Start 1": "7:00", "End 1": "11:00", "Start 2": "16:00", "End 2": "20:00"},
        {"Start": "7:00", "Finish": "11:00", "Shift 2 start": "16:00", "Shift 2 end": "20:00"},
        {"Shift": "7-11", "Second shift": "16-20", "Third shift": "-"},
        {"Shift 1": "7-11", "Shift 2": "OFF", "Shift 3": "16-20"},
        {"Available": "Yes", "Shift": "7-20", "Break": "11:00-16:00"},
        {"From": "7:00", "To": "20:00", "Break start": "11:00", "Break end": "16:00"},
    ],
)
def test_second_shifts_and_breaks(desk, fields):
    assert desk.read(None, workers(fields)).workers[0].available == ((420, 660), (960, 1200))
    assert desk.warnings == ""


def test_a_break_in_the_night_and_one_without_a_time(desk):
    rows = workers({"Shift": "22-6", "Break": "02:00-02:30"}, {"Shift": "8-16", "Break": "30"})
    night, day = desk.read(None, rows).workers
    assert (night.available, day.available) == (((1320, 1560), (1590, 1800)), ((480, 960),))
    assert "breaks without a start and an end were not used" in desk.warnings


def test_a_missing_shift_among_others_is_named(desk):
    desk.read(None, workers({"available": "8-16"}, {}))
    assert "row 3, column D (available): has no hours" in desk.warnings


def test_a_clients_facts_hold_for_all_their_visits(desk):
    day = book(
        desk,
        "Client,Start,Duration,Skills,Notes\n7,8:00,30,meds,Ring twice\nOak House,12:00,30,,\n"
        "8,9:00,30,,\n",
        "Ref,Name,Address,Lat,Lon,Skills,Do not send,Double up,Status,Notes,Dog\n"
        "7,Oak House,1 Oak Road,51.4,-2.5,hoist,w2,Y,,Side door,Rex\n"
        "8,Elm House,,51.5,-2.5,,,,In hospital,,\n9,No visits,,junk,,,,,,,\n",
    )
    first, second = day.visits
    assert (first.skills, second.skills) == (("hoist", "meds"), ("hoist",))
    assert (first.notes, second.notes) == ("Ring twice; Side door", "Side door")
    for visit in day.visits:
        assert (visit.excluded_workers, visit.workers_needed) == (("w2",), 2)
        assert (visit.client, visit.location) == ("7", "7")
        assert (visit.client_name, visit.extra) == ("Oak House", {"Dog": "Rex"})
    assert (day.locations[0].lat, day.locations[0].address) == (51.4, "1 Oak Road")
    assert "clients.csv, row 3, column I (Status): says 'In hospital'" in desk.warnings


def test_a_client_who_is_missing_or_there_twice(desk):
    book(desk, visits(), "client,skills\nc9,hoist\n")
    assert "'c1' is not among the clients" in desk.warnings
    message = desk.refusal(desk, visits(), "client,skills\nc1,a\nC1,b\n", by=book)
    assert "'c1' is in rows 2 and 3 of the clients" in message


def test_a_sheet_of_visits_may_be_called_clients(desk):
    assert ids(desk.workbook(as_xlsx({"Clients": visits(), "Staff": workers()})).visits) == ["v1"]


@pytest.mark.parametrize(
    ("first", "second", "is_named"),
    [
        ({"excluded_workers": "w1"}, {}, True),
        ({"Carer gender": "F"}, {}, True),
        ({"excluded_workers": "w1"}, {"excluded_workers": "-"}, False),
        ({"skills": "hoist"}, {}, False),
        ({"skills": "hoist"}, {"latitude": "", "longitude": ""}, True),
        ({"Double up": "Y"}, {"latitude": "", "longitude": ""}, True),
    ],
)
def test_facts_that_stand_in_one_of_a_clients_rows(desk, first, second, is_named):
    desk.read(visits(first, {"start": "12:00"} | second))
    assert ("what row 2 says of this client does not carry over" in desk.warnings) == is_named


def test_the_carers_that_visits_have_at_present(desk):
    day = desk.read(
        visits(
            {"Carer 1": "w1", "Carer 2": "carer two"},
            LATER | {"Carer 1": "w3", "Carer 2": "TBC"},
            LATER | {"start": "15:00", "Carer 2": "w2"},
        ),
        workers({}, {"Name": "Carer Two"}, {"Status": "off"}),
    )
    teams = [(visit.allocated, visit.workers_needed) for visit in day.visits]
    assert teams == [(("w1", "w2"), 2), ((), 2), (("w2",), 1)]
    assert "'w3' is not working, so the visit needs someone else" in desk.warnings
    assert desk.read(visits({"Carers": "w1"})).visits[0].allocated == ("w1",)


def test_a_link_to_a_cancelled_visit_is_dropped(desk):
    day = desk.read(visits({"Status": "cancelled"}, LATER | {"after": "v1"}))
    assert day.visits[0].after is None
    assert "'v1' is not planned on this day, so the link was dropped" in desk.warnings


def test_names_addresses_and_notes(desk):
    shown = {"Client name": "Oak House", "Visit type": "Lunch", "Comments": "Knock", "Notes": "Dog"}
    place = {"House no": "4", "Street": "Oak Road", "Town": "Bath", "Postcode": "BA1 1AA"}
    home = {"Forename": "Carer", "Last name": "One", "Address": "2 Elm Road,\nBath", "City": "Bath"}
    day = desk.read(visits(shown | place), workers(home))
    visit = day.visits[0]
    assert (visit.client, visit.client_name) == ("c1", "Oak House")
    assert (visit.type, visit.notes, day.workers[0].name) == ("Lunch", "Knock; Dog", "Carer One")
    addresses = [place.address for place in day.locations]
    assert addresses == ["4 Oak Road, BA1 1AA, Bath", "2 Elm Road, Bath"]


def test_two_clients_in_one_place(desk):
    day = desk.read(visits({"Location": "Flats"}, LATER | {"Location": "Flats"}))
    assert [(v.location, v.client) for v in day.visits] == [("Flats", "c1"), ("Flats", "c2")]


def test_unknown_columns_are_kept_for_plugins(desk):
    first = {"Risk": "2.5", "Phone": "0115", "Room": "4", "Code": "1,250"}
    day = desk.read(visits(first, LATER | {"Risk": "3", "Room": "4b"}), workers({"Grade": "3"}))
    assert [visit.extra for visit in day.visits] == [
        {"Risk": 2.5, "Phone": "0115", "Room": "4", "Code": "1,250"},
        {"Risk": 3, "Room": "4b"},
    ]
    assert day.workers[0].extra == {"Grade": 3}
