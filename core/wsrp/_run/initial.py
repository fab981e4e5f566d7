"""The plans from which a search starts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._cost.problem import Problem
from wsrp._day.commitments import imposed
from wsrp._errors import InputError, brief
from wsrp._model.plan import Plan
from wsrp._run.result import Population, Result, Solution
from wsrp._score.score import Score
from wsrp._score.slots import best_seating, to_slots


def initial_solutions(problem: Problem, given: Any) -> tuple[Solution, ...]:
    """The plans `given`, and the previous one of a day planned again; the cheapest first."""
    solutions = []
    replan = problem.replan
    if replan and (replan.previous or replan.pins):
        starts = np.array([problem._standing.bookings[visit.id].start for visit in problem.slots])
        solutions.append(_scored(problem, problem.commitments.workers, starts))
    for workers, starts in _as_arrays(problem, given):
        # Seated first, or a pin could put its worker into both slots of a double-up.
        seated = best_seating(problem, workers)
        solutions.append(_scored(problem, imposed(problem, seated[None])[0], starts))
    return tuple(sorted(solutions, key=lambda solution: solution.cost))


def _scored(problem: Problem, workers: Ints, starts: Floats) -> Solution:
    score = Score(problem, workers, starts)
    return Solution(score.workers, score.starts, score.total)


def is_one_plan_in_arrays(given: Any) -> bool:
    """Whether it is a `Solution`, or a pair of workers and starts rather than of chromosomes."""
    if isinstance(given, Solution):
        return True
    is_pair = isinstance(given, tuple) and len(given) == 2 and not isinstance(given, Population)
    if not (is_pair and all(isinstance(part, np.ndarray | list) for part in given)):
        return False
    return not isinstance(given[1], np.ndarray) or given[1].dtype.kind == "f"


def score_arrays(problem: Problem, given: Any) -> Score:
    """For a `Solution`, a pair of workers and starts, or the workers alone."""
    workers, starts, *_ = given if is_one_plan_in_arrays(given) else (given, None)
    try:
        plans = problem._checked([workers])
        return Score(problem, plans[0], problem._decode(plans)[0] if starts is None else starts)
    except (ValueError, TypeError) as error:
        raise InputError(f"The workers and starts do not fit this day: {error}.") from None


def _as_arrays(problem: Problem, given: Any) -> Iterator[tuple[Ints, Floats]]:
    """The workers and starts of each plan."""
    if isinstance(given, Result | Score):
        given = given.plan
    elif isinstance(given, Population):
        given = given.plans
    if is_one_plan_in_arrays(given):
        score = score_arrays(problem, given)
        yield score.workers, score.starts
    elif isinstance(given, Plan):
        given.check(problem.instance)
        yield to_slots(problem, given)
    elif isinstance(given, np.ndarray):
        try:
            plans = imposed(problem, problem._checked(np.atleast_2d(given)))
        except ValueError as error:
            raise InputError(f"The initial plans do not fit this day. {error}.") from None
        yield from zip(plans, problem._decode(plans), strict=True)
    elif isinstance(given, list | tuple):
        for item in given:
            yield from _as_arrays(problem, item)
    elif given is not None:
        kinds = (
            "a Plan, a Result, a Score, a Solution, a Population, (workers, starts) or chromosomes"
        )
        raise InputError(f"An initial plan is {kinds}, not {brief(given)}.")
