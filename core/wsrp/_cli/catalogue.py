"""Prints what is installed. It does without Typer and rich, which are slow to start."""

import json
import shutil
import sys
import textwrap
from collections import Counter
from typing import Any

import attrs

from wsrp._errors import InputError
from wsrp._plugins.descriptions import (
    Acceptance,
    Description,
    Improver,
    Insertion,
    Operator,
    Parents,
    Ruin,
)
from wsrp._plugins.hooks import OFFERED_BY
from wsrp._plugins.registry import registry
from wsrp._text import printable

NARROWEST_SUMMARY = 20

_OPERATOR_KINDS = Operator, Parents, Ruin, Acceptance, Insertion, Improver


def print_operators(as_json: bool) -> None:
    keys = ("name", "kind", "family", "distribution", "summary")
    listed = (offer for offer in _offers() if isinstance(offer, _OPERATOR_KINDS))
    full = ({"family": offer.kind} | _row(offer) for offer in listed)  # where it has no family
    rows = [{key: row[key] for key in keys} for row in full]
    if as_json:
        print(json.dumps(rows, indent=1))
    else:
        _print_table(keys, [list(row.values()) for row in rows])
    for trouble in _troubles():
        _warn(trouble)


def print_plugins(as_json: bool) -> None:
    rows = [_row(offer) for offer in _offers()]
    if as_json:
        broken = [
            {"name": p.name, "kind": "broken", "distribution": p.distribution}
            | {"version": p.version, "error": p.error}
            for p in registry().plugins
            if p.error
        ]
        print(json.dumps(rows + broken, indent=1))
        for clash in _clashes():
            _warn(clash)
        return
    keys = ("name", "kind", "distribution", "summary")
    _print_table(keys, [[*(row[key] for key in keys[:-1]), _described(row)] for row in rows])
    for trouble in _troubles():
        print(printable(trouble))


def _offers() -> list[Description]:
    return [offer for kind in OFFERED_BY.values() for offer in registry().all(kind)]


def _row(offer: Description) -> dict[str, Any]:
    plugin = registry().provider(offer)
    return {
        "name": offer.name,
        "kind": offer.kind,
        **({"family": offer.family} if isinstance(offer, Operator) else {}),
        "distribution": plugin.distribution,
        "version": plugin.version,
        "summary": offer.summary,
        "parameters": [attrs.asdict(parameter) for parameter in getattr(offer, "parameters", ())],
    }


def _described(row: dict[str, Any]) -> str:
    settings = (f"  {p['name']}={p['default']}: {p['summary']}" for p in row["parameters"])
    return "\n".join([row["summary"], *settings])


def _print_table(keys: tuple[str, ...], rows: list[list[str]]) -> None:
    """The last column is wrapped at a terminal. A pipe gets whole lines."""
    table = [[printable(cell) for cell in row] for row in [list(keys), *rows]]
    widths = [max(len(row[column]) for row in table) + 2 for column in range(len(keys) - 1)]
    columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    room = max(NARROWEST_SUMMARY, columns - sum(widths))
    for *cells, summary in table:
        start = "".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))
        lines = [line for part in summary.split("\n") for line in textwrap.wrap(part, room)]
        print((start + f"\n{' ' * len(start)}".join(lines)).rstrip())


def _warn(message: str) -> None:
    print(f"Warning: {printable(message)}", file=sys.stderr)


def _troubles() -> list[str]:
    broken = (p for p in registry().plugins if p.error)
    return [f"{p.name} ({p.distribution}) is broken: {p.error}" for p in broken] + _clashes()


def _clashes() -> list[str]:
    clashes = []
    for (kind, name), claims in Counter((type(o), o.name) for o in _offers()).items():
        if claims > 1:
            try:
                registry().get(kind, name)
            except InputError as error:
                clashes.append(str(error))
    return clashes
