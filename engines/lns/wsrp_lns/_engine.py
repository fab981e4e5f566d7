"""Runs one walk a core through rounds of annealing, and hands in what they find."""

import math
import os
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

import wsrp
from wsrp_lns._fixed.walk import fixed_walks
from wsrp_lns._graph import at_earliest, build_graph
from wsrp_lns._rounds import Rounds
from wsrp_lns._stage import Stage
from wsrp_lns._timed.walk import TimedDay
from wsrp_lns._walk import Draft, JudgedWalk, TableWalk, Walk

STINT_SECONDS = 0.025
"""How long the walks go on by themselves between two harvests."""

PIECES_IN_A_STINT = 16

SHARE_AS_IF_FIXED = 0.4
"""A day with few or narrow windows is first searched without them, by the stronger method."""


class Pace(NamedTuple):
    piece: int  # steps that take a millisecond or two
    longest_round: float  # steps a walk, per slot squared


FIXED, TIMED, JUDGED = Pace(400, 20.0), Pace(32, 20.0), Pace(8, 5.0)


def run(search: wsrp.Search, jobs: int) -> None:
    problem = search.problem
    if not problem.worker_count:
        return
    jobs = 1 if problem.general_terms else jobs or _cores()  # such terms hold the GIL
    stage, graph = Stage(search), build_graph(problem)
    if not problem.timed:
        _anneal(stage, fixed_walks(stage, graph, _best(search), jobs), FIXED)
        return
    day = TimedDay(search, graph, _best(search))
    if nearly_fixed := _is_nearly_fixed(problem):
        early = Stage(search, SHARE_AS_IF_FIXED, day.completed)
        if early.running():
            walks = fixed_walks(early, at_earliest(problem, graph), _best(search), jobs)
            _anneal(early, walks, FIXED)
    if search.running():
        _anneal(Stage(search), day.walks(_best(search), jobs, gently=nearly_fixed), TIMED)


def _best(search: wsrp.Search) -> Draft:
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


def _anneal(stage: Stage, by_tables: Sequence[TableWalk], pace: Pace) -> None:
    """Without a time limit, nothing here depends on the clock or on which thread is faster."""
    search = stage.search
    walks: Sequence[Walk] = by_tables
    if search.problem.general_terms:
        walks, pace = [JudgedWalk(walk, search.problem) for walk in by_tables], JUDGED
    if not walks:
        return
    rounds = Rounds(stage, len(walks), pace.longest_round)
    with ThreadPoolExecutor(max(1, len(walks) - 1), "wsrp-lns") as threads:
        while stage.running() and not (search.open_ended and rounds.settled):
            cooled, deadline = rounds.cooled, math.inf
            most = PIECES_IN_A_STINT * pace.piece
            if search.seconds_left < math.inf:
                most, deadline = 4 * most, time.perf_counter() + STINT_SECONDS
            steps = min(len(walks) * min(most, rounds.stint), search.evaluations_left)
            stints = [
                (walk, (steps + index) // len(walks), pace.piece, cooled, deadline)
                for index, walk in enumerate(walks)
            ]
            others = [threads.submit(_stint, *stint) for stint in stints[1:]]
            done = _stint(*stints[0]) + sum(other.result() for other in others)
            search.count(done)
            for walk in walks:
                for draft in walk.harvest():
                    stage.offer(draft)
            if rounds.record(done):
                for walk in walks:
                    walk.move_to(_best(search))


def _stint(walk: Walk, steps: int, piece: int, cooled: float, deadline: float) -> int:
    done = 0
    while done < steps and (not done or time.perf_counter() < deadline):
        walk.advance(min(piece, steps - done), cooled)
        done = min(steps, done + piece)
    return done
