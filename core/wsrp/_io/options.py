"""The options for reading a day, which readers and completions declare."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wsrp._model.rules import PRESETS, preset
from wsrp._plugins.extensions import Completion, Reader, ReadingOption
from wsrp._plugins.registry import registry

if TYPE_CHECKING:
    from wsrp._io.source import Source


def _name_preset(data: dict[str, Any], source: Source) -> dict[str, Any]:
    """Puts the day under a preset of working rules"""
    name = source.options["rules"]
    preset(name)  # refuses a name that is unknown
    return {**data, "preset": name}


_RULES = Completion(
    "rules",
    _name_preset,
    options=(
        ReadingOption(
            "rules",
            f"Working rules: {' or '.join(PRESETS)}. Default: the day's, or else the plan's.",
            metavar="PRESET",
        ),
    ),
)


def completions() -> list[Completion]:
    """The completions, in the order in which they run."""
    return [_RULES, *registry().all(Completion)]


def reading_options() -> dict[str, ReadingOption]:
    """Every option that is on offer, by name."""
    offers: list[Reader | Completion] = [*registry().all(Reader), *completions()]
    return {option.name: option for offer in offers for option in offer.options}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def option_values(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options among `given` that have a value, in the form that `ReadingOption` promises."""
    return {
        name: _value(option, given[name])
        for name, option in reading_options().items()
        if given.get(name) not in (None, [], ())
    }


def _value(option: ReadingOption, given: Any) -> Any:
    convert = Path if option.metavar == "FILE" else str
    if not option.repeatable:
        return convert(given)
    items = [given] if isinstance(given, str | os.PathLike) else given
    return [convert(item) for item in items]
