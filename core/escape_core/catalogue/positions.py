"""Where a pattern's vertices are drawn: by hand for the catalogues, and by a search for others."""

from __future__ import annotations

import math
from itertools import combinations, permutations
from typing import TYPE_CHECKING

import numpy as np

from escape_core.catalogue.digraphs import parse_pairs
from escape_core.catalogue.drawing import Point
from escape_core.kernels.jit import Array

if TYPE_CHECKING:
    from escape_core.catalogue.pattern import Pattern

# Either the vertices clockwise round a polygon, or each vertex's x,y on a grid from 0 to 12.
# A pattern that is not listed goes round the polygon in its own order.
_PLACES = {
    "2-1": "1,6 11,6",
    "3-d2": "201",
    "4-1": "6,5 6,12 0,0 12,0",
    "4-2": "0321",
    "4-3": "6,6 1,0 11,0 6,12",
    "4-5": "0213",
    "4-d2": "2310",
    "4-d3": "2310",
    "4-d4": "1320",
    "4-d5": "1320",
    "5-1": "6,6 1,11 11,11 11,1 1,1",
    "5-2": "6,8 1,12 11,12 6,4 6,0",
    "5-3": "23401",
    "5-4": "6,6 2,0 10,0 2,12 10,12",
    "5-5": "6,4.6 2,0 10,0 6,8.3 6,12",
    "5-6": "2,6 10,6 6,0 1,12 11,12",
    "5-7": "6,8 1,4 6,0 11,4 6,12",
    "5-9": "6,6 0,11 0,1 12,11 12,1",
    "5-10": "1,4 11,4 6,8 6,0 6,12",
    "5-11": "6,8 6,0 1,4 11,4 6,12",
    "5-12": "2,7 10,7 10,0 2,0 6,12",
    "5-13": "6,12 6,0 0,6 6,6 12,6",
    "5-14": "4,12 4,0 0,6 7.6,6 12,6",
    "5-15": "6,8 1,4 6,0 11,4 6,12",
    "5-16": "6,0 0,6 3,12 9,12 12,6",
    "5-17": "1,11 11,1 6,6 11,11 1,1",
    "5-18": "6,6 1,11 11,11 11,1 1,1",
    "5-19": "2,7.5 10,7.5 10,0 2,0 6,12",
    "5-20": "02341",
    "5-d2": "42103",
    "5-d3": "42310",
    "5-d4": "01342",
    "5-d5": "01342",
    "5-d6": "43201",
    "5-d7": "40123",
    "5-d8": "43012",
    "5-d9": "40123",
    "5-d10": "40213",
    "5-d11": "40123",
    "5-d12": "01342",
    "5-d13": "01342",
}
# Patterns that a search draws with few crossings, but not as people know them.
_FAMILIAR = {
    "01 12 20 34 45 53 03 14 25": "6,12 0,0 12,0 6,7.2 3.9,2.9 8.1,2.9",
    "01 12 23 30 45 56 67 74 04 15 26 37": "0,0 0,12 12,12 12,0 3.7,3.7 3.7,8.3 8.3,8.3 8.3,3.7",
    "03 04 05 13 14 15 23 24 25": "0,11 6,11 12,11 0,1 6,1 12,1",
    "03 04 05 06 13 14 15 16 23 24 25 26": "1,11 6,11 11,11 0,1 4,1 8,1 12,1",
    "04 05 06 07 14 15 16 17 24 25 26 27 34 35 36 37": "0,11 4,11 8,11 12,11 0,1 4,1 8,1 12,1",
}
_TRIAD_CORNERS = ((0.0, 0.85), (-0.98, -0.85), (0.98, -0.85))
_OWN_OUTLINES = {
    "bi-fan": ((-0.85, 0.85), (0.85, 0.85), (-0.85, -0.85), (0.85, -0.85)),
    "bi-parallel": ((0.0, 1.0), (-0.9, 0.0), (0.9, 0.0), (0.0, -1.0)),
}
_STARTS, _ROUNDS = 24, 150
_LEAST_GAP, _LEAST_DETOUR = 0.62, 0.1
"""Between two vertices; and of a walk along a line by way of a vertex that is not on it."""


def positions_of(pattern: Pattern) -> tuple[Point, ...]:
    """A point within -1 to 1 for each vertex, with y upwards."""
    entry = pattern.entry
    if not entry or entry.size > 5 or any(clause.forbids for clause in pattern.clauses):
        return _familiar(pattern) or _searched(pattern)
    if entry is not pattern:
        same = dict(zip(pattern.as_induced().canonical_order, entry.canonical_order, strict=True))
        return tuple(entry.positions[same[v]] for v in range(pattern.size))
    if pattern.directed:
        return _TRIAD_CORNERS if pattern.size == 3 else _on_outline(pattern)
    return _placed(pattern.id, pattern.size)


def _placed(pattern_id: str, size: int) -> tuple[Point, ...]:
    shape = _PLACES.get(pattern_id, "01234"[:size])
    if "," in shape:
        return _on_grid(shape)
    start, radius, drop = {3: (0, 1.1, 0.27), 4: (-0.5, 1.18, 0), 5: (0, 1.05, 0.1)}[size]
    angles = ((start + shape.index(str(v))) * math.tau / size for v in range(size))
    return tuple((radius * math.sin(a), radius * math.cos(a) - drop) for a in angles)


def _on_grid(places: str) -> tuple[Point, ...]:
    cells = (cell.split(",") for cell in places.split())
    return tuple((float(x) / 6 - 1, float(y) / 6 - 1) for x, y in cells)


