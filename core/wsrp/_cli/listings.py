"""`wsrp list-operators` and `wsrp list-plugins`."""

from typing import Annotated

import typer

from wsrp._cli import catalogue

AsJson = Annotated[bool, typer.Option("--json", help="Print a JSON list of objects.")]


def list_operators(as_json: AsJson = False) -> None:
    """List the installed operators: those of the GAs, and those of lns."""
    catalogue.print_operators(as_json)


def list_plugins(as_json: AsJson = False) -> None:
    """List all that plugins offer, and the errors of broken ones."""
    catalogue.print_plugins(as_json)
