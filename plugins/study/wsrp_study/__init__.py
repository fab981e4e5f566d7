"""Compares operators, rates and engines over many runs: `wsrp study`, or `run` from Python."""

from typing import TYPE_CHECKING, Any

import wsrp

if TYPE_CHECKING:
    from wsrp_study._api import Runs, load, run

__all__ = ["Runs", "load", "run"]


def __getattr__(name: str) -> Any:
    """Every command imports this module, so the rest is imported only when it is used."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from wsrp_study import _api

    return getattr(_api, name)


def _study() -> object:
    """Compare operators and engines over many runs."""
    import typer

    from wsrp_study._reporting.commands import export, report
    from wsrp_study._running.commands import race, run

    app = typer.Typer(help=_study.__doc__, no_args_is_help=True, rich_markup_mode=None)
    for command in (run, race, report, export):
        app.command()(command)
    return app


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("study", _study)]
