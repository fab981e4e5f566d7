"""Rules, weights, modes of travel, and a planner's own headings and words."""

import attrs
import pytest

import wsrp
from support import cli
from support.sheets import as_xlsx, visits, workers

RULES = attrs.fields_dict(wsrp.Rules)
OWN_VISITS = "Klant;Plek;Aanvang;Uren;Tillift;Stand\nK1;52.1 5.1;7:30;0,75;ja;gepland\n"
OWN_WORKERS = "Naam;Dienst;Tillift;Stand\nM1;Vroeg;ja;in dienst\nM2;Vroeg;nee;ziek\n"
MEANINGS = {
    "Bezoeken": "visits",
    "Klant": "client",
    "Plek": "coordinates",
    "Aanvang": "start",
    "Uren": "duration (hours)",
    "Tillift": "skill: hoist",
    "Stand": "status",
    "gepland": "planned",
    "Naam": "id",
    "Dienst": "available",
    "Vroeg": "06:00-13:00",
    "in dienst": "working",
    "ziek": "off",
}


def read(desk, settings, visit_rows=None, worker_rows=None, **options):
    desk.save("visits.csv", visit_rows or visits())
    desk.save("workers.csv", worker_rows or workers())
    desk.save("settings.csv", [["setting", "value"], *settings.items()])
    return desk.open(desk.folder, **options)


def test_every_rule_is_a_column_and_a_setting(desk):
    values = dict.fromkeys(RULES, 300) | {"max_days": 5, "lunch_from": 660, "lunch_until": 1020}
    values |= {"lunch_on_route": True, "leaves_at_once": False, "lunch_before_visit": True}
    cells = values | {"lunch_from": "11:00", "lunch_until": "5 pm"}
    day = read(desk, cells, None, workers(cells, {}))
    assert day.rules == wsrp.Rules(**values)
    assert [worker.rules for worker in day.workers] == [wsrp.Rules(**values), wsrp.Rules()]


def test_a_lunch_needs_its_length(desk):
    read(desk, {"lunch from": "12:00"})
    assert "no lunch_minutes are given" in desk.warnings


def test_half_a_team_costs_more_than_none_unless_a_setting_says_otherwise(desk):
    assert desk.read().weights == {"part_staffed": 20_000}
    assert read(desk, {"weight part staffed": 0}).weights == {"part_staffed": 0}


def test_windows_and_visits_that_may_be_left_out(desk):
    window = {"latest_start": "10:30", "Other windows": "12-13; 15-16", "Never late": "Y"}
    rows = visits(window | {"Ends in window": "Y"}, {"Optional?": "yes", "Together": "Pair"})
    first, second = desk.read(rows).visits
    assert first.later_windows == ((720, 780), (900, 960))
    assert (first.hard_window, first.ends_in_window, first.optional) == (True, True, False)
    assert (second.optional, second.together, second.hard_window) == (True, "pair", False)


@pytest.mark.parametrize(
    ("heading", "cell", "rule", "minutes"),
    [
        ("Contracted Hours", "37.5", "contract_minutes", 2250),
        ("Contract hrs", "Zero hours", "contract_minutes", 0),
        ("Max hours (weekly)", "40", "max_week_minutes", 2400),
        ("Max hours per week", "40:00", "max_week_minutes", 2400),
        ("Min rest (hours)", "11", "min_rest_minutes", 660),
        ("Min rest", "11 h", "min_rest_minutes", 660),
        ("Max duty hours", "12", "max_duty_minutes", 720),
    ],
)
def test_rules_in_hours(desk, heading, cell, rule, minutes):
    day = read(desk, {heading: cell}, None, workers({heading: cell}))
    assert day.rules == day.workers[0].rules == wsrp.Rules(**{rule: minutes})
    assert day.workers[0].max_minutes is None


def test_a_preset_lies_under_the_other_settings(desk):
    day = read(desk, {"max_stretch": 240, "Rules": "Home care", "Weight: travel time": 1})
    assert (day.rules.max_stretch, day.rules.min_break) == (240, 20)
    assert (day.weights["travel_time"], day.weights["continuity"]) == (1, 20)


@pytest.mark.parametrize(
    ("settings", "worker", "said"),
    [
        ({"rules": "homecare"}, {}, "settings.csv: row 2, column B (value): must be one of home-"),
        ({"min_break": "-5"}, {}, "row 2, column B (value): '-5' is negative"),
        (
            {"lunch (minutes)": "60", "lunch until": "0:30"},
            {},
            "row 3, column B (value): a lunch of 60",
        ),
        ({"rules": "home-care", "min_break": "0"}, {}, "row 3, column B (value): max_stretch"),
        ({"speed (m/s)": "9"}, {}, "is not a setting"),
        ({"walking speed": "0"}, {}, "row 2, column B (value): must be more than 0"),
        ({"heading Uren": "durration"}, {}, "row 2, column B (value): 'durration' is no heading"),
        ({}, {"max_days": "8"}, "workers.csv: row 2, column D (max_days): must be at most 7"),
        ({}, {"Min rest": "11"}, "column D (Min rest): '11' could be hours or minutes"),
        ({"rules": "home-care"}, {"Weekly hours": "50"}, "(Weekly hours): contract_minutes (3000)"),
    ],
)
def test_a_faulty_rule_or_setting_names_its_cell(desk, settings, worker, said):
    assert said in desk.refusal(desk, settings, None, workers(worker), by=read)


