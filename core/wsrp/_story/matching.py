"""Tells which visit of newer sheets is which of older ones. Both count days from the same day 0."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import NamedTuple

from wsrp._model.instance import Visit
from wsrp._text import clock

SURE_SHIFT = 90
"""Within this many minutes, a visit without an id or a type was retimed, and not replaced."""

CLEAR_LEAD = 30
"""A match is doubtful unless it is nearer by this many minutes than any other for either visit."""


class Matches(NamedTuple):
    """Each maps the name of an old visit to a new one."""

    sure: dict[str, Visit]
    doubtful: dict[str, Visit]


def has_made_up_id(visit: Visit) -> bool:
    """A reader names a visit that has no id by its client and its start."""
    return f" {clock(visit.start)}" in visit.id


def match(
    old: Mapping[str, Visit],
    new: Iterable[Visit],
    *,
    lacks_id: Callable[[Visit], bool] = has_made_up_id,
    trusts_ids: bool = True,
) -> Matches:
    """By series or id; and where a visit `lacks_id`, by client, day, type and nearest time.

    Unless it `trusts_ids`, an id counts only together with its client and day.
    """
    left_old, left_new = dict(old), {visit.id: visit for visit in new}
    matches = Matches({}, {})

    def pair_by(key: Callable[[Visit], Hashable], may: Callable[[Visit, Visit], bool]) -> None:
        waiting = _grouped(left_new.items(), key)
        for name, visit in list(left_old.items()):
            for candidate, other in waiting.get(key(visit), ()):
                if candidate in left_new and may(visit, other):
                    matches.sure[name] = left_new.pop(candidate)
                    del left_old[name]
                    break

    def is_loose(one: Visit, other: Visit) -> bool:
        return lacks_id(one) or lacks_id(other)

    pair_by(lambda v: (v.id, v.day, v.type, v._client_id), lambda one, other: True)
    pair_by(lambda v: (v.series, v.day), _are_of_one_series)
    if trusts_ids:
        pair_by(lambda v: v.id, _have_one_id)
    pair_by(lambda v: (v._client_id, v.day, v.type, v.start), is_loose)
    old_groups = _grouped(left_old.items(), _call)
    for call, comers in _grouped(left_new.items(), _call).items():
        pairs = [
            (name, visit, other)
            for name, visit in old_groups.get(call, ())
            for _, other in comers
            if is_loose(visit, other)
        ]
        for name, other in _pair_by_time(pairs, matches):
            del left_old[name], left_new[other.id]
    # What is left has another type, and is the same visit only if it has the same time.
    pair_by(lambda v: (v._client_id, v.day, v.start), is_loose)
    return matches


def _call(visit: Visit) -> Hashable:
    return visit._client_id, visit.day, visit.type


def _are_of_one_series(one: Visit, other: Visit) -> bool:
    return one.series is not None and not has_made_up_id(one) and one._client_id == other._client_id


def _have_one_id(one: Visit, other: Visit) -> bool:
    """The id of a recurring visit names its weekday, and so comes again a week later."""
    recurs = any(visit.series not in (None, visit.id) for visit in (one, other))
    return not has_made_up_id(one) and (one.day == other.day or not recurs)


def _pair_by_time(
    pairs: list[tuple[str, Visit, Visit]], matches: Matches
) -> Iterable[tuple[str, Visit]]:
    """Enter the nearest pairs first, and yield each."""

    def shift(pair: tuple[str, Visit, Visit]) -> float:
        return abs(pair[1].start - pair[2].start)

    pairs = sorted(pairs, key=shift)
    while pairs:
        nearest = name, visit, other = pairs[0]
        rivals = [pair for pair in pairs[1:] if pair[0] == name or pair[2] is other]
        is_clear = not rivals or shift(rivals[0]) >= shift(nearest) + CLEAR_LEAD
        is_near = shift(nearest) <= SURE_SHIFT or (visit.type is not None and not rivals)
        (matches.sure if is_clear and is_near else matches.doubtful)[name] = other
        pairs = [pair for pair in pairs if pair[0] != name and pair[2] is not other]
        yield name, other


def _grouped(
    visits: Iterable[tuple[str, Visit]], key: Callable[[Visit], Hashable]
) -> dict[Hashable, list[tuple[str, Visit]]]:
    groups: dict[Hashable, list[tuple[str, Visit]]] = {}
    for name, visit in visits:
        groups.setdefault(key(visit), []).append((name, visit))
    return groups
