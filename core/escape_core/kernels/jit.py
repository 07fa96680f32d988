"""The compile options of every kernel, and the machine instructions that Numba does not offer.

Kernels release the GIL and never use `parallel=True`, whose fallback threading layer aborts the
process when two threads enter it. No code from outside this package goes into them, so the cache's
digests cover all that is compiled.

Numba's private names are used here only to compile less. A release without them is just slower.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, NoReturn, TypeVar, cast

import numba
from numba.extending import intrinsic
from numpy.typing import NDArray

from escape_core.errors import EscapeError
from escape_core.kernels.cache import KernelCache, numba_setting

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk."""
    dispatcher = _dispatcher(function, nogil=True)
    with suppress(AttributeError):
        cache = KernelCache(function)
        dispatcher._cache.load_overload = _ignoring_errors(cache.load)
        dispatcher._cache.save_overload = _ignoring_errors(cache.save)
    return cast(_Function, dispatcher)


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call. It is cached as part of its callers."""
    dispatcher = _dispatcher(function, **_if_known(no_cpython_wrapper=True, forceinline=True))
    with suppress(AttributeError):
        compile_for = dispatcher.get_call_template
        # Numba would compile it again for each constant argument, which inlining folds anyway.
        dispatcher.get_call_template = lambda args, *rest, **named: compile_for(
            [*map(_plain, args)], *rest, **named
        )
    return cast(_Function, dispatcher)


def _dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    """The function as Numba compiles it or, if compiling is switched off, one that says so."""
    if not numba_setting("DISABLE_JIT"):
        options |= _if_known(no_cfunc_wrapper=True)
        return numba.njit(error_model="numpy", **options)(function)

    @wraps(function)
    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise EscapeError(
            "The kernels use machine instructions and cannot run as plain Python; "
            "unset NUMBA_DISABLE_JIT, so that Numba can compile them."
        )

    return refuse


def _if_known(**options: Any) -> dict[str, Any]:
    """Those of the options that this release of Numba takes."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def _ignoring_errors(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, but returning None where it fails. Numba takes that for a cache miss."""

    def call(*args: Any, **named: Any) -> Any:
        with suppress(Exception):
            return function(*args, **named)
        return None

    return call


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
