"""The tables of the page, from the rows of the data file alone."""

import statistics
from collections import defaultdict

from benchmarks.page import paragraph, percent, table

SAME_COST = 0.005
"""Best known costs are rounded, as are the times of the solutions that they come from."""
SAME_GAP = 0.005

SUMMARISED = (
    *("sized", "cities", "large", "shifts", "shifts-windows", "weeks", "weeks-windows"),
    *("hhcrsp", "uhhc", "long-routes", "vrplib", "exact", "genga"),
)
SIZE_CLASSES = {
    "hhcrsp": {25: "up to 25", 99: "26 to 99"},
    "uhhc": {25: "up to 25", 50: "26 to 50"},
}
"""By the most patients in the class. The rest are larger."""
FEWEST_VISITS_FOR_MEMORY = 2000


def of_sections(rows, *sections):
    return [row for row in rows if row["section"] in sections]


def grouped(rows, key):
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def set_of(row):
    """The set's name, with its class of size if it has classes."""
    if not (classes := SIZE_CLASSES.get(row["set"])):
        return f"`{row['set']}`"
    fitting = (name for most, name in classes.items() if row["clients"] <= most)
    return f"`{row['set']}`, {next(fitting, f'over {max(classes)}')} patients"


def summary(rows):
    groups = grouped(of_sections(rows, *SUMMARISED), lambda row: (set_of(row), row["solver"]))
    columns = {
        "Visits": lambda members: _span(members, "visits"),
        "Cores": lambda members: _span(members, "cores"),
        "Seconds": lambda members: _span(members, "seconds"),
        "Seeds": lambda members: _span(members, "seeds"),
        "Feasible runs": lambda members: _runs_with("feasible", members),
        "Mean gap": lambda members: _gap(statistics.mean, members),
        "Worst gap": lambda members: _gap(max, members),
        "At or under best": lambda members: _share(members, _reaches_best),
    }
    lines = [
        [name, solver, *(cell(members) for cell in columns.values())]
        for (name, solver), members in groups.items()
    ]
    machines = sorted({machine for row in rows for machine in row["machine"].split("; ")})
    notes = [f"Measured on: {'; '.join(machines)}."]
    if checked := [row for row in rows if row["confirmed"] is not None]:
        accepted = _runs_with("confirmed", checked)
        notes.append(f"Independent scorers accepted {accepted} plans at the cost that we state.")
    for name, members in grouped(of_sections(rows, "exact"), set_of).items():
        proved = _share(members, lambda row: _in_most_runs(row, "proved"))
        notes.append(f"On {name}, `exact` proves {proved} days.")
    return lines and [table(["Set", "Solver", *columns], lines), paragraph(" ".join(notes))]


def long_routes(rows):
    days = grouped(of_sections(rows, "long-routes", "vrplib"), lambda row: row["instance"])
    solvers = list(dict.fromkeys(_solver(row) for members in days.values() for row in members))
    lines = []
    for name, members in days.items():
        cells = {_solver(row): f"{percent(row['gap'])} in {row['took']:.0f} s" for row in members}
        lines.append([name, f"{members[0]['visits']:,.0f}", *(cells.get(s, "") for s in solvers)])
    return lines and [table(["Day", "Visits", *solvers], lines)]


def pyvrp(rows):
    days = grouped(of_sections(rows, "pyvrp"), lambda row: row["instance"])
    pairs = [sorted(pair, key=lambda row: row["solver"] != "lns") for pair in days.values()]
    pairs = [pair for pair in pairs if len(pair) == 2]
    staffed = [row for pair in pairs if not any(r["unassigned"] for r in pair) for row in pair]
    compared = [row for pair in pairs for row in pair]
    lines = [
        [
            *(name, solver, _span(members, "seconds"), _span(members, "seeds")),
            _share(members, lambda row: not row["unassigned"]),
            f"{sum(row['unassigned'] for row in members):g}",
            _mean_gap([row for row in members if row in staffed]),
        ]
        for (name, solver), members in grouped(compared, lambda r: (set_of(r), _solver(r))).items()
    ]
    better = sum(ours["gap"] < theirs["gap"] - SAME_GAP for ours, theirs in pairs)
    worse = sum(ours["gap"] > theirs["gap"] + SAME_GAP for ours, theirs in pairs)
    headings = ["Set", "Solver", "Seconds", "Seeds", "Days staffed", "Visits unassigned"]
    return lines and [
        table([*headings, "Mean gap where both staff all"], lines),
        f"`lns` is better on {better} days, equal on {len(pairs) - better - worse} and worse on "
        f"{worse}.",
    ]


