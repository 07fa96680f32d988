"""The `positions` argument of the functions that draw a network."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from escape_core import InputError, Orbits, layout
from escape_core.kernels.jit import Array


def checked_positions(
    counts: Orbits, positions: Array | Mapping[Any, Any] | None, seed: int
) -> Array:
    """An array of shape (n, 2) from an array, a mapping from labels or, given none, the layout."""
    if isinstance(positions, Mapping):
        positions = np.array([positions.get(v, (np.nan, np.nan)) for v in counts.graph.labels])
    points = layout(counts, seed=seed) if positions is None else np.asarray(positions, float)
    if points.shape != (counts.graph.n_vertices, 2) or not np.isfinite(points).all():
        raise InputError(f"Positions must be {counts.graph.n_vertices:,} pairs of finite numbers.")
    return points
