"""What a run tells its listeners."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import attrs

if TYPE_CHECKING:
    from wsrp._score.score import Score


@attrs.frozen(kw_only=True)
class OperatorStatistics:
    """How one operator has fared.

    `uses` counts the individuals it returned. Of those, `improved` were in the end cheaper
    than both their parents, and `new_best` cheaper than every plan before. For a ruin or a
    rule of acceptance they count steps, and `new_best` is within one core's search.
    """

    name: str
    kind: str
    uses: int
    improved: int
    new_best: int
    seconds: float


@attrs.frozen(kw_only=True)
class Phase:
    """The run has entered a phase. Time spent `compiling` is not part of the time limit."""

    name: Literal["compiling", "searching"]
    instance: str
    engine: str


@attrs.frozen(kw_only=True)
class Progress:
    """The state of a search, sent about ten times a second and once at the end.

    `diversity` is the share of a population's genes that differ from its best individual's.
    What the engine does not have is None.
    """

    fraction_done: float
    seconds: float
    evaluations: int
    best: Score | None
    mean_cost: float | None
    diversity: float | None
    bound: float | None
    operators: tuple[OperatorStatistics, ...]


Event = Phase | Progress
"""More kinds may come: a listener ignores those that it does not know."""
