"""`wsrp list-operators` and `wsrp list-plugins`."""

from typing import Annotated

import typer

from wsrp._cli import catalogue

AsJson = Annotated[bool, typer.Option("--json", help="Print a JSON list of objects.")]


def list_operators(as_json: AsJson = False) -> None:
    """List the installed operators: those of the GAs, and the ruins and acceptances of lns."""
    catalogue.print_operators(as_json)


def list_plugins(as_json: AsJson = False) -> None:
    """List all that plugins offer, with parameters; and broken plugins, with their errors."""
    catalogue.print_plugins(as_json)
