"""Sums up every worker's obstacles in a sentence or two."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from wsrp._explain.obstacles import Obstacle
from wsrp._text import listed

MOST_NAMED = 3

Obstacles = Mapping[str, Sequence[Obstacle]]

_AWAY = (["absent"], ["day_off"])
_OF_SEVERAL = {
    "day_off": "have the day off",
    "absent": "are absent",
    "excluded": "are excluded from it",
    "length": "may not work that long",
    "reach": "cannot get there in time",
    "visits": "are busy then, or too far away",
    "hours": "have too few hours left",
    "link": "would break its link",
}


def reason(
    obstacles: Obstacles,
    *,
    available: Collection[str],
    shortfall: Mapping[str, float],
    staffed: int,
    missing: int,
    untried: int,
) -> str:
    """`available` holds the workers within whose hours and areas the visit lies.

    Of many who would breach one rule, the one with the least `shortfall` is the example.
    """
    never = {name: found for name, found in obstacles.items() if found and found[0].lasting}
    blocked = {name: found for name, found in obstacles.items() if found and name not in never}
    free = [name for name, found in obstacles.items() if not found]
    able = [*free, *blocked]
    others = " else" if staffed else ""
    away = {name: found for name, found in never.items() if [o.kind for o in found] in _AWAY}
    if not able and not away:
        why = _summary(never, shortfall) or "there is no one to ask"
        return f"Nobody{others} could ever make it: {why}."
    if able and len(able) + len(away) < missing:
        lead = f"It lacks {missing} workers, and only {listed([*able, *away])} could ever join it"
        return f"{lead}: {_summary(never, shortfall) or 'there is no one else'}."
    rest = f" {untried} more, who are further away, were not tried." if untried else ""
    if len(free) >= max(missing, 1):
        return f"{_who_is_free(free, available)}.{rest}"
    why = _summary(blocked | away, shortfall)
    if not free:
        return f"Nobody{others}{' near' if untried else ''} who is qualified is free: {why}.{rest}"
    return f"Only {_who_is_free(free, available)}, and it lacks {missing} workers: {why}.{rest}"


def _who_is_free(free: Sequence[str], available: Collection[str]) -> str:
    usual = [name for name in free if name in available]
    unusual = listed([name for name in free if name not in available], MOST_NAMED)
    if not usual:
        return f"{unusual} could make it, outside their hours or areas"
    words = f"{listed(usual, MOST_NAMED)} {'is' if len(usual) == 1 else 'are'} free to make it"
    also = f"; {unusual} could, outside their hours or areas" if len(usual) < len(free) else ""
    return f"{words}{also}"


def _summary(obstacles: Obstacles, shortfall: Mapping[str, float]) -> str:
    """A few workers one by one, and more by their first obstacle."""
    firsts = {name: found[0] for name, found in obstacles.items()}
    if len(firsts) <= MOST_NAMED:
        return "; ".join(f"{name} {obstacle.message}" for name, obstacle in firsts.items())
    groups: dict[tuple[str, str | None], dict[str, Obstacle]] = {}
    for name, obstacle in firsts.items():
        groups.setdefault((obstacle.kind, obstacle.term), {})[name] = obstacle
    largest = sorted(groups.values(), key=len, reverse=True)
    return "; ".join(_of_group(group, shortfall) for group in largest)


def _of_group(group: Mapping[str, Obstacle], shortfall: Mapping[str, float]) -> str:
    nearest = min(group, key=lambda name: shortfall.get(name, math.inf))
    obstacle = group[nearest]
    if len(group) == 1:
        return f"{nearest} {obstacle.message}"
    who = listed(list(group)) if len(group) <= MOST_NAMED else f"{len(group)} workers"
    if obstacle.kind == "skill":
        lacks = Counter(skill for each in group.values() for skill in each.skills)
        shared = [skill for skill, count in lacks.items() if count == len(group)]
        return f"{who} lack {listed(shared) if shared else ' or '.join(sorted(lacks))}"
    if obstacle.kind == "term":
        return f"{who} are ruled out by {obstacle.term}"
    if obstacle.kind == "rule":
        example = f" ({nearest} {obstacle.message})" * (
            obstacle.term not in obstacle.message.split()
        )
        return f"{who} would break {obstacle.term}{example}"
    rule = f" ({obstacle.term})" if obstacle.kind == "length" else ""
    return f"{who} {_OF_SEVERAL[obstacle.kind]}{rule}"