def _familiar(pattern: Pattern) -> tuple[Point, ...]:
    """Its places if the lines that it draws are those of one of `_FAMILIAR`, or else nothing."""
    lines = {(min(at), max(at)) for _, at, _ in pattern.clauses if len(at) == 2}
    for pairs, places in _FAMILIAR.items():
        points, edges = _on_grid(places), parse_pairs(pairs)
        if (len(points), len(edges)) == (pattern.size, len(lines)):
            own, known = (pattern.listed("", "", pattern.size, e) for e in (lines, edges))
            if own.canonical == known.canonical:
                same = dict(zip(own.canonical_order, known.canonical_order, strict=True))
                return tuple(points[same[v]] for v in range(pattern.size))
    return ()


def _on_outline(quad: Pattern) -> tuple[Point, ...]:
    """Place a quad on the outline of its shape, with most arrows pointing down."""
    # A vertex in the middle would leave no room for two arrowheads on an edge.
    shape = "4-4" if quad.shape.id in ("4-1", "4-3") else quad.shape.id
    outline = _OWN_OUTLINES.get(quad.name) or _placed(shape, 4)
    edges = {frozenset(edge) for edge in quad.shape.edges}
    placings = [
        tuple(outline[place] for place in to)
        for to in permutations(range(4))
        if quad.name in _OWN_OUTLINES or {frozenset((to[a], to[b])) for a, b in quad.arcs} == edges
    ]
    return max(placings, key=lambda at: sum(at[a][1] - at[b][1] for a, b in quad.arcs))


def _searched(pattern: Pattern) -> tuple[Point, ...]:
    """Of some spring layouts and the best polygon, take a clear one with the fewest crossings.

    Points are complex numbers here, and a row of an array is one layout.
    """
    size = pattern.size
    pairs = {(min(at), max(at)) for _, at, _ in pattern.clauses if len(at) == 2}
    if not pairs:
        return tuple((z.real, z.imag) for z in _polygons(size)[0].tolist())
    u, v = np.array(sorted(pairs)).T
    polygons = _polygons(size)
    lengths = abs(polygons[:, u] - polygons[:, v]).sum(axis=1)
    layouts = np.vstack([_springs(size, u, v), polygons[lengths.round(6).argmin()]])
    layouts = np.array([_upright(layout, pattern) for layout in layouts])
    apart = abs(layouts[:, :, None] - layouts[:, None, :]) + 9 * np.eye(size)
    detours = apart[:, u] + apart[:, v] - apart[:, u, v, None]
    clear = (apart.min(axis=(1, 2)) > _LEAST_GAP) & (detours.min(axis=(1, 2)) > _LEAST_DETOUR)
    clear[-1] = True  # no line of a polygon runs through a vertex
    along = (layouts[:, v] - layouts[:, u]).conj()[:, :, None]
    side = (along * (layouts[:, None, :] - layouts[:, u, None])).imag.round(6)
    parted = side[:, :, u] * side[:, :, v] < 0
    crossings = (parted & parted.transpose(0, 2, 1)).sum(axis=(1, 2))
    best = layouts[np.where(clear, crossings, np.inf).argmin()]
    return tuple((z.real, z.imag) for z in best.round(3).tolist())


def _polygons(size: int) -> Array:
    """Every way to put the vertices round a regular polygon, with vertex 0 at the top."""
    places = np.array([(0, *rest) for rest in permutations(range(1, size))])
    return 1j * np.exp(-1j * math.tau / size * places)


def _springs(size: int, u: Array, v: Array) -> Array:
    """Lay out the lines u-v by stress majorisation, from several starts. The best comes first."""
    hops = np.where(np.eye(size), 0.0, size)
    hops[u, v] = hops[v, u] = 1
    for via in range(size):
        hops = np.minimum(hops, hops[:, via, None] + hops[via])
    # Long distances are shortened, which curls a path up to fill the square.
    wanted = hops**0.75
    weights = (1 - np.eye(size)) / (wanted + np.eye(size)) ** 2
    solve = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    layouts = np.random.default_rng(0).normal(size=(_STARTS, size, 2)) @ [1, 1j]
    for _ in range(_ROUNDS):
        steps = layouts[:, :, None] - layouts[:, None, :]
        layouts = (weights * wanted * steps / (abs(steps) + 1e-9)).sum(axis=2) @ solve
    stress = (weights * (abs(steps) - wanted) ** 2).sum(axis=(1, 2))
    return layouts[stress.round(4).argsort(kind="stable")]


def _upright(layout: Array, pattern: Pattern) -> Array:
    """Turn a layout so that its arrows point down or it is its own mirror image; fit the square."""
    layout = layout - layout.mean()
    flow = sum(layout[head] - layout[tail] for tail, head in pattern.arcs)
    axes = [a + b for a, b in combinations([0, *layout], 2) if abs(a + b) > 0.01] or [layout[0]]
    turned = np.array([layout * -1j * abs(axis) / axis for axis in axes])
    lopsided = abs(turned[:, :, None] + turned.conj()[:, None, :]).min(axis=2).sum(axis=1)
    if abs(flow) > 0.5:
        lopsided += 2 * abs(np.angle(np.array(axes) / flow))
    layout = turned[lopsided.round(2).argmin()]
    x, y = (part - (part.max() + part.min()) / 2 for part in (layout.real, layout.imag))
    return (x + 1j * y) / max(x.max(), y.max())
