"""Reads an instance: a customer becomes a visit with a hard window, and a vehicle a worker."""

from __future__ import annotations

import re
from typing import Any

import wsrp
from wsrp_vrplib import _solomon, _vrplib
from wsrp_vrplib._fleet import Fleet
from wsrp_vrplib._lines import lines_of, text_of

HEAD_BYTES = 2048
DECIMALS = 6

_VRPLIB = re.compile(r"(^|\r)\s*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:", re.MULTILINE | re.IGNORECASE)
_SOLOMON = re.compile(r"[\r\n]\s*VEHICLE\s+NUMBER\s+CAPACITY\b", re.IGNORECASE)


def accepts(source: wsrp.Source) -> bool:
    head = text_of(source.content[:HEAD_BYTES])
    return source.path.suffix.lower() == ".vrp" or any(p.search(head) for p in (_VRPLIB, _SOLOMON))


def read(source: wsrp.Source) -> wsrp.Instance:
    """Vehicle routing with capacities and windows, from VRPLIB or in Solomon's format"""
    is_solomons = _SOLOMON.search(text_of(source.content[:HEAD_BYTES]))
    fleet = (_solomon if is_solomons else _vrplib).parse(lines_of(source.content))
    depot, *_ = fleet.nodes
    if depot.demand or depot.service:
        raise depot.line.error("the depot has a demand or a service time. Make both 0.")
    # Leaving a customer out is forbidden, so that must cost more than any way to serve them.
    unassigned = min(max(1e4, 100 * float(fleet.trips.max())), 1e9)
    vehicle = {"home": "0", "capacity": fleet.capacity}
    return wsrp.Instance.from_data(
        {
            "format": "wsrp-instance",
            "version": 1,
            "name": source.path.stem.encode(errors="replace").decode(),
            "weights": {"unassigned": unassigned, "conflict": 100 * unassigned},
            "travel": {"minutes": fleet.trips.tolist()},
            "locations": [{"id": str(node)} for node in range(len(fleet.nodes))],
            "workers": [{"id": f"vehicle {n + 1}", **vehicle} for n in range(fleet.vehicles)],
            "visits": [_visit(fleet, node) for node in range(1, len(fleet.nodes))],
        }
    )


def _visit(fleet: Fleet, node: int) -> dict[str, Any]:
    """The depot's own hours become part of each window."""
    depot, customer = fleet.nodes[0], fleet.nodes[node]
    if min(customer.demand, customer.opens) < 0 or customer.service <= 0:
        needs = "a service time above 0, and no negative demand or time"
        raise customer.line.error(f"customer {node} needs {needs}. Correct it.")
    opens = round(max(customer.opens, depot.opens + float(fleet.trips[0, node])), DECIMALS)
    last_to_return = depot.closes - float(fleet.trips[node, 0]) - customer.service
    closes = round(min(customer.closes, last_to_return), DECIMALS)
    if closes < opens:
        message = f"customer {node} cannot be served in their window and the depot's hours."
        raise customer.line.error(f"{message} Widen one of the two.")
    return {
        "id": f"customer {node}",
        "location": str(node),
        "start": opens,
        "latest_start": closes,
        "hard_window": True,
        "duration": customer.service,
        "quantity": customer.demand,
    }
