"""What has to be respected when a day is planned again."""

from __future__ import annotations

from collections.abc import Mapping

import attrs

from wsrp._model.plan import Plan


@attrs.frozen(kw_only=True)
class Replan:
    """The plan so far, and what has happened since. Fitness terms turn this into costs.

    `pins` gives the workers that a visit must have; none means those it has in `previous`.
    Visits that `previous` starts at or before the minute `now` stay as they are.
    """

    previous: Plan | None = None
    absent: tuple[str, ...] = ()
    pins: Mapping[str, tuple[str, ...]] = attrs.Factory(dict)
    now: float | None = None
