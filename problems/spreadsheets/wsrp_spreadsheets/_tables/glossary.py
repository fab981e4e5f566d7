"""A planner's own words for headings, sheets and cells, and what each means in wsrp's."""

import re
from collections.abc import Collection

from wsrp_spreadsheets._cells.text import plain, text_of, words
from wsrp_spreadsheets._files.sheet import Cell

_SKILL = re.compile(r"skill ?: ?(.+)", re.IGNORECASE)


class Glossary:
    """A word may have several meanings, such as one for visits and one for workers."""

    def __init__(self) -> None:
        self._meanings: dict[str, list[str]] = {}

    def add(self, word: str, meaning: str) -> None:
        self._meanings.setdefault(_spelling(word), []).append(meaning)

    def meanings(self, cell: Cell, sheet: str = "") -> list[str]:
        """First come those for one kind of `sheet`, which are written `workers: Status`."""
        if not self._meanings:
            return []
        word = _spelling(text_of(cell))
        on_this_sheet = self._meanings.get(sheet + word, []) if sheet else []
        return on_this_sheet + self._meanings.get(word, [])

    def words_for(self, titles: Collection[str]) -> list[str]:
        """The planner's names for a sheet."""
        return [
            word
            for word, meanings in self._meanings.items()
            if any(_spelling(meaning) in titles for meaning in meanings)
        ]


def _spelling(text: str) -> str:
    return "".join(words(text)) or text


def skill_in(heading: str) -> str | None:
    """The skill that a heading such as `Skill: hoist` names."""
    match = _SKILL.fullmatch(heading)
    return match[1] if match else None


def is_extra(meaning: str) -> bool:
    """Whether a column is meant to be left alone."""
    return plain(meaning) in ("extra", "ignore")


def is_for_any_sheet(meaning: str) -> bool:
    return is_extra(meaning) or bool(skill_in(meaning))
