"""Collects what is wrong with the sheets, so that it can all be said at once."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple, NoReturn

from wsrp import Fault, InputError, UnknownHeading
from wsrp_spreadsheets._files.sheet import Sheet, column_letters

MOST_FAULTS = 200
MOST_WARNINGS_OF_A_KIND = 5


class Spot(NamedTuple):
    """A sheet, or a row, column or cell of it."""

    sheet: Sheet
    row: int | None = None
    column: int | None = None
    heading: str = ""

    def within_file(self) -> str:
        parts = [f"sheet {self.sheet.name!r}"] if self.sheet.name else []
        if self.row is not None:
            parts.append(f"row {self.row}")
        if self.column is not None:
            heading = f" ({self.heading[:40]})" if self.heading else ""
            parts.append(f"column {column_letters(self.column)}{heading}")
        elif self.heading:
            parts.append(f"column {self.heading}")
        return ", ".join(parts)

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.sheet.file, self.within_file()]))


class Report:
    """The faults and warnings of one reading. A cell keeps only its first fault."""

    def __init__(
        self,
        warn: Callable[[str], None],
        unknown: Callable[[UnknownHeading], None] = lambda heading: None,
    ) -> None:
        self.unknown = unknown
        self._warn = warn
        self._faults: dict[tuple[Spot, str], str] = {}
        self._warnings: Counter[str] = Counter()
        self._said: set[str] = set()
        self._files: dict[str, Sheet] = {}
        self._stopped = False
        self._muted = False

    @property
    def sound(self) -> bool:
        return not self._faults

    def fault(self, spot: Spot, message: str) -> None:
        if self._muted:
            return
        self._faults.setdefault((spot, "" if spot.row and spot.heading else message), message)
        if len(self._faults) >= MOST_FAULTS:
            self.stop()

    def warn(self, spot: Spot | str, message: str, kind: str = "") -> None:
        """Of warnings that share a `kind`, only the first few are given."""
        text = f"{spot}: {message}"
        if text not in self._said and not self._muted:
            self._said.add(text)
            self._warnings[kind or text] += 1
            if self._warnings[kind or text] <= MOST_WARNINGS_OF_A_KIND:
                self._warn(text)

    @contextlib.contextmanager
    def collecting(self) -> Iterator[None]:
        """Turn an error about a whole file into one fault among the others."""
        try:
            yield
        except InputError as error:
            if self._stopped:
                raise
            whole_file = self._files.setdefault(error.file, Sheet(error.file, ()))
            for fault in error.faults:
                self.fault(Spot(whole_file), str(fault))

    @contextlib.contextmanager
    def muted(self, muted: bool) -> Iterator[None]:
        """If `muted`, drop all faults and warnings, as of a row that will not be planned."""
        self._muted = muted
        try:
            yield
        finally:
            self._muted = False

    def finish(self) -> None:
        if self._faults:
            self.stop()
        self._count_unsaid()

    def stop(self) -> NoReturn:
        """Raise the faults found so far, in reading order."""
        self._count_unsaid()
        sheets = list(dict.fromkeys(spot.sheet for spot, _ in self._faults))
        files = list(dict.fromkeys(sheet.file for sheet in sheets))
        found = sorted(
            ((spot, message) for (spot, _), message in self._faults.items()),
            key=lambda f: (sheets.index(f[0].sheet), f[0].row or 0, f[0].column or 0),
        )
        describe = Spot.within_file if len(files) == 1 else Spot.__str__
        faults = (Fault(message, describe(spot)) for spot, message in found)
        self._stopped = True
        raise InputError(*faults, file=" and ".join(files))

    def _count_unsaid(self) -> None:
        for kind, count in self._warnings.items():
            if count > MOST_WARNINGS_OF_A_KIND:
                self._warn(f"... and {count - MOST_WARNINGS_OF_A_KIND} more about {kind}.")
