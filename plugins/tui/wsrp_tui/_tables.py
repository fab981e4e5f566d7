"""The dashboard's two tables, as lines of a given width."""

from collections.abc import Sequence

from rich.text import Text

import wsrp
from wsrp_tui._figures import money, one_line, short


def terms(best: wsrp.Score, width: int, lines: int) -> list[Text]:
    """The weighted terms, the largest first."""
    costs = sorted(((n, c) for n, c in best.weighted.items() if c), key=lambda item: -abs(item[1]))
    if len(costs) >= lines:
        rest = costs[lines - 2 :]
        costs[lines - 2 :] = [(f"{len(rest)} others", sum(cost for _, cost in rest))]
    rows = [_row(name, [money(cost)], width, 11) for name, cost in costs]
    return [_row("term", ["cost"], width, 11, "underline"), *rows]


def operators(statistics: Sequence[wsrp.OperatorStatistics], width: int, lines: int) -> list[Text]:
    """If there are too many to show, the repairs give way, and then the least used."""
    if not statistics:
        return []
    shown = list(statistics)
    if len(shown) >= lines:
        busiest = sorted(shown, key=lambda entry: (entry.kind == "repair", -entry.uses))
        shown = [entry for entry in shown if entry in busiest[: lines - 2]]
    headings = ["uses", "improved", "new best"]
    rows = [_row(entry.name, _counts(entry), width, 9) for entry in shown]
    if hidden := len(statistics) - len(shown):
        rows.append(Text(f"{hidden} more in the summary", "dim"))
    return [_row("operator", headings, width, 9, "underline"), *rows]


def _counts(entry: wsrp.OperatorStatistics) -> list[str]:
    results = [short(entry.improved), short(entry.new_best)]
    return [short(entry.uses), *(["", ""] if entry.kind == "repair" else results)]


def _row(name: str, cells: list[str], width: int, cell_width: int, style: str = "") -> Text:
    figures = "".join(cell.rjust(cell_width) for cell in cells)
    row = Text(one_line(name))
    row.truncate(max(1, width - len(figures)), overflow="crop", pad=True)
    return Text.assemble((row.plain + figures, style))
