"""Weighted draws in constant time, by Walker's alias method, from each row of a table."""

import numpy as np

from escape_core.kernels.general.common import signed, uniform
from escape_core.kernels.jit import Array, helper, kernel

_SCALE = 2.0**53


@kernel
def fill_aliases(bounds: Array, choices: Array, weights: Array, table: Array) -> None:
    """Give each entry two words: the chance to keep its own choice, and that beside another.

    `weights` is used up. An entry of weight 0 is never drawn, however the sums are rounded.
    """
    pending = np.empty(len(weights), np.int32)
    for row in range(len(bounds) - 1):
        first, stop = signed(bounds[row]), signed(bounds[row + 1])
        total, heaviest, light, heavy = 0.0, first, first, stop
        for entry in range(first, stop):
            total += weights[entry]
            heaviest = entry if weights[entry] > weights[heaviest] else heaviest
        for entry in range(first, stop if total else first):
            weights[entry] *= (stop - first) / total
            table[2 * entry + 1] = signed(choices[heaviest]) << 32 | choices[entry]
            is_light = weights[entry] < 1
            heavy -= not is_light
            pending[light if is_light else heavy] = entry
            light += is_light
        while light > first and heavy < stop:
            taker, giver = pending[light - 1], pending[heavy]
            table[2 * taker + 1] = signed(choices[giver]) << 32 | choices[taker]
            weights[giver] -= 1 - weights[taker]
            if weights[giver] < 1:
                pending[light - 1] = giver
                heavy += 1
            else:
                light -= 1
        for entry in range(first, stop):
            table[2 * entry] = min(weights[entry], 1) * _SCALE


@helper
def entry_of(first: int, stop: int, counter: int) -> int:
    """The first half of a draw: where in the table to look."""
    return 2 * (first + signed(uniform(counter) * (stop - first)))


@helper
def choice_at(table: Array, entry: int, counter: int) -> int:
    """The second half, with another counter."""
    return table[entry + 1] >> 32 * (uniform(counter) * _SCALE >= table[entry]) & 0xFFFFFFFF
