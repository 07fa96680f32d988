"""Where to draw each vertex."""

from collections.abc import Callable, Iterator, Mapping
from threading import Event
from typing import Any

import numpy as np

from escape_core.catalogue.roles import CLIQUE_EDGE, STAR_EDGE
from escape_core.counts.orbits import Orbits
from escape_core.errors import InputError
from escape_core.execution.progress import Progress, ProgressCallback, raise_if_cancelled
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.kernels.jit import Array
from escape_core.layouts import forces, packing, skeleton
from escape_core.layouts.backbone import DEFAULT_KEEP, Backbone
from escape_core.layouts.backbone import backbone as find_backbone
from escape_core.layouts.budget import DEFAULT_BUDGET, edges_to_draw
from escape_core.search.arguments import as_orbits
from escape_core.support.compat import released_keywords

_LARGE = 8_000
"""The vertices past which a small-world component is laid out through its skeleton."""
_VERTEX_STEPS = 2_000_000
"""The work allowed for forces: a larger graph gets fewer steps."""


@released_keywords(source="graph")
def layout(
    graph: GraphLike | Orbits,
    *,
    seed: int = 0,
    use_own: bool = True,
    backbone: bool | float | Backbone = False,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Array:
    """Positions in which stars fan out and tight groups stand apart, in about linear time.

    Parameters
    ----------
    graph : graph-like or Orbits
        Its orbits, if they are at hand, save counting them.
    seed : int
        The same seed gives the same picture.
    use_own : bool
        Whether positions that came with the graph are returned as they are.
    backbone : bool, float or Backbone
        Lay out only the graph's `backbone`, which opens a dense ball into its groups: True, the
        share to keep, or one found already. The graph's own positions are then not used.
    progress, cancel : optional
        As for `census`.

    Returns
    -------
    numpy.ndarray
        Shape (n, 2). Components never overlap.

    Notes
    -----
    Each component starts from pivot MDS and settles under springs and inverse-square repulsion.
    Edges whose ends share neighbours pull harder, which parts tight groups. Components are then
    packed side by side.

    Forces would draw a large small-world graph as one ball. In such a component of over 8,000
    vertices they act only on the edges that the presets of stars and cliques draw, and every other
    vertex is set beside a neighbour. Distances outside that skeleton mean little.

    Examples
    --------
    >>> layout([(0, 1), (1, 2)]).shape
    (3, 2)
    """
    given = graph if isinstance(graph, Orbits) else as_graph(graph)
    graph = given.graph if isinstance(given, Orbits) else given
    if backbone is not False and backbone is not None:
        given = graph = _backbone_of(given, graph, backbone, cancel).to_graph()
    own = own_positions(graph)
    if use_own and own is not None:
        return own.copy()
    if graph.n_vertices == 0:
        return np.empty((0, 2))
    return _lay_out(as_orbits(given, cancel), _VERTEX_STEPS, seed, progress, cancel)


def is_worth_drafting(graph: Graph) -> bool:
    """Whether forces take long enough, and enough of the time, for `draft_layout` to help."""
    return _step_cost(graph) > 4_000 and graph.n_edges <= 600_000


def draft_layout(counts: Orbits, backbone: Backbone | None, cancel: Event | None) -> Array:
    """Rough positions: those of `layout`, from the same start, after a tenth of its steps."""
    counts = counts if backbone is None else as_orbits(backbone.to_graph(), cancel)
    return _lay_out(counts, _VERTEX_STEPS // 10, 0, None, cancel)


def _step_cost(graph: Graph) -> float:
    return graph.n_vertices + graph.n_edges / 20


def _lay_out(
    counts: Orbits, work: int, seed: int, progress: ProgressCallback | None, cancel: Event | None
) -> Array:
    graph = counts.graph
    triangles = counts.edge_triangles
    overlap = triangles / np.maximum(1, np.add(*graph.degrees[graph.edges.T]) - 2 - triangles)
    wanted = _worth_drawing(counts)
    raise_if_cancelled(cancel)
    placed = 0

    def report(share: float) -> None:
        raise_if_cancelled(cancel)
        if progress:
            done = placed + share * len(vertices)
            progress(Progress("Laying out the network", done / graph.n_vertices))

    groups, drawings = [], []
    by_shape: dict[bytes, Array] = {}
    for vertices, rows, pairs in _components(graph):
        shape = pairs.tobytes()
        if shape not in by_shape:
            part = (
                graph
                if len(vertices) == graph.n_vertices
                else Graph.from_pairs(len(vertices), pairs)
            )
            effort = len(vertices) / graph.n_vertices * work
            by_shape[shape] = _draw(part, overlap[rows], wanted[rows], effort, seed, report)
        groups.append(vertices)
        drawings.append(by_shape[shape])
        placed += len(vertices)
    return _assemble(graph, groups, drawings)


def backbone_helps(counts: Orbits) -> bool:
    """Whether the graph is a ball with groups inside, and so best laid out on its backbone.

    It must be dense, and have more triangles than its degrees explain, yet not so many that
    forces part its groups anyway. docs/benchmarks.md has the evidence. The cost is O(n).
    """
    degrees = counts.graph.degrees.astype(float)
    linked, ends = np.count_nonzero(degrees), degrees.sum()
    if not 100 <= linked <= _LARGE or ends < 12 * linked:
        return False
    paths = (degrees * (degrees - 1)).sum()
    transitivity, by_chance = 2 * counts.edge_triangles.sum() / paths, paths**2 / ends**3
    return bool(1.3 * by_chance <= transitivity <= 0.4)


def own_positions(graph: Graph) -> Array | None:
    """The positions that came with a graph, unless some are missing or all are the same."""
    own = graph.positions
    usable = own is not None and len(own) and np.isfinite(own).all() and np.ptp(own, axis=0).any()
    return own if usable else None


def checked_positions(counts: Orbits, positions: Any, seed: int = 0) -> Array:
    """An array of shape (n, 2) from an array, a mapping from labels or, given none, the layout."""
    if isinstance(positions, Mapping):
        positions = np.array([positions.get(v, (np.nan, np.nan)) for v in counts.graph.labels])
    points = layout(counts, seed=seed) if positions is None else np.asarray(positions, float)
    if points.shape != (counts.graph.n_vertices, 2) or not np.isfinite(points).all():
        raise InputError(f"Positions must be {counts.graph.n_vertices:,} pairs of finite numbers.")
    return points


def _backbone_of(
    given: Graph | Orbits, graph: Graph, choice: bool | float | Backbone, cancel: Event | None
) -> Backbone:
    if not isinstance(choice, Backbone):
        return find_backbone(given, DEFAULT_KEEP if choice is True else choice, cancel=cancel)
    other = choice.graph
    if other.n_vertices != graph.n_vertices or not np.array_equal(other.edges, graph.edges):
        raise InputError(f"The backbone is that of another graph, {other.name}.")
    return choice


def _worth_drawing(counts: Orbits) -> Array:
    graph = counts.graph
    wanted = np.full(graph.n_edges, graph.n_edges <= DEFAULT_BUDGET or graph.n_vertices <= _LARGE)
    if not wanted.all():
        for orbit in (STAR_EDGE, CLIQUE_EDGE):
            strength = counts.edge_orbit(orbit).astype(float)
            drawn = edges_to_draw(graph, strength, DEFAULT_BUDGET)
            wanted[drawn[strength[drawn] > 0]] = True
    return wanted


def _components(graph: Graph) -> Iterator[tuple[Array, Array, Array]]:
    """Yield each component with an edge, largest first: its vertices, edge rows and own edges."""
    part = skeleton.components(graph.n_vertices, graph.edges)
    edge_part = part[graph.edges[:, 0]]
    vertices, rows = np.argsort(part, kind="stable"), np.argsort(edge_part, kind="stable")
    sizes = np.bincount(part)
    starts = np.concatenate([[0], np.cumsum(sizes)])
    row_starts = np.searchsorted(edge_part[rows], np.arange(len(starts)))
    pairs = (np.argsort(vertices) - starts[part]).take(graph.edges.take(rows, axis=0))
    for c in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 1)]:
        own = slice(row_starts[c], row_starts[c + 1])
        yield vertices[starts[c] : starts[c + 1]], rows[own], pairs[own]


