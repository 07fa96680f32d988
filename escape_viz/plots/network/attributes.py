"""A graph's own columns as measures. Whole numbers can be read as groups or as a quantity."""

import re
from dataclasses import replace
from numbers import Real

import numpy as np

from escape_core import Graph
from escape_core.graph.edge_rows import pair_keys, places_of
from escape_core.kernels.jit import Array
from escape_viz.plots.network.measures import ATTRIBUTES, Measure, Subject, as_floats

_GROUPING = re.compile(
    r"(class|group|community|cluster|partition|category|type|label)$", re.IGNORECASE
)
_FIRST_YEAR, _LAST_YEAR = 1700, 2100
_FEW_CODES, _FEW_YEARS = 12, 30


def attribute_measures(graph: Graph, subject: Subject) -> dict[str, Measure]:
    """Make a measure of each column, with a `twin` for the other reading of a column of numbers."""
    columns = graph.vertex_attributes if subject == "vertex" else graph.edge_attributes
    arcs = _arcs_both_ways(graph) if subject == "edge" else None
    measures: dict[str, Measure] = {}
    for name, column in columns.items():
        is_by_arc = arcs is not None and name in graph.arc_attributes
        values = graph.arc_attributes[name][arcs] if is_by_arc else column
        measures |= _readings(str(name), values, subject, is_by_arc)
    return measures


def _arcs_both_ways(graph: Graph) -> Array | None:
    """Find each edge's arc, and then each one's arc back, or the same if it has none.

    Without a mutual pair or a value on the arcs, it is None.
    """
    if graph.arcs is None or len(graph.arcs) == graph.n_edges or not graph.arc_attributes:
        return None
    pairs = np.concatenate([graph.edges, graph.edges[:, ::-1]])
    exists = np.isin(pair_keys(pairs, True), pair_keys(graph.arcs, True))
    return places_of(np.where(exists[:, None], pairs, pairs[:, ::-1]), graph.arcs, True)


def _readings(name: str, column: Array, subject: Subject, is_by_arc: bool) -> dict[str, Measure]:
    def measure(values: Array, is_number: bool = True, is_year: bool = False) -> Measure:
        whole = Measure(name, ATTRIBUTES, lambda _: values, is_number=is_number, is_year=is_year)
        if not is_by_arc:
            return whole
        own, back = np.split(values, 2)
        if whole.is_number:
            there, returning = np.split(as_floats(values), 2)
            own = np.where(returning > there, back, own)
        return replace(whole, values=lambda _: own, by_arc=whole)

    key, other = f"attribute {name}", f"reread {name}"
    if not _holds_numbers(column):
        return {key: measure(column, is_number=False)}
    numbers = column.astype(float)
    known = numbers[np.isfinite(numbers)]
    is_whole = bool(len(known) and (known == np.rint(known)).all())
    dated = known[known != 0]  # Surveys write 0 for a year that is not known.
    is_year = bool(
        is_whole and len(dated) and _FIRST_YEAR <= dated.min() <= dated.max() <= _LAST_YEAR
    )
    groups = measure(column, is_number=False)
    quantity = measure(
        np.where(numbers == 0, np.nan, numbers) if is_year else column, is_year=is_year
    )
    are_groups = is_whole and _are_groups(name, known, subject, is_year)
    first, second = (groups, quantity) if are_groups else (quantity, groups)
    # `find_key` takes the last of those with one title.
    return {other: replace(second, twin=key, listed=False), key: replace(first, twin=other)}


def _holds_numbers(column: Array) -> bool:
    if column.ndim != 1 or column.dtype != object:
        return column.ndim == 1 and column.dtype.kind in "iuf"
    kinds = set(map(type, column)) - {type(None)}
    return bool(kinds) and all(issubclass(k, Real) and k is not bool for k in kinds)


def _are_groups(name: str, numbers: Array, subject: Subject, is_year: bool) -> bool:
    """Judge whether whole numbers only name groups, and so have no size."""
    distinct, tally = np.unique(numbers, return_counts=True)
    if is_year or _GROUPING.search(name):
        return not is_year or len(distinct) <= _FEW_YEARS
    if subject == "edge":  # Small numbers there are usually weights, unless they are signs.
        return distinct[0] == -1 and distinct[-1] == 1
    if len(distinct) == 2:
        return True
    if 2 * len(distinct) > len(numbers) or _tails_off(tally):
        return False
    codes = distinct[distinct != 0]
    are_consecutive = len(codes) > 0 and len(codes) >= 0.7 * (np.ptp(codes) + 1)
    return len(distinct) <= _FEW_CODES or bool(are_consecutive and distinct[0] in (-1, 0, 1))


def _tails_off(tally: Array) -> bool:
    """Whether values grow steadily rarer as they grow larger, as counts do."""
    head = tally[:1000]
    falls = np.sign(head[:, None] - head)[np.triu_indices(len(head), 1)]
    return len(head) >= 8 and falls.mean() > 0.7
