"""A rota in pieces of JSON, for a store that keeps every version and each piece only once."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import attrs

from wsrp._model import schema
from wsrp._model.instance import Instance
from wsrp._rota.rota import Rota
from wsrp._score.score import Score
from wsrp._story import storing
from wsrp._story.dispatch import Dispatch
from wsrp._story.story import Story


class Piece(NamedTuple):
    """Two versions that have the very same `source` have the same `text()`."""

    source: object
    text: Callable[[], str]


def pieces_of(rota: Rota) -> list[Piece]:
    """All but the travel matrices, the warnings and the `extra` of its instance."""
    story = rota._story

    def piece(source: Any, to_data: Callable[[Any], Any]) -> Piece:
        return Piece(source, lambda: json.dumps(to_data(source), separators=(",", ":")))

    return [
        piece(story, storing.rest_to_data),
        piece(rota._run, schema.to_data),
        piece(story.sheets, storing.sheets_to_data),
        piece(story.planned, schema.to_data),
        *(piece(entry, storing.entry_to_data) for entry in story.entries),
    ]


def from_pieces(texts: Sequence[str], instance: Instance) -> Rota:
    """`instance` is the one that the rota had."""
    rest, run, sheets, planned, *events = map(json.loads, texts)
    parts = storing.parts_from_data(rest | {"sheets": sheets, "planned": planned, "events": events})
    parts["sheets"] = attrs.evolve(parts["sheets"], instance=instance)
    return Rota._of(Story(**parts), run=run)


def dispatch_of(score: Score) -> Dispatch:
    return Dispatch(score.plan.memory.standing)
