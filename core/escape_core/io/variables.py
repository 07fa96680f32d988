"""Which of a file's named arrays are graphs, and which describe their vertices and edges."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from escape_core.io import limits, ndarrays
from escape_core.io.matrices import from_sparse
from escape_core.io.numbering import check_declared_vertices, labels_as_text, number_labels
from escape_core.io.parsed import ParsedGraph
from escape_core.io.parts import by_name
from escape_core.io.progress import at_most
from escape_core.io.text import Document, naming_file, quoted
from escape_core.kernels.jit import Array

_EDGES = re.compile(r"(.*\.)?(edge_?(index|list)|edges|links)", re.IGNORECASE)
_ABOUT_EDGES = re.compile(r"(.*\.)?(edge_.*|weights?|w)", re.IGNORECASE)
_ABOUT_VERTICES = re.compile(r"(.*\.)?(node_.*|x|y)", re.IGNORECASE)
_TARGETS = re.compile(r"(.*\.)?y", re.IGNORECASE)
_VERTEX_COUNT = re.compile(r"(.*\.)?(n|num)_?(nodes|vertices)", re.IGNORECASE)
_NAMES = re.compile(r"label|name|^(nodes?|ids?)$", re.IGNORECASE)
_ELEMENT = re.compile(r"(.*[)}])?")


def sparse_matrix(
    document: Document, layout: str, stored: tuple[Any, ...], shape: Sequence[int]
) -> Any:
    """Build a SciPy matrix and check its indices, which SciPy's conversions trust."""
    from scipy import sparse

    n, k = shape
    check_declared_vertices(document, n if n == k else n + k, stored[0].size, None)
    matrix = getattr(sparse, f"{layout}_array")(stored, shape=(n, k))
    if layout in ("csr", "csc", "bsr"):
        if (np.diff(matrix.indptr) < 0).any():
            raise ValueError("the rows overlap")
        matrix.check_format(full_check=True)
    return matrix.tocoo()


def graphs_among(
    document: Document, variables: Mapping[str, Any], first: int = 0
) -> dict[str, ParsedGraph]:
    """Read the graphs among these arrays. A matrix's rows are numbered from `first`."""
    names = _graph_names(document, variables)
    beside = defaultdict[str, dict[str, Array]](dict)
    for name, value in variables.items():
        arrays = beside[_element(name)]
        is_plain = name not in names and isinstance(value, np.ndarray) and value.size
        if is_plain and len(arrays) < limits.MAX_ATTRIBUTES:
            arrays[name] = value
    if len(variables) > 1 == len(names):
        document.note(f"took {quoted(*names)}")

    def graphs() -> Iterator[tuple[str, ParsedGraph]]:
        vertices = edges = 0
        for name in names:
            for title, value in _slices(name, variables[name]):
                with at_most(1 / len(names)):
                    parsed = _graph(document, value, beside[_element(name)], name, first)
                vertices, edges = vertices + parsed.n_vertices, edges + len(parsed.pairs)
                check_declared_vertices(document, vertices, edges, None)
                yield title, parsed

    return by_name(document, graphs())


def _element(name: str) -> str:
    """Return the name of the cell or structure element that holds a variable, or an empty one."""
    return _ELEMENT.match(name)[0]  # type: ignore[index]


def _graph_names(document: Document, variables: Mapping[str, Any]) -> dict[str, None]:
    if (member := document.options.member) and member in variables:
        return {member: None}
    if "Problem.A" in variables:  # SuiteSparse's; beside it lie `Zeros`, right-hand sides and more
        return {"Problem.A": None}
    tables = {
        name: value
        for name, value in variables.items()
        if value.dtype.names or (value.ndim in (2, 3) and min(value.shape) > (value.ndim == 3))
    }
    sure = [name for name, value in tables.items() if _is_graph(name, value)]
    possible = [name for name, value in tables.items() if min(value.shape, default=0) > 1]
    if sure or len(possible) == 1 or len(variables) == 1:
        return dict.fromkeys(sure or possible or variables)
    listed = ", ".join(quoted(name) for name in list(variables)[:6]) or "no array"
    raise document.error(
        f"it holds {listed}, but no square matrix; name an array of edges as the member"
    )


