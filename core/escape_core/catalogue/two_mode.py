"""The 44 connected two-mode patterns on up to six vertices, and the 148 positions in them.

Both numberings are those of bmotif (Simmons et al., 2019).
"""

from collections.abc import Iterator
from functools import cache

from escape_core.catalogue.collection import Catalogue
from escape_core.catalogue.pattern import Clause, Pattern, Role

# The rows of each incidence matrix, then a vertex in each of its positions, in their order.
_MOTIFS = (
    ("1", "c0 r0"),
    ("11", "c0 r0"),
    ("1 1", "c0 r0"),
    ("1 1 1", "c0 r0"),
    ("11 01", "c0 c1 r1 r0"),
    ("11 11", "c0 r0"),
    ("111", "c0 r0"),
    ("1 1 1 1", "c0 r0"),
    ("10 10 11", "c1 c0 r0 r2"),
    ("10 11 01", "c0 r0 r1"),
    ("10 11 11", "c1 c0 r0 r1"),
    ("11 11 11", "c0 r0"),
    ("100 111", "c1 c0 r0 r1"),
    ("110 011", "c0 c1 r0"),
    ("110 111", "c2 c0 r0 r1"),
    ("111 111", "c0 r0"),
    ("1111", "c0 r0"),
    ("1 1 1 1 1", "c0 r0"),
    ("11 01 01 01", "c0 c1 r1 r0"),
    ("10 11 01 01", "c0 c1 r0 r2 r1"),
    ("10 10 11 11", "c1 c0 r0 r2"),
    ("10 11 11 01", "c0 r0 r1"),
    ("11 11 11 01", "c0 c1 r3 r0"),
    ("11 11 11 11", "c0 r0"),
    ("100 100 111", "c1 c0 r0 r2"),
    ("100 111 001", "c0 c1 r1 r0"),
    ("110 010 011", "c1 c0 r0 r1"),
    ("110 011 001", "c0 c2 c1 r2 r0 r1"),
    ("100 110 111", "c2 c1 c0 r0 r1 r2"),
    ("110 011 011", "c0 c2 c1 r0 r1"),
    ("111 011 011", "c0 c1 r1 r0"),
    ("110 111 001", "c2 c0 r2 r0 r1"),
    ("100 111 111", "c1 c0 r0 r1"),
    ("110 101 011", "c0 r0"),
    ("110 111 011", "c0 c1 r0 r1"),
    ("111 111 011", "c0 c1 r2 r0"),
    ("111 111 111", "c0 r0"),
    ("1000 1111", "c1 c0 r0 r1"),
    ("1100 0111", "c0 c2 c1 r0 r1"),
    ("1100 1111", "c2 c0 r0 r1"),
    ("1110 0111", "c0 c1 r0"),
    ("1110 1111", "c3 c0 r0 r1"),
    ("1111 1111", "c0 r0"),
    ("11111", "c0 r0"),
)


def _motifs() -> Iterator[Pattern]:
    for number, (matrix, _) in enumerate(_MOTIFS, 1):
        cells = matrix.split()
        rows, columns = range(len(cells)), range(len(cells[0]))
        labels = [*(f"r{i}" for i in rows), *(f"c{j}" for j in columns)]
        sides = ["row"] * len(rows) + ["column"] * len(columns)
        clauses = [Clause("vertex", (v,), f"side={side}") for v, side in enumerate(sides)]
        joined = ((i, len(rows) + j) for i in rows for j in columns if cells[i][j] == "1")
        clauses += [Clause("edge", pair) for pair in joined]
        pattern = Pattern.of(len(labels), clauses, labels).as_induced()
        positions = tuple(
            ((2 * i + 1 - len(layer)) / max(len(rows) - 1, len(columns) - 1, 2), y)
            for layer, y in ((rows, -0.7), (columns, 0.7))
            for i in layer
        )
        name = f"two-mode motif {number}"
        vars(pattern).update(id=f"M{number}", name=name, alias="", przulj=None, positions=positions)
        yield pattern


TWO_MODE_MOTIFS = Catalogue("two-mode motifs", (), _motifs)
"""M1 to M44. They are induced, and ask for `side=row` or `side=column` at each vertex."""


@cache
def two_mode_positions() -> tuple[Role, ...]:
    """The positions, whose names are bmotif's np1 to np148."""
    places = [
        (motif.id, motif.labels.index(label))
        for motif, (_, leaders) in zip(TWO_MODE_MOTIFS.values(), _MOTIFS, strict=True)
        for label in leaders.split()
    ]
    return tuple(Role(k, f"np{k}", id_, (v,), "own") for k, (id_, v) in enumerate(places, 1))


def has_two_sides(pattern: Pattern) -> bool:
    """Whether it has no cycle of odd length, so that it can occur in a graph with two sides."""
    return any(
        all((sides >> u ^ sides >> v) & 1 for u, v in pattern.edges)
        for sides in range(1 << pattern.size - 1)
    )
