"""Improves the plan of a large day by solving the MIP of a few workers at a time."""

import numpy as np

import wsrp
from wsrp import UNASSIGNED, Floats, Ints
from wsrp.kernels import Costs
from wsrp_exact import _highs
from wsrp_exact._hours import Pieces
from wsrp_exact._legs import leg_costs, legs_of, promising_legs
from wsrp_exact._model import Model
from wsrp_exact._paths import HOME
from wsrp_exact._relaxation import Regrets, Relaxation, best_plan, raise_if_stopped

TEAM_SLOTS = 80
TEAM_LEGS = 1500
MOST_EMPTY_SLOTS = 20
CHANCE_OF_FIRST_SLOT = 0.3
"""How often a team grows from the slot that it was formed for, rather than from any of its own."""


def improve_by_teams(search: wsrp.Search, relaxation: Relaxation, regrets: Regrets) -> None:
    """Goes on until as many teams in a row have failed as there are workers with visits."""
    failures = 0
    tries = np.zeros(search.problem.slot_count)
    while failures < len(np.unique(best_plan(search).workers)):
        raise_if_stopped(search)
        before = best_plan(search)
        # Start where the plan is furthest above the bound, but not always at the same slot.
        regret = _regret_by_slot(relaxation.costs, regrets, before.workers)
        chances = np.sqrt((regret + 1e-9) / (1 + tries))
        first_slot = search.rng.choice(len(chances), p=chances / chances.sum())
        tries[first_slot] += 1
        team, slots = _form_team(search.rng, regrets, before.workers, first_slot)
        _solve_team(search, relaxation, regrets, team, slots)
        failures = 0 if best_plan(search).cost < before.cost else failures + 1


def _regret_by_slot(costs: Costs, regrets: Regrets, plan: Ints) -> Floats:
    """The regret of the leg that leads to each slot, or of leaving it empty."""
    legs = legs_of(plan)
    legs = legs[legs[:, 2] != HOME]
    workers, tails, heads = legs.T
    up_to = np.where(tails == HOME, regrets.setting_out[workers], regrets.up_to[workers, tails])
    by_slot = regrets.empty.copy()
    by_slot[heads] = up_to + leg_costs(costs, legs) + regrets.onward[workers, heads]
    return np.maximum(by_slot, 0)


def _form_team(
    rng: np.random.Generator, regrets: Regrets, plan: Ints, first_slot: int
) -> tuple[Ints, Ints]:
    """A team that grows by a likely taker of one of its slots; and those slots, with empty ones."""
    worker_count = len(regrets.setting_out)
    in_team = np.zeros(worker_count, dtype=bool)
    slots = [first_slot]
    while len(slots) < TEAM_SLOTS and in_team.sum() < min(worker_count, TEAM_SLOTS):
        from_first = rng.random() < CHANCE_OF_FIRST_SLOT
        slot = first_slot if from_first else slots[rng.integers(len(slots))]
        worker = plan[slot]
        if worker == UNASSIGNED or in_team[worker]:
            noisy_regrets = regrets.slots[:, slot] * rng.random(worker_count)
            worker = np.where(in_team, np.inf, noisy_regrets).argmin()
        in_team[worker] = True
        slots += np.flatnonzero(plan == worker).tolist()
    empty = rng.permutation(np.flatnonzero(plan == UNASSIGNED))[:MOST_EMPTY_SLOTS]
    return np.flatnonzero(in_team).astype(np.int32), np.union1d(slots, empty)


def _solve_team(
    search: wsrp.Search, relaxation: Relaxation, regrets: Regrets, team: Ints, slots: Ints
) -> None:
    """Inside the model, workers and slots are numbered by their places in `team` and `slots`."""
    best = best_plan(search)
    gap = best.cost - regrets.bound
    plan = best.workers.copy()
    team_costs = _costs_among(relaxation.costs, team, slots)
    team_regrets = regrets.among(team, slots)
    model = Model(
        team_costs,
        relaxation.groups.among(slots, plan),
        Pieces._make(table[team] for table in relaxation.pieces),
        usable_pieces=team_regrets.pieces <= gap,
        legs=promising_legs(search, team_costs, team_regrets, gap, TEAM_LEGS).legs,
        plan=np.where(plan[slots] >= 0, np.searchsorted(team, plan[slots]), UNASSIGNED),
    )
    worker_at_place = np.append(team, UNASSIGNED)  # so that the place −1 stays unassigned

    def report(outcome: _highs.Outcome) -> None:
        if outcome.values is not None:
            plan[slots] = worker_at_place[model.plan(outcome.values)]
            search.offer(plan.copy())

    _highs.solve(search, model.program, most_nodes=1, report=report)


def _costs_among(costs: Costs, team: Ints, slots: Ints) -> Costs:
    pairs = np.ix_(slots, team)
    return Costs(
        assign=costs.assign[pairs],
        unassigned=costs.unassigned[slots],
        between=costs.between[np.ix_(slots, slots)],
        first=costs.first[pairs],
        last=costs.last[pairs],
        load=costs.load[team],
        idle=costs.idle[team],
        duration=costs.duration[slots],
    )
