"""A rota's memory in the rows of a sheet.

It is compressed and cut into pieces, and each row holds one. Every piece stands in many rows that
lie far apart, so that rows can be sorted and deleted.
"""

from __future__ import annotations

import base64
import hashlib
import json
import math
import zlib
from collections import Counter
from collections.abc import Iterable
from typing import Any

import attrs

from wsrp._model.plan import Plan

COPIES = 12
LONGEST_PIECE = 30_000
"""A cell holds 32,767 characters."""

MOST_BYTES = 500_000_000
REMEMBERED_OF_A_RUN = "rules", "replan", "status"


def without_figures(plan: Plan) -> Plan:
    """The plan as a file for people holds it: without its cost, and how the search went."""
    run = {name: plan.run[name] for name in REMEMBERED_OF_A_RUN if name in plan.run}
    if run.get("status") in ("finished", "optimal"):
        del run["status"]
    return attrs.evolve(plan, cost=None, run=run)


def memory_pieces(plan: Plan, row_count: int) -> list[list[Any]]:
    """One for each row, as `[digest, number, count, text]`. A huge memory needs further rows."""
    data = attrs.evolve(without_figures(plan), routes=(), unassigned=()).to_data()
    packed = zlib.compress(json.dumps(data, separators=(",", ":")).encode())
    text = base64.b64encode(packed).decode()
    count = max(row_count // COPIES, math.ceil(len(text) / LONGEST_PIECE))
    length, digest = math.ceil(len(text) / count), _digest(text)
    pieces = [[digest, n, count, text[n * length : (n + 1) * length]] for n in range(count)]
    return [pieces[row % count] for row in range(max(row_count, count))]


def plan_in_pieces(pieces: Iterable[Any]) -> Plan | None:
    """The plan that they hold, which has no routes. None if a piece is lacking or damaged."""
    copies: dict[tuple[str, int], dict[int, Counter[str]]] = {}
    for piece in pieces:
        match piece:
            case [str(digest), int(number), int(count), str(text)]:
                copies.setdefault((digest, count), {}).setdefault(number, Counter())[text] += 1

    def rows_of(memory: tuple[str, int]) -> int:
        return sum(texts.total() for texts in copies[memory].values())

    # Rows may have been pasted in from another rota, so the memory that most rows have counts.
    memory = max(copies, key=rows_of, default=None)
    if not memory:
        return None
    text = "".join(texts.most_common(1)[0][0] for _, texts in sorted(copies[memory].items()))
    if _digest(text) != memory[0]:
        return None
    try:
        packed = base64.b64decode(text)
        return Plan.from_data(json.loads(zlib.decompressobj().decompress(packed, MOST_BYTES)))
    except (ValueError, RecursionError, zlib.error):
        return None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]
