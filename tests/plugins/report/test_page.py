"""The page, in headless Chromium. Any console message or request fails a test."""

import re

import pytest

import wsrp
from support import day
from support.browser import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    page, path, events = browser.new_page(offline=True), tmp_path / "plan.html", []
    page.set_default_timeout(60_000)
    for event in "console", "pageerror", "dialog":
        page.on(event, events.append)
    page.on("request", lambda request: request.url == path.as_uri() or events.append(request))

    def show(score):
        wsrp.write_plan(score, path)
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert not events


def printed_pages(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


def test_the_page_shows_the_day(show, small):
    page = show(small)
    assert page.inner_text(".verdict") == "Not feasible; 4 things need attention"
    assert f"{small.total:,.2f}" in page.inner_text("#costs .total")
    assert f"{small.satisfaction:.1%}" in page.inner_text(".figures")
    assert "Nobody could ever make it" in page.inner_text("#attention li.hard")
    assert page.locator(".unassigned .visit").all_inner_texts() == ["v2"]

    row = page.locator(".row[data-round='0']")
    ticks = page.locator("#timeline .axis span")
    assert ticks.all_inner_texts()[:2] == ["07", "09"]
    nine = ticks.nth(1).bounding_box()
    minutes = {
        kind: [
            round(120 * bar.bounding_box()["width"] / nine["width"])
            for bar in row.locator(kind).all()
        ]
        for kind in (".visit", ".travel", ".wait")
    }
    assert minutes == {".visit": [30] * 3, ".travel": [10, 20, 20, 10], ".wait": [10, 875]}
    assert row.locator(".visit").nth(1).bounding_box()["x"] == pytest.approx(nine["x"], abs=0.5)

    route = page.get_attribute("#map [data-round='0'] polyline", "points")
    assert [float(point.split(",")[0]) for point in route.split()] == [30, 210, 570, 210, 30]


def test_pointing_and_searching_pick_out_a_route(show, small):
    page = show(small)
    page.hover(".row[data-round='1']")
    assert page.locator(".route.picked title").all_text_contents() == ["w1"]
    page.hover("h1")
    page.fill("#find", "V3")
    assert page.locator(".row:visible a").all_inner_texts() == ["w0"]
    assert page.locator(".route.picked title").all_text_contents() == ["w0"]
    page.fill("#find", "")
    assert page.locator(".row:visible a").all_inner_texts() == ["w0", "w1"]


def test_names_stay_text(show, named, names):
    page = show(named)
    assert page.title() == "Plan for </title><b>x</b>"
    for where in ".row a", "#timeline .row .visit", "#map .route title":
        assert page.locator(where).all_text_contents() == names
    assert page.locator("img, b:not(.cross), [onerror]").count() == 0
    assert page.locator("script").count() == 1


def test_each_worker_is_printed_on_one_page_however_many_their_visits(show):
    counts = [1, 12, 24, 40]
    visits = [
        {"start": 360 + 20 * k, "duration": 15, "skills": ["peg"]} for n in counts for k in range(n)
    ]
    place = [{"id": "here", "lat": 52, "lon": 0}, {"id": "home", "lat": 52.1, "lon": 0}]
    staff = [{"home": "home", "skills": ["peg"]}] * len(counts)
    problem = wsrp.Problem(day(visits, staff, locations=place, travel={}))
    owners = [worker for worker, count in enumerate(counts) for _ in range(count)]
    page = show(wsrp.Score(problem, [owners[int(v.id[1:])] for v in problem.slots], problem.start))
    page.add_style_tag(content="header, .lists, .overview { display: none !important }")
    assert [printed_pages(page, paper) for paper in ("A4", "Letter")] == [len(counts)] * 2


def test_a_day_without_coordinates_says_that_it_has_no_map(show):
    problem = wsrp.Problem(day([{"start": 480}], [{}]))
    page = show(wsrp.Score(problem, [0], problem.start))
    assert "There is no map" in page.inner_text("#map")
    assert page.inner_text("#attention") == "Nothing needs attention"


LABEL_STATES = """bars => bars.map(bar => {
    const label = bar.querySelector("span").getBoundingClientRect();
    const box = bar.getBoundingClientRect();
    return label.top >= box.bottom - 1 ? "hidden" : label.right > box.right ? "cut" : "whole";
})"""


def test_a_label_is_never_cut(show):
    lengths = [("v47", 5), ("v48", 120), ("c49-morning-wash", 45)]
    visits = [
        {"id": name, "start": 400 + 400 * place, "duration": minutes}
        for place, (name, minutes) in enumerate(lengths)
    ]
    problem = wsrp.Problem(day(visits, [{}]))
    bars = show(wsrp.Score(problem, [0] * 3, problem.start)).locator(".row .visit")
    assert bars.evaluate_all(LABEL_STATES) == ["hidden", "whole", "hidden"]
    assert [bar.get_attribute("data-short") for bar in bars.all()] == [None, None, "c49…"]


def test_the_week_opens_into_days(show, week):
    page = show(week)
    assert page.locator(".week td.off").all_inner_texts() == ["off"]
    assert "3 h 00 under" in page.inner_text(".week")
    assert page.locator(".row .visit:visible").count() == 0
    page.click(".week a[href='#row-1-0']")
    (bar,) = page.locator(".row .visit:visible").all()
    assert bar.get_attribute("title").startswith("v1, Mr Oak, Lunch")
