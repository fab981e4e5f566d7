"""Compares operators, rates and engines over many runs: `wsrp study`."""

import wsrp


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
