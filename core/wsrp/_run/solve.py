"""`wsrp.solve`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from wsrp._cost.problem import Problem
from wsrp._model.instance import Instance
from wsrp._plugins.descriptions import Crossover, Engine, Mutation, Parents, Repair, Selection
from wsrp._run.events import Event
from wsrp._run.result import Result
from wsrp._run.run import Run
from wsrp._run.setup import set_up

Offer = TypeVar("Offer")
One: TypeAlias = str | Offer | Callable[..., Any]
Some: TypeAlias = One[Offer] | Sequence[One[Offer]]


def solve(
    problem: Instance | Problem,
    *,
    engine: One[Engine] | None = None,
    crossover: Some[Crossover] | None = None,
    mutation: Some[Mutation] | None = None,
    repair: Some[Repair] | None = None,
    selection: One[Selection] | None = None,
    parents: One[Parents] | None = None,
    parameters: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    max_evaluations: int | None = None,
    seed: int | None = None,
    listeners: Sequence[Callable[[Event], None]] = (),
) -> Result:
    """Plan a day. Pass a `Problem` to add terms, change weights or plan again.

    A plugin is given by name, as a description or as a plain function. None means the
    engine's default, and `repair=[]` no repair. `parameters` are keyed `PLUGIN.PARAMETER`;
    a bare name is the engine's.

    Ctrl-C returns the best plan so far, with the status "interrupted". A faulty plugin
    raises `PluginError`, whose `result` holds that plan.
    """
    setup = set_up(
        engine=engine,
        crossover=crossover,
        mutation=mutation,
        repair=repair,
        selection=selection,
        parents=parents,
        parameters=parameters or {},
        time_limit=time_limit,
        max_evaluations=max_evaluations,
    )
    run = Run(problem if isinstance(problem, Problem) else Problem(problem), setup, seed, listeners)
    try:
        run.execute()
    except KeyboardInterrupt:
        run.interrupt()
    result = run.result()
    if run.error:
        run.error.result = result
        raise run.error
    return result
