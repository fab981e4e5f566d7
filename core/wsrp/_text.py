"""Text for people."""

import re
from collections.abc import Sequence

MINUTES_A_DAY = 1440
DAYS_A_WEEK = 7

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot steer a terminal."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


def clock(minutes: float) -> str:
    """Minutes after midnight as `HH:MM`. The hours go on past 24."""
    hours, rest = divmod(round(float(minutes)), 60)
    return f"{hours:02d}:{rest:02d}"


def hours(minutes: float) -> str:
    """A length of time, such as `7 h 05` or `45 min`."""
    whole, rest = divmod(round(minutes), 60)
    return f"{whole:,} h {rest:02d}" if whole else f"{rest} min"


def listed(names: Sequence[str], most: int | None = None) -> str:
    """Such as `w1, w2 and w3`, `w1, w2 and 5 more`, or `nobody`."""
    if most and len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]])) if names else "nobody"
