"""Chooses a problem's terms, asks them for their shapes, and checks what they give."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import attrs

from wsrp import _defaults
from wsrp._charges.charge import Charge
from wsrp._charges.checking import charge_of
from wsrp._charges.general import GeneralCharge
from wsrp._charges.rules import RULES
from wsrp._day.day import Day
from wsrp._day.shapes import Rule
from wsrp._defaults import FORBIDDING_GROUPS, PIN_FACTOR, PIN_GROUP, WEIGHTS
from wsrp._errors import InputError, suggest
from wsrp._model.rules import Rules
from wsrp._plugins.descriptions import Term
from wsrp._plugins.parameters import Parameter, parse
from wsrp._plugins.registry import blaming, registry, resolve_all
from wsrp._story.replan import Replan

Kind = TypeVar("Kind", bound=Charge)

LARGEST_WEIGHT = 1e12

_WEIGHT = Parameter("weight", 1.0, minimum=0, maximum=LARGEST_WEIGHT)


@attrs.frozen(eq=False)
class Part:
    """One shape of one term."""

    term: Term
    weight: float
    shape: Charge

    @property
    def forbids(self) -> bool:
        """Whether it rules out what it charges, whatever its weight."""
        return self.term.group in FORBIDDING_GROUPS

    @property
    def counts(self) -> bool:
        """False if a search can ignore it, as it can neither cost nor forbid anything."""
        if isinstance(self.shape, GeneralCharge):
            return True
        return self.shape.can_charge and (bool(self.weight) or self.forbids)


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
        return [Part(term, weight, charge_of(shape, term, day)) for shape in shapes]


def of_kind(parts: Sequence[Part], kind: type[Kind]) -> Iterator[tuple[Kind, float, bool]]:
    """Each shape of a kind, with its weight and whether it rules out what it charges."""
    for part in parts:
        if isinstance(part.shape, kind):
            yield part.shape, part.weight, part.forbids


def rule_cost(parts: Sequence[Part], rule: Rule) -> float:
    return float(sum(part.weight for part in parts if part.shape is RULES[rule]))
