"""The largest few of many values."""

import numpy as np

from escape_core.kernels.jit import Array


def top_indices(values: Array, k: int) -> Array:
    """Where the `k` largest values are, largest first and earliest first among equals.

    It takes linear time, plus the sorting of `k`.

    >>> top_indices(np.array([5, 9, 5, 7]), 3).tolist()
    [1, 3, 0]
    """
    if k <= 0:
        return np.empty(0, np.int64)
    if k < len(values):
        cut = np.partition(values, -k)[-k]
        above = np.flatnonzero(values > cut)
        chosen = np.concatenate([above, np.flatnonzero(values == cut)[: k - len(above)]])
    else:
        chosen = np.arange(len(values))
    return chosen[np.argsort(-values[chosen], kind="stable")]
