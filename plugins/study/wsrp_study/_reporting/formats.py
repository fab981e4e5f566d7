"""A report as terminal text, CSV, Markdown, LaTeX and JSON."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from rich import box
from rich.console import Console
from rich.table import Table as RichTable

import wsrp
from wsrp_study._reporting.report import Report, Table

MOST_RANKED = 20

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "\n": " ",
}


def show(report: Report, screen: Console) -> None:
    screen.print("\n".join(report.notes()))
    for table in report.tables(MOST_RANKED):
        view = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
        for column in table.columns:
            justify: Any = "right" if column.pattern else "left"
            view.add_column(column.heading, justify=justify, overflow="fold")
        for row in table.rows:
            cells = (column.text(row) for column in table.columns)
            view.add_row(*cells, style="bold" if row.get("winner") else None)
        screen.print(f"\n{table.title}", style="bold")
        screen.print(view)
    screen.print("\n" + "\n".join(report.verdict()))


def as_text(report: Report) -> str:
    text = io.StringIO()
    show(report, Console(file=text, width=120, color_system=None, markup=False, emoji=False))
    return text.getvalue()


def as_json(report: Report) -> str:
    return json.dumps(report.to_data(), indent=1) + "\n"


def write_csv(file: TextIO, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe."""

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return int(value) if isinstance(value, bool) else value
        return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + wsrp.printable(value)

    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(cell, row) for row in rows)


def as_csv(report: Report) -> str:
    """All the tables as one, told apart by the first column."""
    rows = [{"table": table.name} | row for table in report.tables() for row in table.rows]
    header = list({key: None for row in rows for key in row})
    write_csv(text := io.StringIO(), header, ([row.get(key) for key in header] for row in rows))
    return text.getvalue()


def _cells(table: Table) -> list[list[str]]:
    headings = [column.heading for column in table.columns]
    return [headings, *([column.text(row) for column in table.columns] for row in table.rows)]


def as_markdown(report: Report) -> str:
    def escape(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", text.replace("\n", " "))

    parts = [escape(" ".join(report.notes()))]
    for table in report.tables(MOST_RANKED):
        lines = [[escape(cell) for cell in line] for line in _cells(table)]
        lines.insert(1, ["---:" if column.pattern else "---" for column in table.columns])
        parts += [f"## {table.title}", "\n".join(f"| {' | '.join(line)} |" for line in lines)]
    return "\n\n".join([*parts, *map(escape, report.verdict())]) + "\n"


def as_latex(report: Report) -> str:
    """A fragment to `\\input`, which needs no package."""

    def escape(text: str) -> str:
        return "".join(_LATEX.get(character, character) for character in text)

    parts = [escape(" ".join(report.notes()))]
    for table in report.tables(MOST_RANKED):
        heading, *body = (" & ".join(map(escape, line)) + r" \\" for line in _cells(table))
        layout = "".join("r" if column.pattern else "l" for column in table.columns)
        caption = escape(re.sub(r"^Table \d\. ", "", table.title))
        lines = [
            rf"\begin{{table}}\centering\small\caption{{{caption}}}\label{{wsrp:{table.name}}}",
            rf"\begin{{tabular}}{{{layout}}}\hline",
            rf"{heading}\hline",
            *body,
            r"\hline\end{tabular}\end{table}",
        ]
        parts.append("\n".join(lines))
    return "\n\n".join([*parts, *map(escape, report.verdict())]) + "\n"


WRITERS = {
    "text": as_text,
    "csv": as_csv,
    "markdown": as_markdown,
    "latex": as_latex,
    "json": as_json,
}
