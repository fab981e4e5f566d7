"""Lets an `IntEnum` index an array in older numba, as it can in 0.68. Imports numba."""

from typing import Any

import numba
from numba.core import types
from numba.core.typing import arraydecl

_index_type = arraydecl.get_array_index_type


def teach_older_numba() -> None:
    if numba.version_info.short < (0, 68):
        arraydecl.get_array_index_type = lambda array, index: _index_type(array, _as_ints(index))


def _as_ints(index: Any) -> Any:
    """numba casts the index to the type that is chosen here."""
    if isinstance(index, types.BaseTuple):
        return types.BaseTuple.from_types([_as_ints(item) for item in index])
    return types.intp if isinstance(index, types.IntEnumMember) else index
