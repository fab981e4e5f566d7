"""Checks the shapes that a term gives, and brings their tables to full size."""

from __future__ import annotations

from functools import partial
from typing import Any, TypeVar

import attrs
import numpy as np

from wsrp._arrays import Floats, Ints
from wsrp._charges.assignment import AssignmentCharge
from wsrp._charges.charge import Charge
from wsrp._charges.general import GeneralCharge
from wsrp._charges.load import MOMENTS, LoadCharge, MeasureCharge, QuantityCharge
from wsrp._charges.rules import RULES
from wsrp._charges.shared_rows import share_rows
from wsrp._charges.spread import SpreadCharge
from wsrp._charges.tally import tally_charge
from wsrp._charges.timing import TimingCharge
from wsrp._charges.travel import LegsCharge, TripsCharge
from wsrp._day.day import Day
from wsrp._day.shapes import (
    Assignment,
    General,
    Legs,
    Load,
    Measure,
    Rule,
    Spread,
    Tally,
    Timing,
    Trips,
)
from wsrp._plugins.descriptions import Term
from wsrp._plugins.registry import blaming
from wsrp._text import DAYS_A_WEEK

Kind = TypeVar("Kind", bound=Charge)

QUANTITY_GRID = 2.0**-30
"""Quantities are rounded to multiples of this, so that their sums are the same in any order."""


def charge_of(shape: Any, term: Term, day: Day) -> Charge:
    """Raises `ValueError` or `TypeError` if the shape is faulty."""
    slots, workers = day.slot_count, day.worker_count
    pairs = slots, workers
    match shape:
        case Rule():
            return RULES[shape]
        case General():
            return GeneralCharge(partial(_general_costs, shape, term))
        case Tally():
            return tally_charge(shape, day)
        case Assignment():
            table = share_rows(_table("table", shape.table, pairs))
            return _as(AssignmentCharge, shape, {"unassigned": (slots,)}, table=table)
        case Trips():
            return _as(TripsCharge, shape, {"distance": (), "minutes": ()})
        case Legs():
            sizes = {"between": (slots, slots), "first": pairs, "last": pairs}
            return _as(LegsCharge, shape, sizes)
        case Timing():
            return _timing_charge(shape, day)
        case Load(per="week") | Spread() if shape.of in MOMENTS:
            raise ValueError(f"{shape.of.name} can only be priced by a Load for each day")
        case Load():
            return _load_charge(shape, day)
        case Spread():
            compared = (day.day_count, workers) if shape.per == "day" else (workers,)
            return _as(SpreadCharge, shape, {"among": compared})
    raise TypeError(f"it must return a shape such as wsrp.Assignment, not {type(shape)}")


def _as(kind: type[Kind], shape: Any, sizes: dict[str, Any], **ready: Any) -> Kind:
    """The shape as a charge, with some tables broadcast to their sizes and others `ready`."""
    fields = attrs.asdict(shape, recurse=False)
    tables = {name: _table(name, fields[name], size) for name, size in sizes.items()}
    return kind(**fields | tables | ready)


def _load_charge(shape: Load, day: Day) -> LoadCharge:
    periods = day.day_count if shape.per == "day" else -(-day.day_count // DAYS_A_WEEK)
    sizes = dict.fromkeys(("at", "per_minute", "step"), (periods, day.worker_count))
    if shape.quantity is None:
        return _as(MeasureCharge, shape, sizes)
    if shape.of is not Measure.VISITING:
        raise ValueError("a Load sums a `quantity` or a measure `of` routes, not both")
    quantity = _table("quantity", shape.quantity, (day.slot_count,))
    if (quantity < 0).any():
        raise ValueError("its `quantity` holds a negative number")
    rounded = np.round(quantity / QUANTITY_GRID) * QUANTITY_GRID
    return _as(QuantityCharge, shape, sizes, quantity=rounded)


def _timing_charge(shape: Timing, day: Day) -> TimingCharge:
    slots, windows = day._timetable.opens.shape
    if shape.worst and shape.early:
        raise ValueError("a Timing cannot be both worst and early")
    if np.ndim(shape.at) < 2:
        at = _table("at", shape.at, (slots,))[:, None]
    elif shape.early and shape.waits:
        raise ValueError("a Timing that makes visits wait takes one `at` for each slot")
    else:
        at = _table("at", shape.at, (slots, windows))
    rates = {name: _table(name, getattr(shape, name), (slots,)) for name in ("per_minute", "step")}
    return _as(TimingCharge, shape, {}, at=at, **{n: rate[:, None] for n, rate in rates.items()})


def _table(name: str, values: Any, size: tuple[int, ...]) -> Any:
    table = np.asarray(values)
    if table.dtype != bool:
        table = table.astype(np.float64, copy=False)
        if (np.isnan(table) if name == "at" else ~np.isfinite(table)).any():
            raise ValueError(f"its `{name}` holds NaN or infinity")
    try:
        return np.broadcast_to(table, size)
    except ValueError:
        wanted = size[1:] if name in ("at", "per_minute", "step") and size[:1] == (1,) else size
        raise ValueError(
            f"its `{name}` has the shape {table.shape}, not {wanted or size}"
        ) from None


def _general_costs(shape: General, term: Term, plans: Ints, starts: Floats) -> Floats:
    with blaming(term):
        costs = np.asarray(shape.function(plans, starts), dtype=np.float64)
        if costs.shape != (len(plans),) or not np.isfinite(costs).all():
            raise ValueError(f"it must give one finite cost for each of {len(plans)} plans")
        return costs
