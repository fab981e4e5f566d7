"""The parts of the page.

Each has a `title`; `trials(days)`, at their usual time limits; and `report(days, store, folder)`,
which returns blocks of Markdown, or none if nothing has been measured.
"""

from benchmarks.sections import convergence, exact, frameworks, genga, lns, pairs, routing, start_up

SECTIONS = {
    "lns-sized": lns.SIZED,
    "lns-cities": lns.CITIES,
    "lns-large": lns.LARGE,
    "lns-hhcrsp": lns.WINDOWS,
    "exact": exact,
    "pyvrp": routing,
    "frameworks": frameworks,
    "convergence": convergence,
    "genga": genga,
    "pairs": pairs,
    "start-up": start_up,
}
