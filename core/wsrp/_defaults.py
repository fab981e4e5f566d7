"""The only place where the core names plugins: what a run uses unless told otherwise."""

ENGINE = "lns"
GENETIC_ENGINE = "genga"
IMPROVING_ENGINE = "exact"
IMPROVER = "lns"
SELECTION = "adaptive"

WEIGHTS = {
    "cost": 1.0,
    "preference": 10.0,
    "lateness": 100.0,
    "availability": 1e3,
    "unassigned": 1e4,
    "conflict": 1e6,
}
AVAILABILITY_GROUP = "availability"
FORBIDDING_FACTOR = 1000
"""In a search, a breach weighs this many times what staffing any slot saves."""
PIN_GROUP = "pinned"
PIN_FACTOR = 100
"""Pins and absences weigh this many times the heaviest other group."""
CHANGE_GROUP = "change"
FOLLOWING_CHANGE_COST = 200
"""A regular plan changes only where it must, since clients and carers count on it."""
CHANGE_TERMS = ("changed", "moved")
FORBIDDING_GROUPS = ("conflict", PIN_GROUP)
HARD_GROUPS = ("unassigned", *FORBIDDING_GROUPS)

UNASSIGNED_TERM = "unassigned"
PREFERENCE_TERMS = ("preferred_worker", "preferred_area", "preferred_skill")
_FIRST_TERMS = (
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
WORKING_DAY_TERMS = ("travel_time", "waiting", "runs", "continuity", "part_staffed", "unused_hours")
"""Each is a group of its own, with the weight 0. They are counted once any rule is stated."""

WEIGHED_ON_REQUEST = ("busy_time", "worst_idle", "worst_wait", "imbalance")
"""Each is a group of its own, and is counted only if it is given a weight."""

YIELDING_TERMS = (
    *WORKING_DAY_TERMS,
    *WEIGHED_ON_REQUEST,
    *("skipped", "overtime", "missed_lunch"),
    *("missed_break", "excess_work", "excess_duty", "excess_overtime", "over_capacity"),
    *("day_off", "short_rest", "excess_days", "excess_week"),
    *("missed_window", "not_together", "moved", "delayed"),
)
"""A plugin's term may have one of these names, and then takes the standard term's place."""

REPLAN_TERMS = ("pinned", "absent", *CHANGE_TERMS, "delayed")
TERMS = (*_FIRST_TERMS, *(name for name in YIELDING_TERMS if name not in REPLAN_TERMS))

WEIGHT_NAMES = (*WEIGHTS, *TERMS)
"""What an instance may give a weight to: a standard group, or one standard term."""
