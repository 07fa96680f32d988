"""Cutting a shape at a vertex or at the ends of an edge, until no such cut is left.

What is cut off is a *piece*. Its counts at the cut become a factor of the weight there, so that the
whole shape ends as one weight.
"""

from functools import lru_cache

from escape_core.counts.general.shapes import Shape, members
from escape_core.counts.general.weights import Factor, Weights


def cut_down(shape: Shape, weights: Weights) -> tuple[int, int]:
    """The weight that stands for a shape's homomorphisms, and how many ends its places have.

    With roots, it counts them at each vertex or slot. Without, its sum is their number.
    """
    size, cells, neighbours = shape.size, list(shape.cells), shape.neighbours()

    def cut_off(inside: int, cut: tuple[int, ...]) -> None:
        kept = (*cut, *members(inside))
        piece = [cells[u * size + v] for u in kept for v in kept]
        for i in range(len(cut)):
            for j in range(len(cut)):  # the masks stay as well, since they save work
                piece[i * len(kept) + j] = weights.mask_of[piece[i * len(kept) + j]]
        factor = _factor(Shape(len(kept), tuple(piece), len(cut)), weights)
        u, v = cut[0], cut[-1]
        cells[u * size + v] = weights.both(cells[u * size + v], factor)
        if u != v:
            cells[v * size + u] = weights.reverse(cells[u * size + v])

    left, ends = (1 << size) - 1, tuple(range(shape.roots))
    while found := smallest_piece(neighbours, left, shape.roots):
        cut_off(*found)
        left &= ~found[0]
    rest = members(left)
    if not ends:
        # If all the factors lie on one vertex or edge, the rest is a piece that others can share.
        pairs = ((u, v) for u in rest for v in rest if weights.factors_of[cells[u * size + v]])
        ends = tuple({v for pair in pairs for v in pair})
        if len(ends) == 0 or len(ends) > 2 or not cells[ends[0] * size + ends[-1]]:
            whole = Shape(len(rest), tuple(cells[u * size + v] for u in rest for v in rest))
            return _factor(whole, weights), 0
    if len(rest) > len(ends):
        cut_off(left & ~sum(1 << v for v in ends), ends)
    if len(ends) == 1:
        return cells[ends[0] * (size + 1)], 1
    u, v = ends
    edge = (cells[u * size + u], cells[u * size + v], cells[v * size + u], cells[v * size + v])
    return _factor(Shape(2, edge, 2), weights), 2


def _factor(piece: Shape, weights: Weights) -> int:
    forward = piece.canonical()
    backward = piece.renumbered((1, 0), 2) if piece.roots == 2 else forward
    turn = (forward < backward) - (backward < forward)
    return weights.of_factor(Factor(min(forward, backward), turn))


@lru_cache(maxsize=4096)
def smallest_piece(
    neighbours: tuple[int, ...], left: int, roots: int
) -> tuple[int, tuple[int, ...]] | None:
    """The fewest vertices without a root that a cut parts from the others, and that cut."""
    for v in members(left >> roots << roots):
        if (neighbours[v] & left).bit_count() == 1:
            return 1 << v, members(neighbours[v] & left)
    cuts: list[tuple[int, ...]] = [(v,) for v in members(left)]
    cuts += [(u, v) for v in members(left) for u in members(neighbours[v] & left) if u < v]
    pieces = []
    for cut in cuts:
        others = left & ~sum(1 << v for v in cut)
        for part in components(neighbours, others):
            if part != others and not part & (1 << roots) - 1:
                pieces.append((part, cut))
    return min(pieces, key=lambda piece: (piece[0].bit_count(), len(piece[1])), default=None)


def components(neighbours: tuple[int, ...], vertices: int) -> list[int]:
    """The connected parts of these vertices, as bits."""
    parts = []
    while vertices:
        part, fresh = 0, vertices & -vertices
        while fresh:
            part |= fresh
            for v in members(fresh):
                fresh |= neighbours[v]
            fresh &= vertices & ~part
        parts.append(part)
        vertices &= ~part
    return parts
