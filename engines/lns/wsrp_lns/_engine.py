"""Runs one walk on each core through cycles of annealing, and offers the plans that they find."""

import functools
import math
import time
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

import wsrp
from wsrp.unstable import compile_ahead, core_count, insertion_of, scoring_calls
from wsrp_lns._cooling import Cooling
from wsrp_lns._fixed.graph import at_earliest, build_graph
from wsrp_lns._fixed.walk import fixed_walks, kernel_calls
from wsrp_lns._routes.method import RouteMethod
from wsrp_lns._settings import Settings
from wsrp_lns._stage import FixedStage, Stage
from wsrp_lns._walk import GeneralTermWalk, SlotPlan, TableWalk, Walk

SECONDS_BETWEEN_OFFERS = 0.025
"""Under a time limit, the walks run this long by themselves before their plans are offered."""

SECONDS_PER_SLOT = 1e-5
"""Or this long for each slot, if that is longer, since a large plan takes a while to offer."""

CALLS_BETWEEN_OFFERS = 16
"""Without a time limit, each makes this many calls of `Walk.advance` instead."""

LEAST_SHARE_TO_PLAN_AGAIN = 0.06
SLOTS_FOR_THE_WHOLE_TIME = 500
"""Without a limit, planning again gets a share of the default one, by how many slots need a new
worker. Mostly that is few, and someone is waiting."""


class StepCounts(NamedTuple):
    """The numbers of steps that suit one kind of walk."""

    per_call: int  # of `Walk.advance`, which should take a millisecond or two
    longest_cycle: float  # for each walk, as a multiple of slots squared


FIXED_STEPS = StepCounts(per_call=400, longest_cycle=20.0)
ROUTE_STEPS = StepCounts(per_call=128, longest_cycle=20.0)
GENERAL_TERM_STEPS = StepCounts(per_call=8, longest_cycle=5.0)


def build_tables(problem: wsrp.Problem) -> None:
    """Ask for the tables that the run will read, so that they are built before its clock starts."""
    if _suits_fixed_search(problem):
        _ = problem.costs, problem.limits
    if problem.timed or not _suits_fixed_search(problem):
        _ = problem.routing, problem.strict_routing


def run(search: wsrp.Search, jobs: int, settings: Settings) -> None:
    """The fixed-time search goes first if it suits the day, and the route search does the rest."""
    problem, rule = search.problem, insertion_of(search)
    if not problem.worker_count:
        return
    holds_the_gil = problem.python_terms or (rule and not rule.is_compiled)
    jobs = 1 if holds_the_gil else jobs or core_count()
    given = _best(search)
    as_if_fixed = _suits_fixed_search(problem) and not rule
    graph = build_graph(problem) if as_if_fixed else None
    calls = [*(kernel_calls(problem, graph) if graph else ()), *scoring_calls(problem)]
    route_method = functools.cache(lambda: RouteMethod(search, _best(search), settings, calls))
    if graph:
        fixed = FixedStage(search, lambda plan: route_method().model.completed(plan))
        if problem.timed:
            route_method()  # offers a first plan, however short the budget is
            graph = at_earliest(problem, graph)
        compile_ahead(calls)
        if fixed.running() or not problem.timed:
            _anneal(fixed, fixed_walks(fixed, graph, _best(search), jobs, settings), FIXED_STEPS)
        if not fixed.misses_costs:
            return
    method = route_method()
    if search.running():
        stage = Stage(search, 1.0 if as_if_fixed else _share_of_budget(search, given))
        _anneal(stage, method.walks(_best(search), jobs, gently=as_if_fixed), ROUTE_STEPS)


def _share_of_budget(search: wsrp.Search, given: SlotPlan) -> float:
    """`given` is the plan that the search began with."""
    replan = search.problem.replan
    if not (search.open_ended and replan and replan.previous):
        return 1.0
    mended = int(np.count_nonzero(given.workers != _best(search).workers))
    share = search.fraction_done + max(LEAST_SHARE_TO_PLAN_AGAIN, mended / SLOTS_FOR_THE_WHOLE_TIME)
    return min(share, 1.0)


def _suits_fixed_search(problem: wsrp.Problem) -> bool:
    """Whether the fixed-time search, which is the stronger, sees enough of the cost to go first.

    It may be blind to narrow windows and to tallies of slots, but to nothing else.
    """
    allowed = (*problem.python_terms, *problem.slot_tally_terms)
    if problem.day_count > 1 or any(term not in allowed for term in problem.general_terms):
        return False
    narrow = [(v.latest_start or v.start) - v.start <= v.duration for v in problem.slots]
    return not problem.timed or 2 * sum(narrow) > len(narrow)


def _best(search: wsrp.Search) -> SlotPlan:
    """The best plan so far, or an empty one."""
    if search.best:
        return SlotPlan(search.best.workers, search.best.starts)
    problem = search.problem
    return SlotPlan(np.full(problem.slot_count, wsrp.UNASSIGNED, np.int32), problem.start)


def _anneal(stage: Stage, table_walks: Sequence[TableWalk], counts: StepCounts) -> None:
    """Without a time limit, nothing here depends on the clock or on which thread is faster."""
    search = stage.search
    walks: Sequence[Walk] = table_walks
    if search.problem.python_terms:
        walks = [GeneralTermWalk(walk, search.problem) for walk in table_walks]
        counts = GENERAL_TERM_STEPS
    if not walks:
        return
    cooling = Cooling(stage, len(walks), counts.longest_cycle)
    with ThreadPoolExecutor(max(1, len(walks) - 1), "wsrp-lns") as threads:
        while stage.running() and not (search.open_ended and cooling.settled):
            steps = _advance_all(search, walks, threads, cooling, counts.per_call)
            search.count(steps)
            for walk in walks:
                for plan in walk.new_plans():
                    stage.offer(plan)
            cooling.count(steps)
            if cooling.polish_begins:
                for walk in walks:
                    walk.move_to(_best(search))


def _advance_all(
    search: wsrp.Search, walks: Sequence[Walk], threads: Executor, cooling: Cooling, per_call: int
) -> int:
    """Run the walks side by side at one temperature. Returns the steps that they took in all."""
    most_steps = CALLS_BETWEEN_OFFERS * per_call
    deadline = math.inf
    if search.seconds_left < math.inf:
        most_steps *= 4  # so that it is mostly the deadline that stops them
        deadline = time.perf_counter() + max(
            SECONDS_BETWEEN_OFFERS, SECONDS_PER_SLOT * search.problem.slot_count
        )
    steps_each = min(most_steps, cooling.steps_at_one_temperature)
    total = min(len(walks) * steps_each, search.evaluations_left)
    cooled = cooling.cooled

    def advance(index: int) -> int:
        steps = (total + index) // len(walks)  # these add up to exactly `total`
        done = 0
        while done < steps:
            count = min(per_call, steps - done)
            walks[index].advance(count, cooled)
            done += count
            if time.perf_counter() >= deadline:
                break
        return done

    # The first walk runs in this thread, so that a run on one core starts no other.
    others = [threads.submit(advance, index) for index in range(1, len(walks))]
    return advance(0) + sum(other.result() for other in others)
