"""The descriptions of what plugins add around a search: formats, views and commands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

import attrs
from attrs import validators

from wsrp._plugins.descriptions import Description

if TYPE_CHECKING:
    from wsrp._io.source import Source
    from wsrp._model.instance import Instance
    from wsrp._model.plan import Plan
    from wsrp._model.roads import Roads
    from wsrp._run.events import Event
    from wsrp._score.score import Score


@attrs.frozen
class ReadingOption:
    """An option for reading a day: a keyword of `read_instance`, and a flag of every command.

    The flag is the `name` with hyphens for underscores. The value is text, or a `Path` if the
    `metavar` is FILE; a `repeatable` option has a list of them.
    """

    name: str = attrs.field(validator=validators.matches_re(r"[a-z][a-z0-9_]*"))
    summary: str = attrs.field(validator=validators.instance_of(str))
    metavar: str = attrs.field(default="FILE", kw_only=True)
    repeatable: bool = attrs.field(default=False, kw_only=True)


def _reading_options() -> Any:
    are_options = validators.deep_iterable(validators.instance_of(ReadingOption))
    return attrs.field(default=(), kw_only=True, validator=are_options)


@attrs.frozen
class Reader(Description):
    """`function(source)` reads an instance from a source that `accepts` recognises.

    `companions` names the further files that it can use, such as `workers`. The values of its
    `options` are in `source.options`.
    """

    kind = "reader"

    function: Callable[[Source], Instance]
    accepts: Callable[[Source], bool] = attrs.field(kw_only=True)
    companions: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    options: tuple[ReadingOption, ...] = _reading_options()


@attrs.frozen
class Completion(Description):
    """`function(data, source)` returns an instance's JSON data with something added.

    It runs for a day in any format, if one of its `options` is given. The data has not been
    validated yet, so that it may still lack what the completion adds.
    """

    kind = "completion"

    function: Callable[[dict[str, Any], Source], dict[str, Any]]
    options: tuple[ReadingOption, ...] = _reading_options()


@attrs.frozen
class PlanReader(Description):
    """`function(source, instance)` reads a plan from a source that `accepts` recognises."""

    kind = "plan reader"

    function: Callable[[Source, Instance], Plan]
    accepts: Callable[[Source], bool] = attrs.field(kw_only=True)


@attrs.frozen
class Writer(Description):
    """`function(score)` returns the bytes of a file, which the core writes atomically.

    `check(instance)` runs before the search, and raises `InputError` if the format cannot
    hold a plan for that instance. `replaces(source)` tells whether an existing file with one of
    the `extensions` can be replaced without loss, as an earlier plan can. A writer that
    `hands_out` makes files for the carers, so the command line notes that they went out.
    """

    kind = "writer"

    function: Callable[[Score], bytes]
    extensions: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    check: Callable[[Instance], None] | None = attrs.field(default=None, kw_only=True)
    replaces: Callable[[Source], bool] | None = attrs.field(default=None, kw_only=True)
    hands_out: bool = attrs.field(default=False, kw_only=True)


@attrs.frozen
class View(Description):
    """`function(score, day)` returns the HTML of one day, or for None of the whole plan.

    It is part of a live page, which loads the text of `style()` and `script()` once. What stands
    for a visit, a worker or a day has the attribute `data-visit`, `data-worker` or `data-day`.
    The page sends the event `wsrp-drawn` to the document whenever it has put new HTML in.
    """

    kind = "view"

    function: Callable[[Score, int | None], str]
    style: Callable[[], str] = attrs.field(default=str, kw_only=True)
    script: Callable[[], str] = attrs.field(default=str, kw_only=True)


@attrs.frozen
class RoadSource(Description):
    """`function(instance, routes)` returns the `Roads` for a map, or None if it knows none.

    Each route is a mode of travel and the ids of the locations that are passed, in order.
    """

    kind = "road source"

    function: Callable[[Instance, Sequence[tuple[str, Sequence[str]]]], Roads | None]


@attrs.frozen
class Observer(Description):
    """`function()` returns a context manager, which yields a listener to `wsrp solve`'s events."""

    kind = "observer"

    function: Callable[[], AbstractContextManager[Callable[[Event], None]]]


@attrs.frozen
class Command(Description):
    """`function()` imports and returns a Typer command function, or a `typer.Typer` group.

    It is called only when the command is run, so that other commands start quickly.
    """

    kind = "command"