def test_priorities(desk):
    rows = visits({"Priority": "Critical"}, {"Priority": "2.5"}, {"Priority": "low"}, {})
    assert [visit.priority for visit in desk.read(rows).visits] == [100, 2.5, 0.5, 1]
    desk.read(visits({"Priority": "1"}, {"Priority": "3"}))
    assert "If 1 is meant as the most urgent" in desk.warnings
    assert desk.read(visits({"Priority": "P1"})).visits[0].priority == 1
    assert "column G (Priority): 'P1' was read as normal" in desk.warnings
    assert "column G (Priority): '-2' is negative" in desk.refusal(visits({"Priority": "-2"}))


def test_modes_of_travel(desk):
    settings = {"Speed (mph)": 20, "Cycling speed": 14, "foot_speed_kmh": 4.5}
    settings |= {"Parking (min)": 3, "driving factor": 1.2}
    rows = workers(*({"Transport": word} for word in ("Driver", "Cyclist", "On foot", "")))
    day = read(desk, settings, None, rows)
    assert [worker.mode for worker in day.workers] == ["car", "bicycle", "foot", "car"]
    assert day.travel == wsrp.Travel(
        speed_kmh=20 * 1.609344,
        parking_minutes=3,
        driving_factor=1.2,
        bicycle=wsrp.Mode(speed_kmh=14),
        foot=wsrp.Mode(speed_kmh=4.5),
    )


def test_a_walker_without_coordinates_goes_by_the_travel_sheet(desk):
    sheets = "client,start,duration\na,9:00,30\n", "id,transport\nw1,walks\n"
    assert desk.read(*sheets, "minutes,a,w1\na,0,5\nw1,5,0\n").workers[0].mode == "car"
    assert "column B (transport): was not used" in desk.warnings


def in_a_folder(desk):
    desk.save("bezoeken.csv", OWN_VISITS)
    desk.save("team.csv", OWN_WORKERS)
    return desk.open(
        desk.save("headings.csv", [["means", "heading"], *map(reversed, MEANINGS.items())]).parent
    )


def by_option(desk):
    return desk.open(
        desk.save("a.csv", OWN_VISITS),
        workers=desk.save("b.csv", OWN_WORKERS),
        headings=desk.save("c.txt", "".join(f"{a};{b}\n" for a, b in MEANINGS.items())),
    )


def in_the_settings(desk):
    texts = {"Bezoeken": OWN_VISITS, "Team": OWN_WORKERS}
    sheets = {name: [row.split(";") for row in text.splitlines()] for name, text in texts.items()}
    settings = [["setting", "value"], *([f"heading {a}", b] for a, b in MEANINGS.items())]
    return desk.workbook(as_xlsx(sheets | {"Settings": settings}))


@pytest.mark.parametrize("opened", [in_a_folder, by_option, in_the_settings])
def test_a_planners_own_headings_and_words(desk, opened):
    day = opened(desk)
    assert [(v.client, v.start, v.duration, v.skills) for v in day.visits] == [
        ("K1", 450, 45, ("hoist",))
    ]
    assert [(w.id, w.available, w.skills) for w in day.workers] == [
        ("M1", ((360, 780),), ("hoist",))
    ]
    assert desk.warnings.endswith("row 3: 'M2' is not working, and gets no visits.")
    assert len(desk.warnings.splitlines()) == 1


def test_a_damaged_file_of_settings_is_reported_once(desk):
    read(desk, {})
    desk.save("settings.csv", "setting,value\nna\0me,x\n")
    assert desk.refusal(desk.folder, by=desk.open).count("NUL") == 1


def test_a_heading_can_be_set_aside_on_one_sheet(desk):
    settings = {"heading workers: Status": "extra"}
    rows = visits({"Status": "cancelled"}, {"start": "12:00"})
    day = read(desk, settings, rows, workers({"Status": "Full time"}))
    assert (len(day.visits), day.workers[0].extra) == (1, {"Status": "Full time"})
    assert "not used" not in desk.warnings


def test_unknown_headings_are_listed_with_the_way_to_map_them(desk):
    paths = desk.save("a.csv", OWN_VISITS), desk.save("b.csv", OWN_WORKERS)
    done = cli("check", paths[0], "--workers", paths[1])
    message = " ".join(done.stderr.split())
    assert done.returncode == 2
    assert "Row 1 has 'Klant', 'Plek', 'Aanvang'" in message
    assert "Row 1 has 'Naam', 'Dienst'" in message
    assert "--headings" in message
    assert "'heading Aanvang' with the value start" in desk.refusal(
        visits({"start": None, "Aanvang": "9:00"})
    )
