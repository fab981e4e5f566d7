"""The instance's `cost_components`, as wsrp's weights."""

from typing import Any

from wsrp.patterns import MINUTES, Faults, Value

HARD = "HARD"

TERM_OF = {
    "travel_time": "distance",
    "total_tardiness": "lateness",
    "highest_tardiness": "worst_lateness",
    "total_waiting_time": "waiting",
    "max_waiting_time": "worst_wait",
    "max_idle_time": "worst_idle",
    "total_extra_time": "overtime",
    "working_time": "busy_time",
    "workload_balance": "imbalance",
    "caregiver_preferences": "preferred_worker",
    "optional_patients": "skipped",
    "missed_lunch_break": "missed_lunch",
}
MAY_BE_HARD = (
    "total_tardiness",
    "highest_tardiness",
    "total_extra_time",
    "caregiver_preferences",
    "optional_patients",
)
_WEIGHT = Value("a weight of 0 or more, or 'HARD'", lambda v: v == HARD or MINUTES.fits(v))
COMPONENTS = {f"{name}?": _WEIGHT for name in TERM_OF}

ZERO_UNLESS_STATED = (
    *("distance", "lateness", "worst_lateness", "preferred_worker"),
    *("overtime", "skipped", "missed_lunch"),
)
"""The terms that would otherwise have wsrp's usual weight."""


def check_components(components: dict[str, Any], faults: Faults) -> None:
    for name, weight in components.items():
        if weight == HARD and name not in MAY_BE_HARD:
            message = f"wsrp does not model a hard {name}. Give it a large weight instead."
            faults.add(("metadata", "cost_components", name), message)


def weights(components: dict[str, Any]) -> dict[str, float]:
    stated = {TERM_OF[name]: w for name, w in components.items() if w not in (HARD, None)}
    # The format forbids leaving a patient out, so that must cost more than any way to serve them.
    unassigned = min(max(1e4, 1e3 * max(stated.values(), default=0)), 1e9)
    forbidden = {"unassigned": unassigned, "conflict": 100 * unassigned}
    return dict.fromkeys(ZERO_UNLESS_STATED, 0.0) | stated | forbidden
