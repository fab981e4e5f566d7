"""Assembles the command line from the core's commands and the plugins'."""

import os
import sys
from collections.abc import Callable
from importlib import metadata
from typing import Annotated

import typer

from wsrp._cli import check, convert, events, explain, listings, solve, what_if
from wsrp._cli.exits import BAD_INPUT, FAILED, INTERRUPTED
from wsrp._cli.reading import with_reading_flags
from wsrp._cli.terminal import complain
from wsrp._errors import InputError, PluginError
from wsrp._plugins.descriptions import Command
from wsrp._plugins.registry import blaming, registry

COMMANDS: dict[str, Callable[..., None]] = {
    "solve": solve.solve,
    "check": check.check,
    "explain": explain.explain,
    "events": events.events,
    "what-if": what_if.what_if,
    "convert": convert.convert,
    "list-operators": listings.list_operators,
    "list-plugins": listings.list_plugins,
}


def _print_version(asked: bool) -> None:
    if asked:
        print("wsrp", metadata.version("wsrp"))
        raise typer.Exit


def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Plan which worker makes which visit. Try `wsrp solve --sample`."""


def build(asked: str | None) -> typer.Typer:
    """The app. Of the plugins' commands only the one `asked` for is loaded; the rest are listed."""
    app = typer.Typer(
        callback=_about,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name, function in COMMANDS.items():
        app.command(name)(function)
    for command in registry().all(Command):
        if command.name in COMMANDS:
            continue
        if command.name != asked:
            app.command(command.name, help=command.summary)(lambda: None)
            continue
        with blaming(command):
            loaded = registry().get(Command, command.name).function()
        if isinstance(loaded, typer.Typer):
            app.add_typer(loaded, name=command.name)
        else:
            app.command(command.name)(loaded)
    return with_reading_flags(app)


def main(arguments: list[str] | None = None) -> None:
    words = sys.argv[1:] if arguments is None else arguments
    asked = next((word for word in words if word[:1] != "-"), None)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        # Only when Typer takes the arguments itself does it expand `days/*.json` on Windows.
        build(asked)(arguments, "wsrp")
    except (InputError, PluginError) as error:
        if os.environ.get("WSRP_DEBUG"):
            raise
        complain(error)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
    except MemoryError:
        complain(MemoryError("Out of memory. Try a smaller population, or split the day."))
        sys.exit(FAILED)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
