"""What the hooks return: named, frozen descriptions of what a plugin offers.

Each takes a name and a function; everything else is a keyword. The summary defaults to the
first line of the function's docstring.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex

import attrs
from attrs import validators

from wsrp._plugins.parameters import Parameter

if TYPE_CHECKING:
    from wsrp._cost.problem import Problem
    from wsrp._io.source import Source
    from wsrp._model.instance import Instance
    from wsrp._model.plan import Plan
    from wsrp._model.roads import Roads
    from wsrp._run.events import Event
    from wsrp._score.score import Score


def _first_line(description: Description) -> str:
    return (inspect.getdoc(description.function) or "").partition("\n")[0]


def _is_sentence(term: object, field: object, sentence: str) -> None:
    try:
        sentence.format(visit="", worker="", minutes=0)
    except (LookupError, AttributeError, ValueError):
        raise ValueError("`breach` may use only {visit}, {worker} and {minutes}") from None


@attrs.frozen
class Description:
    """What everything that a plugin offers has in common."""

    kind: ClassVar[str]

    name: str = attrs.field(validator=validators.matches_re(r"\w[\w-]*"))
    function: Callable[..., Any] = attrs.field(validator=validators.is_callable())
    summary: str = attrs.field(default="", validator=validators.instance_of(str), kw_only=True)

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "summary", self.summary or _first_line(self))

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """An installed offer is pickled by name, so that its function may be a lambda."""
        from wsrp._plugins.registry import installed_offer, registry

        plugin = registry().provider(self)
        if plugin._module:
            return installed_offer, (plugin.name, type(self), self.name)
        return object.__reduce_ex__(self, protocol)


@attrs.frozen(kw_only=True)
class Tunable(Description):
    """A description whose function takes its `parameters` as keyword arguments."""

    parameters: tuple[Parameter, ...] = attrs.field(
        default=(), validator=validators.deep_iterable(validators.instance_of(Parameter))
    )


@attrs.frozen(kw_only=True)
class Operator(Tunable):
    """Works on a batch: read-only int32 arrays of shape (individuals, slots)."""

    family: str = attrs.field(default="other", validator=validators.instance_of(str))


@attrs.frozen(kw_only=True)
class Crossover(Operator):
    """`function(first, second, rng, problem)` returns two batches of children."""

    kind = "crossover"


@attrs.frozen(kw_only=True)
class Mutation(Operator):
    """`function(population, rng, problem)` returns a batch with every individual mutated."""

    kind = "mutation"


@attrs.frozen(kw_only=True)
class Repair(Operator):
    """`function(population, rng, problem)` returns the batch repaired."""

    kind = "repair"

    family: str = "repair"
    initial_only: bool = False


@attrs.frozen(kw_only=True)
class Selection(Tunable):
    """`function(count)` returns a rule that shares the work among `count` operators.

    After each generation or batch of ruins, `rule(outcomes)` returns the operators' next shares.
    """

    kind = "selection"


@attrs.frozen(kw_only=True)
class Parents(Tunable):
    """`function(population, costs, count, rng, problem)` chooses who breeds in a GA.

    It returns `count` row numbers of the population. The first two are a pair, and so on.
    """

    kind = "parents"


@attrs.frozen(kw_only=True)
class Ruin(Tunable):
    """`function(workers, starts, count, rng, problem)` chooses what to take out of a plan.

    It returns `count` rows of slot numbers, one for each of the next steps of the search.
    """

    kind = "ruin"

    NOTHING: ClassVar[int] = -1
    """Fills up a row that has fewer slots than the others."""

    OWN: ClassVar[int] = -2
    """Leaves the step of its row to the engine's own ruin."""


@attrs.frozen(kw_only=True)
class Acceptance(Tunable):
    """`function(temperature, cooled, count, rng, problem)` returns `count` thresholds.

    A step is kept if it adds less than its threshold to the cost. With `from_best`, it is kept
    if it ends less than that above the best plan, or lowers the cost.
    """

    kind = "acceptance"

    from_best: bool = False


@attrs.frozen(kw_only=True)
class Term(Tunable):
    """`function(day)` returns a shape, a list of shapes, or None if the term does not apply.

    `weight` is the default weight of a `group` that is not a standard one. With a `breach`
    sentence, which may use `{visit}`, `{worker}` and `{minutes}`, each charge is listed.
    """

    kind = "term"

    group: str = "cost"
    weight: float = 1.0
    breach: str = attrs.field(default="", validator=_is_sentence)


