"""Vertex numbers, and the counts that a file declares."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from escape_core.graph import LabelSource
from escape_core.io import limits
from escape_core.io.text import Document, quoted
from escape_core.io.values import is_integer
from escape_core.kernels.graphs import scan
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted


def number_labels(*runs: range | Array) -> LabelSource:
    """Make labels of numbers. They become text only if someone asks for them."""
    return partial(_as_text, runs)


def labels_as_text(labels: LabelSource) -> LabelSource:
    """Turn a file's labels into text, whatever type it stores them in."""
    return labels if callable(labels) else partial(map, str, labels)


def _as_text(runs: Sequence[range | Array]) -> Iterator[str]:
    for run in runs:
        yield from map(str, run if isinstance(run, range) else run.tolist())


def renumber(ends: Array) -> tuple[Array, Array]:
    """The distinct integers in rising order, and `ends` as places among them; may reuse `ends`."""
    if ends.size == 0:
        return np.empty(0, np.int64), ends
    highest = int(ends.max())
    if highest < min(4 * ends.size + 2**16, 2**31 - 1) and ends.min() >= 0:
        ends = np.ascontiguousarray(ends, np.int32)
        return scan.close_gaps(ends.reshape(-1), highest + 1), ends
    if ends.size < 2**21:
        values, places = np.unique(ends, return_inverse=True)
    else:
        import pandas as pd  # its hash table repays the import from here on

        places, values = pd.factorize(ends.reshape(-1), sort=True)
    return values, places.reshape(ends.shape)


def check_declared_vertices(
    document: Document, n_vertices: int, n_pairs: int, line: int | None
) -> None:
    if n_vertices > 2 * n_pairs + limits.MAX_UNUSED_VERTICES:
        raise document.error(
            f"it declares {n_vertices:,} vertices for {counted(n_pairs, 'edge')}, past the limit "
            f"of {limits.MAX_UNUSED_VERTICES:,} lone vertices",
            line,
        )


def vertex_number(document: Document, cell: str, n: int, line: int, first: int = 1) -> int:
    """Read a cell that counts vertices from `first`, and return the number from 0."""
    if not is_integer(cell) or not 0 <= int(cell) - first < n:
        cause = f"{quoted(cell)} is not a vertex number from {first} to {n + first - 1:,}"
        raise document.error(cause, line)
    return int(cell) - first


def check_count(document: Document, declared: int, found: int, noun: str, line: int | None) -> None:
    if declared != found:
        ending = ", so it is cut short" if found < declared else ""
        raise document.error(
            f"it declares {counted(declared, noun)} but has {found:,}{ending}", line
        )
