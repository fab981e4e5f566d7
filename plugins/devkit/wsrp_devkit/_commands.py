"""`wsrp new-plugin` and `wsrp check-plugin`."""

import enum
from typing import Annotated

import typer

from wsrp.cli import console
from wsrp_devkit import _check, _lookup, _scaffold, _speed

STYLES = {"FAILED": "red", "skipped": "yellow", "ok": "green"}


class Kind(enum.StrEnum):
    CROSSOVER = "crossover"
    MUTATION = "mutation"
    REPAIR = "repair"
    PARENTS = "parents"
    RUIN = "ruin"
    ACCEPTANCE = "acceptance"
    INSERTION = "insertion"
    IMPROVER = "improver"
    TERM = "term"
    ENGINE = "engine"


def new_plugin(
    name: Annotated[str, typer.Argument(metavar="NAME", help="What users will call it.")],
    kind: Annotated[Kind, typer.Option("--kind", help="What it is.", show_default=False)],
) -> None:
    """Write the package wsrp-NAME: working code, its entry point, a test and a README."""
    folder = _scaffold.write_package(name, kind.value)
    code = folder / _scaffold.package_name(name) / "__init__.py"
    _print(
        f"The {kind.value} plugin {name} is in {code}. Next:\n"
        f"  pip install --editable ./{folder}\n"
        f"  wsrp check-plugin {name}\n"
        f"  {_scaffold.solve_command(name, kind.value)}"
    )


def check_plugin(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="An operator, term, engine or whole package.")
    ],
) -> None:
    """Test an installed plugin against the rules of its kind, and time it.

    Each failure comes with a small failing input. Exits with 0 if every rule is kept, 1 if
    one is broken, and 2 if there is no such plugin.
    """
    offers, broken = _lookup.find(name)
    failures = len(broken)
    for plugin in broken:
        _print(f"{_check.broken(plugin)}\n")
    for offer in offers:
        report = _check.check(offer)
        failures += len(report.failures)
        _print(str(report))
        for line in [] if report.failures else _speed.compare(offer):
            _print(f"  {line}")
        _print("")
    _print(f"Failed. Rules broken: {failures}." if failures else "Passed.")
    raise typer.Exit(1 if failures else 0)


def _print(text: str) -> None:
    terminal = console()
    for line in text.split("\n"):
        terminal.print(line, style=STYLES.get(line[:11].strip()), soft_wrap=True)
