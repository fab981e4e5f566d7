"""Reads cells that list skills, areas or workers."""

import re
from collections.abc import Callable, Iterable, Iterator

import attrs

from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import Names, means_nothing, name_of, quoted
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

MOST_ITEMS = 2_000

_SEPARATOR = re.compile(r"[;|\r\n\t\uff1b\u3001]")
_COMMA = re.compile(r"(?<![:=(][01])(?<![:=] [01]),|,(?!\d+ ?[%)]?(?:,|$))|(?<=1),(?!0)|\uff0c")
_WEAK_SEPARATOR = re.compile(r"[/&+]| and ", re.IGNORECASE)
_LEVEL = re.compile(r"(.*\S) ?(?:[:=] ?|\()([+-]?\d{0,9}\.?\d{1,20}|0,\d{1,20}|1,0{1,20}) ?(%?)\)?")


@attrs.frozen
class Vocabulary:
    """Reads lists, knowing some of the names that may be in them.

    A `known` name is never split, so it may hold a comma. `spell` gives the spelling to use.
    """

    known: Names
    spell: Callable[[str], str]

    def names(self, cell: Cell, style: Style) -> list[str]:
        """Such as `medication; hoist`."""
        items = list(self._items(cell, style))
        for item in items:
            if item not in self.known and self._bare(item) != item and self._is_known(item):
                raise Unreadable(f"{quoted(item)} has a level, which is no use here. Remove it.")
        return list(dict.fromkeys(map(self.spell, items)))

    def levels(self, cell: Cell, style: Style) -> list[tuple[str, float]]:
        """Such as `w1; w2:0.5`."""
        return [self._with_level(item) for item in self._items(cell, style)]

    def _with_level(self, item: str) -> tuple[str, float]:
        if item in self.known or not (match := _LEVEL.fullmatch(item)):
            if item not in self.known and ":" in item and item.rpartition(":")[0] in self.known:
                raise Unreadable(f"{quoted(item)} has no level. Write one from 0 to 1, as in :0.5.")
            return self.spell(item), 1.0
        level = float(match[2].replace(",", ".")) / (100 if match[3] else 1)
        if not 0 <= level <= 1:
            raise Unreadable(f"the level in {quoted(item)} is out of range. Write one from 0 to 1.")
        return self.spell(match[1]), level

    def _bare(self, item: str) -> str:
        return match[1] if (match := _LEVEL.fullmatch(item)) else item

    def _is_known(self, item: str) -> bool:
        return item in self.known or self._bare(item) in self.known

    def _items(self, cell: Cell, style: Style) -> Iterator[str]:
        if name_of(cell) in self.known:
            yield name_of(cell)
            return
        for piece in _pieces(cell, _SEPARATOR):
            for item in [piece] if self._is_known(piece) else _pieces(piece, _COMMA):
                if self._is_known(item):
                    yield item
                elif not means_nothing(item):
                    yield from self._weakly_parted(item, style)

    def _weakly_parted(self, item: str, style: Style) -> list[str]:
        """`hoist/driver` is two skills if either is one, and `hoist driver` if both are."""
        parts = _pieces(item, _WEAK_SEPARATOR)
        if len(parts) < 2 or not any(map(self._is_known, parts)):
            parts = item.split(" ")
            if len(parts) < 2 or not all(map(self._is_known, parts)):
                return [item]
        style.warn(f"{quoted(item)} was read as {len(parts)} names. Put ; between names.")
        return parts


def _pieces(cell: Cell, separator: re.Pattern[str]) -> list[str]:
    text = cell.strip() if isinstance(cell, str) else name_of(cell)
    if re.fullmatch(r"""\[(['"].*['"])?\]""", text):  # a list as a program prints it
        text = re.sub(r"""['"], ?['"]""", ";", text[2:-2])
    pieces = separator.split(text)
    if len(pieces) > MOST_ITEMS or max(map(len, pieces)) > 10 * MOST_ITEMS:
        raise Unreadable("is too long for a list. Shorten it.")
    return [name for name in map(name_of, pieces) if name]


def plain_items(cells: Iterable[Cell]) -> Names:
    """The items of some lists that are surely one name each."""
    texts = (cell for cell in cells if isinstance(cell, str))
    items = (" ".join(item.split()) for text in texts for item in re.split(r"[;|\r\n,]", text))
    return Names(
        i
        for i in items
        if i and " " not in i and not _WEAK_SEPARATOR.search(i) and not means_nothing(i)
    )
