"""What every reader returns, and how that becomes a graph."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from escape_core.execution.monitor import check_stop
from escape_core.graph import Graph, LabelSource
from escape_core.io.progress import Pass
from escape_core.io.readers import limits
from escape_core.io.readers.document import Document, quoted
from escape_core.kernels import build, scan
from escape_core.kernels.jit import Array
from escape_core.plurals import counted

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
MISSING = frozenset({"", "NA", "N/A", "#N/A", "NaN", "nan", "None", "null", "NULL", "-", "?"})
_WEIGHT = re.compile(r"weight|^(value|strength|w|count)$|score$", re.IGNORECASE)
_PADDED = re.compile(r"0[0-9]")


@dataclass(kw_only=True)
class Draft:
    """Pairs of vertex numbers as the source listed them, loops and repeats included."""

    n_vertices: int
    pairs: Array
    labels: LabelSource
    directed: bool | None = False
    """None where the source does not say."""
    two_way: Array | None = None
    """Which pairs are plain edges, where a directed source has some."""
    positions: Array | None = None
    vertex_attributes: dict[str, Array] = field(default_factory=dict)
    edge_attributes: dict[str, Array] = field(default_factory=dict)

    def finish(self, name: str, notes: Sequence[str], assume_directed: bool = False) -> Graph:
        Pass(1, 0.3).reach(1)
        weights = weights_in(self.edge_attributes)
        graph = Graph.from_pairs(
            self.n_vertices,
            self.pairs,
            labels=self.labels,
            name=name,
            directed=assume_directed if self.directed is None else self.directed,
            weights=0 if weights is None else int(np.count_nonzero(~np.isnan(weights))),
            positions=self.positions,
            vertex_attributes=self.vertex_attributes,
            edge_attributes=self.edge_attributes,
            notes=notes,
        )
        if self.directed and self.two_way is not None:
            both = np.concatenate([self.pairs, self.pairs[self.two_way, ::-1]])
            return replace(graph, arcs=self._distinct_arcs(both))
        if self.directed is None and graph.arcs is None and graph.dropped.repeats:
            arcs = self._distinct_arcs(self.pairs)
            if graph.n_edges < len(arcs) < 2 * graph.n_edges:
                note = "taken as directed, as only some pairs are listed both ways"
                dropped = replace(graph.dropped, directions=len(arcs))
                return replace(graph, arcs=arcs, dropped=dropped, notes=(*notes, note))
        return graph

    def _distinct_arcs(self, pairs: Array) -> Array:
        pairs = np.ascontiguousarray(pairs, np.int32)
        return pairs.compress(build.first_occurrences(int(self.n_vertices), pairs, True), axis=0)


def weights_in(attributes: Mapping[str, Array]) -> Array | None:
    numeric = ((key, values) for key, values in attributes.items() if values.dtype.kind in "iuf")
    return next((values for key, values in numeric if _WEIGHT.search(key)), None)


def drop_melted_zeros(draft: Draft, notes: list[str]) -> None:
    """A weight of 0 is still an edge, except in a matrix that was melted into a row per cell."""
    values = weights = weights_in(draft.edge_attributes)
    if weights is None:
        numeric = [a for a in draft.edge_attributes.values() if a.dtype.kind in "biuf"]
        values = numeric[0] if len(numeric) == 1 else None
    if values is None or values.all():
        return
    zeros = int(np.count_nonzero(values == 0))
    if zeros < len(values) and _lists_every_pair(draft):
        notes.append(f"every pair is listed, so the {zeros:,} of weight 0 were taken as no edge")
        draft.pairs = draft.pairs[values != 0]
        draft.edge_attributes = {k: a[values != 0] for k, a in draft.edge_attributes.items()}
    elif weights is not None:
        notes.append(f"kept {counted(zeros, 'edge')} of weight 0")


def _lists_every_pair(draft: Draft) -> bool:
    """Whether the pairs are the cells of a matrix, or those off or above its diagonal."""
    n, m = draft.n_vertices, len(draft.pairs)
    rows, columns = (np.count_nonzero(np.bincount(side)) for side in draft.pairs.T)
    whole = n > 3 and min(rows, columns) > 2 and m in (rows * columns, n * (n - 1))
    triangle = n > 5 and 2 * m in (n * (n - 1), n * (n + 1))
    if not (whole or triangle):
        return False
    return len(np.unique(draft.pairs if whole else np.sort(draft.pairs), axis=0)) == m


def from_entries(
    rows: Array,
    columns: Array,
    values: Array,
    shape: tuple[int, ...],
    notes: list[str],
    two_sided: bool = False,
) -> Draft:
    """From a matrix's non-zero cells. Unless it is square, columns are vertices after the rows."""
    n, k = map(int, shape)
    pairs = np.column_stack([rows, columns]).astype(np.int64)
    draft = Draft(n_vertices=n, pairs=pairs, labels=range(n))
    if n != k or two_sided:
        notes.append(bipartite_note(n, k))
        pairs[:, 1] += n
        draft.n_vertices, draft.labels = n + k, range(n + k)
        draft.vertex_attributes["side"] = side_column(n, k)
    elif is_symmetric(pairs, n):
        draft.pairs, values = pairs[rows <= columns], values[rows <= columns]
    else:
        draft.directed = True
    if (values != 1).any():
        draft.edge_attributes["weight"] = values
    return draft


