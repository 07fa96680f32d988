"""Sorting and grouping that several packages need."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray


def natural_key(text: str) -> list[int | str]:
    """A sort key that ignores case, and puts “wave 9” before “wave 10”."""
    pieces = re.split(r"([0-9]{1,18})", text.casefold())
    return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)]


def groups(numbers: NDArray[Any], count: int) -> list[NDArray[Any]]:
    """For each number below `count`, the places that have it."""
    ends = np.cumsum(np.bincount(numbers, minlength=count))
    return np.split(np.argsort(numbers, kind="stable"), ends)[:count]
