"""Handing the memory of visitors who have left back to the system."""

import asyncio
import ctypes
import gc
import platform
import sys
from functools import cache

_DELAY_SECONDS = 3
_M_ARENA_MAX = -8


@cache
def use_single_heap() -> None:
    """Make all threads share one heap, since glibc never gives back a thread's own."""
    _call_glibc("mallopt", _M_ARENA_MAX, 1)


@cache
def release_soon() -> None:
    """Release memory in a moment, once for all who leave until then."""
    asyncio.get_running_loop().call_later(_DELAY_SECONDS, _release)


def _release() -> None:
    release_soon.cache_clear()
    gc.collect()
    if "pyarrow" in sys.modules:
        import pyarrow  # Waits, if another thread is halfway through importing it.

        pyarrow.default_memory_pool().release_unused()
    _call_glibc("malloc_trim", 0)


def _call_glibc(function: str, *arguments: int) -> None:
    if platform.libc_ver()[0] == "glibc":
        getattr(ctypes.CDLL(None), function)(*arguments)
