"""Cost against time, drawn from the runs of the two comparisons with the peers."""

import io

import wsrp
from benchmarks.days import Kind, of_kind
from benchmarks.page import paragraph
from benchmarks.sections import frameworks, routing

title = "Convergence"

IMAGE = "images/convergence.png"
COLOURS = {"lns": "C0", "genga": "C2", "PyVRP": "C1", "DEAP": "C3", "pymoo": "C4"}
COLUMNS = 3

METHOD = """The gap of the best plan so far, from the runs of the two comparisons above: one core, a
    line for each seed. The days shown for PyVRP are the middle and the largest on road networks,
    and the largest with hundreds of workers."""


def trials(days):
    compared = routing.trials(days)
    by_size = sorted({trial.day for trial in compared}, key=lambda day: (day.visits, day.name))
    roads, pools = of_kind(by_size, Kind.ROADS), of_kind(by_size, Kind.POOL)
    shown = roads[len(roads) // 2 :][:1] + roads[-1:] + pools[-1:]
    return [trial for trial in compared if trial.day in shown] + frameworks.trials(days)


def report(days, store, folder):
    panels = {}
    for trial in trials(days):
        if runs := store.runs(trial):
            panel = trial.solver in frameworks.SOLVERS, trial.day
            panels.setdefault(panel, {})[trial.solver] = runs
    if not panels:
        return []
    (folder / IMAGE).parent.mkdir(exist_ok=True)
    wsrp.write_file(folder / IMAGE, _picture(panels, store))
    return [paragraph(METHOD), f"![The gap to the best known cost against time]({IMAGE})"]


def _picture(panels, store):
    from matplotlib.figure import Figure

    rows = -(-len(panels) // COLUMNS)
    figure = Figure(figsize=(3.6 * COLUMNS, 3 * rows), layout="constrained")
    for index, ((_, day), solvers) in enumerate(panels.items(), start=1):
        _draw(figure.add_subplot(rows, COLUMNS, index), day, solvers, store)
    figure.supxlabel("Seconds")
    figure.supylabel("Gap to the best known cost")
    picture = io.BytesIO()
    figure.savefig(picture, dpi=100, metadata={"Software": None})
    return picture.getvalue()


def _draw(axes, day, solvers, store):
    highest = 1
    for solver, runs in solvers.items():
        for run in runs:
            times, costs = zip(*run["trace"], (run["seconds"], run["cost"]), strict=True)
            gaps = [store.gap(day, cost) for cost in costs]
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
