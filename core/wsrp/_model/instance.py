"""A day, or several, to be planned. Times are minutes after their day's midnight."""

from __future__ import annotations

import datetime
import functools
import math
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from wsrp._errors import Path, brief
from wsrp._model import schema
from wsrp._model.calendar import Calendar
from wsrp._model.rules import PRESETS, Rules, preset
from wsrp._model.schema import field, list_of, map_of, number, record, text
from wsrp._model.validation import MODES, MOST_DAYS, check_instance, check_size

FORMAT = "wsrp-instance"
VERSION = 1

_NOTHING_YET: Any = attrs.Factory(dict)
_names = list_of(text)
_levels = map_of(number(0, 1))
_minutes = number(0, 1e7)
_positive = number(1e-6, 1e7)
_quantity = number(0, 1e9)
_extra = map_of(schema.plain_data)


def day_number(value: Any, path: Path, faults: schema.Faults) -> int | None:
    day = number(0, whole=True)(value, path, faults)
    if day is not None and day >= MOST_DAYS:
        message = f"is day {day}, and a plan holds at most {MOST_DAYS} days: 0 to {MOST_DAYS - 1}"
        faults.add(path, f"{message}. Plan the later days apart.")
        return None
    return day


def time_span(value: Any, path: Path, faults: schema.Faults) -> tuple[float, float] | None:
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
    address: str | None = field(text, None)
    extra: Mapping[str, Any] = field(_extra, _NOTHING_YET)


@attrs.frozen(kw_only=True)
class Mode:
    """Travel by bicycle or on foot: matrices as in `Travel`, or else a speed."""

    minutes: NDArray[np.float64] | None = _matrix_field()
    distance: NDArray[np.float64] | None = _matrix_field()
    speed_kmh: float | None = field(_positive, None)


@attrs.frozen(kw_only=True)
class Travel:
    """Matrices in the order of the locations, or else a speed along a lengthened great circle.

    They are the car's. A trip by car between two different places takes its minutes times
    `driving_factor`, plus `parking_minutes`.
    """

    minutes: NDArray[np.float64] | None = _matrix_field()
    distance: NDArray[np.float64] | None = _matrix_field()
    speed_kmh: float = field(_positive, 30)
    detour: float = field(_positive, 1.3)
    driving_factor: float = field(_positive, 1)
    parking_minutes: float = field(_minutes, 0)
    bicycle: Mode = field(record(Mode), attrs.Factory(Mode))
    foot: Mode = field(record(Mode), attrs.Factory(Mode))


@attrs.frozen(kw_only=True)
class Shift:
    """A day on which a worker works. What it does not state is as on the worker."""

    day: int = field(day_number)
    available: tuple[tuple[float, float], ...] = field(list_of(time_span), ())
    home: str | None = field(text, None)
    end: str | None = field(text, None)
    min_minutes: float | None = field(_minutes, None)
    max_minutes: float | None = field(number(), None)
    earliest_departure: float | None = field(_minutes, None)
    latest_return: float | None = field(_minutes, None)


@attrs.frozen(kw_only=True)
class Worker:
    """Someone who makes visits. If they have `days`, any day that is not among them is off."""

    id: str = field(text)
    home: str | None = field(text, None)
    end: str | None = field(text, None)
    skills: tuple[str, ...] = field(_names, ())
    hourly_cost: float = field(number(), 0)
    available: tuple[tuple[float, float], ...] = field(list_of(time_span), ())
    areas: tuple[str, ...] = field(_names, ())
    preferred_areas: Mapping[str, float] = field(_levels, _NOTHING_YET)
    min_minutes: float = field(_minutes, 0)
    max_minutes: float | None = field(number(), None)
    earliest_departure: float | None = field(_minutes, None)
    latest_return: float | None = field(_minutes, None)
    name: str | None = field(text, None)
    mode: str = field(schema.one_of(MODES), MODES[0])
    rules: Rules = field(record(Rules), attrs.Factory(Rules))
    days: tuple[Shift, ...] = field(list_of(record(Shift)), ())
    capacity: float | None = field(_quantity, None)
    extra: Mapping[str, Any] = field(_extra, _NOTHING_YET)

    @property
    def label(self) -> str:
        """For people: the name with the id after it, or the id alone."""
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id

    def _shift_on(self, day: int) -> Shift | None:
        """That day's shift, with the worker's values where it states none. None on a day off."""
        own = next((shift for shift in self.days if shift.day == day), None)
        if self.days and not own:
            return None
        values = attrs.asdict(own or Shift(day=day), recurse=False)
        unstated = [name for name, value in values.items() if value in (None, ())]
        return Shift(**values | {name: getattr(self, name) for name in unstated})


@attrs.frozen(kw_only=True)
class Link:
    """Bounds a visit's start minus the start of the `visit` named here.

    With `any_order`, either visit may come first, and `max_gap` bounds the gap both ways. With
    `same_window`, both start in their first windows, or both in their second, and so on.
    """

    visit: str = field(text)
    min_gap: float = field(_minutes, 0)
    max_gap: float | None = field(_minutes, None)
    other_worker: bool = field(schema.flag, False)
    any_order: bool = field(schema.flag, False)
    same_window: bool = field(schema.flag, False)

    @property
    def gaps(self) -> tuple[float, float]:
        """The least and the most that it allows. Either may be infinite."""
        most = math.inf if self.max_gap is None else self.max_gap
        return -most if self.any_order else self.min_gap or 0, most


