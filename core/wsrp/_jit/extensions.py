"""Finds the users' code inside numba's objects and registries, without importing numba."""

import sys
from collections.abc import Callable, Iterator
from typing import Any

_HOLDERS_OF_CODE = (
    *("py_func", "targetoptions", "locals"),  # njit
    "_dispatcher",  # vectorize
    "_defn",  # intrinsic
    *("_pyfunc", "_sig"),  # cfunc
    *("class_type", "jit_methods", "jit_static_methods", "jit_props"),  # jitclass
    *("dispatcher", "instance_class"),  # the types of functions, named tuples and enums
)
_TEMPLATES, _LOWERINGS = "numba.core.typing.templates", "numba.core.imputils"

_indices: dict[tuple[str, str], tuple[int, dict[object, list[Any]]]] = {}


def is_from_numba(value: object) -> bool:
    return _is_numbas(type(value)) or is_a_type(value)


def is_a_type(value: object) -> bool:
    """Whether it is one of numba's types, of which equal ones need not be the same object."""
    kinds = sys.modules.get("numba.core.types.abstract")
    return isinstance(value, getattr(kinds, "Type", ()))


def parts(value: Any) -> Iterator[object]:
    """What decides the code that numba makes of one of its own objects."""
    yield from (getattr(value, name, None) for name in _HOLDERS_OF_CODE)
    if is_a_type(value):
        yield str(value)
        yield from (
            getattr(value, name, None) for name in ("dtype", "type", "value_type", "target")
        )
        yield tuple(getattr(value, "types", ()))
    elif not getattr(value, "_can_compile", True):  # njit with its signatures given
        yield str(value.nopython_signatures)
    elif getattr(value, "_frozen", False):  # vectorize with its signatures given
        yield str(value.types)


def implementations(function: object) -> Iterator[object]:
    """What `overload`, `register_jitable` and `lower_builtin` have registered for a function."""
    for template in _registered(_TEMPLATES, "functions", _template_key).get(id(function), ()):
        yield from _users_code(template)
    for lowering, _, _ in _registered(_LOWERINGS, "functions", _lowered).get(id(function), ()):
        if not _is_numbas(lowering):
            yield lowering


def methods(names: tuple[str, ...]) -> Iterator[object]:
    """What `overload_method` and `overload_attribute` have registered under these names."""
    by_name = _registered(_TEMPLATES, "attributes", _attribute_name)
    for name in names:
        for template in by_name.get(name, ()):
            yield from _users_code(template)


def _template_key(template: Any) -> int:
    return id(getattr(template, "key", None))


def _lowered(entry: Any) -> int:
    return id(entry[1])


def _attribute_name(template: Any) -> str | None:
    return getattr(template, "_attr", None)


def _registered(module: str, kind: str, key: Callable[[Any], object]) -> dict[object, list[Any]]:
    """One of numba's registries, by a key. They only grow, so each entry is filed once."""
    entries = getattr(sys.modules[module].builtin_registry, kind) if module in sys.modules else []
    filed, index = _indices.get((module, kind), (0, {}))
    for entry in entries[filed:]:
        index.setdefault(key(entry), []).append(entry)
    _indices[module, kind] = len(entries), index
    return index


def _users_code(template: Any) -> Iterator[object]:
    """numba registers its own overloads only once it compiles, so they must not count."""
    overload = getattr(template, "_overload_func", None)
    if overload and not _is_numbas(overload):
        yield overload
        yield getattr(template, "_jit_options", None)


def _is_numbas(definition: object) -> bool:
    return (getattr(definition, "__module__", None) or "").startswith("numba.")
