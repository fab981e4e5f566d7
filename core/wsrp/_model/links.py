"""Links between visits. Each visit has at most one `after`, so valid links form a forest."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from wsrp._errors import brief, suggest
from wsrp._model.schema import Faults
from wsrp._text import MINUTES_A_DAY

if TYPE_CHECKING:
    from wsrp._model.instance import Visit

GAP_SLACK = 1e-6


def parents_first(parents: Sequence[int]) -> list[int]:
    """The nodes in an order that puts each after its parent (-1: none). Omits cycles."""
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]
    for child, parent in enumerate(parents):
        children[parent].append(child)
    order = list(children[-1])
    for node in order:
        order.extend(children[node])
    return order


def check_links(visits: Sequence[Visit], faults: Faults) -> None:
    index = {visit.id: i for i, visit in enumerate(visits) if visit and visit.id}
    parents = [-1] * len(visits)
    for i, visit in enumerate(visits):
        if not visit or not visit.after or visit.after.visit is None:
            continue
        link, path = visit.after, ("visits", i, "after")
        if link.visit not in index:
            advice = suggest(link.visit, index) or " Correct it, or remove the link."
            faults.add((*path, "visit"), f"there is no visit {brief(link.visit)}.{advice}")
        elif link.max_gap is not None and link.max_gap < (link.min_gap or 0):
            message = f"the gap after visit {brief(link.visit)} is impossible"
            faults.add((*path, "max_gap"), f"{message}. Make max_gap at least min_gap.")
        elif link.any_order and link.min_gap:
            faults.add((*path, "min_gap"), "has no meaning with any_order. Remove one of the two.")
        else:
            parents[i] = index[link.visit]
    order = parents_first(parents)
    _check_cycles(visits, parents, set(order), faults)
    _check_gaps(visits, parents, order, faults)


def _check_cycles(
    visits: Sequence[Visit], parents: list[int], cleared: set[int], faults: Faults
) -> None:
    for node in range(len(visits)):
        trail = []
        while node not in cleared:
            cleared.add(node)
            trail.append(node)
            node = parents[node]
        if node in trail:
            names = [brief(visits[i].id) for i in [*trail[trail.index(node) :][:20], node]]
            message = f"the links form a cycle: {' after '.join(names)}. Remove one of them."
            faults.add(("visits", node, "after", "visit"), message)


def _check_gaps(
    visits: Sequence[Visit], parents: list[int], order: list[int], faults: Faults
) -> None:
    """Narrow each visit's possible starts by those of the visits linked to it, leaves first."""
    several_days = any(visit and visit.day for visit in visits)
    spans = {
        i: _possible_starts(visit, several_days)
        for i, visit in enumerate(visits)
        if visit and visit.start is not None and visit.day is not None
    }
    for child in reversed(order):
        parent = parents[child]
        if child not in spans or parent not in spans or not (link := visits[child].after):
            continue
        shortest, longest = link.gaps
        begin = max(spans[parent][0], spans[child][0] - longest)
        end = min(spans[parent][1], spans[child][1] - shortest)
        if begin <= end + GAP_SLACK:
            spans[parent] = begin, end
        else:
            faults.add(
                ("visits", child, "after"),
                f"the gap after visit {brief(link.visit)} is impossible at these start times. "
                "Change the gap, move a visit, or give it a latest_start.",
            )


def _possible_starts(visit: Visit, several_days: bool) -> tuple[float, float]:
    """Counted from the midnight of day 0. Among several days, a late visit keeps to its own."""
    midnight = MINUTES_A_DAY * visit.day
    if visit.latest_start is None:
        return midnight + visit.start, midnight + visit.start
    last = max(MINUTES_A_DAY, visit.latest_start) if several_days else math.inf
    return midnight + visit.start, midnight + last
