"""Draws tui.svg from a real run: `.venv/bin/python docs/images/draw_tui.py`."""

import io
import re
from pathlib import Path

from rich.console import Console

import wsrp
from wsrp_generator._days import make_day
from wsrp_generator._sizes import Size
from wsrp_tui._dashboard import Dashboard

SHOWN_UP_TO = 0.7

dashboard = Dashboard()


def listen(event: wsrp.Event) -> None:
    if not isinstance(event, wsrp.Progress) or event.fraction_done <= SHOWN_UP_TO:
        dashboard.listen(event)


day, _ = make_day(Size(visits=150, workers=50, areas=6), seed=1, name="monday")
wsrp.solve(day, engine="genga", time_limit=5, seed=1, listeners=[listen])
console = Console(file=io.StringIO(), width=80, height=24, record=True, color_system="truecolor")
console.print(dashboard)
svg = console.export_svg(title="wsrp solve monday.json --engine genga", unique_id="wsrp")
svg = re.sub(r"@font-face \{.*?\}|<!-- Generated.*?-->", "", svg, flags=re.DOTALL)
svg = svg.replace("Fira Code, monospace", "DejaVu Sans Mono, Menlo, Consolas, monospace")
Path(__file__).with_name("tui.svg").write_text(re.sub(r"\n\s*\n", "\n", svg), "utf-8")
