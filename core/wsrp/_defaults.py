"""The only place where the core names plugins: what a run uses unless told otherwise."""

ENGINE = "lns"
GENETIC_ENGINE = "genga"
SELECTION = "adaptive"

WEIGHTS = {
    "cost": 1.0,
    "preference": 10.0,
    "lateness": 100.0,
    "availability": 1e3,
    "unassigned": 1e4,
    "conflict": 1e6,
}
RULE_GROUPS = ("travel_time", "waiting", "runs", "continuity", "part_staffed", "unused_hours")
"""Each is the group of the one term of that name, and weighs 0 unless a weight is given."""
PIN_GROUP = "pinned"
PIN_FACTOR = 100
"""Pins and absences weigh this many times the heaviest other group."""
CHANGE_GROUP = "change"
CHANGE_TERM = "changed"
FORBIDDING_GROUPS = ("conflict", PIN_GROUP)
HARD_GROUPS = ("unassigned", *FORBIDDING_GROUPS)

UNASSIGNED_TERM = "unassigned"
PREFERENCE_TERMS = ("preferred_worker", "preferred_area", "preferred_skill")
TERMS = (
    "distance",
    "wages",
    *PREFERENCE_TERMS,
    "lateness",
    "worst_lateness",
    "outside_area",
    "outside_hours",
    UNASSIGNED_TERM,
    "short_hours",
    "time_conflict",
    "unqualified",
    "excess_hours",
    "broken_link",
)
REPLAN_TERMS = ("pinned", "absent", CHANGE_TERM)
