import zipfile

import icalendar
import pytest

from support.browser import chromium

DATES = "--date", "2027-01-04..2027-01-08"


@pytest.fixture
def hand_out(week):
    """Writes the handouts with the rota, and returns their files by name."""
    week.solve(*DATES)

    def write():
        assert week.tell(*DATES, "-o", week.folder / "out.zip").returncode == 0
        with zipfile.ZipFile(week.folder / "out.zip") as archive:
            return {name: archive.read(name).decode() for name in archive.namelist()}

    return write


def ids(text, status=None):
    events = icalendar.Calendar.from_ical(text).walk("VEVENT")
    return {str(event["uid"]) for event in events if event.get("status") == status}


def test_a_calendar_cancels_what_was_lost_several_edits_ago(week, hand_out):
    first = ids(hand_out()["near.ics"])
    week.again(*DATES, "--absent", "near=Tue")
    week.again(*DATES, "--cancel", "t Fri")
    week.again(*DATES, "--note", "e Mon=Ring twice")
    second = hand_out()["near.ics"]
    assert len(ids(second, "CANCELLED")) == 3
    assert ids(second) | ids(second, "CANCELLED") == first


def test_a_carer_who_has_left_gets_every_event_cancelled(week, hand_out):
    first = ids(hand_out()["near.ics"])
    week.write("workers", "id,lat,lon\nfar,51.52,-2.58\n")
    week.again(*DATES)
    week.again(*DATES)
    assert ids(hand_out()["near.ics"], "CANCELLED") == first


def test_a_calendar_without_visits_has_a_component(hand_out):
    assert icalendar.Calendar.from_ical(hand_out()["far.ics"]).subcomponents


def test_the_same_ids_for_other_clients_give_other_events(week, hand_out):
    first = ids(hand_out()["near.ics"])
    week.visits("id,client,days,start,duration", "e,Una,Mon-Fri,08:00,30", "t,Vic,Mon-Fri,10:00,30")
    week.solve(*DATES, "--force")
    assert not first & ids(hand_out()["near.ics"])


def test_a_handout_names_clients_marks_changes_and_says_its_version(week, hand_out):
    first = hand_out()["near.html"]
    assert "Eve" in first and "Version 1" in first and 'class="mark"' not in first
    assert "Version 1" in hand_out()["near.html"]
    week.again(*DATES, "--absent", "near=Tue", "--retime", "t Wed=11:00")
    files = hand_out()
    assert "Version 2" in files["near.html"] and "Changed from 10:00–10:30" in files["near.html"]
    assert files["near.html"].count("No longer yours") == files["far.html"].count(">New<") == 2


def test_a_handout_fits_a_phone(week, hand_out):
    long_note = "e Mon=" + "The key is under the third pot. " * 5 + "x" * 80
    week.again(*DATES, "--note", long_note)
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 390, "height": 800}, is_mobile=True)
        page.set_content(hand_out()["near.html"])
        assert page.evaluate("document.documentElement.scrollWidth") == 390
