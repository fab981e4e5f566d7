"""The report of what newer sheets, or a new week, have changed."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from wsrp._text import listed

MOST_NAMED = 12


@attrs.frozen(kw_only=True)
class Update:
    """The ids of the visits that were `added`, `removed` and `retimed`, and of the workers who
    `came` and `went`. `kept` are visits that the sheets dropped or changed after they had begun.

    `misfits` has a sentence for each event that no longer fits, and `remarks` for all else.
    """

    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    retimed: tuple[str, ...] = ()
    kept: tuple[str, ...] = ()
    came: tuple[str, ...] = ()
    went: tuple[str, ...] = ()
    misfits: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def sentences(self) -> tuple[str, ...]:
        """All of it for people. There are none if nothing has changed."""
        return (*self._lists(), *self.misfits, *self.remarks)

    def _lists(self) -> Iterator[str]:
        for heading, names in (
            ("Visits added", self.added),
            ("Visits removed", self.removed),
            ("Visits retimed", self.retimed),
            ("Visits that stay as they were, since they are past", self.kept),
            ("Workers who came", self.came),
            ("Workers who went", self.went),
        ):
            if names:
                yield f"{heading}: {listed(names, MOST_NAMED)}."
