"""Sums up every worker's obstacles in a sentence or two."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from wsrp._explain.obstacles import Obstacle
from wsrp._text import listed

MOST_NAMED = 3

Obstacles = Mapping[str, Sequence[Obstacle]]

_OF_SEVERAL = {
    "absent": "are absent",
    "excluded": "are excluded from it",
    "term": "are ruled out by an added term",
    "length": "may not work that long",
    "reach": "cannot get there in time",
    "visits": "are busy then, or too far away",
    "hours": "have too few hours left",
    "link": "would break its link",
}


def reason(obstacles: Obstacles, available: Collection[str], staffed: int, missing: int) -> str:
    """`available` holds the workers within whose hours and areas the visit lies."""
    never = {name: found for name, found in obstacles.items() if found and found[0].lasting}
    blocked = {name: found for name, found in obstacles.items() if found and name not in never}
    free = [name for name, found in obstacles.items() if not found]
    able, others = [*free, *blocked], " else" if staffed else ""
    absent = {name: found for name, found in never.items() if [o.kind for o in found] == ["absent"]}
    if not able and not absent:
        return f"Nobody{others} could ever make it: {_summary(never) or 'there is no one to ask'}."
    if able and len(able) + len(absent) < missing:
        lead = f"It lacks {missing} workers, and only {listed([*able, *absent])} could ever join it"
        return f"{lead}: {_summary(never) or 'there is no one else'}."
    if free:
        return ("Only " if len(free) < missing else "") + _who_is_free(free, available)
    return f"Nobody{others} who is qualified is free: {_summary(blocked | absent)}."


def _who_is_free(free: Sequence[str], available: Collection[str]) -> str:
    usual = [name for name in free if name in available]
    unusual = listed([name for name in free if name not in available], MOST_NAMED)
    if not usual:
        return f"{unusual} could make it, outside their hours or areas."
    words = f"{listed(usual, MOST_NAMED)} {'is' if len(usual) == 1 else 'are'} free to make it"
    also = f"; {unusual} could, outside their hours or areas" if len(usual) < len(free) else ""
    return f"{words}{also}."


def _summary(obstacles: Obstacles) -> str:
    """A few workers one by one, and more by their first obstacle."""
    firsts = {name: found[0] for name, found in obstacles.items()}
    if len(firsts) <= MOST_NAMED:
        return "; ".join(f"{name} {obstacle.message}" for name, obstacle in firsts.items())
    groups: dict[str, list[str]] = {}
    for name, obstacle in firsts.items():
        groups.setdefault(obstacle.kind, []).append(name)
    largest = sorted(groups.values(), key=len, reverse=True)
    return "; ".join(_of_group(names, [firsts[name] for name in names]) for names in largest)


def _of_group(names: Sequence[str], obstacles: Sequence[Obstacle]) -> str:
    if len(names) == 1:
        return f"{names[0]} {obstacles[0].message}"
    who = listed(names) if len(names) <= MOST_NAMED else f"{len(names)} workers"
    if obstacles[0].kind != "skill":
        return f"{who} {_OF_SEVERAL[obstacles[0].kind]}"
    lacks = Counter(skill for obstacle in obstacles for skill in obstacle.skills)
    shared = [skill for skill, count in lacks.items() if count == len(names)]
    return f"{who} lack {listed(shared) if shared else ' or '.join(sorted(lacks))}"
