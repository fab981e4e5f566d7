"""Chooses a problem's terms, asks them for their shapes, and checks what they give."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import attrs
import numpy as np

from wsrp import _defaults
from wsrp._arrays import Floats, Ints
from wsrp._cost.ramps import can_charge
from wsrp._cost.shared_rows import share_rows
from wsrp._cost.tallies import Groups, grouped
from wsrp._day.day import Day
from wsrp._day.shapes import (
    Assignment,
    General,
    Legs,
    Load,
    Measure,
    Rule,
    Spread,
    Tally,
    Timing,
    Trips,
)
from wsrp._defaults import FORBIDDING_GROUPS, PIN_FACTOR, PIN_GROUP, WEIGHTS
from wsrp._errors import InputError, suggest
from wsrp._model.rules import Rules
from wsrp._plugins.descriptions import Term
from wsrp._plugins.parameters import Parameter, parse
from wsrp._plugins.registry import blaming, registry, resolve_all
from wsrp._story.replan import Replan

Checked = Assignment | Legs | Trips | Load | Timing | Groups | Spread | General | Rule
Kind = TypeVar("Kind", bound=Checked)

LARGEST_WEIGHT = 1e12
MOMENTS = (Measure.FIRST_START, Measure.LAST_END, Measure.REST)
"""The measures that cannot be summed over days."""

TIMELESS = (Measure.VISITING, Measure.TRAVELLING, Measure.BUSY, Measure.DAYS)
"""The measures that do not depend on start times."""

_WEIGHT = Parameter("weight", 1.0, minimum=0, maximum=LARGEST_WEIGHT)


@attrs.frozen(eq=False)
class Part:
    """One shape of one term, with its tables at full size. An `Assignment` has `SharedRows`."""

    term: Term
    weight: float
    shape: Checked

    @property
    def forbids(self) -> bool:
        """Whether it rules out what it charges, whatever its weight."""
        return self.term.group in FORBIDDING_GROUPS

    @property
    def counts(self) -> bool:
        """False if a search can ignore it, as it can neither cost nor forbid anything."""
        match self.shape:
            case General():
                return True
            case Load() | Timing() if not can_charge(self.shape):
                return False
            case Groups() if not self.shape.costs.any():
                return False
        return bool(self.weight) or self.forbids

    @property
    def prices_time(self) -> bool:
        """Whether it prices a measure that depends on when visits start."""
        return isinstance(self.shape, Load | Spread) and self.shape.of not in TIMELESS


def chosen_terms(extra: Any, replan: Replan | None) -> Sequence[Term]:
    """The standard terms and the `extra` ones."""
    names = [*_defaults.TERMS, *(_defaults.REPLAN_TERMS if replan else ())]
    standard = {name: _installed(name, standard=True) for name in names}
    given = list(extra) if isinstance(extra, list | tuple) else [extra]
    added = resolve_all(Term, [_installed(t) if isinstance(t, str) else t for t in given])
    added = [term for term in added if term not in standard.values()]
    taken = {name for term in added for name in (term.name, term.group)}
    replaced = taken.intersection(_defaults.YIELDING_TERMS)
    terms = [term for name, term in standard.items() if name not in replaced] + added
    names = [term.name for term in terms]
    if twice := {name for name in names if names.count(name) > 1}:
        raise InputError(f"Two terms are named {min(twice)!r}. Give each a name of its own.")
    return terms


def _installed(name: str, standard: bool = False) -> Term:
    """Where a plugin's term shares a name with a standard one, a user who names it means that."""
    namesakes = [term for term in registry().all(Term) if term.name == name]
    if len(namesakes) > 1 and name in _defaults.YIELDING_TERMS:
        home = registry().provider(registry().get(Term, _defaults.UNASSIGNED_TERM))
        meant = [term for term in namesakes if (registry().provider(term) is home) == standard]
        if len(meant) == 1:
            return meant[0]
    return registry().get(Term, name)


