"""Directed totals whose cost does not grow with the lone vertices, as a long series needs."""

from math import comb

from escape_core.catalogue.digraphs import code_of
from escape_core.catalogue.quads import QUAD_CLASSES, QUADS
from escape_core.catalogue.triads import TRIAD_CLASSES, TRIADS
from escape_core.counts.directions import arcs_of
from escape_core.counts.quads import directed_counts
from escape_core.counts.sightings import holdings
from escape_core.graph import Graph, without_lone_vertices


def sparse_directed_counts(graph: Graph, size: int, induced: bool, threads: int) -> dict[str, int]:
    """Count as `directed_counts` does, but add the lone vertices afterwards.

    A set that holds lone vertices is a smaller set of the others, filled up with any lone ones.
    """
    rest = without_lone_vertices(graph)
    if rest is graph:
        return directed_counts(graph, size, induced, threads=threads)
    counts = directed_counts(rest, size, threads=threads)
    n, m, lone = rest.n_vertices, rest.n_edges, graph.n_vertices - rest.n_vertices
    mutual = len(arcs_of(rest)) - m
    smaller = [
        (0, (), 1),
        (1, (), n),
        (2, (), comb(n, 2) - m),
        (2, ((0, 1),), m - mutual),
        (2, ((0, 1), (1, 0)), mutual),
        *((3, triad.arcs, counts[id_]) for id_, triad in TRIADS.items()),
    ]
    for k, ids, classes in [(3, TRIADS, TRIAD_CLASSES), (4, QUADS, QUAD_CLASSES)][: size - 2]:
        totals = [counts[id_] for id_ in ids]
        for vertices, arcs, count in smaller:
            if vertices < k:
                totals[classes.numbers[code_of(arcs)]] += count * comb(lone, k - vertices)
        totals = totals if induced else holdings(classes).from_induced(totals)
        counts.update(zip(ids, totals, strict=True))
    return counts