def frameworks(rows):
    compared = of_sections(rows, "frameworks")
    lines = [
        [row["instance"], _solver(row), percent(row["gap"]), f"{row['speed']:,.0f}"]
        for row in compared
    ]
    blocks = lines and [table(["Day", "Solver", "Gap", "Evaluations a second"], lines)]
    if pairs := [row for row in rows if row["relative_speed"]]:
        slowest = min(pairs, key=lambda row: row["relative_speed"])
        finding = f"""The slowest of the paper's operator pairs is `{slowest["options"]}` on
            {slowest["instance"]}, at {slowest["relative_speed"]:.2f} of the speed of `ux rsm`.
            Repair is included: a pair that disturbs more genes leaves more to mend."""
        blocks.append(paragraph(finding))
    return blocks


def memory(rows):
    lines = [
        [
            *(row["instance"], f"{row['visits']:,.0f}", f"{row['seconds']:g}"),
            *(f"{row['unassigned']:g}", f"{row['set_up']:.1f} s", f"{row['first_plan']:.1f} s"),
            f"{row['megabytes']:,.0f} MB",
        ]
        for row in rows
        if row["megabytes"] and row["visits"] >= FEWEST_VISITS_FOR_MEMORY
    ]
    headings = ["Instance", "Visits", "Seconds", "Unassigned", "Set-up", "First plan", "Memory"]
    return lines and [table(headings, lines)]


def replanning(rows):
    return [
        paragraph(f"""With the busiest carer of {row["instance"]} absent from Wednesday on, the
            whole command takes {row["took"]:.1f} s and makes {row["changed"]:g} changes. It leaves
            {row["unassigned"]:g} slot unstaffed, and Monday and Tuesday untouched in
            {_runs_with("past_kept", [row])} runs.""")
        for row in of_sections(rows, "replanning")
    ]


def start_up(rows):
    commands = of_sections(rows, "start-up")
    lines = [[f"`wsrp {row['options']}`", f"{row['took']:.2f} s"] for row in commands]
    return lines and [table(["Command", "Time"], lines)]


def _solver(row):
    return f"{row['solver']} {row['version']}".strip()


def _span(rows, name):
    least, most = min(row[name] for row in rows), max(row[name] for row in rows)
    return f"{least:,g}" if least == most else f"{least:,g}–{most:,g}"


def _share(rows, holds):
    return f"{sum(map(holds, rows))} of {len(rows)}"


def _runs_with(name, rows):
    return f"{sum(row[name] for row in rows):g} of {sum(row['seeds'] for row in rows):g}"


def _in_most_runs(row, name):
    return 2 * row[name] > row["seeds"]


def _reaches_best(row):
    return row["best"] is not None and row["cost"] <= row["best"] + SAME_COST


def _gap(combine, rows):
    gaps = [row["gap"] for row in rows if row["gap"] is not None]
    return percent(combine(gaps)) if gaps else ""


def _mean_gap(rows):
    return f"{_gap(statistics.mean, rows)} on {len(rows)}" if rows else ""


TABLES = {
    function.__name__.replace("_", "-"): function
    for function in (summary, long_routes, pyvrp, frameworks, memory, replanning, start_up)
}
"""Each gives the blocks of Markdown that go between the markers of its name."""