def _is_graph(name: str, value: Any) -> bool:
    if not isinstance(value, np.ndarray):
        return bool(value.shape[0] == value.shape[1])
    if value.ndim == 3:
        return value.dtype.kind in "biuf" and value.shape[1] in (value.shape[0], value.shape[2])
    return bool(_EDGES.fullmatch(name)) or ndarrays.is_adjacency(value)


def _slices(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield each matrix of a stack, such as one for each subject, or else the array itself."""
    if value.ndim != 3 or not value.size or not _is_graph(name, value):
        yield name, value
        return
    n, k, depth = value.shape
    last = n == k and (k != depth or value.flags.f_contiguous)
    for place, matrix in enumerate(np.moveaxis(value, 2, 0) if last else value, 1):
        yield f"{name} {place}", matrix


def _graph(
    document: Document, value: Any, beside: Mapping[str, Array], name: str, first: int
) -> ParsedGraph:
    notes, is_sparse = list[str](), not isinstance(value, np.ndarray)
    is_matrix = is_sparse or (document.options.columns is None and ndarrays.is_matrix(value))
    is_numbered = not is_matrix and value.dtype.kind in "iuf" and _EDGES.fullmatch(name)
    with naming_file(document.name):
        n = _vertex_count(value, beside, first) if is_numbered else None
    if n is not None:
        check_declared_vertices(document, n, value.size // 2, None)
    with naming_file(document.name):
        if is_sparse:
            parsed = from_sparse(value, notes)
        elif n is not None and value.ndim == 2 and 2 in value.shape:
            as_rows = value.shape[0] == 2 and (value.shape[1] != 2 or "index" in name)
            parsed = ndarrays.from_edge_index(value if as_rows else value.T, n, first)
        else:
            parsed = ndarrays.from_array(value, notes, document.options.columns)
    for note in notes:
        document.note(note)
    if not is_matrix:
        on_edges = {key: a for key, a in beside.items() if _ABOUT_EDGES.fullmatch(key)}
        parsed.edge_attributes |= ndarrays.columns(on_edges, len(parsed.pairs))
    if isinstance(parsed.labels, range):  # so vertex i is row i of the other arrays
        parsed.labels = number_labels(range(first, first + parsed.n_vertices))
        _describe_vertices(parsed, beside)
    else:
        parsed.labels = labels_as_text(parsed.labels)
    return parsed


def _vertex_count(edges: Array, beside: Mapping[str, Array], first: int) -> int | None:
    """Return the stated number of vertices, or else the length of an array that describes them."""
    for name, value in beside.items():
        if _VERTEX_COUNT.fullmatch(name) and value.size == 1:
            return ndarrays.vertex_count(value)
    described = {
        name: a for name, a in beside.items() if _ABOUT_VERTICES.fullmatch(name) and a.ndim
    }
    for name, value in described.items():
        if not _TARGETS.fullmatch(name):
            return value.size if len(value) == 1 and edges.size else len(value)
    # `y` may be about the vertices, the edges or the whole graph, for which it has a single row.
    # But in MATLAB files any vector may be a row, so there a row of classes is about the vertices.
    fewest = edges.max(initial=0) + 1 - (first if edges.all() else 0)
    for y in described.values():
        are_classes = y.dtype.kind != "f" or ((y == np.floor(y)).all() and np.ptp(y) > 0)
        length = y.size if len(y) == 1 and first and are_classes else len(y)
        if length == fewest or fewest < length != edges.size // 2:
            return length
    return None


def _describe_vertices(parsed: ParsedGraph, beside: Mapping[str, Array]) -> None:
    arrays = {key: a for key, a in beside.items() if not _ABOUT_EDGES.fullmatch(key)}
    found = ndarrays.columns(arrays, parsed.n_vertices)
    for name, values in found.items():
        if values.dtype == object and _NAMES.search(name) and len(set(values)) == len(values):
            parsed.labels = found.pop(name)
            break
    parsed.vertex_attributes |= found
