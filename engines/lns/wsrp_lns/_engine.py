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
from wsrp_lns._graph import build_graph
from wsrp_lns._rounds import Rounds
from wsrp_lns._timed.walk import timed_walks
from wsrp_lns._walk import Draft, JudgedWalk, Walk

STINT_SECONDS = 0.025
"""How long the walks go on by themselves between two harvests."""

PIECES_IN_A_STINT = 16


class Pace(NamedTuple):
    piece: int  # steps that take a millisecond or two
    longest_round: float  # steps a walk, per slot squared


FIXED, TIMED, JUDGED = Pace(400, 20.0), Pace(32, 20.0), Pace(8, 5.0)


def run(search: wsrp.Search, jobs: int) -> None:
    problem = search.problem
    if not problem.worker_count:
        return
    graph = build_graph(problem)
    start = Draft(np.full(problem.slot_count, wsrp.UNASSIGNED, np.int32), problem.start)
    if search.best:
        start = Draft(search.best.workers, search.best.starts)
    jobs = 1 if problem.general_terms else jobs or _cores()  # such terms hold the GIL
    walks = (timed_walks if problem.timed else fixed_walks)(search, graph, start, jobs)
    if walks and problem.general_terms:
        _anneal(search, [JudgedWalk(walks[0], problem)], JUDGED)
    elif walks:
        _anneal(search, walks, TIMED if problem.timed else FIXED)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _anneal(search: wsrp.Search, walks: Sequence[Walk], pace: Pace) -> None:
    """Without a time limit, nothing here depends on the clock or on which thread is faster."""
    rounds = Rounds(search, len(walks), pace.longest_round)
    with ThreadPoolExecutor(max(1, len(walks) - 1), "wsrp-lns") as threads:
        while search.running() and not (search.open_ended and rounds.settled):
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
                    search.offer(*draft)
            if rounds.record(done) and search.best:
                for walk in walks:
                    walk.move_to(Draft(search.best.workers, search.best.starts))


def _stint(walk: Walk, steps: int, piece: int, cooled: float, deadline: float) -> int:
    done = 0
    while done < steps and (not done or time.perf_counter() < deadline):
        walk.advance(min(piece, steps - done), cooled)
        done = min(steps, done + piece)
    return done
