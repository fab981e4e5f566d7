"""Runs one walk on each core through rounds of annealing, and offers the plans that they find."""

import math
import os
import time
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

import wsrp
from wsrp_lns._fixed.walk import fixed_walks
from wsrp_lns._graph import at_earliest, build_graph
from wsrp_lns._rounds import Rounds
from wsrp_lns._stage import Stage
from wsrp_lns._timed.walk import TimedDay
from wsrp_lns._walk import Draft, GeneralTermWalk, TableWalk, Walk

SECONDS_BETWEEN_OFFERS = 0.025
"""Under a time limit, the walks run this long by themselves before their plans are offered."""

CALLS_BETWEEN_OFFERS = 16
"""Without a time limit, each makes this many calls of `Walk.advance` instead."""

SHARE_AS_IF_FIXED = 0.4
"""A day with few or narrow windows is first searched without them, by the stronger method."""


class StepCounts(NamedTuple):
    """The numbers of steps that suit one kind of walk."""

    per_call: int  # of `Walk.advance`, which should take a millisecond or two
    longest_round: float  # for each walk, as a multiple of slots squared


FIXED_STEPS = StepCounts(per_call=400, longest_round=20.0)
TIMED_STEPS = StepCounts(per_call=32, longest_round=20.0)
GENERAL_TERM_STEPS = StepCounts(per_call=8, longest_round=5.0)


def run(search: wsrp.Search, jobs: int) -> None:
    problem = search.problem
    if not problem.worker_count:
        return
    jobs = 1 if problem.general_terms else jobs or _cores()  # such terms hold the GIL
    stage = Stage(search)
    graph = build_graph(problem)
    if not problem.timed:
        _anneal(stage, fixed_walks(stage, graph, _best(search), jobs), FIXED_STEPS)
        return
    plugins = wsrp.StepPlugins(search)
    if plugins.has_ruins or plugins.acceptance:
        raise wsrp.InputError("lns takes --ruin and --acceptance only for a day with fixed times.")
    day = TimedDay(search, graph, _best(search))
    nearly_fixed = _is_nearly_fixed(problem)
    if nearly_fixed:
        as_if_fixed = Stage(search, SHARE_AS_IF_FIXED, day.completed)
        if as_if_fixed.running():
            walks = fixed_walks(as_if_fixed, at_earliest(problem, graph), _best(search), jobs)
            _anneal(as_if_fixed, walks, FIXED_STEPS)
    if search.running():
        _anneal(Stage(search), day.walks(_best(search), jobs, gently=nearly_fixed), TIMED_STEPS)


def _best(search: wsrp.Search) -> Draft:
    """The best plan so far, or an empty one."""
    if search.best:
        return Draft(search.best.workers, search.best.starts)
    problem = search.problem
    return Draft(np.full(problem.slot_count, wsrp.UNASSIGNED, np.int32), problem.start)


def _is_nearly_fixed(problem: wsrp.Problem) -> bool:
    """Whether most slots have no window, or one that is no longer than they are."""
    narrow = [(v.latest_start or v.start) - v.start <= v.duration for v in problem.slots]
    return 2 * sum(narrow) > len(narrow)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _anneal(stage: Stage, table_walks: Sequence[TableWalk], counts: StepCounts) -> None:
    """Without a time limit, nothing here depends on the clock or on which thread is faster."""
    search = stage.search
    walks: Sequence[Walk] = table_walks
    if search.problem.general_terms:
        walks = [GeneralTermWalk(walk, search.problem) for walk in table_walks]
        counts = GENERAL_TERM_STEPS
    if not walks:
        return
    rounds = Rounds(stage, len(walks), counts.longest_round)
    with ThreadPoolExecutor(max(1, len(walks) - 1), "wsrp-lns") as threads:
        while stage.running() and not (search.open_ended and rounds.settled):
            steps = _advance_all(search, walks, threads, rounds, counts.per_call)
            search.count(steps)
            for walk in walks:
                for draft in walk.new_plans():
                    stage.offer(draft)
            rounds.count(steps)
            if rounds.finish_begins:
                for walk in walks:
                    walk.move_to(_best(search))


def _advance_all(
    search: wsrp.Search, walks: Sequence[Walk], threads: Executor, rounds: Rounds, per_call: int
) -> int:
    """Run the walks side by side at one temperature. Returns the steps that they took in all."""
    most_steps = CALLS_BETWEEN_OFFERS * per_call
    deadline = math.inf
    if search.seconds_left < math.inf:
        most_steps *= 4  # so that it is mostly the deadline that stops them
        deadline = time.perf_counter() + SECONDS_BETWEEN_OFFERS
    steps_each = min(most_steps, rounds.steps_at_one_temperature)
    total = min(len(walks) * steps_each, search.evaluations_left)
    cooled = rounds.cooled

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
