"""What the side panel says about a vertex, an edge or a selection."""

from collections.abc import Iterable, Mapping
from itertools import starmap

import numpy as np

from escape_core import Census, Graph, pattern_svg
from escape_core.catalogue.lookup import as_pattern, patterns_of
from escape_core.catalogue.patterns import SIZES
from escape_core.kernels.jit import Array
from escape_core.search.neighbourhoods import common_neighbours
from escape_core.search.similar import nearest_edges, nearest_vertices
from escape_core.support.plurals import counted
from escape_viz.app.jobs import Run
from escape_viz.plots.network.colours import legend_entries
from escape_viz.plots.network.measures import (
    ATTRIBUTES,
    DIRECTED,
    DIRECTED_QUADS,
    DISCONNECTED,
    FIVE,
    NO_VALUE,
    SMALL,
    Measure,
    Ratio,
    Subject,
)
from escape_viz.plots.network.scene import Focus, Scene
from escape_viz.plots.network.style import Style
from escape_viz.text.html import Content, button, fill, folded, join, note, small, switch, tag
from escape_viz.views.explore.markup import chips, label, name_of, row, sheet
from escape_viz.views.explore.searches import by_degree

_LOOK_ALIKES, _GROUPS_IN_SIGHT, _MOST_GROUPS = 6, 12, 300


def about_one(
    scene: Scene, subject: Subject, number: int, style: Style, size: int, run: Run
) -> str:
    """Describe a vertex or an edge, with its profile and look-alikes at this size of pattern."""
    graph = scene.graph
    if subject == "vertex":
        ends, others = [], graph.neighbours(number)
        triangles = counted(int(scene.counts.vertex_triangles[number]), "triangle")
        subtitle, heading = f"Vertex of degree {len(others):,}, on {triangles}", "Neighbours"
    else:
        ends = graph.edges[number].tolist()
        others = common_neighbours(graph, *ends)
        subtitle, heading = f"Edge on {counted(len(others), 'triangle')}", "Common neighbours"
    return sheet(
        name_of(graph, subject, number),
        subtitle,
        chips(graph, ends) if ends else "",
        _attributes(graph, scene.measures(subject), number),
        _directed_profile(scene, number, style) if subject == "vertex" and style.directed else "",
        _profile(scene, subject, number, style, size),
        _look_alikes(scene, subject, number, size, run),
        tag("h4", heading) + chips(graph, by_degree(graph, others).tolist()) if len(others) else "",
    )


def about_selection(
    graph: Graph,
    focus: Focus,
    both: Iterable[Census | None],
    induced: bool,
    is_pattern: bool,
    title: str,
    groups: str,
) -> str:
    """Set the selection's census beside the whole graph's. Either may still be on its way."""

    def cell(census: Census | None, id_: str) -> str:
        counts = {} if census is None else census.induced if induced else census.non_induced
        groups = f"{counts[id_]:,}".split(",") if id_ in counts else "…"
        return tag("td.number", join(groups, by=fill(",<wbr>")))

    def table(connected: bool) -> str:
        rows = (
            _line(p.id, (pattern_svg(p.id, size=22), p.name), [cell(c, p.id) for c in both])
            for size in SIZES
            for p in patterns_of(size, connected)
        )
        columns = tag("th.number", "Selection"), tag("th.number", "Whole graph")
        return tag("table.plain.census", tag("tr", tag("th", _kind(induced)), columns), rows)

    size = f"{counted(len(focus.vertices), 'vertex')}, {counted(len(focus.edges), 'edge')}"
    members = folded("Members", chips(graph, focus.vertices.tolist(), 300))
    like = button("like", "Find more like this", kind="quiet") if is_pattern else ""
    return sheet(
        title,
        size,
        like,
        groups,
        members,
        table(True),
        folded("Disconnected patterns", table(False)),
    )


def _kind(induced: bool) -> str:
    return "Induced" if induced else "Non-induced"


def _line(hint: str, name: Content, cells: Content) -> str:
    return tag("tr", tag("td", tag("div.role", name)), cells, title=hint)


def groups_held(measure: Measure, vertices: Array) -> str:
    """Say how many of the vertices are in each group of a measure, with a button for each group."""
    if measure.is_number or not len(vertices):
        return ""
    codes, held = np.unique(measure.codes[vertices], return_counts=True)
    entries, places = legend_entries(measure)
    colours, sizes = list(entries.values()), np.bincount(measure.codes)

    def chip(code: int, count: int) -> str:
        dot = tag("i", style=f"background:{colours[places[code]]}")
        words = measure.categories[code], " ", small(f"{count:,} of {sizes[code]:,}")
        return button(f"group:{code}", dot, words, kind="chip")

    shown = [chip(codes[i], held[i]) for i in np.argsort(-held, kind="stable")[:_MOST_GROUPS]]
    first, rest = shown[:_GROUPS_IN_SIGHT], shown[_GROUPS_IN_SIGHT:]
    more = folded(f"{len(rest):,} more", tag("div.chips.groups", rest)) if rest else ""
    heading = tag("h4", f"{measure.title}: {counted(len(codes), 'group')}")
    return join(heading, tag("div.chips.groups", first), more)


