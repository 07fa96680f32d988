"""What the side panel says about a vertex, an edge or a selection."""

from collections.abc import Iterable, Mapping
from itertools import starmap

import numpy as np

from escape_core import Census, Graph, pattern_svg
from escape_core.catalogue.lookup import patterns_of
from escape_core.catalogue.patterns import SIZES
from escape_core.search.neighbourhoods import common_neighbours
from escape_core.search.similar import nearest_edges, nearest_vertices
from escape_core.support.plurals import counted
from escape_viz.app.jobs import Run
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
from escape_viz.text.html import Content, button, fill, folded, join, note, small, switch, tag
from escape_viz.views.explore.markup import chips, name_of, row, sheet
from escape_viz.views.explore.searches import by_degree

_LOOK_ALIKES = 6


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
        _attributes(scene.measures(subject), number),
        _profile(scene, subject, number, style, size),
        _look_alikes(scene, subject, number, size, run),
        tag("h4", heading) + chips(graph, by_degree(graph, others).tolist()) if len(others) else "",
    )


def about_selection(
    graph: Graph, focus: Focus, both: Iterable[Census | None], induced: bool, is_pattern: bool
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
        "Selection", size, like, members, table(True), folded("Disconnected patterns", table(False))
    )


def _kind(induced: bool) -> str:
    return "Induced" if induced else "Non-induced"


def _line(hint: str, name: Content, cells: Content) -> str:
    return tag("tr", tag("td", tag("div.role", name)), cells, title=hint)


def _attributes(measures: Mapping[str, Measure], number: int) -> str:
    values = {m.title: m.values(True)[number] for m in measures.values() if m.group == ATTRIBUTES}
    pairs = (tag("dt", k) + tag("dd", value_text(v)) for k, v in values.items() if v is not None)
    return tag("dl", pairs) if values else ""


def _profile(scene: Scene, subject: Subject, number: int, style: Style, size: int) -> str:
    """List the roles of one size. Each that is played in an induced copy links to its examples."""
    measures, induced = scene.measures(subject), style.induced

    def line(key: str, measure: Measure) -> str:
        values = measure.values(induced)
        share = np.log1p(float(values[number])) / (np.log1p(float(values.max())) or 1)
        bar = tag("td.number.bar", f"{values[number]:,}", style=f"--share:{share:.0%}")
        name = join(measure.picture(20), measure.title)
        if measure.group != DISCONNECTED and measure.values(True)[number]:
            name = button(f"role:{key}", name, kind="role", title="Show it in this role")
        return _line(key, name, bar)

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
