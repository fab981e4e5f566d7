"""Times `wsrp serve` in Chromium: pricing a drag, and answering while a search runs.

PYTHONPATH=tests .venv/bin/python -m benchmarks.serve_speed WEEK.json PLAN.json [SCREENSHOTS]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from support.browser import chromium
from support.serving import Server, path_of

DRAGS = 20
WINDOWS = (1280, 800), (1920, 1080)

TIME_THE_DRAGS = """() => {
  let dropped;
  window.prices = [];
  addEventListener("pointerup", () => (dropped = performance.now()), true);
  const dialog = document.querySelector("dialog");
  const note = () => dialog.open && prices.push(performance.now() - dropped);
  new MutationObserver(note).observe(dialog, { attributeFilter: ["open"] });
}"""
TIME_REQUESTS = """async ([path, headers]) => {
  const times = [];
  for (let count = 0; count < 100; count++) {
    const began = performance.now();
    await (await fetch(path, { headers })).text();
    times.push(performance.now() - began);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return times;
}"""


def report(what, times):
    middle, high = statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")
    print(f"{what}: median {middle:.0f} ms, 95% within {high[-1]:.0f} ms, most {max(times):.0f} ms")


def time_drags(page):
    page.evaluate(TIME_THE_DRAGS)
    rows = page.locator(".row[data-worker]")
    for drag in range(DRAGS):
        bar = rows.nth(drag).locator("[data-visit]").first
        bar.drag_to(rows.nth(drag + 1).locator(".track"))
        page.get_by_role("button", name="Leave as it was").click()
    report("From the drop to the price on screen", page.evaluate("prices"))


def time_answers(page, server, version):
    """From a rota without a plan, so that the plan improves, and is drawn again, all the while."""
    search = server.post(f"{path_of(version)}/search", {"time_limit": 600})
    server.follow(search, until=lambda state: state["cost"] is not None)
    page.goto(f"{server.address}&rota={version['rota']}")
    page.locator(".curve").wait_for()
    for what, path in ("The page", "/"), ("Progress", f"/api/searches/{search['id']}"):
        report(f"{what}, during a search", page.evaluate(TIME_REQUESTS, [path, server.headers]))
    assert server.get(f"/searches/{search['id']}")["state"] == "searching"


def photograph(page, folder, name):
    for width, height in WINDOWS if folder else ():
        page.set_viewport_size({"width": width, "height": height})
        page.screenshot(path=Path(folder, f"{name}-{width}.png"))


def main(week, plan, screenshots=None):
    files = {"files": (Path(week).name, Path(week).read_bytes())}
    with_plan = files | {"plan": (Path(plan).name, Path(plan).read_bytes())}
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "rotas.sqlite")) as server,
        chromium() as browser,
    ):
        page = browser.new_page()
        rota = server.post("/rotas", files=with_plan)["version"]["rota"]
        page.goto(f"{server.address}&rota={rota}")
        page.locator(".week").wait_for()
        photograph(page, screenshots, "week")
        page.locator("#tabs button").nth(1).click()
        page.locator(".timeline").wait_for()
        photograph(page, screenshots, "day")
        time_drags(page)
        time_answers(page, server, server.post("/rotas", files=files)["version"])
        photograph(page, screenshots, "search")


if __name__ == "__main__":
    main(*sys.argv[1:])
