"""What the side panel says about a vertex, an edge, a selection or a pattern's occurrences."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from html import escape
from threading import Event

import numpy as np

from escape_core import PATTERNS, Census, Graph, LookAlike, Occurrences, pattern_svg
from escape_core.catalogue.patterns import SIZES, patterns_of
from escape_core.kernels.jit import Array
from escape_core.plurals import counted
from escape_core.search.neighbourhoods import common_neighbours, edges_among, edges_at
from escape_core.search.similar import nearest_edges, nearest_vertices
from escape_viz.plots.network.measures import (
    ATTRIBUTES,
    CONNECTED,
    DISCONNECTED,
    Measure,
    value_text,
)
from escape_viz.plots.network.scene import Focus, Scene
from escape_viz.ui.components import pattern_label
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


def clearest_first(found: Occurrences, positions: Array) -> Occurrences:
    """Most copies lie almost on a line in the layout, where nobody could tell their shape."""
    edges = PATTERNS[found.pattern].edges

    def clearance(copy: int) -> float:
        """The least gap between a vertex and an edge that is not its own, for the copy's size."""
        points = positions[list(found.vertices[copy])].astype(float)
        gaps = []
        for u, v in edges:
            others, along = np.delete(points, (u, v), axis=0) - points[u], points[v] - points[u]
            share = np.clip(others @ along / (along @ along or 1), 0, 1)
            gaps.append(np.hypot(*(others - share[:, None] * along).T).min())
        return float(min(gaps) / (np.ptp(points, axis=0).max() or 1))

    order = sorted(range(len(found)), key=clearance, reverse=True)
    return replace(
        found,
        labels=tuple(found.labels[i] for i in order),
        vertices=tuple(found.vertices[i] for i in order),
    )


def sheet(title: str, subtitle: str, body: str = "") -> str:
    head = f"<div><h3>{title}</h3><small>{subtitle}</small></div>"
    head += markup.button("close", "Close", "quiet")
    return f'<section class="detail"><header>{head}</header>{body}</section>'


def about_vertex(scene: Scene, vertex: int, induced: bool, cancel: Event) -> str:
    graph = scene.graph
    neighbours = _by_degree(graph, graph.neighbours(vertex)).tolist()
    alike = nearest_vertices(scene.counts, vertex, _LOOK_ALIKES, cancel)
    triangles = counted(int(scene.counts.vertex_triangles[vertex]), "triangle")
    return sheet(
        markup.label(graph, vertex),
        f"Vertex of degree {len(neighbours):,}, on {triangles}",
        _attributes(scene.on_vertices, vertex)
        + _profile(scene.on_vertices, vertex, induced)
        + _look_alikes("vertex", alike, lambda v: markup.label(graph, v))
        + f"<h4>Neighbours</h4>{markup.chips(graph, neighbours)}" * bool(neighbours),
    )


def about_edge(scene: Scene, edge: int, induced: bool, cancel: Event) -> str:
    graph = scene.graph
    ends = graph.edges[edge].tolist()
    common = _by_degree(graph, common_neighbours(graph, *ends)).tolist()
    alike = nearest_edges(scene.counts, edge, _LOOK_ALIKES, cancel)
    return sheet(
        markup.pair_label(graph, ends),
        f"Edge on {counted(len(common), 'triangle')}",
        markup.chips(graph, ends)
        + _attributes(scene.on_edges, edge)
        + _profile(scene.on_edges, edge, induced)
        + _look_alikes("edge", alike, lambda e: markup.pair_label(graph, graph.edges[e]))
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


def about_occurrence(graph: Graph, found: Occurrences, at: int, whole: Census | None) -> str:
    total = whole.induced.get(found.pattern) if whole else None
    title = pattern_label(found.pattern, size=30, with_id=True)
    if not found:
        none = (
            "This graph has no induced copy."
            if found.complete
            else "None was found in the time allowed."
        )
        return sheet(title, "", markup.note(none))
    members = "".join(
        markup.row(
            f"vertex:{v}",
            pattern_svg(found.pattern, size=26, mark=(place,)),
            markup.label(graph, v),
            f"degree {graph.degrees[v]:,}",
        )
        for place, v in enumerate(found.vertices[at])
    )
    return sheet(
        title,
        "" if total is None else f"{counted(total, 'induced copy')} in the graph",
        markup.stepper("step", at, at + 1 < len(found), f"Example {at + 1} of {len(found)}")
        + f'<div class="table members">{members}</div>',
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


def _profile(measures: Mapping[str, Measure], number: int, induced: bool) -> str:
    def table(group: str) -> str:
        rows = []
        for key, measure in measures.items():
            if measure.group == group and measure.drawing:
                values = measure.values(induced)
                share = np.log1p(float(values[number])) / (np.log1p(float(values.max())) or 1)
                bar = f'<td class="number bar" style="--share:{share:.0%}">{values[number]:,}</td>'
                rows.append(_line(key, measure.drawing(size=20) + measure.title, bar))
        return f'<table class="plain profile">{"".join(rows)}</table>'

    hint = "Bars are on a log scale, against the graph’s highest"
    return f'<h4 title="{hint}">{_kind(induced)} orbit profile</h4>{table(CONNECTED)}' + _folded(
        "In disconnected patterns", table(DISCONNECTED)
    )


def _look_alikes(subject: str, alike: list[LookAlike], name: Callable[[int], str]) -> str:
    rows = "".join(
        markup.row(f"{subject}:{other.number}", rank, name(other.number), f"{other.distance:.2f}")
        for rank, other in enumerate(alike, 1)
    )
    heading = "<h4>Look-alikes <small>by distance between profiles</small></h4>"
    return f'{heading}<div class="table alike">{rows}</div>' if alike else ""
