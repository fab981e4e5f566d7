"""What a story holds beside its events. Each part changes seldom, and is stored by itself."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs

from wsrp._model.instance import Instance, Location, Visit, Worker
from wsrp._model.schema import LARGEST_NUMBER, field, flag, list_of, map_of, number, record, text
from wsrp._story.bookings import Bookings, Lunch, read_booking, read_lunch
from wsrp._story.trips import Trip, read_trip

_EMPTY: Any = attrs.Factory(dict)
_bookings = map_of(read_booking)


@attrs.frozen(kw_only=True)
class Sheets:
    """The latest sheets, counted from the rota's day 0, and what earlier ones had beyond them.

    `kept` are the former visits that had begun, and so stay. Each maps to the ids of the visits
    that stand for it in the latest sheets: one, or none. `left` has the minute from which a
    former worker is gone, if they have made visits. `doubts` maps a new visit to a former one
    that it may be.

    `origin` is the name that the first sheets had. It goes into the ids of calendar events, as
    does each visit's key; `first_keys` has those that later sheets would have changed.
    """

    instance: Instance = field(record(Instance))
    former_visits: Mapping[str, Visit] = field(map_of(record(Visit)), _EMPTY)
    former_workers: Mapping[str, Worker] = field(map_of(record(Worker)), _EMPTY)
    former_places: Mapping[str, Location] = field(map_of(record(Location)), _EMPTY)
    trips: tuple[Trip, ...] = field(list_of(read_trip), ())
    kept: Mapping[str, tuple[str, ...]] = field(map_of(list_of(text)), _EMPTY)
    left: Mapping[str, float] = field(map_of(number()), _EMPTY)
    doubts: Mapping[str, str] = field(map_of(text), _EMPTY)
    origin: str | None = field(text, None)
    first_keys: Mapping[str, str] = field(map_of(text), _EMPTY)


@attrs.frozen(kw_only=True)
class Planned:
    """The plan as the last search left it.

    `told` has, by visit and worker, the minute at which a worker was given a visit at short
    notice. `lost` has the workers who once had a visit and no longer do. `before` has the
    bookings that the search began from, where they differ, and `new` the visits that had none.

    `regular` has a visit's booking before cover changed it, or an empty one if it has never been
    planned undisturbed. A plan that `is_foreign` does not say which of its bookings are cover.
    One that `is_seed` is only where the first search starts from.
    """

    bookings: Bookings = field(_bookings, _EMPTY)
    lunches: tuple[Lunch, ...] = field(list_of(read_lunch), ())
    told: Mapping[str, Mapping[str, float]] = field(map_of(map_of(number())), _EMPTY)
    lost: Bookings = field(_bookings, _EMPTY)
    before: Bookings = field(_bookings, _EMPTY)
    new: tuple[str, ...] = field(list_of(text), ())
    regular: Bookings = field(_bookings, _EMPTY)
    is_foreign: bool = field(flag, False)
    is_seed: bool = field(flag, False)


@attrs.frozen(kw_only=True)
class Earlier:
    """What the rota before this one leaves to it.

    `known_carers` has each client's regular carers. `last_ends` has when workers last worked:
    -120 is 22:00 on the eve of day 0. `days_in_a_row` counts the days that they worked up to then.
    """

    known_carers: Mapping[str, tuple[str, ...]] = field(map_of(list_of(text)), _EMPTY)
    last_ends: Mapping[str, float] = field(map_of(number(-LARGEST_NUMBER)), _EMPTY)
    days_in_a_row: Mapping[str, int] = field(map_of(number(whole=True)), _EMPTY)
