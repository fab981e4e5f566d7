"""One way to search, and the problem and budget under which all the ways are compared."""

from __future__ import annotations

import contextlib
import functools
import json
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

import wsrp
from wsrp.cli import command_line

SEVERAL: dict[str, Any] = {
    "crossover": wsrp.Crossover,
    "mutation": wsrp.Mutation,
    "repair": wsrp.Repair,
    "ruin": wsrp.Ruin,
}
"""The kinds of plugin of which a run may use several, by their keyword in `wsrp.solve`."""
CHOICES: dict[str, Any] = {
    "engine": wsrp.Engine,
    **SEVERAL,
    "selection": wsrp.Selection,
    "parents": wsrp.Parents,
    "acceptance": wsrp.Acceptance,
    "insertion": wsrp.Insertion,
    "improver": wsrp.Improver,
}
RATES = {"crossover_rate": "Pc", "mutation_rate": "Pm"}
MOST_NAMES_IN_LABEL = 3


@attrs.frozen
class Budget:
    """What each run on an instance may spend."""

    time_limit: float | None
    max_evaluations: int | None

    def __str__(self) -> str:
        seconds = [f"{self.time_limit:g} s"] if self.time_limit else []
        evaluations = [f"{self.max_evaluations:,} evaluations"] if self.max_evaluations else []
        return " or ".join(evaluations + seconds)

    def flags(self) -> list[str]:
        seconds = ["--time-limit", f"{self.time_limit:.12g}"] if self.time_limit else []
        work = ["--max-evaluations", str(self.max_evaluations)] if self.max_evaluations else []
        return work + seconds

    def fraction(self, seconds: float, evaluations: int) -> float:
        """The share that is spent, by evaluations wherever they are limited."""
        if self.max_evaluations:
            return evaluations / self.max_evaluations
        return seconds / (self.time_limit or 1)


def _as_numbers(values: Mapping[str, Any]) -> dict[str, Any]:
    """So that 20 on a command line is the same as 20.0 in Python."""
    numbers = dict(values)
    for name, value in values.items():
        with contextlib.suppress(ValueError):
            numbers[name] = float(value)
    return numbers


@attrs.frozen
class Objective:
    """The terms, weights and terms' parameters that a study adds to the standard cost."""

    terms: list[str] = attrs.Factory(list)
    weights: dict[str, Any] = attrs.field(factory=dict, eq=_as_numbers)
    parameters: dict[str, Any] = attrs.field(factory=dict, eq=_as_numbers)

    def offers(self) -> tuple[wsrp.Term, ...]:
        """The standard terms and the added ones."""
        added = (wsrp.registry().get(wsrp.Term, name) for name in self.terms)
        return *_empty_day(wsrp.registry()).terms, *added

    def problem(self, instance: wsrp.Instance) -> wsrp.Problem:
        return wsrp.Problem(instance, **attrs.asdict(self))

    def flags(self) -> list[str]:
        given = [("--term", name) for name in self.terms]
        given += [("--weight", f"{group}={value}") for group, value in self.weights.items()]
        given += [("--set", f"{key}={value}") for key, value in self.parameters.items()]
        return [word for pair in given for word in pair]


@attrs.frozen
class Configuration:
    """`options` are the keyword arguments of `wsrp.solve`, with every default spelled out.

    `family` is that of the crossover, if there is just one.
    """

    label: str
    options: Mapping[str, Any]
    family: str | None = None

    @functools.cached_property
    def key(self) -> str:
        return json.dumps(self.options, sort_keys=True)

    @property
    def engine(self) -> str:
        return self.options["engine"]

    def names(self, kind: str) -> list[str]:
        """Its plugins of one kind, such as its crossovers."""
        chosen = self.options.get(kind, [])
        return [chosen] if isinstance(chosen, str) else chosen

    def rate(self, name: str) -> float | None:
        return self.options["parameters"].get(f"{self.engine}.{name}")

    def offers(self) -> Iterator[Any]:
        """What it needs of the plugins."""
        for keyword, kind in CHOICES.items():
            yield from (wsrp.registry().get(kind, name) for name in self.names(keyword))

    def changed_parameters(self) -> dict[str, Any]:
        defaults = {f"{o.name}.{p.name}": p.default for o in self.offers() for p in o.parameters}
        return {k: v for k, v in self.options["parameters"].items() if v != defaults[k]}

    def command(self, instance: str, *flags: str) -> str:
        """The `wsrp solve` command that searches in this way."""
        words = ["wsrp", "solve", instance]
        for kind in CHOICES:
            if kind in self.options and (kind != "repair" or _has_other_repairs(self)):
                words += [w for name in self.names(kind) or ["none"] for w in (f"--{kind}", name)]
        for key, value in self.changed_parameters().items():
            words += ["--set", f"{key}={value}"]
        return command_line([*words, *flags])


def configure(options: Mapping[str, Any], budget: Budget) -> Configuration:
    """Check options and fill in their defaults, by a run on a day without visits."""
    engine = wsrp.registry().get(wsrp.Engine, options["engine"])
    parameters = dict(options.get("parameters", {}))
    if any(p.name == "jobs" for p in engine.parameters) and f"{engine.name}.jobs" not in parameters:
        parameters.setdefault("jobs", 1)  # the study shares out the cores
    given = {**options, "parameters": parameters, **attrs.asdict(budget)}
    record = wsrp.solve(_empty_day(wsrp.registry()), **given).plan.run
    kept = (*CHOICES, "parameters")
    bare = Configuration("", {name: record[name] for name in kept if name in record})
    families = [wsrp.registry().get(wsrp.Crossover, x).family for x in bare.names("crossover")]
    return Configuration(_label(bare), bare.options, families[0] if len(families) == 1 else None)


@functools.lru_cache(maxsize=1)
def _empty_day(registry: wsrp.Registry) -> wsrp.Problem:
    """It holds terms, so it lasts only as long as the `registry` that they came from."""
    day = {"locations": [{"id": "x", "lat": 0, "lon": 0}], "workers": [{"id": "w"}], "visits": []}
    return wsrp.Problem(wsrp.Instance.from_data({"format": "wsrp-instance", "version": 1, **day}))


def _engine_of(configuration: Configuration) -> wsrp.Engine:
    return wsrp.registry().get(wsrp.Engine, configuration.engine)


def _has_other_repairs(configuration: Configuration) -> bool:
    return configuration.names("repair") != list(_engine_of(configuration).repair or ())


def _label(configuration: Configuration) -> str:
    """Such as `genga rsm-ux Pc=0.5`: the operators, and whatever else is not the default."""

    def short(kind: str) -> str:
        names = configuration.names(kind)
        counted = f"{len(names)} ruins" if kind == "ruin" else f"{len(names)}{kind[0]}"
        return "+".join(names) if len(names) <= MOST_NAMES_IN_LABEL else counted

    words = [configuration.engine, "-".join(filter(None, map(short, ["mutation", "crossover"])))]
    words += [short("ruin"), short("selection")]
    named = "parents", "acceptance", "insertion"
    words += [f"{kind}={short(kind)}" for kind in named if short(kind)]
    if configuration.names("improver") not in ([], list(_engine_of(configuration).improver or ())):
        words.append(f"improver={short('improver')}")
    if _has_other_repairs(configuration):
        words.append(f"repair={short('repair') or 'none'}")
    for key, value in configuration.changed_parameters().items():
        name = key.removeprefix(f"{configuration.engine}.")
        if (name, value) != ("jobs", 1):
            words.append(f"{RATES.get(name, name)}={value}")
    return " ".join(filter(None, words))
