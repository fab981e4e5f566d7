"""Grids: the two built-in ones, and TOML files."""

from __future__ import annotations

import itertools
import math
import tomllib
from collections.abc import Iterator, Sequence
from typing import Any

import wsrp
from wsrp_study._configuration import CHOICES, RATES, SEVERAL, Budget, Configuration, configure

Block = dict[str, Any]

FLAGS = ("runs", "seed", "time_limit", "max_evaluations")
MOST_CONFIGURATIONS = 20_000
GENETIC_ENGINES = ["ssga", "genga"]


def _paper() -> Block:
    return {
        "engine": GENETIC_ENGINES,
        "mutation": ["rsm", "im", "sm", "cbm"],
        "crossover": ["1px", "2px", "ux", "hx", "pmx", "ox", "cx", "cbux"],
        "population": 100,
        "crossover_rate": [0.1, 0.5, 1.0],
        "mutation_rate": [0.01, 0.1, 0.3],
    }


def _operators() -> Block:
    return _paper() | {
        "mutation": [offer.name for offer in wsrp.registry().all(wsrp.Mutation)],
        "crossover": [offer.name for offer in wsrp.registry().all(wsrp.Crossover)],
        "crossover_rate": 1.0,
        "mutation_rate": 0.3,
    }


def _ruins() -> Block:
    names = [offer.name for offer in wsrp.registry().all(wsrp.Ruin)]
    return {"engine": "lns", "ruin": [*names, names]}


BUILT_IN = {"paper": _paper, "operators": _operators, "ruins": _ruins}


def read_grids(grids: Sequence[str | Block], budget: Budget) -> list[Configuration]:
    """The configurations of all the grids, each once."""
    found: dict[str, Configuration] = {}
    for grid in grids:
        if not isinstance(grid, str):
            blocks, source = [_flatten(grid)], ""
        elif grid in BUILT_IN:
            blocks, source = [BUILT_IN[grid]()], f"--grid {grid}"
        else:
            blocks, source = _read_blocks(grid), grid
        for number, block in enumerate(blocks, 1):
            try:
                for options in _expand(block):
                    configuration = configure(options, budget)
                    found.setdefault(configuration.key, configuration)
            except wsrp.InputError as error:
                place = f"[[grid]] {number}" if len(blocks) > 1 else ""
                faults = [wsrp.Fault(str(fault), place) for fault in error.faults]
                raise wsrp.InputError(*faults, file=source) from None
    return list(found.values())


def _read_blocks(path: str) -> list[Block]:
    """Each `[[grid]]` table, on top of the keys that come before the first."""
    shared = _read_toml(path)
    blocks = shared.pop("grid", [{}])
    blocks = blocks if isinstance(blocks, list) else [blocks]
    if not blocks or not all(isinstance(block, dict) for block in blocks):
        raise wsrp.InputError("grid must be a table. Begin each with [[grid]].", file=path)
    return [_flatten(shared) | _flatten(block) for block in blocks]


def _read_toml(path: str) -> Block:
    try:
        with open(path, "rb") as file:
            content = file.read()
        wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        return tomllib.loads(content.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        advice = f"A grid is {', '.join(BUILT_IN)} or a TOML file.{wsrp.suggest(path, BUILT_IN)}"
        message = f"cannot be read: {error.strerror}. {advice}"
    except UnicodeDecodeError:
        message = "is not UTF-8 text. Save it as UTF-8."
    except (ValueError, RecursionError) as error:
        message = f"is not valid TOML: {error}."
    raise wsrp.InputError(message, file=path)


def _flatten(block: Block) -> Block:
    """TOML reads `plugin.parameter = 1` as a table within the table."""
    flat: Block = {}
    for key, value in block.items():
        nested = isinstance(value, dict) and key not in CHOICES
        flat |= {f"{key}.{name}": v for name, v in value.items()} if nested else {key: value}
    return flat


def _expand(block: Block) -> Iterator[Block]:
    """The options of every combination of a block's values."""
    axes = {key: value if isinstance(value, list) else [value] for key, value in block.items()}
    _check(axes)
    for values in itertools.product(*axes.values()):
        chosen = dict(zip(axes, values, strict=True))
        options = {key: chosen.pop(key) for key in CHOICES if key in chosen}
        if options.get("repair") == "none":
            options["repair"] = []
        yield options | {"parameters": chosen}


def _check(axes: dict[str, list[Any]]) -> None:
    known = [*CHOICES, *(p.name for e in wsrp.registry().all(wsrp.Engine) for p in e.parameters)]
    for key, values in axes.items():
        if key in FLAGS:
            raise wsrp.InputError(f"{key} is not part of a grid. Pass --{key.replace('_', '-')}.")
        if key not in known and "." not in key:
            raise wsrp.InputError(f"{key!r} is not a key of a grid.{wsrp.suggest(key, known)}")
        if not values:
            raise wsrp.InputError(f"{key} has no values. Give at least one.")
        for value in values if key in CHOICES else ():
            names = value if isinstance(value, list) and key in SEVERAL else [value]
            if not all(isinstance(name, str) and name for name in names):
                raise wsrp.InputError(f"{key} takes names in quotes, not {value!r}.")
            if not names and key != "repair":
                advice = f"Set {key}_rate = 0 instead." if f"{key}_rate" in RATES else "Name one."
                raise wsrp.InputError(f"{key} holds an empty list. {advice}")
    if "engine" not in axes:
        raise wsrp.InputError('no engine is named. Add a line such as: engine = ["ssga", "genga"]')
    if (size := math.prod(map(len, axes.values()))) > MOST_CONFIGURATIONS:
        raise wsrp.InputError(f"{size:,} configurations are over {MOST_CONFIGURATIONS:,}. Trim it.")
