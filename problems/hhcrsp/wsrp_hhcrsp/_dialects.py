"""Tells the benchmark's extended and unified (UHHC) formats from the one that is read."""

from collections.abc import Iterator
from typing import Any

from wsrp import Fault, InputError

UNIFIED_FIELDS = ("metadata", "terminal_points")
"""An instance with one of these is left to the reader of the UHHC format."""

FEATURES = {
    "departing_points": "several depots",
    "departing_point": "several depots",
    "starting_point_id": "several depots",
    "arrival_point": "several depots",
    "working_shift": "working shifts with overtime",
    "lunch_break": "lunch breaks",
    "lunch_breaks": "lunch breaks",
    "time_windows": "several time windows a patient",
    "preferred_start_time": "preferred start times",
    "optional": "optional patients",
    "incompatible_caregivers": "incompatible caregivers",
    "preferred_caregivers": "preferred caregivers",
    "aspects": "incompatible caregivers",
    "transportation_mode": "modes of transport",
    "public_distances": "modes of transport",
    "public_distance_matrix_index": "modes of transport",
    "distance_matrix_index": "a distance matrix in another order",
}


def refuse_other_dialects(document: dict[str, Any]) -> None:
    """Raise an `InputError` that names, once each, the features that would be left unread."""
    fields: dict[str, set[str]] = {}
    for name in _field_names(document):
        if name in FEATURES:
            fields.setdefault(FEATURES[name], set()).add(name)
    if fields:
        named = "; ".join(f"{what} ({', '.join(sorted(how))})" for what, how in fields.items())
        message = (
            f"extends the HHCRSP format with features that wsrp does not read in it: {named}. "
            "Use the instance's plain HHCRSP or UHHC version, or wsrp's own format."
        )
        raise InputError(Fault(message))


def _field_names(document: dict[str, Any]) -> Iterator[str]:
    yield from document
    for records in document.values():
        if isinstance(records, list):
            yield from (name for item in records if isinstance(item, dict) for name in item)
