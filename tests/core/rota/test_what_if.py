import json

import pytest


@pytest.fixture
def what_if(week):
    week.solve()
    saved = week.path.read_bytes()

    def ask(*flags):
        quick = "--max-evaluations", 3000, "--seed", 1
        ran = week.run("what-if", week.sheets, week.path, *quick, *flags)
        assert week.path.read_bytes() == saved
        return ran

    return ask


def test_an_absence_is_answered_in_miles_and_clients(what_if):
    said = what_if("--absent", "near=Thu").said
    assert "All is covered" in said and "Clients who get another carer: Eve and Tom." in said
    answer = json.loads(what_if("--absent", "near=Thu", "--json").stdout)
    assert 2 * 7.7 < answer["distance"] < 2 * 7.8 * 1.5  # 0.07 degrees each way, and a detour
    assert answer["visit_pay"] == 0 and answer["other_time"] == []


def test_what_cannot_be_covered_is_named(what_if):
    ran = what_if("--absent", "near=Thu", "--absent", "far=Thu 07:00-09:00")
    assert ran.returncode == 3 and "Not all is covered: e Thu would lack a worker." in ran.said


def test_a_referral_with_a_wide_window_gets_times_to_offer(what_if, week):
    referral = week.folder / "referral.csv"
    headings = "id,client,lat,lon,days,start,latest_start,duration,workers_needed"
    referral.write_text(f"{headings}\nn,Nia,51.45,-2.58,Mon-Wed,07:45,11:00,45,2\n")
    answer = json.loads(what_if("--add", referral, "--json").stdout)
    assert answer["unstaffed"] == [] and answer["visit_pay"] == pytest.approx(3 * 2 * 0.75 * 12)
    assert answer["offers"] == {"n": [[510, 555], [630, 660]]}


def test_a_recruit_covers_what_nobody_else_could(what_if, week):
    recruit = week.folder / "recruit.csv"
    recruit.write_text("id,lat,lon,hourly_cost\nnew,51.45,-2.58,15\n")
    ran = what_if("--absent", "near,far=Thu", "--add", recruit, "--json")
    assert ran.returncode == 0 and json.loads(ran.stdout)["visit_pay"] == pytest.approx(3)


def test_without_an_event_it_asks_for_one(what_if):
    assert "Say what might happen" in what_if().said