@attrs.frozen(kw_only=True)
class Visit:
    """A call on a client: at `start` exactly, or from `start` on if it has a `latest_start`.

    Visits with the same `together` are all made, or none is. Without a `client`, its location
    stands for one. `client_name`, `type` and `notes` are only shown. `allocated` are the workers
    who have it at present. It binds no new plan. The recurrences of one call share a `series`.
    Its `quantity` counts against the `capacity` that its worker has for a day.
    """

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
    day: int = field(day_number, 0)
    client: str | None = field(text, None)
    priority: float = field(number(1e-6, 1e6), 1)
    later_windows: tuple[tuple[float, float], ...] = field(list_of(time_span), ())
    ends_in_window: bool = field(schema.flag, False)
    hard_window: bool = field(schema.flag, False)
    optional: bool = field(schema.flag, False)
    together: str | None = field(text, None)
    client_name: str | None = field(text, None)
    type: str | None = field(text, None)
    notes: str | None = field(text, None)
    allocated: tuple[str, ...] = field(_names, ())
    series: str | None = field(text, None)
    quantity: float = field(_quantity, 0)
    extra: Mapping[str, Any] = field(_extra, _NOTHING_YET)

    @property
    def _client_id(self) -> str:
        return self.client or self.location


@attrs.frozen(kw_only=True, repr=False)
class Instance:
    """The places, workers and visits of one day, or of up to 28.

    `warnings` are what a reader skipped, guessed or doubted, which reports pass on. wsrp keeps
    each `extra` for plugins to read, and never interprets it. `preset` names the rules and
    weights that hold wherever the instance states none. `not_working` holds the ids and names
    of those whom a reader left out of `workers` because they are off. The days run to that of
    the last visit, or to `last_day` if that is later.
    """

    name: str = field(text, "")
    weights: Mapping[str, float] = field(map_of(number()), _NOTHING_YET)
    travel: Travel = field(record(Travel), attrs.Factory(Travel))
    locations: tuple[Location, ...] = field(list_of(record(Location)))
    workers: tuple[Worker, ...] = field(list_of(record(Worker)))
    visits: tuple[Visit, ...] = field(list_of(record(Visit)))
    rules: Rules = field(record(Rules), attrs.Factory(Rules))
    preset: str | None = field(schema.one_of(tuple(PRESETS)), None)
    first_date: str | None = field(schema.iso_date, None)
    last_day: int = field(day_number, 0)
    not_working: tuple[str, ...] = field(_names, ())
    warnings: tuple[str, ...] = attrs.field(default=(), eq=False, metadata={"parser": _names})
    extra: Mapping[str, Any] = field(_extra, _NOTHING_YET)

    def __repr__(self) -> str:
        days = f", {self.day_count} days" if self.day_count > 1 else ""
        sizes = f"{len(self.visits)} visits, {len(self.workers)} workers{days}"
        return f"<Instance {self.name!r}: {sizes}>"

    @functools.cached_property
    def day_count(self) -> int:
        """The days from day 0 to the last."""
        return 1 + max([self.last_day, *(visit.day for visit in self.visits)])

    @functools.cached_property
    def _calendar(self) -> Calendar:
        first = datetime.date.fromisoformat(self.first_date) if self.first_date else None
        return Calendar(first, self.day_count)

    def day_name(self, day: int) -> str:
        """Such as `Tuesday`. Beyond one week, `Tuesday 12 January` or `Tuesday of week 2`."""
        return self._calendar.day_name(day)

    def with_rules(self, name: str) -> Instance:
        """This instance, with the rules and weights of a preset wherever it states none."""
        rules, weights = preset(name)
        weights = {**weights, **self.weights}
        return attrs.evolve(self, rules=self.rules.over(rules), weights=weights, preset=name)

    @classmethod
    def from_data(cls, data: Any) -> Instance:
        """Validate the JSON data of an instance file. Raises `InputError` with every fault."""
        fields = schema.body(data, FORMAT, VERSION)
        check_size(fields)
        faults = schema.Faults(fields)
        instance: Instance = record(cls)(fields, (), faults)
        if instance.preset and instance.rules:
            instance = instance.with_rules(instance.preset)
        check_instance(instance, fields, faults)
        faults.raise_any()
        return instance

    def to_data(self) -> dict[str, Any]:
        """The JSON data of an instance file."""
        return {"format": FORMAT, "version": VERSION, **schema.to_data(self)}

    def _validated(self) -> Instance:
        """A checked copy. Matrices stay arrays, since as lists large ones take gigabytes."""
        data = attrs.evolve(self, travel=Travel()).to_data()
        return Instance.from_data(data | {"travel": _with_arrays(self.travel)})


def _with_arrays(value: Any) -> Any:
    """As `schema.to_data` for a `Travel` and its parts, but for tables of floats."""
    if isinstance(value, Travel | Mode):
        fields = attrs.asdict(value, recurse=False)
        return {name: _with_arrays(item) for name, item in fields.items()}
    is_table = isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.ndim == 2
    return value if is_table and value.size else schema.to_data(value)
