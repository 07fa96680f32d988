"""What the counting kernels need from the machine. LLVM picks the instructions for each CPU."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from escape_core.kernels.cache import numba_setting
from escape_core.kernels.ranked.records import STRIDE


@intrinsic
def _unchecked(_context: Any, arrays: Any) -> Any:
    def as_pointer(kind: Any) -> bool:
        return isinstance(kind, types.Array) and not numba_setting("BOUNDSCHECK")

    members = [types.CPointer(kind.dtype) if as_pointer(kind) else kind for kind in arrays]
    result = types.BaseTuple.from_types(members, arrays.instance_class)

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        values = [builder.extract_value(args[0], i) for i in range(len(arrays))]
        for i, kind in enumerate(arrays):
            if as_pointer(kind):
                values[i] = context.make_array(kind)(context, builder, values[i]).data
            else:
                context.nrt.incref(builder, kind, values[i])
        return context.make_tuple(builder, result, values)

    return result(arrays), emit


@intrinsic
def _add_product(_context: Any, totals: Any, _row: Any, _a: Any, _b: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        words, row, a, b = args
        wide, shift = ir.IntType(128), ir.IntType(128)(64)
        low = _address(context, builder, totals, words, builder.add(row, row))
        high = builder.gep(low, [row.type(1)])
        total = builder.or_(
            builder.zext(builder.load(low), wide),
            builder.shl(builder.zext(builder.load(high), wide), shift),
        )
        total = builder.add(total, builder.mul(builder.sext(a, wide), builder.sext(b, wide)))
        builder.store(builder.trunc(total, row.type), low)
        builder.store(builder.trunc(builder.lshr(total, shift), row.type), high)
        return context.get_dummy_value()

    return types.none(totals, types.int64, types.int64, types.int64), emit


def _address(context: Any, builder: Any, kind: Any, values: Any, index: Any) -> Any:
    if isinstance(kind, types.Array):
        values = context.make_array(kind)(context, builder, values).data
    return builder.gep(values, [index])


@intrinsic
def _prefetch(_context: Any, values: Any, _index: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        flag, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        address = builder.bitcast(_address(context, builder, values, *args), pointer)
        kind = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        builder.call(function, [address, flag(0), flag(3), flag(1)])  # read, keep, data
        return context.get_dummy_value()

    return types.none(values, types.int64), emit


@intrinsic
def _copy_stride(_context: Any, out: Any, _at: Any, values: Any, _first: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        vector = ir.VectorType(ir.IntType(32), STRIDE).as_pointer()
        target = builder.bitcast(_address(context, builder, out, *args[:2]), vector)
        source = builder.bitcast(_address(context, builder, values, *args[2:]), vector)
        builder.store(builder.load(source, align=4), target, align=4)
        return context.get_dummy_value()

    return types.none(out, types.int64, values, types.int64), emit


@intrinsic
def _load_word(_context: Any, data: Any, _at: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        address = _address(context, builder, data, *args)
        return builder.load(builder.bitcast(address, ir.IntType(64).as_pointer()), align=1)

    return types.uint64(data, types.uint64), emit


unchecked = cast(Callable[[Any], Any], _unchecked)
"""A named tuple with its arrays replaced by pointers: no negative-index test, no reference count.

Use it on a kernel's arguments only, which the caller keeps alive. With NUMBA_BOUNDSCHECK=1 the
arrays stay arrays, so that every index is checked.
"""
add_product = cast(Callable[[Any, int, int, int], None], _add_product)
"""`add_product(totals, i, a, b)` adds a·b to the 128-bit number in words 2i and 2i + 1."""
prefetch = cast(Callable[[Any, int], None], _prefetch)
"""Hint that `pointer[index]` is about to be read."""
copy_stride = cast(Callable[[Any, int, Any, int], None], _copy_stride)
"""`copy_stride(out, at, values, first)` copies `STRIDE` 32-bit numbers at once."""
load_word = cast(Callable[[Any, Any], Any], _load_word)
"""`load_word(data, at)` gives eight bytes as one number, the first being the lowest."""