def _attributes(graph: Graph, measures: Mapping[str, Measure], number: int) -> str:
    def text(measure: Measure) -> str:
        if (arcs := measure.by_arc) is None:
            return measure.text(measure.values(True)[number])
        there, back = map(arcs.text, arcs.values(True)[number :: graph.n_edges])
        u, v = (label(graph, end) for end in graph.edges[number])
        return there if there == back else f"{there} from {u}; {back} from {v}"

    texts = {m.title: text(m) for m in measures.values() if m.group == ATTRIBUTES and m.listed}
    pairs = [tag("dt", name) + tag("dd", own) for name, own in texts.items() if own != NO_VALUE]
    return tag("dl", pairs) if pairs else ""


def _bar(values: Array, number: int) -> str:
    share = np.log1p(float(values[number])) / (np.log1p(float(values.max())) or 1)
    return tag("td.number.bar", f"{values[number]:,}", style=f"--share:{share:.0%}")


def _directed_profile(scene: Scene, vertex: int, style: Style) -> str:
    """List the roles that a vertex plays in triads, and in quads if those are counted already."""
    directed, arcs, induced = scene.directed, scene.graph.arcs, style.induced
    if directed is None or arcs is None:
        return ""

    def table(group: str) -> str:
        lines = [
            _line(key, (m.picture(20), m.title), _bar(m.values(induced), vertex))
            for key, m in scene.on_vertices.items()
            if m.group == group
            and len(m.parts) < 2
            and not directed.lacks(m, induced)
            and as_pattern(m.pattern or "").connected
            and m.values(induced)[vertex]
        ]
        return tag("table.plain.profile", lines) if lines else ""

    out, in_ = (arcs == vertex).sum(axis=0)
    heading = tag("h4", f"{_kind(induced)} directed roles ", small(f"{in_:,} in, {out:,} out"))
    quads = table(DIRECTED_QUADS)
    return join(
        heading,
        table(DIRECTED) or note("It is in no connected triad."),
        folded("In directed quads", quads) if quads else "",
    )


def _profile(scene: Scene, subject: Subject, number: int, style: Style, size: int) -> str:
    """List the roles of one size. Each that is played in an induced copy links to its examples."""
    measures, induced = scene.measures(subject), style.induced

    def line(key: str, measure: Measure) -> str:
        name = join(measure.picture(20), measure.title)
        if measure.group != DISCONNECTED and measure.values(True)[number]:
            name = button(f"role:{key}", name, kind="role", title="Show it in this role")
        return _line(key, name, _bar(measure.values(induced), number))

    def roles(group: str) -> dict[str, Measure]:
        return {key: m for key, m in measures.items() if m.group == group and m.role}

    def table(own: Mapping[str, Measure]) -> str:
        return tag("table.plain.profile", starmap(line, own.items()))

    if size == 4:
        body = table(roles(SMALL)) + folded("In disconnected patterns", table(roles(DISCONNECTED)))
    elif scene.size_five(subject) is not None:
        five, colour = roles(FIVE), scene.on_vertices[style.colour]
        shown = (colour.below, colour.above) if isinstance(colour, Ratio) else (colour,)
        first = {measure.pattern for measure in shown}
        played = {k: m for k, m in five.items() if m.pattern in first}
        played |= {k: m for k, m in five.items() if m.values(induced)[number]}
        never = {key: measure for key, measure in five.items() if key not in played}
        body = join(
            table(played), folded("Roles that it never plays", table(never)) if never else ""
        )
    else:
        body = note("Size 5 is not counted yet.")
    hint = "Bars are on a log scale, against the graph’s highest"
    heading = tag("h4", f"{_kind(induced)} orbit profile", title=hint)
    return (
        tag("div.headed", heading, switch("profile", {4: "3 and 4", 5: "5 vertices"}, size)) + body
    )


def _look_alikes(scene: Scene, subject: Subject, number: int, size: int, run: Run) -> str:
    counts = (scene.size_five(subject) if size == 5 else None) or scene.counts
    nearest = nearest_vertices if subject == "vertex" else nearest_edges
    rows = [
        row(
            f"{subject}:{a.number}", i, name_of(scene.graph, subject, a.number), f"{a.distance:.2f}"
        )
        for i, a in enumerate(nearest(counts, number, _LOOK_ALIKES, run.cancel), 1)
    ]
    how = small(f"by distance between profiles up to size {counts.size}")
    return tag("h4", "Look-alikes ", how) + tag("div.table.alike", rows) if rows else ""
