"""Improves the plan of a large day by solving the MIP of a few workers at a time."""

import numpy as np

import wsrp
from wsrp import UNASSIGNED, Floats, Ints
from wsrp.kernels import Costs
from wsrp_exact import _highs
from wsrp_exact._hours import Pieces
from wsrp_exact._legs import HOME, leg_costs, legs_of, promising_legs
from wsrp_exact._model import Model
from wsrp_exact._relaxation import Regrets, Relaxation, best_plan, carry_on

TEAM_SLOTS, TEAM_LEGS = 80, 1500
MOST_EMPTY_SLOTS = 20


def improve_by_teams(search: wsrp.Search, relaxation: Relaxation, regrets: Regrets) -> None:
    """Goes on until as many teams in a row have failed as there are workers with visits."""
    failures, tries = 0, np.zeros(search.problem.slot_count)
    while failures < len(np.unique(best_plan(search).workers)):
        carry_on(search)
        plan, _, cost = best_plan(search)
        urgency = np.sqrt((_blame(relaxation.costs, regrets, plan) + 1e-9) / (1 + tries))
        seed = search.rng.choice(len(plan), p=urgency / urgency.sum())
        tries[seed] += 1
        team, slots = _gather(search.rng, regrets, plan, seed)
        _solve_team(search, relaxation, regrets, team, slots)
        failures = 0 if best_plan(search).cost < cost else failures + 1


def _blame(costs: Costs, regrets: Regrets, plan: Ints) -> Floats:
    """The regret of the leg that leads to each slot, or of leaving it empty."""
    legs = legs_of(plan)
    legs = legs[legs[:, 2] != HOME]
    workers, tails, heads = legs.T
    reach = np.where(tails == HOME, regrets.leaving[workers], regrets.reach[workers, tails])
    blame = regrets.empty.copy()
    blame[heads] = reach + leg_costs(costs, legs) + regrets.onward[workers, heads]
    return np.maximum(blame, 0)


def _gather(rng: np.random.Generator, regrets: Regrets, plan: Ints, seed: int) -> tuple[Ints, Ints]:
    """A team that grows by a likely taker of one of its slots; and those slots, with empty ones."""
    in_team, slots = np.zeros(len(regrets.leaving), dtype=bool), [seed]
    while len(slots) < TEAM_SLOTS and in_team.sum() < min(len(in_team), TEAM_SLOTS):
        slot = seed if rng.random() < 0.3 else slots[rng.integers(len(slots))]
        worker = plan[slot]
        if worker == UNASSIGNED or in_team[worker]:
            noisy = regrets.slots[:, slot] * rng.random(len(in_team))
            worker = np.where(in_team, np.inf, noisy).argmin()
        in_team[worker] = True
        slots += np.flatnonzero(plan == worker).tolist()
    empty = rng.permutation(np.flatnonzero(plan == UNASSIGNED))[:MOST_EMPTY_SLOTS]
    return np.flatnonzero(in_team).astype(np.int32), np.union1d(slots, empty)


def _solve_team(
    search: wsrp.Search, relaxation: Relaxation, regrets: Regrets, team: Ints, slots: Ints
) -> None:
    plan, _, cost = best_plan(search)
    gap, plan = cost - regrets.bound, plan.copy()
    costs, regrets = _costs_of(relaxation.costs, team, slots), regrets.of(team, slots)
    pieces = Pieces._make(table[team] for table in relaxation.pieces)
    legs = promising_legs(search, costs, regrets, gap, TEAM_LEGS).legs
    current = np.where(plan[slots] >= 0, np.searchsorted(team, plan[slots]), UNASSIGNED)
    model = Model(costs, pieces, regrets.pieces <= gap, legs, current)

    def report(outcome: _highs.Outcome) -> None:
        if outcome.values is not None:
            plan[slots] = np.append(team, UNASSIGNED)[model.plan(outcome.values)]
            search.offer(plan.copy())

    _highs.solve(search, model.program, 1, report)


def _costs_of(costs: Costs, team: Ints, slots: Ints) -> Costs:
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
