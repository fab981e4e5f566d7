"""How large a day is."""

import math
from typing import NamedTuple

import wsrp


class Size(NamedTuple):
    visits: int
    workers: int
    areas: int


_TABLE_3 = {
    "a": [(31, 31, 38, 28, 13, 28, 13), (23, 22, 22, 19, 19, 21, 21), (6, 4, 5, 4, 4, 8, 4)],
    "b": [(36, 12, 69, 30, 61, 57, 61), (25, 25, 34, 34, 32, 32, 32), (6, 5, 7, 5, 8, 8, 7)],
    "c": [
        (177, 7, 150, 32, 29, 158, 6),
        (1037, 618, 1077, 979, 821, 816, 349),
        (8, 4, 7, 8, 6, 11, 6),
    ],
}
PRESETS = {
    f"{scenario}{number}": Size(*size)
    for scenario, rows in _TABLE_3.items()
    for number, size in enumerate(zip(*rows, strict=True), start=1)
}
"""The sizes of the instances of Algethami, Landa-Silva and Martínez-Gavara (2017), Table 3."""

USUAL_VISITS = 50
VISITS_PER_WORKER = 3


def choose(
    preset: str | None, visits: int | None, workers: int | None, areas: int | None, days: int = 1
) -> Size:
    """What is given; the rest from the preset, or else in proportion."""
    if preset is None:
        if visits is None:
            visits = USUAL_VISITS if workers is None else min(10_000, workers * VISITS_PER_WORKER)
        usual = Size(visits, visits // VISITS_PER_WORKER + 2, max(1, round(math.sqrt(visits) / 2)))
    elif preset.lower() in PRESETS:
        usual = PRESETS[preset.lower()]
    else:
        advice = wsrp.suggest(preset, PRESETS)
        raise wsrp.InputError(
            f"There is no preset {preset!r}.{advice} The presets are a1-a7, b1-b7 and c1-c7."
        )
    # Over several days, each works five in seven.
    staff = usual.workers if days == 1 or preset else math.ceil(usual.workers * 7 / 5)
    return Size(usual.visits if visits is None else visits, workers or staff, areas or usual.areas)