def from_labelled_entries(
    entries: tuple[Array, Array, Array], rows: list[Any], columns: list[Any], notes: list[str]
) -> Draft:
    """A row and a column whose labels print alike are one vertex, as in a cross table."""
    i, j, values = entries
    known = set(map(str, rows))
    labels = rows + [label for label in columns if str(label) not in known]
    if len(labels) == len(rows) + len(columns):
        draft = from_entries(i, j, values, (len(rows), len(columns)), notes, two_sided=True)
    else:
        number = {str(label): v for v, label in enumerate(labels)}
        place = np.array([number[str(label)] for label in columns])
        if not len(labels) == len(rows) == len(columns):
            notes.append("a row and a column with the same label are one vertex")
        draft = from_entries(i, place[j], values, (len(labels), len(labels)), notes)
    draft.labels = labels
    return draft


def bipartite_note(n_rows: int, n_columns: int) -> str:
    return f"bipartite, with {n_rows:,} and {n_columns:,} vertices on its two sides"


def side_column(n_rows: int, n_columns: int) -> Array:
    return np.repeat(np.array(["row", "column"], object), [n_rows, n_columns])


def is_symmetric(pairs: Array, n: int) -> bool:
    """Whether every pair is there in both directions."""
    u, v = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    if np.count_nonzero(u < v) != np.count_nonzero(u > v):
        return False
    return np.array_equal(np.sort(u * n + v), np.sort(v * n + u))


def number_labels(*runs: range | Array) -> LabelSource:
    """Numbers as text, made only if someone asks for them."""
    return partial(_as_text, runs)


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
    """A cell that counts vertices from `first`, as a number from 0."""
    if not is_integer(cell) or not 0 <= int(cell) - first < n:
        cause = f"{quoted(cell)} is not a vertex number from {first} to {n + first - 1:,}"
        raise document.error(cause, line)
    return int(cell) - first


def text_column(cells: Sequence[str]) -> Array:
    """Numbers if every cell that is not missing is one; otherwise the text, or None if empty."""
    check_stop()
    present = [cell for cell in cells if cell not in MISSING]
    if not present or not all(map(NUMBER.fullmatch, present)) or any(map(_PADDED.match, present)):
        return np.fromiter((cell or None for cell in cells), object, len(cells))
    if len(present) == len(cells) and all(map(is_integer, cells)):
        return value_column([int(cell) for cell in cells])
    numbers = [np.nan if cell in MISSING else float(cell.replace(",", ".")) for cell in cells]
    return whole_if_possible(np.array(numbers))


def value_column(values: Sequence[Any]) -> Array:
    """Numbers with NaN for None, if that loses nothing; otherwise the objects."""
    check_stop()
    kinds = set(map(type, values))
    numeric = {kind for kind in kinds if issubclass(kind, int | float | np.integer | np.floating)}
    if kinds == {bool}:
        return np.array(values, bool)
    if numeric and kinds - numeric <= {type(None)} and bool not in kinds:
        integers = all(issubclass(kind, int | np.integer) for kind in kinds)
        limit = 2**63 if integers else 2**53
        if not any(isinstance(v, int | np.integer) and abs(int(v)) >= limit for v in values):
            return np.array(values, np.int64 if integers else float)
    return np.fromiter(values, object, len(values))


def whole_if_possible(numbers: Array) -> Array:
    whole = (np.abs(numbers) < 2**53).all() and (numbers == np.floor(numbers)).all()
    return numbers.astype(np.int64) if whole else numbers


def is_integer(cell: str) -> bool:
    """Whether this is a count or a vertex number: plain digits, and not absurdly many."""
    return cell.isdecimal() and cell.isascii() and len(cell) <= 40


def is_number(cell: str) -> bool:
    return (cell.isdecimal() and cell.isascii()) or NUMBER.fullmatch(cell) is not None
