"""Lets a public module import each of its names only when that is first used.

Listing the plugins imports them all, and most need little of the core until they are run.
"""

import importlib
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

_IMPORT = re.compile(r"^    from (wsrp[\w.]*) import (?:\(([^)]*)\)|(.*))", re.MULTILINE)


def on_demand(module_name: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a module that imports its names under TYPE_CHECKING."""
    module = sys.modules[module_name]
    source = Path(str(module.__file__)).read_text("utf-8")
    homes = {
        name: home
        for home, in_brackets, on_the_line in _IMPORT.findall(source)
        for name in re.findall(r"\w+", in_brackets or on_the_line)
    }

    def attribute(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
        if homes[name] == module_name:
            return importlib.import_module(f"{module_name}.{name}")
        value = vars(module)[name] = getattr(importlib.import_module(homes[name]), name)
        return value

    return attribute, lambda: sorted({*vars(module), *homes})