def _draw(
    part: Graph,
    overlap: Array,
    wanted: Array,
    effort: float,
    seed: int,
    report: Callable[[float], None],
) -> Array:
    """A connected graph's drawing, from the origin up, with an area near its number of vertices."""

    def place(graph: Graph, rows: Array | slice) -> Array:
        start = forces.pivot_positions(graph, np.random.default_rng(seed), report)
        steps = int(np.clip(effort / _step_cost(graph), 10, 300))
        return forces.relax(graph, start, overlap[rows], steps, report)

    report(0)
    if part.n_vertices > _LARGE and not wanted.all() and skeleton.is_small_world(part):
        drawing = skeleton.through_skeleton(part, wanted, place)
    else:
        drawing = place(part, slice(None))
    drawing -= drawing.min(axis=0)
    return drawing * (1.3 * np.sqrt(part.n_vertices - 1) / drawing.max())


def _assemble(graph: Graph, groups: list[Array], drawings: list[Array]) -> Array:
    """Pack the components, and after them a block of the lone vertices."""
    lone = np.flatnonzero(graph.degrees == 0)
    if len(lone):
        groups = [*groups, lone]
        drawings = [*drawings, 0.6 * packing.grid(len(lone), int(np.sqrt(4 * len(lone) - 3)))]
    gap = 1.0
    corners = packing.pack(np.array([drawing.max(axis=0) + gap for drawing in drawings]))
    positions = np.empty((graph.n_vertices, 2))
    offsets = corners.repeat([len(group) for group in groups], axis=0)
    positions[np.concatenate(groups)] = np.concatenate(drawings) + offsets
    return positions
