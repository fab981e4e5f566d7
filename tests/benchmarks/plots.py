"""The pictures of the page."""

import io

import wsrp
from benchmarks.rows import gap
from benchmarks.tables import SUMMARISED, grouped, of_sections, set_of

COLOURS = {"lns": "C0", "genga": "C2", "PyVRP": "C1", "DEAP": "C3", "pymoo": "C4", "VROOM": "C5"}
CONVERGENCE_SECTIONS = "pyvrp", "frameworks"
DAYS_BESIDE_PYVRP = "saragoza-219", "schwandorf-175", "c1"
"""The middle and the largest day on road networks, and the largest with hundreds of workers."""
COLUMNS = 3


def draw_gaps(rows, path):
    """A dot for each instance that `lns` or a routing solver was given."""
    shown = [row for row in of_sections(rows, *SUMMARISED) if row["solver"] != "exact"]
    shown = [row for row in shown if row["solver"] != "genga" and row["gap"] is not None]
    if not (groups := grouped(shown, lambda row: (set_of(row).replace("`", ""), row["solver"]))):
        return
    figure = _figure(9, 1 + 0.28 * len(groups))
    axes = figure.add_subplot()
    for line, ((_, solver), members) in enumerate(groups.items()):
        gaps = [row["gap"] for row in members]
        axes.scatter(gaps, [line] * len(gaps), color=COLOURS[solver], alpha=0.6)
    axes.set_yticks(range(len(groups)), [f"{name}: {solver}" for name, solver in groups])
    axes.invert_yaxis()
    axes.axvline(0, color="black", lw=0.8)
    axes.set_xlabel("Gap to the best known cost; lower is better")
    axes.xaxis.set_major_formatter("{x:g}%")
    axes.grid(alpha=0.3)
    _save(figure, path)


def draw_convergence(sections, store, path):
    """Needs the runs themselves, so the picture stays as it is unless all of them are kept."""
    beside_pyvrp, beside_frameworks = (sections.get(name, ()) for name in CONVERGENCE_SECTIONS)
    halves = [t for t in beside_pyvrp if t.day.name in DAYS_BESIDE_PYVRP], beside_frameworks
    if not all(half and all(map(store.runs, half)) for half in halves):
        return
    panels = [panel for half in halves for panel in grouped(half, lambda t: t.day).items()]
    lines = -(-len(panels) // COLUMNS)
    figure = _figure(3.6 * COLUMNS, 3 * lines)
    for index, (day, trials) in enumerate(panels, start=1):
        solvers = {trial.solver: store.runs(trial) for trial in trials}
        _draw_traces(figure.add_subplot(lines, COLUMNS, index), day, solvers)
    figure.supxlabel("Seconds")
    figure.supylabel("Gap to the best known cost")
    _save(figure, path)


def _draw_traces(axes, day, solvers):
    highest = 1
    for solver, runs in solvers.items():
        for run in runs:
            times, costs = zip(*run["trace"], (run["took"], run["cost"]), strict=True)
            gaps = [gap(cost, day.best) for cost in costs]
            highest = max(highest, *gaps)
            label = solver if run is runs[0] else None
            axes.step(times, gaps, where="post", color=COLOURS[solver], lw=1.2, label=label)
    axes.set_title(f"{day.name}: {day.visits} visits, {day.workers} workers", fontsize=10)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=1)
    axes.set_xlim(left=1e-3)
    axes.set_ylim(-0.1, 2 * highest)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_formatter("{x:,.0f}%")
    axes.grid(alpha=0.3)
    axes.legend(fontsize=9)


def _figure(width, height):
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def _save(figure, path):
    picture = io.BytesIO()
    figure.savefig(picture, dpi=100, metadata={"Software": None})
    path.parent.mkdir(exist_ok=True)
    wsrp.write_file(path, picture.getvalue())
