"""The cost that `Load` and `Timing` share: nothing up to a point, then a step and a slope."""

from __future__ import annotations

from typing import Any, Self

import attrs
import numpy as np

from wsrp._arrays import Floats


class Ramp:
    """A base for the charges whose tables are `at`, `step` and `per_minute`."""

    at: Any
    step: Any
    per_minute: Any

    @property
    def side(self) -> float:
        """1 if values above `at` are charged, and -1 if values below it are."""
        raise NotImplementedError

    @property
    def can_charge(self) -> bool:
        return bool((self._is_reachable & ((self.step != 0) | (self.per_minute != 0))).any())

    @property
    def _is_reachable(self) -> Any:
        """By a value that is not negative."""
        return self.at < np.inf if self.side > 0 else self.at > 0

    def strict(self) -> Self:
        is_charged = (self.step > 0) | (self.per_minute > 0)
        return attrs.evolve(self, step=np.maximum(self.step, is_charged))  # type: ignore[misc]

    def charges(self, values: Any, at: Any, cells: Any = slice(None)) -> tuple[Floats, Floats]:
        """What values are charged at the rates of some `cells`, and how far each is past `at`.

        NaN is free.
        """
        past = np.fmax(self.side * (values - at), 0)
        return np.where(past > 0, self.step[cells] + self.per_minute[cells] * past, 0.0), past
