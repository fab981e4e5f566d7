"""`wsrp.solve`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from wsrp._arrays import Floats, Ints
from wsrp._cost.problem import Problem
from wsrp._model.instance import Instance
from wsrp._model.plan import Plan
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
)
from wsrp._run.events import Event
from wsrp._run.result import Population, Result, Solution
from wsrp._run.run import Run
from wsrp._run.setup import set_up
from wsrp._score.score import Score

Offer = TypeVar("Offer")
One: TypeAlias = str | Offer | Callable[..., Any]
Some: TypeAlias = One[Offer] | Sequence[One[Offer]]
Initial: TypeAlias = Plan | Result | Score | Population | Solution | Ints | tuple[Ints, Floats]


def solve(
    problem: Instance | Problem,
    *,
    engine: One[Engine] | None = None,
    crossover: Some[Crossover] | None = None,
    mutation: Some[Mutation] | None = None,
    repair: Some[Repair] | None = None,
    selection: One[Selection] | None = None,
    parents: One[Parents] | None = None,
    ruin: Some[Ruin] | None = None,
    acceptance: One[Acceptance] | None = None,
    insertion: One[Insertion] | None = None,
    improver: One[Improver] | None = None,
    parameters: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    target_cost: float | None = None,
    stall: float | None = None,
    initial: Initial | Sequence[Initial] | None = None,
    seed: int | None = None,
    listeners: Sequence[Callable[[Event], None]] = (),
    raise_on_interrupt: bool = False,
) -> Result:
    """Plan a day. Pass a `Problem` to add terms, change weights or plan again.

    A plugin is given by name, as a description or as a plain function. None means the
    engine's default, and `repair=[]` no repair. `parameters` are keyed `PLUGIN.PARAMETER`;
    a bare name is the engine's.

    The search starts from any `initial` plans. It ends at the first limit that is met, which may
    be a plan that costs `target_cost` or less, or `stall` seconds without a better plan.

    Ctrl-C returns the best plan so far, with the status "interrupted"; or, with
    `raise_on_interrupt`, raises `KeyboardInterrupt`, as a loop of runs needs. A faulty plugin
    raises `PluginError`. Either exception has that plan as its `result`.
    """
    setup = set_up(
        engine=engine,
        plugins={
            "crossover": crossover,
            "mutation": mutation,
            "repair": repair,
            "parents": parents,
            "ruin": ruin,
            "acceptance": acceptance,
            "insertion": insertion,
            "improver": improver,
        },
        selection=selection,
        parameters=parameters or {},
        time_limit=time_limit,
        max_evaluations=max_evaluations,
        target_cost=target_cost,
        stall=stall,
    )
    problem = problem if isinstance(problem, Problem) else Problem(problem)
    run = Run(problem, setup, seed, listeners, initial)
    try:
        run.execute()
    except KeyboardInterrupt as interrupt:
        run.interrupt()
        if raise_on_interrupt:
            interrupt.result = run.result()  # type: ignore[attr-defined]
            raise
    result = run.result()
    if run.error:
        run.error.result = result
        raise run.error
    return result
