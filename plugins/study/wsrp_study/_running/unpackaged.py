"""Gives names to the functions in a grid, since a study knows every plugin by name."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

import wsrp
from wsrp_study._configuration import CHOICES
from wsrp_study._running.grid import Block


class Namer:
    """Keeps what it names in the registry, until the `stack` is closed."""

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self._stack = stack

    def block(self, grid: Mapping[str, Any]) -> Block:
        """The grid as it would be in a file."""
        return {key: self._plain(CHOICES.get(key), value) for key, value in grid.items()}

    def _plain(self, kind: Any, value: Any) -> Any:
        if isinstance(value, list | tuple | range | np.ndarray):
            return [self._plain(kind, item) for item in value]
        return self.name(kind, value) if kind else value

    def name(self, kind: Any, given: Any) -> str:
        if isinstance(given, str):
            return str(given)
        if isinstance(given, kind):
            offer = given
        elif callable(given):
            offer = kind(re.sub(r"\W", "", getattr(given, "__name__", "")) or "function", given)
        else:
            forms = f"a name, a function or a wsrp.{kind.__name__}"
            raise wsrp.InputError(f"A {kind.kind} is {forms}, not {given!r}.")
        namesakes = [known for known in wsrp.registry().all(kind) if known.name == offer.name]
        if not namesakes:
            self._stack.enter_context(wsrp.registry().including(offer))
        elif namesakes != [offer]:
            advice = f'Give it a name of its own: wsrp.{kind.__name__}("NAME", function).'
            raise wsrp.InputError(f"Another {kind.kind} is also called {offer.name!r}. {advice}")
        return offer.name
