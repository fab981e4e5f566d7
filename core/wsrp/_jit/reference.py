"""Teaches numba to pass a named tuple by its address. Importing this imports numba.

numba passes a tuple by copying every word of every array in it, which for a search's state
takes longer than most of its functions do, and is slow to compile too.
"""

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
        return "Reference", (self.target,)


def _field_type(reference: Reference, name: str) -> Any:
    field = reference.target[reference.target.fields.index(name)]
    return Reference(field) if isinstance(field, types.BaseNamedTuple) else field


@register_model(Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        address = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, address)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return _field_type(reference, name) if name in reference.target.fields else None


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: Reference, address: Any, name: str) -> Any:
    field = cgutils.gep_inbounds(builder, address, 0, reference.target.fields.index(name))
    if isinstance(_field_type(reference, name), Reference):
        return field
    return _load_constant(builder, field)


def _load_constant(builder: Any, address: Any) -> Any:
    """Tell LLVM that no store changes the value, so that loops need not read it again.

    LLVM forgets that when it splits up a structure, so each number is loaded by itself.
    """
    kind = address.type.pointee
    if not isinstance(kind, ir.Aggregate):
        value = builder.load(address)
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value
    whole = ir.Constant(kind, ir.Undefined)
    for index in range(len(kind.elements)):
        part = _load_constant(builder, cgutils.gep_inbounds(builder, address, 0, index))
        whole = builder.insert_value(whole, part, index)
    return whole


@intrinsic  # type: ignore[untyped-decorator]
def address_of(typing_context: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = cgutils.alloca_once_value(builder, arguments[0])
        # An empty instruction that LLVM cannot see through, so that no load of a field is moved
        # to before the tuple is stored.
        unchanged = ir.FunctionType(address.type, [address.type])
        return builder.asm(unchanged, "", "=r,0,~{memory}", [address], side_effect=True)

    return Reference(target)(target), generate
