"""Runs HiGHS in a thread of its own, so that the search can go on reporting and can be stopped."""

import math
import queue
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np

import wsrp
from wsrp import Floats
from wsrp_exact._program import Program

POLL_SECONDS = 0.04
PATIENCE_SECONDS = 0.6
"""HiGHS looks up from its work only now and then. After this long it is left to end by itself."""

OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 1e-9,
    "mip_abs_gap": 1e-8,
    # The relaxation is tight and a plan is given, so these three cost more than they save.
    # A HiGHS that is too old to know one ignores it.
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pscost_minreliable": 0,
}


class Outcome(NamedTuple):
    """The best solution so far, and a bound on all."""

    values: Floats | None = None
    bound: float = -math.inf


def solve(
    search: wsrp.Search, program: Program, most_nodes: int | None, report: Callable[[Outcome], None]
) -> Outcome:
    """Calls `report` on this thread with each new solution or bound."""
    solver = _Solver(program, search.seconds_left, most_nodes)
    solver.start()
    try:
        while solver.is_alive() and search.running():
            solver.join(POLL_SECONDS)
            solver.pass_on_reports(report)
    finally:
        solver.cancelled = True
        solver.join(PATIENCE_SECONDS)
    solver.pass_on_reports(report)
    if solver.error:
        raise solver.error
    return solver.outcome


class _Solver(threading.Thread):
    """Not a daemon: Python would crash if it exited with HiGHS still at work."""

    def __init__(self, program: Program, seconds: float, most_nodes: int | None) -> None:
        super().__init__(name="HiGHS", daemon=False)
        self._program = program
        self._options = {**OPTIONS, "time_limit": seconds}
        if most_nodes is not None:
            self._options["mip_max_nodes"] = most_nodes
        self._reports: queue.SimpleQueue[Outcome] = queue.SimpleQueue()
        self._bound = -math.inf
        self.cancelled = False
        self.outcome = Outcome()
        self.error: Exception | None = None

    def pass_on_reports(self, report: Callable[[Outcome], None]) -> None:
        while not self._reports.empty():
            report(self._reports.get())

    def run(self) -> None:
        try:
            self.outcome = self._solve()
            self._reports.put(self.outcome)
        except Exception as error:
            self.error = error

    def _solve(self) -> Outcome:
        highs = highspy.Highs()
        for name, value in self._options.items():
            highs.setOptionValue(name, value)
        self._program.load_into(highs)
        highs.cbMipInterrupt.subscribe(self._on_interrupt_check)
        highs.cbMipImprovingSolution.subscribe(self._on_solution)
        highs.run()
        status = highs.getModelStatus()
        solution = highs.getSolution()
        if status.name not in {"kOptimal", "kTimeLimit", "kInterrupt", "kSolutionLimit"}:
            return Outcome()  # the model holds a plan, so "infeasible" is numerical trouble
        values = np.array(solution.col_value) if solution.value_valid else None
        return Outcome(values, highs.getInfo().mip_dual_bound)

    def _on_interrupt_check(self, event: Any) -> None:
        event.interrupt(self.cancelled)
        if event.data_out.mip_dual_bound > self._bound:
            self._bound = event.data_out.mip_dual_bound
            self._reports.put(Outcome(bound=self._bound))

    def _on_solution(self, event: Any) -> None:
        self._reports.put(Outcome(np.array(event.data_out.mip_solution)))
