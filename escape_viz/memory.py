"""Handing the memory of visitors who have left back to the system."""

import asyncio
import ctypes
import gc
import sys
from functools import cache

_DELAY_SECONDS = 3


@cache
def release_soon() -> None:
    """Release memory in a moment, once for all who leave until then."""
    asyncio.get_running_loop().call_later(_DELAY_SECONDS, _release)


def _release() -> None:
    release_soon.cache_clear()
    gc.collect()
    # Allocators keep what is freed, and glibc does so for every thread that a job ran on.
    if "pyarrow" in sys.modules:
        sys.modules["pyarrow"].default_memory_pool().release_unused()
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
        libc.malloc_trim(0)
