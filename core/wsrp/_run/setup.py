"""Resolves a run's options into plugins and their arguments, refusing any that would be unused."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import attrs
import numpy as np

from wsrp import _defaults
from wsrp._errors import InputError
from wsrp._plugins.descriptions import (
    Acceptance,
    Crossover,
    Engine,
    Improver,
    Insertion,
    Mutation,
    Parents,
    Repair,
    Ruin,
    Selection,
    Tunable,
)
from wsrp._plugins.parameters import Parameter, Settings, Value, parse
from wsrp._plugins.registry import registry, resolve, resolve_all

if TYPE_CHECKING:
    from wsrp._cost.problem import Problem

Offer = TypeVar("Offer", bound=Tunable, covariant=True)

_TIME_LIMIT = Parameter("time_limit", 1.0, minimum=0.001, maximum=1e9)
_TARGET_COST = Parameter("target_cost", 0.0)
_MAX_EVALUATIONS = Parameter("max_evaluations", 1, minimum=1, maximum=1e18)


class Role(NamedTuple):
    """How a run uses one kind of plugin that a search calls."""

    kind: type[Tunable]
    phrase: str  # for one of them
    repeatable: bool
    engine: str  # one that uses it


ROLES = {
    role.kind.kind: role
    for role in (
        Role(Crossover, "a crossover", True, _defaults.GENETIC_ENGINE),
        Role(Mutation, "a mutation", True, _defaults.GENETIC_ENGINE),
        Role(Repair, "a repair", True, _defaults.GENETIC_ENGINE),
        Role(Parents, "a choice of parents", False, _defaults.GENETIC_ENGINE),
        Role(Ruin, "a ruin", True, _defaults.ENGINE),
        Role(Acceptance, "a rule of acceptance", False, _defaults.ENGINE),
        Role(Insertion, "a rule of insertion", False, _defaults.ENGINE),
        Role(Improver, "an improver", False, _defaults.IMPROVING_ENGINE),
    )
}


@attrs.frozen
class Bound(Generic[Offer]):
    """A description with the values of its parameters."""

    offer: Offer
    arguments: Mapping[str, Value]


@attrs.frozen(kw_only=True)
class Setup:
    """Everything that decides a run, apart from the problem and the seed."""

    engine: Bound[Engine]
    plugins: tuple[Bound[Tunable], ...]  # those that the search calls, in the order of ROLES
    selection: Bound[Selection] | None
    parameters: Mapping[str, Value]
    time_limit: float | None
    max_evaluations: int | None
    target_cost: float | None
    stall: float | None
    open_ended: bool

    def record(self, problem: Problem) -> dict[str, Any]:
        """What a plan file keeps, so that the run can be repeated."""
        bound = [self.engine, *self.plugins, *filter(None, [self.selection])]
        providers = map(registry().provider, [*(b.offer for b in bound), *problem.terms])
        names: dict[str, Any] = {}
        for offer in (plugin.offer for plugin in self.plugins):
            if ROLES[offer.kind].repeatable:
                names.setdefault(offer.kind, []).append(offer.name)
            else:
                names[offer.kind] = offer.name
        return {
            "time_limit": self.time_limit,
            "max_evaluations": self.max_evaluations,
            **({} if self.target_cost is None else {"target_cost": self.target_cost}),
            **({} if self.stall is None else {"stall": self.stall}),
            **({"repair": []} if self.engine.offer.repair is not None else {}),
            **names,
            **({"selection": self.selection.offer.name} if self.selection else {}),
            "terms": [term.name for term in problem.terms if term.name not in _defaults.TERMS],
            "weights": dict(problem.weights),
            "parameters": {**self.parameters, **problem._parameters},
            "plugins": dict(sorted({(p.distribution, p.version) for p in providers})),
        }


def set_up(
    *,
    engine: Any,
    plugins: Mapping[str, Any],
    selection: Any,
    parameters: Mapping[str, Any],
    time_limit: float | None,
    max_evaluations: int | None,
    target_cost: float | None = None,
    stall: float | None = None,
) -> Setup:
    """`plugins` holds what the user named, keyed as `ROLES` is; None means the default."""
    breeds = any(plugins.get(kind.kind) for kind in (Crossover, Mutation, Parents))
    chosen = resolve(Engine, engine or _default_engine(breeds))
    offers = [o for kind in ROLES for o in _offers(ROLES[kind], plugins.get(kind), chosen)]
    # Repairs all run, one after another. It is the other kinds that share the work.
    counts = Counter(offer.kind for offer in offers if not isinstance(offer, Repair))
    several = any(count > 1 for count in counts.values())
    if selection and not several:
        raise InputError(
            "A selection rule needs several crossovers or mutations, or ruins, to choose from."
        )
    rule = resolve(Selection, selection or _defaults.SELECTION) if several else None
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
        plugins=tuple(Bound(offer, settings.arguments(offer)) for offer in offers),
        selection=Bound(rule, settings.arguments(rule)) if rule else None,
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


def _offers(role: Role, given: Any, engine: Engine) -> list[Tunable]:
    default = _default_names(role.kind, engine)
    if given is None:
        return resolve_all(role.kind, default or ())
    if default is None:
        advice = f"Leave it out, or choose an engine such as {role.engine}."
        raise InputError(f"{engine.name} has no use for {role.phrase}. {advice}")
    return resolve_all(role.kind, given) if role.repeatable else [resolve(role.kind, given)]


def _default_names(kind: type[Tunable], engine: Engine) -> tuple[str, ...] | None:
    """None if the engine has no use for the kind. Parents and acceptance need no plugin."""
    if kind is Parents:
        return None if engine.crossover is None and engine.mutation is None else ()
    if kind is Acceptance:
        return None if engine.ruin is None else ()
    if kind is Improver and engine.improver:
        installed = [improver.name for improver in registry().all(Improver)]
        return tuple(name for name in engine.improver if name in installed)
    return getattr(engine, kind.kind)


def refuse_unsupported(engine: Engine, problem: Problem) -> None:
    advice = f"Use another engine, such as {_defaults.ENGINE}."
    honoured = problem.slot_tally_terms if engine.slot_tallies else ()
    unmet = [term.name for term in problem.general_terms if term not in honoured]
    if unmet and not engine.general_terms:
        # Several days or modes make general terms of the standard ones, so name the cause.
        modes = sorted({worker.mode for worker in problem.workers})
        if problem.day_count > 1:
            what = f"plan several days, and this instance has {problem.day_count}"
        elif len(np.unique(problem._modes)) > 1:
            what = f"honour several modes of travel, and these workers have {', '.join(modes)}"
        else:
            what = f"honour the general term {', '.join(unmet)}"
        raise InputError(f"{engine.name} cannot {what}. {advice}")
    if problem.timed and not engine.time_windows:
        timed = (v.id for v in problem.slots if v.latest_start is not None or v.after)
        if visit := next(timed, None):
            reason = f"visit {visit!r} has a time window or a link"
        else:
            worst = (p.term.name for p in problem._parts if getattr(p.shape, "worst", False))
            reason = f"the term {next(worst)} charges the worst start time"
        raise InputError(f"{engine.name} needs fixed times, but {reason}. {advice}")
