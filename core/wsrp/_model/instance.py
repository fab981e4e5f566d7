"""A day to be planned. Times are minutes after midnight."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from wsrp._errors import Path, brief
from wsrp._model import schema
from wsrp._model.schema import field, list_of, map_of, number, record, text
from wsrp._model.validation import check_instance, check_size

FORMAT = "wsrp-instance"
VERSION = 1

_NOTHING_YET: Any = attrs.Factory(dict)
_names = list_of(text)
_levels = map_of(number(0, 1))
_minutes = number(0, 1e7)
_positive = number(1e-6, 1e7)


def _span(value: Any, path: Path, faults: schema.Faults) -> tuple[float, float] | None:
    if not isinstance(value, list | tuple) or len(value) != 2:
        faults.add(path, f"must be [from, to], such as [480, 1020], not {brief(value)}.")
        return None
    begin, end = list_of(_minutes)(value, path, faults)
    if begin is not None and end is not None and end < begin:
        faults.add(path, "ends before it starts. For a time past midnight, add 1440.")
    return begin, end


def _matrix_field() -> Any:
    same = attrs.cmp_using(eq=np.array_equal, require_same_type=False)
    return attrs.field(default=None, eq=same, metadata={"parser": schema.matrix})


@attrs.frozen(kw_only=True)
class Location:
    """A place. It needs coordinates unless travel is given as matrices."""

    id: str = field(text)
    lat: float | None = field(number(-schema.LARGEST_NUMBER), None)
    lon: float | None = field(number(-schema.LARGEST_NUMBER), None)


@attrs.frozen(kw_only=True)
class Travel:
    """Matrices in the order of the locations, or else a speed along a lengthened great circle."""

    minutes: NDArray[np.float64] | None = _matrix_field()
    distance: NDArray[np.float64] | None = _matrix_field()
    speed_kmh: float = field(_positive, 30)
    detour: float = field(_positive, 1.3)


@attrs.frozen(kw_only=True)
class Worker:
    """Someone who makes visits."""

    id: str = field(text)
    home: str | None = field(text, None)
    end: str | None = field(text, None)
    skills: tuple[str, ...] = field(_names, ())
    hourly_cost: float = field(number(), 0)
    available: tuple[tuple[float, float], ...] = field(list_of(_span), ())
    areas: tuple[str, ...] = field(_names, ())
    preferred_areas: Mapping[str, float] = field(_levels, _NOTHING_YET)
    min_minutes: float = field(_minutes, 0)
    max_minutes: float | None = field(number(), None)
    earliest_departure: float | None = field(_minutes, None)


@attrs.frozen(kw_only=True)
class Link:
    """Bounds a visit's start minus the start of the `visit` named here."""

    visit: str = field(text)
    min_gap: float = field(_minutes, 0)
    max_gap: float | None = field(_minutes, None)
    other_worker: bool = field(schema.flag, False)


@attrs.frozen(kw_only=True)
class Visit:
    """A call on a client: at `start` exactly, or from `start` on if it has a `latest_start`."""

    id: str = field(text)
    location: str = field(text)
    start: float = field(_minutes)
    duration: float = field(_positive)
    area: str | None = field(text, None)
    workers_needed: int = field(number(1, whole=True), 1)
    skills: tuple[str, ...] = field(_names, ())
    excluded_workers: tuple[str, ...] = field(_names, ())
    preferred_workers: Mapping[str, float] = field(_levels, _NOTHING_YET)
    preferred_skills: tuple[str, ...] = field(_names, ())
    latest_start: float | None = field(_minutes, None)
    after: Link | None = field(record(Link), None)


@attrs.frozen(kw_only=True)
class Instance:
    """One day: its places, workers and visits."""

    name: str = field(text, "")
    weights: Mapping[str, float] = field(map_of(number()), _NOTHING_YET)
    travel: Travel = field(record(Travel), attrs.Factory(Travel))
    locations: tuple[Location, ...] = field(list_of(record(Location)))
    workers: tuple[Worker, ...] = field(list_of(record(Worker)))
    visits: tuple[Visit, ...] = field(list_of(record(Visit)))

    @classmethod
    def from_data(cls, data: Any) -> Instance:
        """Validate the JSON data of an instance file. Raises `InputError` with every fault."""
        fields = schema.body(data, FORMAT, VERSION)
        check_size(fields)
        faults = schema.Faults(fields)
        instance: Instance = record(cls)(fields, (), faults)
        check_instance(instance, fields, faults)
        faults.raise_any()
        return instance

    def to_data(self) -> dict[str, Any]:
        """The JSON data of an instance file."""
        return {"format": FORMAT, "version": VERSION, **schema.to_data(self)}
