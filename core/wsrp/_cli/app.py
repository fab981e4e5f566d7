"""Assembles the command line from the core's commands and the plugins'."""

import importlib
import os
import sys
from importlib import metadata
from typing import Annotated

import typer

from wsrp._cli.exits import BAD_INPUT, FAILED, INTERRUPTED
from wsrp._cli.reading import with_reading_flags
from wsrp._cli.terminal import complain
from wsrp._errors import InputError, PluginError
from wsrp._plugins.extensions import Command
from wsrp._plugins.registry import blaming, registry

COMMANDS = {
    "solve": ("solve", "Plan a day."),
    "check": ("check", "Validate an instance; score a plan and list what needs attention."),
    "explain": (
        "explain",
        "Say why a visit is unassigned, or who else could make it and at what cost.",
    ),
    "events": (
        "events",
        "List what has happened to a rota; or tell it more, without planning again.",
    ),
    "what-if": ("what_if", "Say what some events would mean for a rota. Nothing is saved."),
    "convert": ("convert", "Write any readable instance in wsrp's own JSON format."),
    "list-operators": (
        "listings",
        "List the installed operators: those of the GAs, and those of lns.",
    ),
    "list-plugins": (
        "listings",
        "List all that plugins offer, and the errors of broken ones.",
    ),
}
"""The core's own, each with its module and its line in the help. A module is slow to import."""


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
    """The app. Only the command that is `asked` for is loaded; the rest are listed."""
    app = typer.Typer(
        callback=_about,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name, (module, summary) in COMMANDS.items():
        if name == asked:
            functions = vars(importlib.import_module(f"wsrp._cli.{module}"))
            app.command(name)(functions[name.replace("-", "_")])
        else:
            app.command(name, help=summary)(lambda: None)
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
