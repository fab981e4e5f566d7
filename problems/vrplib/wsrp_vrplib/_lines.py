"""The lines of a file, and the numbers in them."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

import wsrp

LARGEST = 1e7

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)


class Line(NamedTuple):
    number: int
    text: str

    def error(self, message: str) -> wsrp.InputError:
        return wsrp.InputError(wsrp.Fault(message, f"line {self.number}"))

    def numbers(self, count: int | None = None, least: float = 0) -> list[float]:
        words = self.text.split()
        for word in words:
            if not (_NUMBER.fullmatch(word) and least <= float(word) <= LARGEST):
                wanted = f"a number from {least:,.0f} to {LARGEST:,.0f}"
                raise self.error(f"{word[:30]!r} is not {wanted}. Correct it.")
        if count is not None and len(words) != count:
            raise self.error(f"has {len(words)} numbers, where {count} are due. Correct it.")
        return list(map(float, words))

    def whole_numbers(self, count: int | None = None, least: int = 0) -> list[int]:
        numbers = self.numbers(count, least)
        if not all(number.is_integer() for number in numbers):
            raise self.error("must have whole numbers here. Correct it.")
        return list(map(int, numbers))


def text_of(content: bytes) -> str:
    is_utf_16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_utf_16 else "utf-8-sig", errors="replace")


def lines_of(content: bytes) -> list[Line]:
    """Without blank lines and comments."""
    stripped = (text.strip() for text in re.split(r"\r\n?|\n", text_of(content)))
    lines = (Line(number, text) for number, text in enumerate(stripped, 1))
    return [line for line in lines if line.text and not line.text.startswith("#")]
