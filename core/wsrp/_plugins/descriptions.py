"""What the hooks return: named, frozen descriptions of what a plugin offers.

Each takes a name and a function; everything else is a keyword. The summary defaults to the
first line of the function's docstring.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex

import attrs
from attrs import validators

from wsrp._plugins.parameters import Parameter

if TYPE_CHECKING:
    from wsrp._cost.problem import Problem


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
class Insertion(Tunable):
    """`function(walk, *parameters)` puts back the slots that a step has taken out.

    It uses the verbs of `wsrp.walking`, and may be a `wsrp.kernels.kernel`. Its parameters come in
    the order in which they are declared. With `prepare`, what `prepare(problem)` returns comes
    before them.
    """

    kind = "insertion"

    prepare: Callable[[Problem], object] | None = None


@attrs.frozen(kw_only=True)
class Improver(Tunable):
    """`function(problem)` opens a local search, and returns `improve(workers, starts, steps, rng)`.

    That returns the workers and starts of the best plan that it has found in so many steps.
    """

    kind = "improver"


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

    `crossover`, `mutation`, `repair`, `ruin`, `insertion` and `improver` name its default plugins
    of those kinds; None means that it has no use for one. A default improver that is not
    installed is left out. A run that needs what one of the three flags denies is refused.
    With `slot_tallies`, it honours `problem.slot_tally_terms` even without `general_terms`.
    `prepare(problem)` asks for the tables that it reads, so that they are built before the
    clock starts; without it, those are `costs` and `limits`.
    """

    kind = "engine"

    crossover: tuple[str, ...] | None = None
    mutation: tuple[str, ...] | None = None
    repair: tuple[str, ...] | None = None
    ruin: tuple[str, ...] | None = None
    insertion: tuple[str, ...] | None = None
    improver: tuple[str, ...] | None = None
    time_limit: float = 10.0
    general_terms: bool = True
    time_windows: bool = True
    counts_evaluations: bool = True
    slot_tallies: bool = False
    prepare: Callable[[Problem], object] | None = None
