"""Searching a sorted row and drawing random numbers, for all the kernels of this package."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from escape_core.kernels.jit import Array, helper

signed = cast(Callable[[Any], int], np.int64)
"""A number or a truth as a signed word, so that a variable keeps one type in a kernel."""


@helper
def first_from(rows: Array, first: int, stop: int, least: float) -> int:
    """The first place in this sorted part of `rows` that holds `least` or more, or else `stop`."""
    place, span = signed(first), signed(stop - first)
    while span > 1:
        half = span >> 1
        place += half * (rows[place + half - 1] < least)
        span -= half
    return place + (span == 1 and rows[place] < least)


@helper
def place_of(rows: Array, first: int, stop: int, v: int) -> int:
    """The place of v in this sorted part of `rows`, or -1."""
    place = first_from(rows, first, stop, v)
    return place if place < stop and rows[place] == v else -1


@helper
def scrambled(counter: int) -> int:
    """Sixty-four random bits for each number: the output of SplitMix64 at that step."""
    word = np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return signed(word ^ word >> np.uint64(31))


@helper
def uniform(counter: int) -> float:
    """A random number from 0 up to 1 for each whole number."""
    return (scrambled(counter) & (1 << 53) - 1) * 2.0**-53
