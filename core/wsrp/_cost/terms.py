"""Asks fitness terms for their shapes, and checks what they give."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._day.day import Day
from wsrp._day.shapes import Assignment, General, Legs, Load, Rule, Shape, Timing
from wsrp._defaults import FORBIDDING_GROUPS, PIN_FACTOR, PIN_GROUP, WEIGHTS
from wsrp._errors import InputError, suggest
from wsrp._plugins.descriptions import Term
from wsrp._plugins.parameters import Parameter, parse
from wsrp._plugins.registry import blaming

Kind = TypeVar("Kind", bound=Shape)

LARGEST_WEIGHT = 1e12

_WEIGHT = Parameter("weight", 1.0, minimum=0, maximum=LARGEST_WEIGHT)


@attrs.frozen
class Part:
    """One shape of one term, with its tables at full size."""

    term: Term
    weight: float
    shape: Shape


def group_weights(day: Day, terms: Sequence[Term], given: Mapping[str, Any]) -> dict[str, float]:
    weights = {term.group: term.weight for term in terms} | WEIGHTS | dict(day.instance.weights)
    for group in given:
        if group not in weights:
            advice = f"{suggest(group, weights)} The groups are {', '.join(weights)}."
            raise InputError(f"There is no weight group {group!r}.{advice}")
    weights |= given
    weights = {group: parse(_WEIGHT, weights[group], f"The weight of {group}") for group in weights}
    if PIN_GROUP in weights and PIN_GROUP not in given:
        weights[PIN_GROUP] = min(PIN_FACTOR * max(weights.values()), LARGEST_WEIGHT)
    return weights


def build(term: Term, weight: float, day: Day, arguments: Mapping[str, Any]) -> list[Part]:
    with blaming(term):
        given = term.function(day, **arguments)
        shapes = given if isinstance(given, list | tuple) else [] if given is None else [given]
        return [Part(term, weight, _checked(shape, term, day)) for shape in shapes]


def of_kind(parts: Sequence[Part], kind: type[Kind]) -> Iterator[tuple[Kind, float, bool]]:
    """Each shape of a kind, with its weight and whether it rules out what it charges."""
    for part in parts:
        if isinstance(part.shape, kind):
            yield part.shape, part.weight, part.term.group in FORBIDDING_GROUPS


def _checked(shape: Any, term: Term, day: Day) -> Shape:
    slots, workers = day.slot_count, day.worker_count
    pairs = slots, workers
    sizes: dict[str, tuple[int, ...]]
    match shape:
        case Rule():
            return shape
        case General():
            return General(lambda plans, starts: _general_costs(shape, term, plans, starts))
        case Assignment():
            sizes = {"table": pairs, "unassigned": (slots,)}
        case Legs():
            sizes = {"between": (slots, slots), "first": pairs, "last": pairs}
        case Timing(worst=True, early=True):
            raise ValueError("a Timing cannot be both worst and early")
        case Load() | Timing():
            size = workers if isinstance(shape, Load) else slots
            sizes = dict.fromkeys(("at", "per_minute", "step"), (size,))
        case _:
            raise TypeError(f"it must return a shape such as wsrp.Assignment, not {type(shape)}")
    tables = {name: _table(name, getattr(shape, name), size) for name, size in sizes.items()}
    return attrs.evolve(shape, **tables)


def _table(name: str, values: Any, size: tuple[int, ...]) -> Any:
    table = np.asarray(values)
    if table.dtype != bool:
        table = table.astype(np.float64, copy=False)
        if (np.isnan(table) if name == "at" else ~np.isfinite(table)).any():
            raise ValueError(f"its `{name}` holds NaN or infinity")
    try:
        return np.broadcast_to(table, size)
    except ValueError:
        raise ValueError(f"its `{name}` has the shape {table.shape}, not {size}") from None


def _general_costs(shape: General, term: Term, plans: Ints, starts: Floats) -> Floats:
    with blaming(term):
        costs = np.asarray(shape.function(plans, starts), dtype=np.float64)
        if costs.shape != (len(plans),) or not np.isfinite(costs).all():
            raise ValueError(f"it must give one finite cost for each of {len(plans)} plans")
        return costs
