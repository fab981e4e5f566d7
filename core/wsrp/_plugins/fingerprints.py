"""Hashes of plugins' code, which tell whether two runs used the same."""

from __future__ import annotations

import ast
import functools
import hashlib
import importlib.util
import sys
from collections.abc import Iterator
from pathlib import Path

from wsrp._jit.reach import Reach, is_standard

_COMPILED = {".so", ".pyd"}
_INSTALLED_IN = {"site-packages", "dist-packages"}


def of_installed(module: str) -> str:
    """Of the files of a module's package, and of the user's own packages that those import.

    Comments, docstrings and layout do not count, nor does the folder that holds the package.
    """
    digest, packages = hashlib.sha256(), [module.partition(".")[0]]
    for package in packages:
        for file in _code_files(package):
            content = file.read_bytes()
            try:
                tree = None if file.suffix in _COMPILED else ast.parse(content)
            except (SyntaxError, ValueError):
                tree = None
            digest.update(repr(_outline(tree)).encode() if tree else content)
            imported = sorted(set(_imports(tree)) - set(packages)) if tree else []
            packages += filter(is_users_own, imported)
    return digest.hexdigest()


def of_unpackaged(offer: object) -> str:
    """Of what it reaches in memory, since a notebook's cell has no file."""
    return Reach(offer, is_library=functools.cache(lambda name: not is_users_own(name))).fingerprint


def is_users_own(module: str) -> bool:
    """Whether a module is neither wsrp's core nor a library, which are known by their versions."""
    package = module.partition(".")[0]
    if package == "wsrp" or is_standard(package):
        return False
    return not any(_INSTALLED_IN & set(place.parts) for place in _places(package))


def _places(package: str) -> list[Path]:
    """The file of a module, or the folders of a package."""
    try:
        spec = importlib.util.find_spec(package)
    except (ImportError, ValueError):  # such as a notebook's `__main__`
        file = getattr(sys.modules.get(package), "__file__", None)
        return [Path(file)] if file and package != "__main__" else []
    if spec is None:
        return []
    if spec.submodule_search_locations:
        return [Path(folder) for folder in spec.submodule_search_locations]
    return [Path(spec.origin)] if spec.origin else []


def _code_files(package: str) -> Iterator[Path]:
    for place in _places(package):
        for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
            # Editors keep copies under names that cannot be imported.
            hidden = any(part.startswith(".") for part in file.relative_to(place).parts)
            if file.suffix in {".py", *_COMPILED} and file.is_file() and not hidden:
                yield file


def _imports(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


def _outline(node: object) -> object:
    """A syntax tree as lists. Empty fields are left out, since each Python adds some."""
    if isinstance(node, list):
        return [_outline(item) for item in node if not _is_docstring(item)]
    if not isinstance(node, ast.AST):
        return node
    fields = ((name, _outline(value)) for name, value in ast.iter_fields(node))
    return [type(node).__name__, *(field for field in fields if field[1] not in (None, []))]


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
