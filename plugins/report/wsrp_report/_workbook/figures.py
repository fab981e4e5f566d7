"""The workbook's sheets for the planner: what needs attention, changes, hours and carers."""

from collections.abc import Iterator
from typing import Any

import wsrp
from wsrp_report._columns import length
from wsrp_report._rounds import Layout
from wsrp_report._week import Cell, Week, weeks
from wsrp_report._words import day_title
from wsrp_report._workbook.cells import FILLS, Row, add_table

WIDEST_SENTENCE = 100


def add_sheets(book: Any, layout: Layout) -> None:
    _add_attention(book, layout)
    if changes := wsrp.changes(layout.score):
        rows = (Row([c.visit, "; ".join(c.before), "; ".join(c.after), c.message]) for c in changes)
        add_table(book, "Changes", ("visit", "was", "now", "change"), rows, widest=WIDEST_SENTENCE)
    _add_summary(book, layout)
    for week in weeks(layout):
        _add_week(book, week, "Week" if layout.instance.day_count <= 7 else f"Week {week.number}")
    _add_hours(book, layout)
    _add_carers(book, layout)


def _add_attention(book: Any, layout: Layout) -> None:
    rows = [
        Row(
            ["mend" if c.hard else "check", c.visit, c.worker, c.message, c.context],
            "hard" if c.hard else "soft",
        )
        for c in layout.concerns
    ]
    header = "to do", "visit", "worker", "what is wrong", "when and who"
    rows = rows or [Row(["", "", "", "Nothing needs attention."])]
    add_table(book, "Attention", header, rows, widest=WIDEST_SENTENCE)


def _add_summary(book: Any, layout: Layout) -> None:
    overview = layout.overview
    above = [overview.verdict, *overview.conditions]
    if overview.savings:
        rows = [Row([f.name, f.present, f.planned, f.saved]) for f in overview.savings]
        add_table(book, "Summary", ("", "present plan", "this plan", "saved"), rows, above=above)
        return
    staffed = sum(1 for call in layout.calls if call.worker)
    figures = {
        "slots staffed": f"{staffed:,} of {len(layout.calls):,}",
        "workers out": f"{len(layout.rounds_of):,} of {len(layout.workers):,}",
        "on visits": wsrp.hours(layout.total("visiting")),
        "travelling": wsrp.hours(layout.total("travelling")),
        "waiting": wsrp.hours(layout.total("waiting")),
        "cost": f"{layout.score.total:,.2f}",
    }
    add_table(book, "Summary", ("", "this plan"), map(Row, figures.items()), above=above)


def _add_week(book: Any, week: Week, title: str) -> None:
    header = ["worker", *week.titles, "worked", "contract", "difference"]
    rows = (
        Row(
            [
                line.worker.label,
                *map(_shift, line.cells),
                length(line.hours.worked),
                length(line.hours.contract),
                line.difference,
            ]
        )
        for line in week.lines
    )
    sheet = add_table(book, title, header, rows)
    sheet.freeze_panes = "B2"
    for row, line in enumerate(week.lines, 2):
        for column, cell in enumerate(line.cells, 2):
            if cell.severity:
                sheet.cell(row, column).fill = FILLS[cell.severity]
        if line.severity:
            sheet.cell(row, len(line.cells) + 2).fill = FILLS[line.severity]


def _shift(cell: Cell) -> str:
    return "\n".join(filter(None, [cell.span, cell.figures, cell.state]))


def _add_hours(book: Any, layout: Layout) -> None:
    header = "worker", "day", "visits", "on visits", "waiting", "worked", "duty", "breaks"
    hidden = [] if day_title(layout.instance, 0) else ["day"]
    if not any(round_.lunch for round_ in layout.rounds):
        hidden.append("lunch")
    add_table(book, "Hours", [*header, "lunch", "attention"], _hours_rows(layout), hidden=hidden)


def _hours_rows(layout: Layout) -> Iterator[Row]:
    for round_ in layout.rounds:
        who = round_.worker.label, day_title(layout.instance, round_.day)
        lengths = map(
            length,
            (round_.times.visiting, round_.times.waiting, round_.times.worked, round_.times.duty),
        )
        pauses = len(round_.times.breaks), round_.lunch
        yield Row([*who, len(round_.calls), *lengths, *pauses, round_.attention], round_.severity)


def _add_carers(book: Any, layout: Layout) -> None:
    rows = (
        Row([c.label, c.visit_count, len(c.carers), "; ".join(w.label for w in c.carers)])
        for c in layout.clients
    )
    add_table(book, "Continuity", ("client", "visits", "carers", "who"), rows)
