"""Choosing a threshold: how many edges each would leave, and one to suggest."""

import re
from dataclasses import dataclass, replace

import numpy as np

from escape_core.filters.columns import plain
from escape_core.filters.selection import Selection, filtered
from escape_core.graph import Graph, rows_of
from escape_core.graph.edge_rows import pair_keys, weight_name
from escape_core.kernels.jit import Array
from escape_core.support.conditions import Term, all_of

NEARLY_COMPLETE = 0.9
"""The share of all pairs from which a weighted graph gets a suggestion."""

_FEWEST_VERTICES = 6
_SUGGESTED_SHARE, _LEAST_SUGGESTED_DEGREE = 0.1, 3
_MOST_STOPS = 80
_SMALL_IS_STRONG = re.compile(r"dist|^(p|q|e)[-_. ]?val|^(p|fdr|p[._]?adj)$", re.IGNORECASE)


@dataclass(frozen=True)
class Stops:
    """Round thresholds in rising order, and the exact number of edges that each leaves."""

    values: list[str]
    edges: list[int]


@dataclass(frozen=True)
class Suggestion:
    term: Term
    sign: str
    value: str
    edges: int

    def __str__(self) -> str:
        return f"{self.term}{self.sign}{self.value}"


def threshold_stops(graph: Graph, term: Term, sign: str, where: str | None = None) -> Stops:
    """Find a slider's stops for `where and TERM SIGN value`, in which the sign is >= or <=."""
    chosen = Selection.of(graph, where)
    strengths = _strengths(chosen, term, sign)
    values = _round_values(strengths[np.isfinite(strengths)])
    if chosen.on_pairs and not term.merges:  # the threshold changes what is merged
        cuts = (all_of(where, f"{term}{sign}{value}") for value in values)
        return Stops(values, [filtered(graph, cut).n_edges for cut in cuts])
    return Stops(values, [_passing(strengths, sign, value) for value in values])


def suggest_threshold(graph: Graph) -> Suggestion | None:
    """Suggest a round cut that keeps a tenth of the pairs, if nearly all are joined."""
    n = graph.n_vertices
    pairs = n * (n - 1) // 2
    if (sides := graph.vertex_attributes.get("side")) is not None:
        rows = int(np.count_nonzero(sides == "row"))
        pairs = rows * (n - rows) or pairs
    if graph.filter or n < _FEWEST_VERTICES or graph.n_edges < NEARLY_COMPLETE * pairs:
        return None
    columns = {k: a for k, a in plain(rows_of(graph).values).items() if a.dtype.kind in "iuf"}
    name = weight_name(columns) or next((k for k in columns if columns[k].dtype.kind == "f"), None)
    if name is None:
        return None
    sign = "<=" if _SMALL_IS_STRONG.search(name) else ">="
    term = Term(name, ("abs",) if (columns[name] < 0).any() else ())
    stops = threshold_stops(graph, term, sign)
    wanted = min(max(_SUGGESTED_SHARE * pairs, _LEAST_SUGGESTED_DEGREE * n / 2), pairs / 2)
    cuts = [
        Suggestion(term, sign, value, edges)
        for value, edges in zip(stops.values, stops.edges, strict=True)
        if 0 < edges < NEARLY_COMPLETE * graph.n_edges
    ]
    return min(cuts, key=lambda cut: abs(np.log(cut.edges / wanted)), default=None)


def _strengths(chosen: Selection, term: Term, sign: str) -> Array:
    """For each edge, find the value of the row that would be the last to pass. They are sorted."""
    if chosen.on_pairs and term.merges:
        chosen = replace(chosen, rows=rows_of(chosen.to_graph()))
    chosen = replace(chosen, rows=chosen.rows.without_loops())
    values = chosen.column(term).numbers()
    present = np.flatnonzero(values == values)
    order = present[np.argsort(values[present])]
    order = order[::-1] if sign == ">=" else order
    firsts = np.unique(pair_keys(chosen.rows.pairs)[order], return_index=True)[1]
    return np.sort(values[order[firsts]])


def _passing(strengths: Array, sign: str, text: str) -> int:
    value = int(text) if text.lstrip("-").isdecimal() else float(text)
    return int(np.count_nonzero(strengths >= value if sign == ">=" else strengths <= value))


def _round_values(rising: Array) -> list[str]:
    """Choose thresholds: every value if there are few, else even steps, or ratios if skewed."""
    distinct = np.unique(rising)
    if len(distinct) <= _MOST_STOPS and all(len(str(value)) < 8 for value in distinct):
        return [str(value).removesuffix(".0") for value in distinct]
    low, high = float(distinct[0]), float(distinct[-1])
    if low == high:
        return [str(distinct[0])]
    if low > 0 and np.quantile(rising, 0.9) - low < (high - low) / 10:
        steps = [float(f"{value:.2g}") for value in np.geomspace(low, high, _MOST_STOPS)]
        steps = [step for step in steps if low < step < high]
        steps = np.round(steps).tolist() if rising.dtype.kind != "f" else steps
        ends = [str(distinct[0]), *(f"{step:.15g}" for step in steps), str(distinct[-1])]
        return list(dict.fromkeys(text.removesuffix(".0") for text in ends))
    least = high / _MOST_STOPS - low / _MOST_STOPS
    step = next(s for k in (1, 2, 5, 10) if (s := k * 10.0 ** np.floor(np.log10(least))) >= least)
    step = step if rising.dtype.kind == "f" else max(step, 1)
    multiples = np.arange(np.floor(low / step), np.ceil(high / step) + 1)
    return list(dict.fromkeys(f"{value + 0:.15g}" for value in multiples * step))
