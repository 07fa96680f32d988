"""What the side panel says about a vertex, an edge or a selection."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from itertools import starmap
from threading import Event

import numpy as np

from escape_core import Census, Graph, LookAlike, Orbits, pattern_svg
from escape_core.catalogue.patterns import SIZES, patterns_of
from escape_core.kernels.jit import Array
from escape_core.search.neighbourhoods import common_neighbours, edges_among, edges_at
from escape_core.search.similar import nearest_edges, nearest_vertices
from escape_core.support.plurals import counted
from escape_viz.plots.network.measures import (
    ATTRIBUTES,
    DISCONNECTED,
    FIVE,
    SMALL,
    Measure,
    Ratio,
    Subject,
    value_text,
)
from escape_viz.plots.network.scene import Focus, Scene, Style
from escape_viz.views.explore import markup

_LOOK_ALIKES = 6


def vertex_focus(graph: Graph, vertex: int) -> Focus:
    """A vertex, its neighbours and the edges among them all."""
    neighbours = _by_degree(graph, graph.neighbours(vertex))
    edges = np.concatenate([edges_at(graph, vertex), edges_among(graph, neighbours)])
    return Focus(np.concatenate([[vertex], neighbours]), edges, leading=1)


def edge_focus(graph: Graph, edge: int) -> Focus:
    """An edge, and the edges that touch it."""
    ends = graph.edges[edge]
    others = np.setdiff1d(np.union1d(*map(graph.neighbours, ends)), ends)
    edges = np.union1d(*(edges_at(graph, end) for end in ends))
    return Focus(
        np.concatenate([ends, _by_degree(graph, others)]),
        np.concatenate([[edge], edges[edges != edge]]),
        leading=2,
    )


def group_focus(graph: Graph, vertices: Sequence[int]) -> Focus:
    chosen = _by_degree(graph, np.unique(vertices))
    return Focus(chosen, edges_among(graph, chosen))


def sheet(title: str, subtitle: str, body: str = "") -> str:
    head = f"<div><h3>{title}</h3><small>{subtitle}</small></div>"
    head += markup.button("close", "Close", "quiet")
    return f'<section class="detail"><header>{head}</header>{body}</section>'


def about_vertex(scene: Scene, vertex: int, style: Style, size: int, cancel: Event) -> str:
    graph = scene.graph
    neighbours = _by_degree(graph, graph.neighbours(vertex)).tolist()
    alike = nearest_vertices(_orbits(scene, "vertex", size), vertex, _LOOK_ALIKES, cancel)
    triangles = counted(int(scene.counts.vertex_triangles[vertex]), "triangle")
    return sheet(
        markup.label(graph, vertex),
        f"Vertex of degree {len(neighbours):,}, on {triangles}",
        _attributes(scene.on_vertices, vertex)
        + _profile(scene, "vertex", vertex, style, size)
        + _look_alikes(
            "vertex", alike, _orbits(scene, "vertex", size).size, lambda v: markup.label(graph, v)
        )
        + f"<h4>Neighbours</h4>{markup.chips(graph, neighbours)}" * bool(neighbours),
    )


def about_edge(scene: Scene, edge: int, style: Style, size: int, cancel: Event) -> str:
    graph = scene.graph
    ends = graph.edges[edge].tolist()
    common = _by_degree(graph, common_neighbours(graph, *ends)).tolist()
    alike = nearest_edges(_orbits(scene, "edge", size), edge, _LOOK_ALIKES, cancel)
    return sheet(
        markup.pair_label(graph, ends),
        f"Edge on {counted(len(common), 'triangle')}",
        markup.chips(graph, ends)
        + _attributes(scene.on_edges, edge)
        + _profile(scene, "edge", edge, style, size)
        + _look_alikes(
            "edge",
            alike,
            _orbits(scene, "edge", size).size,
            lambda e: markup.pair_label(graph, graph.edges[e]),
        )
        + f"<h4>Common neighbours</h4>{markup.chips(graph, common)}" * bool(common),
    )


def about_selection(
    graph: Graph, focus: Focus, own: Census | None, whole: Census | None, induced: bool
) -> str:
    """The selection's census beside the whole graph's. Either may still be on its way."""

    def cell(census: Census | None, id_: str) -> str:
        counts = {} if census is None else census.induced if induced else census.non_induced
        count = f"{counts[id_]:,}".replace(",", ",<wbr>") if id_ in counts else "…"
        return f'<td class="number">{count}</td>'

    def table(connected: bool) -> str:
        rows = "".join(
            _line(p.id, pattern_svg(p.id, size=22) + p.name, cell(own, p.id) + cell(whole, p.id))
            for size in SIZES
            for p in patterns_of(size, connected)
        )
        head = '<th class="number">Selection</th><th class="number">Whole graph</th>'
        return f'<table class="plain census"><tr><th>{_kind(induced)}</th>{head}</tr>{rows}</table>'

    size = f"{counted(len(focus.vertices), 'vertex')}, {counted(len(focus.edges), 'edge')}"
    members = _folded("Members", markup.chips(graph, focus.vertices.tolist(), 300))
    return sheet(
        "Selection", size, members + table(True) + _folded("Disconnected patterns", table(False))
    )


def _by_degree(graph: Graph, vertices: Array) -> Array:
    return vertices[np.argsort(-graph.degrees[vertices], kind="stable")]


def _kind(induced: bool) -> str:
    return "Induced" if induced else "Non-induced"


def _line(hint: str, name: str, cells: str) -> str:
    return f'<tr title="{hint}"><td><div class="role">{name}</div></td>{cells}</tr>'


def _folded(title: str, body: str) -> str:
    return f'<details class="more"><summary>{title}</summary>{body}</details>'


def _attributes(measures: Mapping[str, Measure], number: int) -> str:
    values = {m.title: m.values(True)[number] for m in measures.values() if m.group == ATTRIBUTES}
    pairs = (
        f"<dt>{escape(k)}</dt><dd>{escape(value_text(v))}</dd>"
        for k, v in values.items()
        if v is not None
    )
    return f"<dl>{''.join(pairs)}</dl>" * bool(values)


def _orbits(scene: Scene, subject: Subject, size: int) -> Orbits:
    return scene.size_five.get(subject, scene.counts) if size == 5 else scene.counts


def _profile(scene: Scene, subject: Subject, number: int, style: Style, size: int) -> str:
    """The roles of one size. Each that is played in an induced copy is a link to its examples."""
    measures, induced = scene.measures(subject), style.induced

    def line(key: str, measure: Measure) -> str:
        values = measure.values(induced)
        share = np.log1p(float(values[number])) / (np.log1p(float(values.max())) or 1)
        bar = f'<td class="number bar" style="--share:{share:.0%}">{values[number]:,}</td>'
        name = (measure.drawing(size=20) if measure.drawing else "") + measure.title
        if measure.group != DISCONNECTED and measure.values(True)[number]:
            name = markup.button(f"role:{key}", name, "role", hint="Show it in this role")
        return _line(key, name, bar)

    def roles(group: str) -> dict[str, Measure]:
        return {key: m for key, m in measures.items() if m.group == group and m.role}

    def table(own: Mapping[str, Measure]) -> str:
        return f'<table class="plain profile">{"".join(starmap(line, own.items()))}</table>'

    if size == 4:
        body = table(roles(SMALL)) + _folded("In disconnected patterns", table(roles(DISCONNECTED)))
    elif subject in scene.size_five:
        five, colour = roles(FIVE), scene.on_vertices[style.colour]
        shown = (colour.below, colour.above) if isinstance(colour, Ratio) else (colour,)
        first = {measure.pattern for measure in shown}
        played = {k: m for k, m in five.items() if m.pattern in first}
        played |= {k: m for k, m in five.items() if m.values(induced)[number]}
        never = {key: measure for key, measure in five.items() if key not in played}
        body = table(played) + _folded("Roles that it never plays", table(never)) * bool(never)
    else:
        body = markup.note("Size 5 is not counted yet.")
    switch = "".join(
        markup.button(f"profile:{own}", name, "", pressed=own == size)
        for own, name in ((4, "3 and 4"), (5, "5 vertices"))
    )
    hint = "Bars are on a log scale, against the graph’s highest"
    heading = f'<h4 title="{hint}">{_kind(induced)} orbit profile</h4>'
    return f'<div class="headed">{heading}<div class="switch">{switch}</div></div>{body}'


def _look_alikes(
    subject: str, alike: list[LookAlike], size: int, name: Callable[[int], str]
) -> str:
    rows = "".join(
        markup.row(f"{subject}:{other.number}", rank, name(other.number), f"{other.distance:.2f}")
        for rank, other in enumerate(alike, 1)
    )
    heading = f"<h4>Look-alikes <small>by distance between profiles up to size {size}</small></h4>"
    return f'{heading}<div class="table alike">{rows}</div>' if alike else ""
