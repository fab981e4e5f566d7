"""The typed, validated parameters of a plugin."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import attrs

from wsrp._arrays import plain
from wsrp._errors import InputError, brief, suggest

if TYPE_CHECKING:
    from wsrp._plugins.descriptions import Tunable

Value = bool | int | float | str

_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@attrs.frozen
class Parameter:
    """A keyword argument of a plugin's function. Its type is that of its default."""

    name: str
    default: Value = attrs.field(
        converter=plain, validator=attrs.validators.instance_of(tuple(_KINDS))
    )
    summary: str = ""
    minimum: float | None = attrs.field(default=None, kw_only=True)
    maximum: float | None = attrs.field(default=None, kw_only=True)
    choices: tuple[str, ...] = attrs.field(default=(), kw_only=True)


def _convert(given: Any, kind: type) -> Any:
    if kind is bool:
        return _TRUTH[str(given).lower()]
    if isinstance(given, str):
        given = kind(given)
    wanted: Any = {int: numbers.Integral, float: numbers.Real, str: str}[kind]
    if isinstance(given, bool) or not isinstance(given, wanted):
        raise ValueError
    if kind is float and not math.isfinite(given):
        raise ValueError
    return kind(given)


def parse(parameter: Parameter, given: Any, label: str) -> Any:
    """The value for `parameter`, from a Python value or from text on a command line."""
    kind = next(kind for kind in _KINDS if isinstance(parameter.default, kind))
    try:
        value = _convert(plain(given), kind)
    except (KeyError, ValueError, OverflowError):
        raise InputError(f"{label} must be {_KINDS[kind]}, not {brief(given)}.") from None
    if parameter.choices and value not in parameter.choices:
        raise InputError(f"{label} must be one of {', '.join(parameter.choices)}, not {value!r}.")
    if parameter.minimum is not None and value < parameter.minimum:
        raise InputError(f"{label} must be at least {parameter.minimum:g}, not {value}.")
    if parameter.maximum is not None and value > parameter.maximum:
        raise InputError(f"{label} must be at most {parameter.maximum:g}, not {value}.")
    return value


class Settings:
    """Hands `PLUGIN.PARAMETER` values to the plugins of a run, and notices any left over."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = given
        self._owners: dict[str, list[str]] = {}
        self.values: dict[str, Value] = {}

    def arguments(self, plugin: Tunable) -> dict[str, Value]:
        """The keyword arguments for `plugin`'s function."""
        self._owners.setdefault(plugin.name, []).extend(p.name for p in plugin.parameters)
        arguments = {}
        for parameter in plugin.parameters:
            key = f"{plugin.name}.{parameter.name}"
            value = parse(parameter, self._given.get(key, parameter.default), key)
            arguments[parameter.name] = self.values[key] = value
        return arguments

    def refuse_unused(self) -> None:
        faults = [self._why_unused(key) for key in self._given if key not in self.values]
        if faults:
            raise InputError(*faults)

    def _why_unused(self, key: str) -> str:
        owner, _, name = key.rpartition(".")
        if owner not in self._owners:
            advice = suggest(owner, self._owners) or " Write PLUGIN.PARAMETER for one that it uses."
            return f"{key}: this run uses no plugin {owner!r}.{advice}"
        known = self._owners[owner]
        listed = f" Its parameters: {', '.join(known) or 'none'}."
        return f"{owner} has no use for {name!r}.{suggest(name, known)}{listed}"
