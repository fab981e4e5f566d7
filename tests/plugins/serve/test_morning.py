"""A planner's morning, in Chromium."""

import csv

import openpyxl
from playwright.sync_api import expect

from support.browser import chromium
from support.serving import Server

VISITS = """id,client,client name,coordinates,Beginn,duration
v1,c1,<b>x</b>,52.950 -1.150,08:00,45
v2,c2,Bo,52.952 -1.152,08:00,45
v3,c1,<b>x</b>,52.950 -1.150,11:00,{duration}
v4,c2,Bo,52.952 -1.152,12:00,45
"""
WORKERS = """id,name,coordinates,hourly cost
w1,<b>Jo</b>,52.950 -1.151,10
w2,Sam,52.952 -1.153,11
w3,Kit,52.960 -1.160,30
"""

expect.set_options(timeout=180_000)  # the first search may have to be compiled


class Planner:
    def __init__(self, browser):
        self.page = page = browser.new_page(viewport={"width": 1280, "height": 800})
        self.complaints, self.requests = [], []
        page.on("console", lambda message: self.complaints.append(message.text))
        for event in "pageerror", "dialog":
            page.on(event, self.complaints.append)
        page.on("request", lambda request: self.requests.append(request.url))

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def upload(self, duration):
        sheets = {"visits.csv": VISITS.format(duration=duration), "workers.csv": WORKERS}
        files = [
            {"name": n, "mimeType": "text/csv", "buffer": t.encode()} for n, t in sheets.items()
        ]
        self.page.set_input_files("#files", files)

    def bar(self, visit):
        return self.page.locator(f"[data-visit={visit}]")

    def row(self, worker):
        return self.page.locator(f".row[data-worker={worker}]")

    def sees(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text)
        assert not self.page.locator("b:text-is('x'), b:text-is('Jo')").count()

    def sees_no_flags(self):
        assert " --" not in self.page.locator("body").inner_text()

    def is_at(self, version):
        self.sees("#saved", f"Version {version}, saved")

    def teams(self):
        script = "bars => bars.map(b => [b.dataset.visit, b.closest('.row').dataset.worker])"
        return dict(self.page.eval_on_selector_all("[data-visit]", script))


def test_a_morning(tmp_path):
    store = tmp_path / "rotas.sqlite"
    with chromium() as browser:
        planner = Planner(browser)
        page = planner.page
        with Server(store) as server:
            page.goto(server.address)

            # Upload, map a heading, and mend a cell.
            planner.upload(duration="<b>x</b>")
            planner.sees("#reading", "Beginn")
            planner.sees_no_flags()
            page.get_by_label("Beginn means").select_option("start")
            planner.press("Read again")
            planner.sees("#reading", "1 problem")
            planner.sees("#reading", "row 4, column F (duration)")
            planner.upload(duration=45)
            planner.is_at(1)

            planner.press("Plan")
            expect(page.get_by_label("Working rules")).to_have_value("home-care")
            planner.press("Start")
            planner.is_at(2)
            assert planner.teams() == {"v1": "w1", "v2": "w2", "v3": "w1", "v4": "w2"}

            # A drag that breaks a rule is left, and one that breaks none is kept.
            planner.bar("v1").drag_to(planner.row("w2").locator(".track"))
            planner.sees("dialog .hard", "w2 would reach")
            planner.press("Leave as it was")
            planner.bar("v1").drag_to(planner.row("w3").locator(".track"))
            planner.sees("dialog", "<b>x</b> (v1) goes from <b>Jo</b> (w1) to Kit (w3).")
            planner.sees("dialog", "Change in cost+")
            planner.press("Keep it")
            planner.is_at(3)

            # The keyboard reaches a visit, and moves it.
            planner.row("w1").locator("a").press("ArrowRight")
            page.keyboard.press("Enter")
            planner.sees("#selected h2", "<b>x</b> (v3)")
            page.get_by_label("Give it to").press("End")
            page.get_by_role("button", name="Try").press("Enter")
            planner.sees("dialog", "to nobody")
            page.keyboard.press("Escape")
            planner.press("Pin")
            planner.is_at(4)

            # A sick call.
            planner.row("w2").locator("a").click()
            planner.press("Mark absent")
            page.get_by_label("From", exact=True).fill("10:30")
            planner.press("Mark absent and plan again")
            planner.sees("#changed", "v4 at 12:00 goes from w2 to")
            planner.press("Accept")
            planner.is_at(6)
            planner.sees("body", "Was it made?")
            planner.sees_no_flags()
            covered = planner.teams()
            assert covered | {"v4": "any"} == {"v1": "w3", "v2": "w2", "v3": "w1", "v4": "any"}
            assert covered["v4"] in ("w1", "w3")

            planner.bar("v4").click()
            planner.sees("#selected h2", "v4")
            planner.press("Cancel visit")
            planner.press("Keep it")
            planner.is_at(7)
            assert "v4" not in planner.teams()
            planner.press("Undo")
            planner.is_at(8)
            assert planner.teams() == covered

            planner.press("Download")
            for label in "Workbook", "CSV", "Page", "Handouts":
                with page.expect_download() as download:
                    planner.press(label)
                download.value.save_as(tmp_path / download.value.suggested_filename)
            assert "Rota" in openpyxl.load_workbook(tmp_path / "visits-rota.xlsx").sheetnames
            rows = csv.DictReader(
                (tmp_path / "visits-rota.csv").read_text("utf-8-sig").splitlines()
            )
            assert {row["visit"]: row["worker"] for row in rows} == covered
            page.goto("about:blank")

        # Leaving the block has killed the server.
        with Server(store) as again:
            page.goto(again.address)
            planner.press("visits")
            planner.is_at(8)
            assert planner.teams() == covered
            planner.sees("#conditions", "Absent: w2. Pinned: v1 to w3 and v3.")

            again.post("/rotas/1/versions/8/edit", {"kind": "unpin", "visit": "v3"})
            planner.sees("#notice", "Changed elsewhere: <b>x</b> (v3) is no longer pinned.")
            page.close()

    assert planner.complaints == []
    own = f"{server.origin}/", f"{again.origin}/"
    assert [url for url in planner.requests if not url.startswith(own)] == []
