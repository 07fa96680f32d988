"""What the side panels look for: rankings, labels, examples and neighbourhoods.

Searches cover the whole graph, drawn or not. Those that take a `Run` belong on a job's thread.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from escape_core import (
    Graph,
    Occurrences,
    largest_cliques,
    largest_stars,
    missing_edges,
    occurrences,
    pattern_svg,
)
from escape_core.catalogue.lookup import as_pattern
from escape_core.kernels.jit import Array
from escape_core.search.neighbourhoods import common_neighbours, edges_among, edges_at
from escape_core.search.top import top_indices
from escape_core.support.plurals import counted
from escape_viz.app.answers import Answers, Question
from escape_viz.app.choices import StarSearch
from escape_viz.app.counting import OrbitsOf
from escape_viz.app.jobs import Run
from escape_viz.plots.network.measures import Measure, Ratio, Subject, as_floats
from escape_viz.plots.network.scene import Focus, Scene
from escape_viz.plots.network.style import Style
from escape_viz.text.html import fill, join, tag
from escape_viz.text.numbers import ratio
from escape_viz.views.explore.markup import label, name_of, pair_label
from escape_viz.views.explore.tables import Line, Table, overlap_switch, page_rows, rank_by

_HOLDERS, _EXAMPLES, _CLIQUE_SECONDS = 5, 50, 4


def table_of(tab: str, page: int, stars: StarSearch) -> Question[Table]:
    """The question for a page of one of the tables that are costly enough to keep."""
    if tab == "stars":
        return StarTable(page, stars)
    return CliqueTable(page) if tab == "cliques" else MissingTable(page)


@dataclass(frozen=True)
class StarTable(Question[Table]):
    page: int
    search: StarSearch

    def answer(self, known: Answers, run: Run) -> Table:
        graph, rows, search = known.graph, page_rows(self.page), self.search
        counts = known.compute(OrbitsOf(), run)
        stars = largest_stars(counts, rows.stop + 1, **search._asdict(), cancel=run.cancel)
        lines = []
        for star in stars[rows]:
            centre, *leaves = star.vertices
            spokes = edges_at(graph, centre)[np.isin(graph.neighbours(centre), leaves)]
            focus = Focus(np.array(star.vertices), spokes, leading=1)
            among = f"{len(leaves):,} of its {graph.degrees[centre]:,} neighbours"
            about = f"The centre, then {among}, no two of them adjacent."
            cells = label(graph, centre), f"{len(leaves):,}", f"{star.three_stars:,}"
            lines.append(Line(cells, focus=focus, about=about))
        heading = (
            "Centre, no overlap" if search.disjoint else "Centre",
            rank_by(search, "leaves", "Leaves"),
            rank_by(
                search, "three_stars", join(pattern_svg("4-1", size=16, mark=(0,)), " 3-stars")
            ),
        )
        note = "Ranked by the induced 3-stars centred on each vertex."
        if search.by == "leaves":
            note = "Ranked by their leaves, which are chosen greedily: a larger set may exist."
        if search.disjoint:
            note += " Each is sought, and counted, with the stars above it removed."
        empty = "No vertex has three neighbours that are all apart."
        return Table(heading, lines, len(stars) > rows.stop, note + overlap_switch(search), empty)


@dataclass(frozen=True)
class CliqueTable(Question[Table]):
    page: int

    def answer(self, known: Answers, run: Run) -> Table:
        graph, rows, counts = known.graph, page_rows(self.page), known.compute(OrbitsOf(), run)
        found = largest_cliques(counts, rows.stop + 1, seconds=_CLIQUE_SECONDS, **run.watching)
        cliques, lines = [clique for clique in found if len(clique) > 2], []
        for clique in cliques[rows]:
            vertices = by_degree(graph, np.array(clique.vertices))
            proof = "Proven largest" if clique.proven else "Time ran out: there may be a larger one"
            about = f"{proof}." if clique is cliques[0] else f"{proof} outside those above."
            members = ", ".join(label(graph, v) for v in vertices[:12])
            cells = members, f"{len(clique):,}", "yes" if clique.proven else "no"
            lines.append(Line(cells, "", Focus(vertices, edges_among(graph, vertices)), about))
        note = "Each is the largest left once the vertices of those above it are removed."
        empty = "There is no triangle, so no clique is larger than an edge."
        return Table(("Members", "Size", "Proven"), lines, len(cliques) > rows.stop, note, empty)


@dataclass(frozen=True)
class MissingTable(Question[Table]):
    page: int

    def answer(self, known: Answers, run: Run) -> Table:
        graph, rows = known.graph, page_rows(self.page)
        missing = missing_edges(graph, rows.stop + 1, **run.watching)
        pairs, lines = missing.pairs[rows], []
        gains = missing.five_cliques[rows], missing.four_cliques[rows]
        for pair, five, four in zip(pairs, *gains, strict=True):
            common = common_neighbours(graph, *pair)
            vertices = np.concatenate([pair, common])
            focus = Focus(vertices, edges_among(graph, vertices), leading=2, dashed=pair[None])
            about = f"The two ends, then their {len(common):,} common neighbours."
            lines.append(
                Line((pair_label(graph, pair), f"{five:,}", f"{four:,}"), "", focus, about)
            )
        cliques = (join(pattern_svg(id_, size=16), f" {id_[0]}-cliques") for id_ in ("5-21", "4-6"))
        heading = "Likely missing edges", *cliques
        note = "Non-adjacent pairs, drawn dashed, by the cliques that joining them would complete."
        empty = "No single new edge would complete a 4-clique."
        focus = Focus(np.unique(pairs), dashed=pairs)
        return Table(heading, lines, len(missing) > rows.stop, note, empty, focus)


@dataclass(frozen=True)
class FoldedLabels(Question[list[str]]):
    def answer(self, known: Answers, run: Run) -> list[str]:
        return [str(label).casefold() for label in known.graph.labels]


def labels(known: Answers, query: str, page: int, run: Run) -> Table:
    """Find labels that hold the text, in any letter case: whole matches first, then by degree."""
    graph, rows, wanted = known.graph, page_rows(page), query.casefold()
    folded = known.compute(FoldedLabels(), run)
    found = np.array([v for v, text in enumerate(folded) if wanted in text], int)
    whole = np.array([folded[v] == wanted for v in found], bool)
    found = found[np.lexsort((-graph.degrees[found], ~whole))]
    lines = [Line((label(graph, v), f"{graph.degrees[v]:,}"), f"vertex:{v}") for v in found[rows]]
    heading = counted(len(found), "match"), "Degree"
    return Table(heading, lines, len(found) > rows.stop, "", f"No label holds “{query}”.")


def ranking(scene: Scene, subject: Subject, style: Style, page: int, run: Run) -> Table:
    """Rank the vertices or the edges by the measure that sizes them in the picture."""
    graph, rows, is_vertex = scene.graph, page_rows(page), subject == "vertex"
    chosen = scene.measures(subject)[style.size or style.colour if is_vertex else style.edges]
    if isinstance(chosen, Ratio):
        return _ratio_ranking(graph, subject, chosen, rows)
    measure = scene.vertex_strength(style) if is_vertex else scene.edge_strength(style)
    values = measure.values(style.induced)
    lines = [
        Line((name_of(graph, subject, i), measure.text(values[i])), f"{subject}:{i}")
        for i in _largest(values, rows.stop)[rows]
    ]
    heading = subject.title(), join(measure.picture(16), " ", measure.caption(style.induced))
    note = f"The {'Size' if is_vertex else 'Edges'} menu sets this ranking."
    return Table(heading, lines, len(values) > rows.stop, note, f"There is no {subject}.")


def _ratio_ranking(graph: Graph, subject: Subject, measure: Ratio, rows: slice) -> Table:
    """Rank by the lowest ratio, among those with enough copies to tell."""
    ratios, above, below = (m.values(True) for m in (measure, measure.above, measure.below))
    telling, lines = np.flatnonzero(measure.weight.values(True) >= measure.enough), []
    for i in telling[top_indices(-ratios[telling], rows.stop)[rows]]:
        numbers = f"{above[i]:,}", f"{below[i]:,}", ratio(ratios[i]) if below[i] else "∞"
        lines.append(Line((name_of(graph, subject, i), *numbers), f"{subject}:{i}"))
    drawings = (tag("span", m.picture(20), title=m.title) for m in (measure.above, measure.below))
    key = fill(
        "Chance gives {0.chance} {0.title}. <b>Blue</b> has more wheels than that, <b>red</b> "
        "fewer. Faint is under {0.enough} of the two together: too few to tell.",
        measure,
    )
    heading = "Richest in wheels", *drawings, "Ratio"
    empty = f"No {subject} has enough copies to be ranked."
    return Table(heading, lines, len(telling) > rows.stop, "", empty, lead=key)


def holders(measure: Measure) -> dict[int, int]:
    """The few vertices or edges that have most of a measure, with their counts."""
    values = measure.values(True)
    return {i: values[i] for i in _largest(values, _HOLDERS) if values[i]}


def _largest(values: Array, k: int) -> Array:
    return top_indices(values if values.dtype.kind == "i" else as_floats(values), k)


def examples(scene: Scene, pattern: str, held: dict[str, Any], run: Run) -> Occurrences:
    found = occurrences(scene.graph, pattern, _EXAMPLES, seconds=3, cancel=run.cancel, **held)
    return clearest_first(found, scene.positions)


def clearest_first(found: Occurrences, positions: Array) -> Occurrences:
    """Sort copies by how well their shape shows: most lie almost on a line in the layout."""
    edges = as_pattern(found.pattern).edges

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


def vertex_focus(graph: Graph, vertex: int) -> Focus:
    """A vertex, its neighbours and the edges among them all."""
    neighbours = by_degree(graph, graph.neighbours(vertex))
    edges = np.concatenate([edges_at(graph, vertex), edges_among(graph, neighbours)])
    return Focus(np.concatenate([[vertex], neighbours]), edges, leading=1)


def edge_focus(graph: Graph, edge: int) -> Focus:
    """An edge, and the edges that touch it."""
    ends = graph.edges[edge]
    others = np.setdiff1d(np.union1d(*map(graph.neighbours, ends)), ends)
    edges = np.union1d(*(edges_at(graph, end) for end in ends))
    return Focus(
        np.concatenate([ends, by_degree(graph, others)]),
        np.concatenate([[edge], edges[edges != edge]]),
        leading=2,
    )


def group_focus(graph: Graph, vertices: Sequence[int]) -> Focus:
    chosen = by_degree(graph, np.unique(vertices))
    return Focus(chosen, edges_among(graph, chosen))


def by_degree(graph: Graph, vertices: Array) -> Array:
    return vertices[np.argsort(-graph.degrees[vertices], kind="stable")]