@attrs.frozen(kw_only=True)
class Engine(Tunable):
    """`function(search)` looks for plans while `search.running()`.

    `crossover`, `mutation`, `repair` and `ruin` name its default operators; None means that it
    has no use for that kind. A run that needs what one of the three flags denies is refused.
    With `slot_tallies`, it honours `problem.slot_tally_terms` even without `general_terms`.
    `prepare(problem)` asks for the tables that it reads, so that they are built before the
    clock starts; without it, those are `costs` and `limits`.
    """

    kind = "engine"

    crossover: tuple[str, ...] | None = None
    mutation: tuple[str, ...] | None = None
    repair: tuple[str, ...] | None = None
    ruin: tuple[str, ...] | None = None
    time_limit: float = 10.0
    general_terms: bool = True
    time_windows: bool = True
    counts_evaluations: bool = True
    slot_tallies: bool = False
    prepare: Callable[[Problem], object] | None = None


@attrs.frozen
class ReadingOption:
    """An option for reading a day: a keyword of `read_instance`, and a flag of every command.

    The flag is the `name` with hyphens for underscores. The value is text, or a `Path` if the
    `metavar` is FILE; a `repeatable` option has a list of them.
    """

    name: str = attrs.field(validator=validators.matches_re(r"[a-z][a-z0-9_]*"))
    summary: str = attrs.field(validator=validators.instance_of(str))
    metavar: str = attrs.field(default="FILE", kw_only=True)
    repeatable: bool = attrs.field(default=False, kw_only=True)


def _reading_options() -> Any:
    are_options = validators.deep_iterable(validators.instance_of(ReadingOption))
    return attrs.field(default=(), kw_only=True, validator=are_options)


@attrs.frozen
class Reader(Description):
    """`function(source)` reads an instance from a source that `accepts` recognises.

    `companions` names the further files that it can use, such as `workers`. The values of its
    `options` are in `source.options`.
    """

    kind = "reader"

    function: Callable[[Source], Instance]
    accepts: Callable[[Source], bool] = attrs.field(kw_only=True)
    companions: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    options: tuple[ReadingOption, ...] = _reading_options()


@attrs.frozen
class Completion(Description):
    """`function(data, source)` returns an instance's JSON data with something added.

    It runs for a day in any format, if one of its `options` is given. The data has not been
    validated yet, so that it may still lack what the completion adds.
    """

    kind = "completion"

    function: Callable[[dict[str, Any], Source], dict[str, Any]]
    options: tuple[ReadingOption, ...] = _reading_options()


@attrs.frozen
class PlanReader(Description):
    """`function(source, instance)` reads a plan from a source that `accepts` recognises."""

    kind = "plan reader"

    function: Callable[[Source, Instance], Plan]
    accepts: Callable[[Source], bool] = attrs.field(kw_only=True)


@attrs.frozen
class Writer(Description):
    """`function(score)` returns the bytes of a file, which the core writes atomically.

    `check(instance)` runs before the search, and raises `InputError` if the format cannot
    hold a plan for that instance. `replaces(source)` tells whether an existing file with one of
    the `extensions` can be replaced without loss, as an earlier plan can. A writer that
    `hands_out` makes files for the carers, so the command line notes that they went out.
    """

    kind = "writer"

    function: Callable[[Score], bytes]
    extensions: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    check: Callable[[Instance], None] | None = attrs.field(default=None, kw_only=True)
    replaces: Callable[[Source], bool] | None = attrs.field(default=None, kw_only=True)
    hands_out: bool = attrs.field(default=False, kw_only=True)


@attrs.frozen
class View(Description):
    """`function(score, day)` returns the HTML of one day, or for None of the whole plan.

    It is part of a live page, which loads the text of `style()` and `script()` once. What stands
    for a visit, a worker or a day has the attribute `data-visit`, `data-worker` or `data-day`.
    The page sends the event `wsrp-drawn` to the document whenever it has put new HTML in.
    """

    kind = "view"

    function: Callable[[Score, int | None], str]
    style: Callable[[], str] = attrs.field(default=str, kw_only=True)
    script: Callable[[], str] = attrs.field(default=str, kw_only=True)


@attrs.frozen
class RoadSource(Description):
    """`function(instance, routes)` returns the `Roads` for a map, or None if it knows none.

    Each route is a mode of travel and the ids of the locations that are passed, in order.
    """

    kind = "road source"

    function: Callable[[Instance, Sequence[tuple[str, Sequence[str]]]], Roads | None]


@attrs.frozen
class Observer(Description):
    """`function()` returns a context manager, which yields a listener to `wsrp solve`'s events."""

    kind = "observer"

    function: Callable[[], AbstractContextManager[Callable[[Event], None]]]


@attrs.frozen
class Command(Description):
    """`function()` imports and returns a Typer command function, or a `typer.Typer` group.

    It is called only when the command is run, so that other commands start quickly.
    """

    kind = "command"
