"""A day together with its cost."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wsrp import _defaults
from wsrp._arrays import UNASSIGNED, Floats, Ints, checked_workers, frozen
from wsrp._cost import decoder, evaluation, tables
from wsrp._cost.schedule import Schedule, compile_schedule
from wsrp._cost.terms import build, group_weights, of_kind
from wsrp._day.day import Day
from wsrp._day.shapes import General
from wsrp._errors import InputError
from wsrp._model.instance import Instance
from wsrp._model.replan import Replan
from wsrp._plugins.descriptions import Term
from wsrp._plugins.parameters import Settings
from wsrp._plugins.registry import resolve_all


class Problem(Day):
    """What operators and engines are given: the day, its terms, and their compiled tables.

    `terms` are added to the standard ones. `parameters` holds theirs, as `TERM.PARAMETER`.
    A problem never changes, so one can serve many runs.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        terms: Any = (),
        weights: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
        replan: Replan | None = None,
    ) -> None:
        super().__init__(instance, replan)
        asked = chosen_terms(terms, replan)
        settings = Settings(parameters or {})
        arguments = [settings.arguments(term) for term in asked]
        settings.refuse_unused()
        self._parameters = settings.values
        self.weights: Mapping[str, float] = group_weights(self, asked, weights or {})
        self._parts = [
            part
            for term, given in zip(asked, arguments, strict=True)
            for part in build(term, self.weights[term.group], self, given)
        ]
        self._general = [(g.function, weight) for g, weight, _ in of_kind(self._parts, General)]
        self.terms: tuple[Term, ...] = tuple({p.term.name: p.term for p in self._parts}.values())
        self.general_terms: tuple[Term, ...] = tuple(
            {p.term.name: p.term for p in self._parts if isinstance(p.shape, General)}.values()
        )

    @cached_property
    def schedule(self) -> Schedule:
        """Times, links, and the costs that depend on start times."""
        return compile_schedule(self, self._parts)

    @cached_property
    def timed(self) -> bool:
        """Whether there are windows, links or worst-case timings, which `costs` cannot hold."""
        schedule = self.schedule
        return bool(self.flexible.any() or (schedule.link >= 0).any() or schedule.worst.size)

    @cached_property
    def costs(self) -> tables.Costs:
        """The weighted sum of the table-shaped terms."""
        return tables.compile_costs(self, self._parts, self.schedule, self.timed)

    @cached_property
    def limits(self) -> tables.Limits:
        """What the `conflict` group rules out."""
        return tables.compile_limits(self, self._parts, self.schedule)

    def evaluate(self, plans: ArrayLike, starts: ArrayLike | None = None) -> Floats:
        """The total cost of each plan in a batch. Without `starts`, they are decoded."""
        plans = self._checked(plans)
        return self._evaluate(plans, None if starts is None else self._starts(starts, plans))

    def decode(self, plans: ArrayLike) -> Floats:
        """The start times that a batch of chromosomes stands for."""
        return self._decode(self._checked(plans))

    def general_cost(self, plans: ArrayLike, starts: ArrayLike | None = None) -> Floats:
        """The part of `evaluate` that comes from general terms, and so is in no table."""
        plans = self._checked(plans)
        times = self._decode(plans) if starts is None else self._starts(starts, plans)
        return self._general_cost(plans, times)

    def _checked(self, plans: Any) -> Ints:
        try:
            return checked_workers(
                plans, (len(plans), self.slot_count), UNASSIGNED, self.worker_count
            )
        except ValueError as error:
            raise ValueError(f"A batch of plans was expected, but this holds {error}") from None

    def _starts(self, starts: Any, plans: Ints) -> Floats:
        times = np.asarray(starts, dtype=np.float64)
        if times.shape != plans.shape or not np.isfinite(times).all():
            raise ValueError(f"starts must be finite and of shape {plans.shape}")
        if not self.timed:
            return self._decode(plans)
        times = np.maximum(times[:, self.schedule.lead], self.start)
        return frozen(np.where(self.flexible, times, self.start))

    @cached_property
    def _order(self) -> decoder.Order:
        return decoder.decoding_order(self.schedule)

    def _decode(self, plans: Ints) -> Floats:
        if self.timed:
            return decoder.decode(plans, self.schedule, self._order)
        return np.broadcast_to(self.start, plans.shape)

    def _evaluate(self, plans: Ints, starts: Floats | None = None) -> Floats:
        """`evaluate`, for read-only arrays that are known to be valid."""
        if not (self.timed or self._general):
            return evaluation.evaluate_fixed(plans, self.costs)
        starts = self._decode(plans) if starts is None else starts
        if self.timed:
            totals = evaluation.evaluate_timed(plans, starts, self.costs, self.schedule)
        else:
            totals = evaluation.evaluate_fixed(plans, self.costs)
        return totals + self._general_cost(plans, starts)

    def _general_cost(self, plans: Ints, starts: Floats) -> Floats:
        totals = np.zeros(len(plans))
        for function, weight in self._general:
            totals += weight * function(plans, starts)
        return totals


def chosen_terms(extra: Any, replan: Replan | None) -> Sequence[Term]:
    """The standard terms and the `extra` ones."""
    standard = [*_defaults.TERMS, *(_defaults.REPLAN_TERMS if replan else ())]
    terms = resolve_all(
        Term, standard + (list(extra) if isinstance(extra, list | tuple) else [extra])
    )
    names = [term.name for term in terms]
    if twice := {name for name in names if names.count(name) > 1}:
        raise InputError(f"Two terms are named {min(twice)!r}. Give each a name of its own.")
    return terms
