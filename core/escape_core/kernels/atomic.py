"""Adding to a table that all threads share."""

from collections.abc import Callable
from typing import Any, cast

from numba import types
from numba.extending import intrinsic


@intrinsic
def _atomic_add(_context: Any, words: Any, _index: Any, _amount: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        start, index, amount = args
        if isinstance(words, types.Array):  # otherwise `unchecked` has made it a pointer
            start = context.make_array(words)(context, builder, start).data
        builder.atomic_rmw("add", builder.gep(start, [index]), amount, "monotonic")
        return context.get_dummy_value()

    return types.none(words, types.int64, types.int64), emit


atomic_add = cast(Callable[[Any, int, int], None], _atomic_add)
"""`atomic_add(words, i, amount)` adds to a 64-bit word, whatever other threads do to it."""
