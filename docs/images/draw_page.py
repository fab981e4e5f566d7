"""Draws page.png from a real run: `.venv/bin/python docs/images/draw_page.py`. Needs Chromium."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import wsrp

day = wsrp.sample_instance().with_rules("home-care")
first = wsrp.solve(day, max_evaluations=5000, seed=1)
replan = wsrp.Replan(previous=first.plan, absent=["w4"], now=9 * 60)
again = wsrp.solve(wsrp.Problem(day, replan=replan), max_evaluations=5000, seed=1)

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    path = Path(folder) / "page.html"
    wsrp.write_plan(again, path)
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1560, "height": 1000})
    page.goto(path.as_uri())
    page.screenshot(path=Path(__file__).with_name("page.png"))
