"""What the side panel says about a pattern: its examples, and who holds most of it."""

from dataclasses import replace

import numpy as np

from escape_core import Graph, Occurrences, Role, pattern_svg
from escape_core.catalogue.directed import DIGRAPHS, any_svg
from escape_core.catalogue.patterns import PATTERNS
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted
from escape_viz.ui.components import pattern_label
from escape_viz.views.explore import markup
from escape_viz.views.explore.details import sheet


def clearest_first(found: Occurrences, positions: Array) -> Occurrences:
    """Most copies lie almost on a line in the layout, where nobody could tell their shape."""
    id_ = found.pattern
    edges = DIGRAPHS[id_].arcs if id_ in DIGRAPHS else PATTERNS[id_].edges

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


def about_pattern(
    graph: Graph, pattern: str, found: Occurrences | None, at: int, total: int | None, ranks: str
) -> str:
    """Example number `at`, from 1; at 0 the picture shows the whole network."""
    subtitle = "" if total is None else f"{counted(total, 'induced copy')} in the graph"
    if found is not None and not found and found.complete:
        subtitle, body = "", markup.note("This graph has no induced copy.")
    else:
        body = _examples(graph, found, at, "Back to the whole network") + ranks
    return sheet(pattern_label(pattern, size=30, with_id=True), subtitle, body)


def about_role(
    graph: Graph, holder: str, role: Role, count: int, found: Occurrences | None, at: int, back: str
) -> str:
    """The copies in which a vertex or an edge, named by the HTML `holder`, plays a role."""
    title = f"{pattern_svg(role.pattern, size=30, mark=role.at)} {role.name}"
    subtitle = f"{holder} plays this role in {counted(count, 'induced copy')}"
    link = markup.button(back, "Back to its profile")
    return sheet(
        f'<span class="named">{title}</span>', subtitle, _examples(graph, found, at) + link
    )


def _examples(graph: Graph, found: Occurrences | None, at: int, overview: str = "") -> str:
    if found is None:
        return '<div class="stepper"><span>Looking for examples…</span></div>'
    if not found:
        return markup.note("No example was found in the time allowed.")
    if at == 0:
        first = markup.button("step:1", "Step through examples", "quiet")
        return f'<div class="stepper">{first}</div>'
    members = "".join(
        markup.row(
            f"vertex:{v}",
            any_svg(found.pattern, size=26, mark=(place,)),
            markup.label(graph, v),
            f"degree {graph.degrees[v]:,}",
        )
        for place, v in enumerate(found.vertices[at - 1])
    )
    words = f"Example {at} of {len(found)}"
    stepper = markup.stepper("step", at, at < len(found), words, first=1)
    everything = markup.button("step:0", overview) * bool(overview)
    return f'{stepper}<div class="table members">{members}</div>{everything}'