def unasked_terms(day: Day, terms: Sequence[Term], weighed: Collection[str]) -> list[Term]:
    """The standard terms that weigh nothing, and that nobody has shown an interest in."""
    rules = [day.instance.rules, *(worker.rules for worker in day.workers)]
    unasked = set(_defaults.WEIGHED_ON_REQUEST).difference(weighed)
    has_rules = day.day_count > 1 or any(stated != Rules() for stated in rules)
    if not has_rules and set(weighed).isdisjoint(_defaults.WORKING_DAY_TERMS):
        unasked.update(_defaults.WORKING_DAY_TERMS)
    return [t for t in terms if t.name in unasked and t is _installed(t.name, standard=True)]


def group_weights(day: Day, terms: Sequence[Term], given: Mapping[str, Any]) -> dict[str, float]:
    """The weight of each group, and of each term that has been given one of its own."""
    weights = {term.group: term.weight for term in terms} | WEIGHTS | dict(day.instance.weights)
    for group in given:
        if group not in weights and group not in (term.name for term in terms):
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
            yield part.shape, part.weight, part.forbids


def rule_cost(parts: Sequence[Part], rule: Rule) -> float:
    return float(sum(weight for shape, weight, _ in of_kind(parts, Rule) if shape is rule))


def _checked(shape: Any, term: Term, day: Day) -> Checked:
    slots, workers = day.slot_count, day.worker_count
    pairs = slots, workers
    sizes: dict[str, tuple[int, ...]]
    match shape:
        case Rule():
            return shape
        case General():
            return General(lambda plans, starts: _general_costs(shape, term, plans, starts))
        case Tally():
            return grouped(shape, day)
        case Trips():
            sizes = {"distance": (), "minutes": ()}
        case Assignment():
            table = share_rows(_table("table", shape.table, pairs))
            return Assignment(table, unassigned=_table("unassigned", shape.unassigned, (slots,)))
        case Legs():
            sizes = {"between": (slots, slots), "first": pairs, "last": pairs}
        case Timing(worst=True, early=True):
            raise ValueError("a Timing cannot be both worst and early")
        case Timing():
            return _checked_timing(shape, day)
        case Load(per="week") | Spread() if shape.of in MOMENTS:
            raise ValueError(f"{shape.of.name} can only be priced by a Load for each day")
        case Load():
            periods = day.day_count if shape.per == "day" else -(-day.day_count // 7)
            sizes = dict.fromkeys(("at", "per_minute", "step"), (periods, workers))
        case Spread():
            sizes = {"among": (day.day_count, workers) if shape.per == "day" else (workers,)}
        case _:
            raise TypeError(f"it must return a shape such as wsrp.Assignment, not {type(shape)}")
    tables = {name: _table(name, getattr(shape, name), size) for name, size in sizes.items()}
    return attrs.evolve(shape, **tables)


def _checked_timing(shape: Timing, day: Day) -> Timing:
    """Its tables become `[slot, window]`, with one column unless it tells windows apart."""
    slots, windows = day._timetable.opens.shape
    if np.ndim(shape.at) < 2:
        at = _table("at", shape.at, (slots,))[:, None]
    elif shape.early and shape.waits:
        raise ValueError("a Timing that makes visits wait takes one `at` for each slot")
    else:
        at = _table("at", shape.at, (slots, windows))
    rates = {name: _table(name, getattr(shape, name), (slots,)) for name in ("per_minute", "step")}
    return attrs.evolve(shape, at=at, **{name: rate[:, None] for name, rate in rates.items()})


def _table(name: str, values: Any, size: tuple[int, ...]) -> Any:
    table = np.asarray(values)
    if table.dtype != bool:
        table = table.astype(np.float64, copy=False)
        if (np.isnan(table) if name == "at" else ~np.isfinite(table)).any():
            raise ValueError(f"its `{name}` holds NaN or infinity")
    try:
        return np.broadcast_to(table, size)
    except ValueError:
        wanted = size[1:] if name in ("at", "per_minute", "step") and size[:1] == (1,) else size
        raise ValueError(
            f"its `{name}` has the shape {table.shape}, not {wanted or size}"
        ) from None


def _general_costs(shape: General, term: Term, plans: Ints, starts: Floats) -> Floats:
    with blaming(term):
        costs = np.asarray(shape.function(plans, starts), dtype=np.float64)
        if costs.shape != (len(plans),) or not np.isfinite(costs).all():
            raise ValueError(f"it must give one finite cost for each of {len(plans)} plans")
        return costs
