"""A day together with its cost."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wsrp._arrays import UNASSIGNED, Flags, Floats, Ints, checked_workers, frozen
from wsrp._charges.general import GeneralCharge
from wsrp._charges.tally import TallyCharge
from wsrp._charges.timing import TimingCharge
from wsrp._cost import decoder, packed, tables
from wsrp._cost.evaluation import evaluate_fixed
from wsrp._cost.route_evaluation import evaluate_routes
from wsrp._cost.routing import Routing, compile_routing, strict_parts, weighted_tallies
from wsrp._cost.schedule import Schedule, compile_schedule, late_arrivals
from wsrp._cost.slot_costs import SlotCosts, earliest_starts, slot_costs, unlike_slots
from wsrp._cost.tallies import Tallies, evaluate_tallies
from wsrp._cost.term_evaluator import TermEvaluator
from wsrp._cost.terms import Part, build, chosen_terms, group_weights, of_kind, unasked_terms
from wsrp._day.day import Day
from wsrp._errors import InputError, brief, suggest
from wsrp._jit.lazy import Call, first_calls
from wsrp._model.instance import Instance
from wsrp._plugins.descriptions import Term
from wsrp._plugins.parameters import Settings
from wsrp._story.replan import Replan


class Problem(Day):
    """What operators and engines are given: the day, its terms, and their compiled tables.

    `terms` are added to the standard ones. `parameters` holds theirs, as `TERM.PARAMETER`.
    `rules` names a preset, such as `home-care`. A problem never changes, so one can serve many
    runs.

    The cost is compiled in two ways, each on demand. `costs` and `schedule` are dense, and leave
    out the `general_terms`. `routing` leaves out only the `python_terms`, of the shape `General`.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        terms: Any = (),
        weights: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
        replan: Replan | None = None,
        rules: str | None = None,
    ) -> None:
        super().__init__(instance if rules is None else instance.with_rules(rules), replan)
        self._recipe: dict[str, Any] = {
            "instance": instance,
            "terms": tuple(terms) if isinstance(terms, list) else terms,
            "weights": dict(weights or {}),
            "parameters": dict(parameters or {}),
            "replan": replan,
            "rules": rules,
        }
        asked = chosen_terms(terms, self.replan)
        settings = Settings(parameters or {})
        arguments = [settings.arguments(term) for term in asked]
        settings.refuse_unused()
        self._parameters = settings.values
        unasked = unasked_terms(self, asked, [*self.instance.weights, *(weights or {})])
        counted = [term for term in asked if term not in unasked]
        self._groups = {term.group for term in counted}
        self.weights: Mapping[str, float] = group_weights(self, counted, weights or {})
        self._parts = [
            part
            for term, given in zip(asked, arguments, strict=True)
            if term in counted
            for part in build(term, self.weight_of(term), self, given)
        ]
        self._table_parts = [part for part in self._parts if part.shape.fits_the_tables(self)]
        general = [p for p in self._parts if p.counts and p not in self._table_parts]
        self._route_parts = [
            p for p in general if not isinstance(p.shape, GeneralCharge | TallyCharge)
        ]
        self._has_tallies = any(isinstance(part.shape, TallyCharge) for part in general)
        self._functions = [(g.function, weight) for g, weight, _ in of_kind(general, GeneralCharge)]
        self._term_evaluators: dict[str, TermEvaluator] = {}
        self.terms: tuple[Term, ...] = _terms_of(self._parts)
        self.general_terms: tuple[Term, ...] = _terms_of(general)
        others = _terms_of(
            p for p in general if not isinstance(p.shape, TallyCharge) or p.shape.of_workers
        )
        self.slot_tally_terms = tuple(term for term in self.general_terms if term not in others)
        self.python_terms: tuple[Term, ...] = _terms_of(
            part for part in general if isinstance(part.shape, GeneralCharge)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds what it was made of, since tables are large and shapes hold lambdas."""
        return partial(type(self), **self._recipe), ()

    def weight_of(self, term: Term) -> float:
        """The weight of a term's group, unless the term has been given one of its own."""
        is_a_group = term.name in self._groups
        own = None if is_a_group else self.weights.get(term.name)
        return self.weights[term.group] if own is None else own

    @cached_property
    def schedule(self) -> Schedule:
        """Times, links, and the costs that depend on start times."""
        return compile_schedule(self, self._table_parts)

    @cached_property
    def earliest(self) -> Floats:
        """`schedule.earliest`, without the cost of building the dense tables."""
        return earliest_starts(self, self._table_parts)

    @cached_property
    def slack(self) -> Floats:
        """`schedule.slack`, likewise."""
        return frozen(self._timetable.slots["slack"])

    @cached_property
    def timed(self) -> bool:
        """Whether there are windows, links or worst-case timings, which `costs` cannot hold."""
        has_links = (self._timetable.slots["link"] >= 0).any()
        has_worst = any(timing.worst for timing, _, _ in of_kind(self._parts, TimingCharge))
        return bool(self.flexible.any() or has_links or has_worst)

    @cached_property
    def costs(self) -> tables.Costs:
        """The weighted sum of the table-shaped terms."""
        parts = self._table_parts
        by_slot = self._slot_costs
        if self.timed or self._route_parts:
            by_slot = slot_costs(self, parts, with_fixed_starts=not self.timed)
        late = None if self.timed else self._late_arrivals
        return tables.compile_costs(self, parts, by_slot, late)

    @cached_property
    def limits(self) -> tables.Limits:
        """What the `conflict` group rules out."""
        limits = tables.compile_limits(self, self._parts, self._late_arrivals)
        if "costs" in vars(self):
            vars(self).pop("_late_arrivals", None)  # it is large, and both its readers are done
        return limits

    @cached_property
    def routing(self) -> Routing:
        """The weighted sum of all terms but the `python_terms`."""
        return compile_routing(self, self._parts, self._slot_costs)

    @cached_property
    def strict_routing(self) -> Routing:
        """`routing`, in which whatever is ruled out costs `conflict_cost` or more.

        That is then far above what staffing any slot saves, whatever the weights are.
        """
        parts = strict_parts(self._parts, self._slot_costs.unassigned[~self.commitments.held])
        return compile_routing(self, parts, slot_costs(self, parts, with_fixed_starts=True))

    @cached_property
    def tallies(self) -> Tallies:
        """The weighted terms of the shape `Tally`."""
        return weighted_tallies(self, self._parts)

    def evaluate(self, plans: ArrayLike, starts: ArrayLike | None = None) -> Floats:
        """The total cost of each plan in a batch. Without `starts`, they are decoded."""
        plans = self._checked(plans)
        return self._evaluate(plans, None if starts is None else self._starts(starts, plans))

    def term_costs(
        self,
        plans: ArrayLike,
        starts: ArrayLike | None = None,
        *,
        terms: Iterable[str] | None = None,
        weighted: bool = True,
    ) -> dict[str, Floats]:
        """Each term's part of `evaluate`, or that of some `terms`; or else its plain amount."""
        plans = self._checked(plans)
        times = self._decode(plans) if starts is None else self._starts(starts, plans)
        known = {term.name: term for term in self.terms}
        costs = {}
        for name in known if terms is None else terms:
            if name not in known:
                choices = f"{suggest(name, known)} The terms are {', '.join(known)}."
                raise InputError(f"This day has no term {brief(name)}.{choices}")
            if name not in self._term_evaluators:
                parts = [part for part in self._parts if part.term.name == name]
                self._term_evaluators[name] = TermEvaluator(self, parts)
            amounts = self._term_evaluators[name].amounts(plans, frozen(times))
            costs[name] = amounts * self.weight_of(known[name]) if weighted else amounts
        return costs

    def decode(self, plans: ArrayLike) -> Floats:
        """The start times that a batch of chromosomes stands for."""
        return self._decode(self._checked(plans))

    def general_cost(self, plans: ArrayLike, starts: ArrayLike | None = None) -> Floats:
        """The part of `evaluate` that comes from `general_terms`, and so is not in `costs`."""
        plans = self._checked(plans)
        times = self._decode(plans) if starts is None else self._starts(starts, plans)
        totals = self._python_cost(plans, times)
        if self._has_tallies:
            totals += evaluate_tallies(plans, self.tallies)
        if self._route_parts:
            totals += evaluate_routes(plans, times, self._general_routing)
        return totals

    def python_cost(self, plans: ArrayLike, starts: ArrayLike) -> Floats:
        """The part of `evaluate` that comes from `python_terms`, and so is not in `routing`."""
        plans = self._checked(plans)
        return self._python_cost(plans, self._starts(starts, plans))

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
        times = np.maximum(times[:, self._timetable.slots["lead"]], self.start)
        return frozen(np.where(self.flexible, times, self.start))

    @cached_property
    def _packed(self) -> packed.Packed | None:
        return packed.pack(self.costs)

    @cached_property
    def _slot_costs(self) -> SlotCosts:
        return slot_costs(self, self._parts, with_fixed_starts=True)

    @cached_property
    def _unlike_slots(self) -> list[slice]:
        return unlike_slots(self, self._parts)

    @cached_property
    def _late_arrivals(self) -> tuple[Flags, Flags]:
        return late_arrivals(self, earliest_starts(self, self._parts))

    @cached_property
    def _general_routing(self) -> Routing:
        parts = self._route_parts
        return compile_routing(self, parts, slot_costs(self, parts, with_fixed_starts=True))

    @cached_property
    def _order(self) -> decoder.Order:
        return decoder.decoding_order(self.routing)

    def _decode(self, plans: Ints) -> Floats:
        if not self.timed:
            return np.broadcast_to(self.start, plans.shape)
        earliest = decoder.decode(plans, self.routing, self._order)
        if not any(part.shape.prices_time for part in self._route_parts):
            return earliest
        closed = decoder.without_waits(plans, earliest, self.routing, self._order)
        costs = (evaluate_routes(plans, starts, self.routing) for starts in (closed, earliest))
        return frozen(np.where(np.less(*costs)[:, None], closed, earliest))

    def _evaluate(self, plans: Ints, starts: Floats | None = None) -> Floats:
        """`evaluate`, for read-only arrays that are known to be valid."""
        if starts is None and (self.timed or self._route_parts or self._functions):
            starts = self._decode(plans)
        totals = self._compiled_cost(plans, starts)
        if self._functions and starts is not None:
            totals += self._python_cost(plans, starts)
        return totals

    def _compiled_cost(self, plans: Ints, starts: Floats | None) -> Floats:
        if starts is not None and (self.timed or self._route_parts):
            totals = evaluate_routes(plans, starts, self.routing)
        else:
            totals = self._evaluate_tables(plans)
        if self._has_tallies:
            totals += evaluate_tallies(plans, self.tallies)
        return totals

    def _evaluate_tables(self, plans: Ints) -> Floats:
        layout = self._packed if len(plans) >= packed.FEWEST_PLANS else None
        totals = packed.evaluate_packed(plans, layout) if layout else None
        return evaluate_fixed(plans, self.costs) if totals is None else totals

    def _python_cost(self, plans: Ints, starts: Floats) -> Floats:
        totals = np.zeros(len(plans))
        for function, weight in self._functions:
            totals += weight * function(plans, starts)
        return totals


def _terms_of(parts: Iterable[Part]) -> tuple[Term, ...]:
    return tuple({part.term.name: part.term for part in parts}.values())


def scoring_calls(problem: Problem) -> list[Call]:
    """The kernels that scoring a single plan has yet to compile, with arguments like the real."""
    nothing = np.empty((0, problem.slot_count))
    return first_calls(lambda: problem._compiled_cost(frozen(nothing, np.int32), frozen(nothing)))
