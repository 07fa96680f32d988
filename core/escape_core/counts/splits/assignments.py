"""One assignment of values as masks on a query, and the assignments that a graph allows."""

import numpy as np

from escape_core.counts.general.query import Query
from escape_core.counts.splits.grouping import Numbering
from escape_core.counts.splits.scheme import Scheme
from escape_core.kernels.jit import Array

_MOST_TRIED = 1 << 20


def narrowed(query: Query, scheme: Scheme, spread: Array, form: Array) -> Query:
    """The query for the copies whose parts have these codes."""
    shape, weights, slots = query.shape, query.weights, 2 * query.ranked.edges
    for (kind, at, _), code in zip(scheme.parts, form, strict=True):
        u, v = at[0], at[-1]
        if kind == "vertex":
            weight = weights.both(shape.at(v, v), weights.of_mask(spread[query.vertex_of] == code))
            shape = shape.with_pair(v, v, weight, weight)
        else:
            codes = spread[slots:] if kind == "edge" else spread[:slots]
            shape = query.with_mask(shape, u, v, weights.of_mask(codes == code))
    # These conditions are never read. They leave the pattern just the symmetries of the masks.
    return query.with_shape(shape, scheme.with_conditions([f"#={code}" for code in form]))


def possible_forms(query: Query, scheme: Scheme, spread: Array, most: float) -> Array | None:
    """One form for each assignment up to symmetry, or None if there are more than `most`.

    Left out are those with a value that its part never has, and those that put on the ends of an
    edge two values that no edge of the graph joins.
    """
    forms, width = np.empty((1, 0), np.int32), len(scheme.values.distinct)
    joined = np.empty(0, np.int64)
    if scheme.values.on_vertices:
        ends = spread[query.graph.edges].astype(np.int64)
        joined = np.union1d(ends @ [width, 1], ends @ [1, width])
    for i, codes in enumerate(_codes_by_part(query, scheme, spread)):
        if len(forms) * len(codes) > _MOST_TRIED:
            return None
        forms = np.column_stack([forms.repeat(len(codes), axis=0), np.tile(codes, len(forms))])
        for edge in scheme.pattern.edges if scheme.values.on_vertices else ():
            if max(edge) == i:
                forms = forms[np.isin(forms[:, list(edge)] @ np.array([width, 1]), joined)]
    if len(forms) > most * len(scheme.moves):
        return None
    numbering = Numbering(len(scheme.parts))
    numbering.of_forms(scheme.least(forms, False)[0])
    return numbering.forms if len(numbering.forms) <= most else None


def _codes_by_part(query: Query, scheme: Scheme, spread: Array) -> list[Array]:
    if scheme.values.on_vertices:
        return [np.unique(spread[query.vertex_of[mask > 0]]) for mask in query.vertex_masks]
    by_kind = dict(zip(("arc", "edge"), spread.reshape(2, -1), strict=True))
    return [
        np.unique(by_kind[kind][query.weights.slot_mask(query.shape.at(*at))])
        for kind, at, _ in scheme.parts
    ]
