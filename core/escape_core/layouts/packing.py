"""Setting the drawings of components side by side."""

import numpy as np

from escape_core.kernels.jit import Array

_ASPECT = 1.5


def pack(sizes: Array) -> Array:
    """The lower left corners of boxes of these widths and heights, so that no two overlap.

    Boxes go in their order, in columns from the top left, and aim to fill a landscape page.
    """
    height = max(sizes[:, 1].max(), np.sqrt(sizes.prod(axis=1).sum() / _ASPECT))
    corners = np.empty_like(sizes)
    left = right = x = top = bottom = 0.0
    for i, (w, h) in enumerate(sizes.tolist()):
        if x + w > right or top + h > height:
            x, top = left, bottom
            if top + h > height:
                left, x, top, bottom = right, right, 0.0, 0.0
        corners[i] = x, -top - h
        x, bottom, right = x + w, max(bottom, top + h), max(right, x + w)
    return corners


def grid(n: int, rows: int) -> Array:
    """`n` points a unit apart, column by column."""
    column, row = np.divmod(np.arange(n), rows)
    return np.column_stack([column, rows - 1 - row]).astype(float)
