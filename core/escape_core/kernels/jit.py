"""The compile options of every kernel, and the machine instructions that Numba does not offer.

Kernels release the GIL and never use `parallel=True`, whose fallback threading layer aborts the
process when two threads enter it. They import nothing from outside this package, so that the
cache's digests cover all that goes into the compiled code.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic
from numpy.typing import NDArray

from escape_core.kernels.cache import KernelCache

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return cast(_Function, dispatcher)


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call. It is cached as part of its callers."""
    options: Any = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}
    dispatcher: Any = numba.njit(**options)(function)
    compile_for = dispatcher.get_call_template
    # Numba would compile it again for each constant argument, which inlining folds anyway.
    dispatcher.get_call_template = lambda args, named: compile_for([*map(_plain, args)], named)
    return cast(_Function, dispatcher)


def _plain(kind: Any) -> Any:
    return kind.literal_type if isinstance(kind, numba.types.IntegerLiteral) else kind


@intrinsic
def _popcount(_context: Any, word: Any) -> Any:
    return numba.int64(numba.uint64), lambda _c, builder, _s, args: builder.ctpop(args[0])


@intrinsic
def _lowest_bit(_context: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.uint64), emit


popcount = cast(Callable[[Any], int], _popcount)
"""The number of set bits in a 64-bit word."""
lowest_bit = cast(Callable[[Any], int], _lowest_bit)
"""The position of a 64-bit word's lowest set bit."""
