"""Working rules, and the presets that a planner can start from."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import attrs

from wsrp._errors import InputError, Path, brief, suggest
from wsrp._model.schema import Faults, field, flag, number

_minutes = number(0, 1e7)


@attrs.frozen(kw_only=True)
class Rules:
    """Limits on a worker's days and weeks, in minutes. None means that there is no such rule."""

    long_gap: float | None = field(_minutes, None)
    max_stretch: float | None = field(_minutes, None)
    min_break: float | None = field(_minutes, None)
    max_work_minutes: float | None = field(_minutes, None)
    max_duty_minutes: float | None = field(_minutes, None)
    min_rest_minutes: float | None = field(_minutes, None)
    max_days: int | None = field(number(0, 7, whole=True), None)
    max_week_minutes: float | None = field(_minutes, None)
    contract_minutes: float | None = field(_minutes, None)
    max_overtime: float | None = field(_minutes, None)
    lunch_minutes: float | None = field(_minutes, None)
    lunch_from: float | None = field(_minutes, None)
    lunch_until: float | None = field(_minutes, None)
    lunch_on_route: bool | None = field(flag, None)
    leaves_at_once: bool | None = field(flag, None)
    lunch_before_visit: bool | None = field(flag, None)

    def over(self, others: Rules) -> Rules:
        """These rules, and those of `others` that these do not state."""
        stated = {name: value for name, value in attrs.asdict(self).items() if value is not None}
        return attrs.evolve(others, **stated) if stated else others


class Preset(NamedTuple):
    rules: Rules
    weights: Mapping[str, float]


PRESETS = {
    "home-care": Preset(
        Rules(
            long_gap=60,
            max_stretch=360,
            min_break=20,
            max_work_minutes=600,
            max_duty_minutes=780,
            min_rest_minutes=660,
            max_days=6,
            max_week_minutes=2880,
        ),
        {
            "availability": 100_000,
            "travel_time": 0.2,
            "waiting": 0.2,
            "runs": 15,
            "continuity": 20,
            "unused_hours": 12,
            "part_staffed": 20_000,
        },
    ),
    "none": Preset(Rules(), {}),
}
PRESET_NAMES = tuple(PRESETS)


def preset(name: str) -> Preset:
    if not isinstance(name, str) or name not in PRESETS:
        advice = f"{suggest(str(name), PRESETS)} The presets are: {', '.join(PRESETS)}."
        raise InputError(f"There is no preset of rules named {brief(name)}.{advice}")
    return PRESETS[name]


def check_rules(own: Rules, shared: Rules, path: Path, faults: Faults) -> None:
    """Report the rules that contradict each other, if `own` states one of the two."""
    rules = own.over(shared)

    def report(names: tuple[str, str], message: str) -> None:
        if stated := [name for name in names if getattr(own, name) is not None]:
            faults.add((*path, stated[0]), message)

    contract, weekly = rules.contract_minutes, rules.max_week_minutes
    if contract is not None and weekly is not None and contract > weekly:
        report(
            ("contract_minutes", "max_week_minutes"),
            f"contract_minutes ({contract:g}) is above max_week_minutes ({weekly:g}), so the "
            "contract could never be met. Lower the one or raise the other.",
        )
    if rules.max_stretch is not None and rules.min_break == 0:
        report(
            ("min_break", "max_stretch"),
            "max_stretch needs a min_break above 0, or any gap at all counts as a break. "
            "State how long a break is, such as 20.",
        )
    if rules.lunch_minutes and rules.lunch_until is not None:
        window = rules.lunch_until - (rules.lunch_from or 0)
        if window < rules.lunch_minutes:
            report(
                ("lunch_until", "lunch_minutes"),
                f"a lunch of {rules.lunch_minutes:g} minutes does not fit between lunch_from and "
                "lunch_until. Widen its window.",
            )
