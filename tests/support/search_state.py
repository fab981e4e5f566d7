"""Checks that the state of an lns walk is what working it out from nothing would give."""

import numpy as np
from pytest import approx

import wsrp
from wsrp._cost.route_evaluation import evaluate_routes
from wsrp._cost.tallies import evaluate_tallies
from wsrp.kernels import SLACK, day_cost, measure_route, start_cost, worker_cost
from wsrp.unstable import window_at
from wsrp.walking import cost_of
from wsrp_lns._fixed import routes as fixed_routes
from wsrp_lns._routes.state import PENALTY


def check_route_walk(walk):
    """Returns what taking a step back must restore."""
    cost = cost_of(walk.opened)  # brings the measures up to date
    state = walk.state
    routes = [_ring(state, route) for route in range(len(state.routes))]
    _check_links(state, routes)
    _check_starts(state, routes)
    _check_counts(state, routes)
    _check_measures(state, routes)
    _check_that_nothing_is_left_over(state)
    plan = [array[None] for array in walk.current()]
    [from_nothing] = evaluate_routes(*plan, state.routing)
    from_nothing += evaluate_tallies(plan[0], state.routing.tallies)[0]
    rounding = 1e-13 * state.routing.conflict_cost * len(state.nodes)
    assert cost == approx(from_nothing, abs=1e-5 + rounding), "the cost"
    return [[(slot, state.nodes[slot].start) for slot in route] for route in routes]


def _ring(state, route):
    home = before = state.slot_count + route
    slots = []
    while True:
        node = int(state.nodes[before].next)
        assert state.nodes[node].previous == before, "a link back"
        assert state.nodes[node].route == route, "a node's route"
        if node == home:
            return slots
        assert node not in slots, "a route that never comes home"
        slots.append(before := node)


def _check_links(state, routes):
    routing, nodes = state.routing, state.nodes
    for number, slots in enumerate(routes):
        route = state.routes[number]
        assert route.length == len(slots), "a route's length"
        assert route.busy == np.bitwise_xor.reduce(state.lookups.facts["busy"][slots]), "busy bits"
        for node in nodes[[*slots, state.slot_count + number]] if slots else ():
            trip = route.mode, nodes[node.previous].site, node.site
            assert (node.trip, node.leg) == (routing.minutes[trip], routing.legs[trip]), "a trip"
    unstaffed = state.unstaffed[: state.lengths[0].unstaffed]
    staffed = [slot for slots in routes for slot in slots]
    assert sorted([*unstaffed, *staffed]) == list(range(state.slot_count)), "the unstaffed list"
    assert (nodes["route"][unstaffed] == -1).all(), "an unstaffed slot's route"
    assert nodes["unstaffed_index"][unstaffed].tolist() == list(range(len(unstaffed)))
    assert state.totals[PENALTY] == approx(nodes["penalty"][unstaffed].sum(), abs=1e-6), "penalties"


def _check_starts(state, routes):
    nodes, lookups = state.nodes, state.lookups
    for route, slots in enumerate(routes):
        for slot in slots:
            node, facts = nodes[slot], lookups.facts[slot]
            if node.flexible:
                charge = start_cost(state.routing, route, slot, node.start)
                assert node.charge == approx(charge, abs=1e-6), "a start's charge"
            else:
                assert node.start == state.routing.slots[slot].earliest, "a fixed start"
            if facts.locked:  # it stays, whatever it conflicts with
                continue
            before = nodes[node.previous]
            ready = max(node.release, before.start + before.duration + node.trip)
            assert node.start >= ready - SLACK, "a start that the worker cannot make"
            for sync in lookups.syncs[facts.first_sync : facts.end_sync]:
                other = nodes[sync.other]
                if other.route >= 0:
                    gap = other.start - node.start
                    assert sync.ahead - SLACK <= gap <= SLACK - sync.behind, "a sync"
                    own = window_at(state.routing, slot, node.start)
                    others = window_at(state.routing, sync.other, other.start)
                    assert own == others or not sync.same_window, "a sync of windows"


def _check_counts(state, routes):
    tallies, quantities = state.routing.tallies, state.routing.quantities
    pairs = tallies.known.astype(int)
    groups = np.zeros(len(state.group_counts), int)
    sums = np.zeros_like(state.quantity_sums)
    for route, slots in enumerate(routes):
        for slot in slots:
            loads = np.arange(sums.shape[1])
            sums[quantities.summed_in[route], loads] += quantities.amounts[slot]
            for group in tallies.groups[slot][tallies.groups[slot] >= 0]:
                if group >= len(pairs):
                    groups[group] += 1
                    continue
                groups[group] += pairs[group, state.routes[route].worker] == 0
                pairs[group, state.routes[route].worker] += 1
    assert np.array_equal(state.pair_counts, pairs), "a worker's count in a group"
    assert np.array_equal(state.group_counts, groups), "a group's count"
    assert state.quantity_sums == approx(sums, abs=1e-6), "a sum of quantities"


def _check_measures(state, routes):
    if not state.measuring:
        return
    routing, kept = state.routing, state.measuring
    measures = np.zeros_like(kept.measures)
    for route, slots in enumerate(routes):
        slots = np.array(slots, np.int32)
        measure_route(routing, route, slots, state.nodes["start"][slots], measures)
        assert kept.day_costs[route] == approx(day_cost(routing, route, measures)), "a day's cost"
    for worker, cost in enumerate(kept.worker_costs):
        assert cost == approx(worker_cost(routing, worker, measures)), "a worker's cost"
    columns = [measure for measure in wsrp.Measure if measure != wsrp.Measure.REST]
    kept_measures = kept.measures[:, columns]
    assert np.allclose(kept_measures, measures[:, columns], equal_nan=True), "a route's measures"


def _check_that_nothing_is_left_over(state):
    for flag in ("is_pooled", "is_hole", "is_queued"):
        assert not state.nodes[flag].any(), flag
    assert not state.routes["is_listed"].any(), "is_listed"
    assert not state.left_shift or np.isnan(state.left_shift.starts).all(), "the left shift"


def check_fixed_walk(walk, problem, cost_at_first):
    """Returns what taking a step back must restore."""
    routes, graph = walk._routes, walk._graph
    workers = np.full(problem.slot_count, wsrp.UNASSIGNED)
    for worker, length in enumerate(routes.length):
        home, *slots, home_again = stops = routes.stops[worker, : length + 2]
        assert home == home_again == problem.slot_count + worker, "a route's ends"
        assert slots == sorted(set(slots)), "a route's order"
        assert (workers[slots] == wsrp.UNASSIGNED).all(), "a slot on two routes"
        assert np.isfinite(graph.legs[stops[:-1], stops[1:]]).all(), "a trip that takes too long"
        assert routes.minutes[worker] == approx(graph.duration[slots].sum()), "a route's minutes"
        workers[slots] = worker
    assert np.array_equal(routes.worker, workers), "a slot's worker"
    unassigned = routes.unassigned[: routes.counts[fixed_routes.UNASSIGNED]]
    assert sorted(unassigned) == np.flatnonzero(workers < 0).tolist(), "the unassigned list"
    assert not routes.is_changed.any(), "is_changed"
    added = problem.evaluate([workers])[0] - cost_at_first
    assert walk._costs[0] == approx(added, abs=1e-5), "the cost"
    return workers.tolist()
