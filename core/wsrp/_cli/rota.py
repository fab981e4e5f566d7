"""The rota in a terminal: routes, hours, carers for each client, and savings."""

from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.table import Column, Table

from wsrp._review.overview import Hours, Overview
from wsrp._score.rounds import Call, Round
from wsrp._score.score import Score
from wsrp._text import DAYS_A_WEEK, clock, listed

MOST_ROWS = 60
MOST_CLIENTS = 40


def print_routes(out: Console, score: Score, brief: bool) -> None:
    """In `brief`, a long list is cut, and for several days it is left to the plan's file."""
    problem, rounds = score.problem, score.rounds
    several_days = problem.day_count > 1
    if not rounds or (brief and several_days):
        return
    headings = ["worker", *(["day"] if several_days else []), "visits"]
    table = _table(*(Column(heading, overflow="fold") for heading in headings))
    details = _details(score)
    for round_ in rounds[: MOST_ROWS if brief else None]:
        day = [problem.instance.day_name(round_.day)] if several_days else []
        timed = [(call.start, _stop(call) + details.get(call.visit, "")) for call in round_.calls]
        if round_.lunch:
            timed.append((round_.lunch[0], f"{clock(round_.lunch[0])} (lunch)"))
        stops = [words for _, words in sorted(timed, key=lambda stop: stop[0])]
        table.add_row(_label(score, round_.worker), *day, ("\n" if details else ", ").join(stops))
    if brief and len(rounds) > MOST_ROWS:
        table.add_row("...", f"{len(rounds) - MOST_ROWS} more in the plan file")
    out.print(table, "")


def _stop(call: Call) -> str:
    """An id that a spreadsheet made from a client and a start has its time already."""
    start = clock(call.start)
    return call.visit if start in call.visit else f"{start} {call.visit}"


def _details(score: Score) -> dict[str, str]:
    """The names, address, type and notes of each visit that has any."""
    instance, replan = score.problem.instance, score.problem.replan
    addresses = {place.id: place.address for place in instance.locations}
    found = {}
    for visit in instance.visits:
        note = replan.notes.get(visit.id) if replan else None
        parts = [visit.client_name, addresses[visit.location], visit.type, visit.notes, note]
        if any(parts):
            found[visit.id] = ": " + "; ".join(" ".join(part.split()) for part in parts if part)
    return found


def print_hours(out: Console, score: Score, overview: Overview, brief: bool) -> None:
    """A row for each worker who has visits or a contract. Several days get a column each."""
    problem = score.problem
    for week, first in enumerate(range(0, problem.day_count, DAYS_A_WEEK)):
        days = range(first, min(first + DAYS_A_WEEK, problem.day_count))
        rows = [own for own in overview.hours if own.week == week and (own.days or own.contract)]
        if not rows:
            continue
        shown = rows[: MOST_ROWS if brief else None]
        title = f"week {week + 1}" if problem.day_count > DAYS_A_WEEK else "worker"
        if problem.day_count > 1:
            out.print(_grid(score, title, shown, days), "")
        out.print(_totals(score, title, shown))
        if len(shown) < len(rows):
            out.print(f"... and {len(rows) - len(shown):,} more, which `wsrp check` lists.")
        out.print()


def _grid(score: Score, title: str, rows: Sequence[Hours], days: range) -> Table:
    problem = score.problem
    rounds = {(round_.worker, round_.day): round_ for round_ in score.rounds}
    names = (problem.instance.day_name(day)[:3] for day in days)
    table = _table(Column(title, overflow="fold"), *_figures(*names))
    for own in rows:
        cells = (_day_cell(score, own.worker, day, rounds.get((own.worker, day))) for day in days)
        table.add_row(_label(score, own.worker), *cells)
    return table


def _day_cell(score: Score, worker: str, day: int, round_: Round | None) -> str:
    index = score.problem.worker_index[worker]
    if round_:
        return _length(round_.worked)
    if score.problem.away[day, index]:
        return "absent"
    return "-" if score.problem.working[day, index] else "off"


def _totals(score: Score, title: str, rows: Sequence[Hours]) -> Table:
    has_contracts = any(own.contract for own in rows)
    headings = ["worked", *(["contract"] if has_contracts else []), "waiting", "duty", "breaks"]
    table = _table(Column(title, overflow="fold"), *_figures(*headings))
    for own in rows:
        contract = [_length(own.contract) if own.contract else ""] if has_contracts else []
        figures = _length(own.worked), *contract, _length(own.waiting), _length(own.duty)
        table.add_row(_label(score, own.worker), *figures, str(own.breaks))
    return table


def print_carers(out: Console, score: Score, overview: Overview, brief: bool) -> None:
    """The clients by their number of carers, the most first."""
    names = {visit._client_id: visit.client_name for visit in score.problem.instance.visits}
    by_count: dict[int, list[str]] = {}
    for client, team in overview.carers.items():
        name = names[client]
        by_count.setdefault(len(team), []).append(
            f"{name} ({client})" if name and name != client else client
        )
    table = _table(*_figures("carers"), Column("clients", overflow="fold"))
    for count, clients in sorted(by_count.items(), reverse=True):
        table.add_row(str(count), listed(clients, MOST_CLIENTS if brief else None))
    if by_count:
        out.print(table, "")


def print_savings(out: Console, overview: Overview) -> None:
    table = _table(Column(""), *_figures("present plan", "this plan", "saved"))
    for saving in overview.savings:
        table.add_row(saving.name, saving.present, saving.planned, saving.saved)
    if overview.savings:
        out.print(table, "")


def _table(*columns: Column) -> Table:
    return Table(*columns, box=None, pad_edge=False)


def _figures(*headings: str) -> Iterator[Column]:
    return (Column(heading, justify="right", no_wrap=True) for heading in headings)


def _label(score: Score, worker: str) -> str:
    return score.problem.workers[score.problem.worker_index[worker]].label


def _length(minutes: float) -> str:
    """Such as `7:05`."""
    return clock(minutes).removeprefix("0")
