"""The far ends of wedges, copied from their rows into one list, `Work.listed`.

Most rows are short, so a loop over each spends its time on mispredicting where they end. A row is
copied in whole strides instead, and the work is done by a few long loops.
"""

from escape_core.kernels.jit import Array, helper
from escape_core.kernels.machine import copy_stride
from escape_core.kernels.ranked.records import STRIDE, Work


@helper
def append_row(w: Work, at: int, rows: Array, first: int, stop: int) -> int:
    """List a part of `rows` from `at`. Returns where it ends."""
    done = 0
    while True:
        copy_stride(w.listed, at + done, rows, first + done)
        done += STRIDE
        if first + done >= stop:
            return at + stop - first


@helper
def count_ends(w: Work, first: int, stop: int) -> int:
    """Add the listed vertices to `wedges`. Returns how many more pairs of wedges now meet."""
    pairs = 0
    for at in range(first, stop):
        x = w.listed[at]
        earlier = w.wedges[x]
        w.wedges[x] = earlier + 1
        pairs += earlier
    return pairs


@helper
def reach_ends(w: Work, stop: int) -> int:
    """Count the first listed vertices, and put each into `reached` once. Returns how many."""
    reached = 0
    for at in range(stop):
        x = w.listed[at]
        earlier = w.wedges[x]
        w.wedges[x] = earlier + 1
        w.reached[reached] = x
        reached += earlier == 0
    return reached


@helper
def clear_ends(w: Work, stop: int) -> None:
    for at in range(stop):
        w.wedges[w.listed[at]] = 0


@helper
def clear_wedges(w: Work, reached: int) -> None:
    for i in range(reached):
        w.wedges[w.reached[i]] = 0
