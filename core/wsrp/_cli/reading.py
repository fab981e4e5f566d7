"""Gives every command that reads a day the flags that plugins offer for reading one."""

from __future__ import annotations

import copy
import functools
import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from wsrp._io.options import flag, option_values, reading_options
from wsrp._plugins.extensions import ReadingOption


class Reading(dict[str, Any]):
    """The options for reading a day that the user gave, to be passed to `load_instance`.

    A command's parameter of this type stands for a flag for each `wsrp.ReadingOption`.
    """

    @property
    def files(self) -> list[Path]:
        """The files that the options name, which no output may replace."""
        lists = (value if isinstance(value, list) else [value] for value in self.values())
        return [item for items in lists for item in items if isinstance(item, Path)]


def with_reading_flags(app: typer.Typer) -> typer.Typer:
    """A copy of the app, in whose commands each `Reading` is spelled out as flags."""
    app = copy.copy(app)
    app.registered_commands = [copy.copy(command) for command in app.registered_commands]
    app.registered_groups = [copy.copy(group) for group in app.registered_groups]
    for command in app.registered_commands:
        if command.callback:
            command.callback = _spelled_out(command.callback)
    for group in app.registered_groups:
        if group.typer_instance:
            group.typer_instance = with_reading_flags(group.typer_instance)
    return app


def _spelled_out(function: Callable[..., Any]) -> Callable[..., Any]:
    own = inspect.signature(function, eval_str=True).parameters
    # A plugin's option cannot take a flag away from the command.
    offered = [_parameter(option) for name, option in reading_options().items() if name not in own]
    return with_flags(function, Reading, offered, lambda **given: Reading(option_values(given)))


def with_flags(
    function: Callable[..., Any],
    kind: type,
    flags: Sequence[inspect.Parameter],
    gather: Callable[..., Any],
) -> Callable[..., Any]:
    """The command with `flags` in place of its parameter of a `kind`, which `gather` makes."""
    own = inspect.signature(function, eval_str=True).parameters
    target = next((name for name in own if own[name].annotation is kind), None)
    if target is None:
        return function

    @functools.wraps(function)
    def command(**arguments: Any) -> Any:
        given = {flag.name: arguments.pop(flag.name) for flag in flags}
        return function(**arguments, **{target: gather(**given)})

    parameters = [*(parameter for parameter in own.values() if parameter.name != target), *flags]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def _parameter(option: ReadingOption) -> inspect.Parameter:
    kind: Any = list[str] | None if option.repeatable else str | None
    details = typer.Option(flag(option.name), metavar=option.metavar, help=option.summary)
    annotation = Annotated[kind, details]
    return inspect.Parameter(
        option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
