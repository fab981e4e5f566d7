"""Resolves a run's options into plugins and their arguments, refusing any that would be unused."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Generic, TypeVar

import attrs

from wsrp import _defaults
from wsrp._cost.problem import Problem
from wsrp._errors import InputError
from wsrp._plugins.descriptions import (
    Crossover,
    Engine,
    Mutation,
    Operator,
    Parents,
    Repair,
    Selection,
    Tunable,
)
from wsrp._plugins.parameters import Parameter, Settings, Value, parse
from wsrp._plugins.registry import registry, resolve, resolve_all

Offer = TypeVar("Offer", bound=Tunable, covariant=True)

_TIME_LIMIT = Parameter("time_limit", 1.0, minimum=0.001, maximum=1e9)
_TARGET_COST = Parameter("target_cost", 0.0)
_MAX_EVALUATIONS = Parameter("max_evaluations", 1, minimum=1, maximum=1e18)


@attrs.frozen
class Bound(Generic[Offer]):
    """A description with the values of its parameters."""

    offer: Offer
    arguments: Mapping[str, Value]


@attrs.frozen(kw_only=True)
class Setup:
    """Everything that decides a run, apart from the problem and the seed."""

    engine: Bound[Engine]
    operators: tuple[Bound[Operator], ...]
    selection: Bound[Selection] | None
    parents: Bound[Parents] | None
    parameters: Mapping[str, Value]
    time_limit: float | None
    max_evaluations: int | None
    target_cost: float | None
    stall: float | None
    open_ended: bool

    def record(self, problem: Problem) -> dict[str, Any]:
        """What a plan file keeps, so that the run can be repeated."""
        bound = [self.engine, *self.operators, *filter(None, [self.selection, self.parents])]
        providers = map(registry().provider, [*(b.offer for b in bound), *problem.terms])
        names: dict[str, list[str]] = {}
        for operator in self.operators:
            names.setdefault(operator.offer.kind, []).append(operator.offer.name)
        return {
            "time_limit": self.time_limit,
            "max_evaluations": self.max_evaluations,
            **({} if self.target_cost is None else {"target_cost": self.target_cost}),
            **({} if self.stall is None else {"stall": self.stall}),
            **({"repair": []} if self.engine.offer.repair is not None else {}),
            **names,
            **({"selection": self.selection.offer.name} if self.selection else {}),
            **({"parents": self.parents.offer.name} if self.parents else {}),
            "terms": [term.name for term in problem.terms if term.name not in _defaults.TERMS],
            "weights": dict(problem.weights),
            "parameters": {**self.parameters, **problem._parameters},
            "plugins": dict(sorted({(p.distribution, p.version) for p in providers})),
        }


def set_up(
    *,
    engine: Any,
    crossover: Any,
    mutation: Any,
    repair: Any,
    selection: Any,
    parameters: Mapping[str, Any],
    time_limit: float | None,
    max_evaluations: int | None,
    parents: Any = None,
    target_cost: float | None = None,
    stall: float | None = None,
) -> Setup:
    chosen = resolve(Engine, engine or _default_engine(bool(crossover or mutation or parents)))
    crossovers = _operators(Crossover, crossover, chosen.crossover, chosen)
    mutations = _operators(Mutation, mutation, chosen.mutation, chosen)
    repairs = _operators(Repair, repair, chosen.repair, chosen)
    several = len(crossovers) > 1 or len(mutations) > 1
    if selection and not several:
        raise InputError("A selection rule needs several crossovers or mutations to choose from.")
    rule = resolve(Selection, selection or _defaults.SELECTION) if several else None
    mating = _parents(parents, chosen)
    if max_evaluations is not None:
        if not chosen.counts_evaluations:
            raise InputError(f"{chosen.name} has no use for max evaluations. Give a time limit.")
        max_evaluations = parse(_MAX_EVALUATIONS, max_evaluations, "Max evaluations")
    if target_cost is not None:
        target_cost = parse(_TARGET_COST, target_cost, "The target cost")
    if stall is not None:
        stall = parse(_TIME_LIMIT, stall, "The stall time")
    # A target may never be reached, so it alone does not lift the engine's own time limit.
    unlimited = time_limit is None and max_evaluations is None and stall is None
    if unlimited or time_limit is not None:
        seconds = chosen.time_limit if time_limit is None else time_limit
        time_limit = parse(_TIME_LIMIT, seconds, "The time limit")

    settings = Settings({k if "." in k else f"{chosen.name}.{k}": v for k, v in parameters.items()})
    setup = Setup(
        engine=Bound(chosen, settings.arguments(chosen)),
        operators=tuple(Bound(o, settings.arguments(o)) for o in crossovers + mutations + repairs),
        selection=Bound(rule, settings.arguments(rule)) if rule else None,
        parents=Bound(mating, settings.arguments(mating)) if mating else None,
        parameters=settings.values,
        time_limit=time_limit,
        max_evaluations=max_evaluations,
        target_cost=target_cost,
        stall=stall,
        open_ended=unlimited and target_cost is None,
    )
    settings.refuse_unused()
    return setup


def _default_engine(names_operators: bool) -> str:
    known = [engine.name for engine in registry().all(Engine)]
    known += [plugin.name for plugin in registry().plugins if plugin.error]
    if names_operators or (_defaults.ENGINE not in known and _defaults.GENETIC_ENGINE in known):
        return _defaults.GENETIC_ENGINE
    return _defaults.ENGINE


def _operators(
    kind: type[Operator], given: Any, default: tuple[str, ...] | None, engine: Engine
) -> list[Operator]:
    if default is None and given is not None:
        advice = f"Leave it out, or choose an engine such as {_defaults.GENETIC_ENGINE}."
        raise InputError(f"{engine.name} has no use for a {kind.kind}. {advice}")
    return resolve_all(kind, (default or ()) if given is None else given)


def _parents(given: Any, engine: Engine) -> Parents | None:
    """None leaves the choice to the paper's tournaments, which need no plugin."""
    if given is None:
        return None
    if engine.crossover is None and engine.mutation is None:
        advice = f"Leave it out, or choose an engine such as {_defaults.GENETIC_ENGINE}."
        raise InputError(f"{engine.name} has no use for a choice of parents. {advice}")
    return resolve(Parents, given)


def refuse_unsupported(engine: Engine, problem: Problem) -> None:
    advice = f"Use another engine, such as {_defaults.ENGINE}."
    if problem.general_terms and not engine.general_terms:
        names = ", ".join(term.name for term in problem.general_terms)
        raise InputError(f"{engine.name} cannot honour the general term {names}. {advice}")
    if problem.timed and not engine.time_windows:
        timed = (v.id for v in problem.slots if v.latest_start is not None or v.after)
        if visit := next(timed, None):
            reason = f"visit {visit!r} has a time window or a link"
        else:
            worst = (p.term.name for p in problem._parts if getattr(p.shape, "worst", False))
            reason = f"the term {next(worst)} charges the worst start time"
        raise InputError(f"{engine.name} needs fixed times, but {reason}. {advice}")
