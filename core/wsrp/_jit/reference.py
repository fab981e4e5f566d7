"""Teaches numba to pass a named tuple by its address. Importing this imports numba.

numba passes a tuple by copying every word of every array in it, which for a search's state
takes longer than most of its functions do, and is slow to compile too. At the address
lies each number and pointer of the tuple in turn, in a word of its own.
"""

import functools
import hashlib
from collections.abc import Iterator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    register_model,
)

WORD_BYTES = 8

_UNUSED_PARTS = 2
"""An array begins with its owner and its Python object. The tuple itself keeps those alive."""


class Reference(types.Type):
    """The address of a named tuple. A field that is a named tuple is read as one too."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    def __hash__(self) -> int:
        """Hashing the target would visit each of its fields, and numba hashes all the time."""
        return hash(self.name)

    @property
    def key(self) -> Any:
        return self.target

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        """A digest, since the name of every function would otherwise list all the fields."""
        return _short_name(self.name), ()


@functools.cache
def _short_name(name: str) -> str:
    return f"Reference{hashlib.sha256(name.encode()).hexdigest()[:16]}"


def _field_type(reference: Reference, name: str) -> Any:
    field = reference.target[reference.target.fields.index(name)]
    return Reference(field) if isinstance(field, types.BaseNamedTuple) else field


@register_model(Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, cgutils.voidptr_t)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return _field_type(reference, name) if name in reference.target.fields else None


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: Reference, address: Any, name: str) -> Any:
    target, field = reference.target, _field_type(reference, name)
    earlier = target.types[: target.fields.index(name)]
    first_word = sum(_words_in(context, kind) for kind in earlier)
    if isinstance(field, Reference):
        return _word_at(builder, address, first_word)
    unused = _UNUSED_PARTS if isinstance(field, types.Array) else 0
    value = ir.Constant(context.get_value_type(field), None)
    for word, (path, kind) in list(enumerate(_leaves(value.type), first_word))[unused:]:
        leaf = builder.load(builder.bitcast(_word_at(builder, address, word), kind.as_pointer()))
        # No store changes it, so loops need not read it again.
        leaf.set_metadata("invariant.load", builder.module.add_metadata([]))
        value = builder.insert_value(value, leaf, path) if path else leaf
    return value


def _leaves(kind: Any, path: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], Any]]:
    """Each number or pointer in a value of an LLVM type, with the indices that lead to it."""
    if not isinstance(kind, ir.Aggregate):
        yield path, kind
        return
    for index, element in enumerate(kind.elements):
        yield from _leaves(element, (*path, index))


@functools.cache
def _words_in(context: Any, kind: Any) -> int:
    return len(list(_leaves(context.get_value_type(kind))))


def _word_at(builder: Any, address: Any, word: int) -> Any:
    return builder.gep(address, [cgutils.intp_t(WORD_BYTES * word)], inbounds=True)


def _write_words(builder: Any, value: Any, address: Any) -> None:
    for word, (path, kind) in enumerate(_leaves(value.type)):
        place = builder.bitcast(_word_at(builder, address, word), kind.as_pointer())
        builder.store(builder.extract_value(value, path), place)


@intrinsic  # type: ignore[untyped-decorator]
def address_of(typing_context: Any, target: Any) -> Any:
    """A reference to a copy on the stack."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = cgutils.alloca_once(builder, ir.IntType(64), _words_in(context, target))
        address = builder.bitcast(words, cgutils.voidptr_t)
        _write_words(builder, arguments[0], address)
        # An empty instruction that LLVM cannot see through, so that no load of a field is moved
        # to before the tuple is stored.
        unchanged = ir.FunctionType(address.type, [address.type])
        return builder.asm(unchanged, "", "=r,0,~{memory}", [address], side_effect=True)

    return Reference(target)(target), generate


@intrinsic  # type: ignore[untyped-decorator]
def store_if_it_fits(typing_context: Any, target: Any, address: Any, size: Any) -> Any:
    """Put a copy at an address that has `size` bytes. Returns how many it needs."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        needed = context.get_constant(types.int64, WORD_BYTES * _words_in(context, target))
        with builder.if_then(builder.icmp_signed("<=", needed, arguments[2])):
            _write_words(builder, arguments[0], builder.inttoptr(arguments[1], cgutils.voidptr_t))
        return needed

    return types.int64(target, types.int64, types.int64), generate
