"""The ranked tables and the search results. They cover the whole graph, drawn or not."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from html import escape
from typing import Any, NamedTuple

import numpy as np

from escape_core import Graph, largest_cliques, largest_stars, missing_edges, pattern_svg
from escape_core.kernels.jit import Array
from escape_core.search.neighbourhoods import common_neighbours, edges_among, edges_at
from escape_core.search.top import top_indices
from escape_core.support.plurals import counted
from escape_viz.app.jobs import Run
from escape_viz.plots.network.measures import (
    Measure,
    Ratio,
    Subject,
    as_floats,
    value_text,
)
from escape_viz.plots.network.scene import Focus, Scene, Style
from escape_viz.text.numbers import ratio
from escape_viz.views.explore import markup

TITLES = {
    "stars": "Stars",
    "cliques": "Cliques",
    "vertices": "Vertices",
    "edges": "Edges",
    "missing": "Missing",
}
PAGE = 20
_HOLDERS = 5
_CLIQUE_SECONDS = 4
_STAR_RANKINGS = {"three_stars": "By 3-stars", "leaves": "By leaves"}
STAR_CHANGES: dict[str, dict[str, Any]] = {
    **{by: {"by": by} for by in _STAR_RANKINGS},
    "disjoint": {"disjoint": True},
    "overlapping": {"disjoint": False},
}


class StarSearch(NamedTuple):
    by: str = "three_stars"
    disjoint: bool = False


@dataclass(frozen=True)
class Line:
    """A row. It either sends `action`, or unfolds into `focus` and a sentence about it."""

    name: str
    values: tuple[str, ...]
    action: str = ""
    focus: Focus | None = None
    about: str = ""


@dataclass(frozen=True)
class Table:
    """One page of a ranking. `focus` is what the picture shows while no row is unfolded."""

    heading: tuple[str, ...]
    lines: list[Line]
    more: bool
    note: str
    empty: str
    focus: Focus = field(default_factory=Focus)
    lead: str = ""
    """How to read the picture, said above the table."""


class Tables:
    """Makes the tables of one scene, off the page's thread, and remembers the costly ones."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._graph = scene, scene.graph
        self._made: dict[tuple[str, int, StarSearch | None], Table] = {}
        self._most: dict[tuple[Measure, bool], str] = {}

    def make(self, kind: str, page: int, style: Style, stars: StarSearch, run: Run) -> Table:
        rows = slice(page * PAGE, (page + 1) * PAGE)
        scene = self._scene
        if kind == "vertices":
            colour = scene.on_vertices[style.size or style.colour]
            measure = colour if isinstance(colour, Ratio) else scene.vertex_strength(style)
            return _ranking(self._graph, "vertex", measure, style, rows)
        if kind == "edges":
            colour = scene.on_edges[style.edges]
            measure = colour if isinstance(colour, Ratio) else scene.edge_strength(style)
            return _ranking(self._graph, "edge", measure, style, rows)
        key = (kind, page, stars if kind == "stars" else None)
        if key not in self._made:
            makers: dict[str, Callable[[slice, Run], Table]] = {
                "stars": partial(self._stars, stars),
                "cliques": self._cliques,
                "missing": self._missing,
            }
            self._made[key] = makers[kind](rows, run)
        return self._made[key]

    def holders(self, pattern: str, induced: bool) -> str:
        """The few vertices and edges in most copies of a pattern, as far as they are counted."""
        return self._holders("vertex", pattern, induced) + self._holders("edge", pattern, induced)

    def _holders(self, subject: Subject, pattern: str, induced: bool) -> str:
        measures, directed = self._scene.measures(subject), self._scene.directed
        measure = next((m for m in measures.values() if m.pattern == pattern and m.parts), None)
        if measure is None or (directed and directed.lacks(measure, induced)):
            return ""
        if measure.needs_size_five and subject not in self._scene.size_five:
            return ""
        if (measure, induced) not in self._most:
            values = measure.values(induced)
            ranked = [i for i in _largest(values, _HOLDERS) if values[i]]
            self._most[measure, induced] = "".join(
                markup.row(f"{subject}:{i}", n, name_of(self._graph, subject, i), f"{values[i]:,}")
                for n, i in enumerate(ranked, 1)
            )
        tab, rows = "vertices" if subject == "vertex" else "edges", self._most[measure, induced]
        heading = f"<h4>{TITLES[tab]} in most {'' if induced else 'non-induced '}copies</h4>"
        return (
            f'<div class="headed">{heading}{markup.button(f"table:{tab}", "More")}</div>'
            f'<div class="table holders" data-of="{tab}">{rows}</div>'
        ) * bool(rows)

    def search(self, query: str, page: int) -> Table:
        """Labels that hold the text, in any letter case: whole matches first, then by degree."""
        graph, wanted = self._graph, query.casefold()
        found = np.array([v for v, label in enumerate(self._folded) if wanted in label], int)
        whole = np.array([self._folded[v] == wanted for v in found], bool)
        found = found[np.lexsort((-graph.degrees[found], ~whole))]
        lines = [
            Line(markup.label(graph, v), (f"{graph.degrees[v]:,}",), f"vertex:{v}")
            for v in found[page * PAGE : (page + 1) * PAGE]
        ]
        heading = (counted(len(found), "match"), "Degree")
        return Table(
            heading, lines, len(found) > (page + 1) * PAGE, "", f"No label holds “{escape(query)}”."
        )

    @cached_property
    def _folded(self) -> list[str]:
        return [str(label).casefold() for label in self._graph.labels]

    def _stars(self, search: StarSearch, rows: slice, run: Run) -> Table:
        graph = self._graph
        stars = largest_stars(
            self._scene.counts,
            rows.stop + 1,
            by=search.by,
            disjoint=search.disjoint,
            cancel=run.cancel,
        )
        lines = []
        for star in stars[rows]:
            centre, *leaves = star.vertices
            spokes = edges_at(graph, centre)[np.isin(graph.neighbours(centre), leaves)]
            lines.append(
                Line(
                    markup.label(graph, centre),
                    (f"{len(leaves):,}", f"{star.three_stars:,}"),
                    focus=Focus(np.array(star.vertices), spokes, leading=1),
                    about=f"The centre, then {len(leaves):,} of its {graph.degrees[centre]:,} "
                    "neighbours, no two of them adjacent.",
                )
            )
        heading = (
            "Centre" + ", no overlap" * search.disjoint,
            _rank_by(search, "leaves", "Leaves"),
            _rank_by(search, "three_stars", f"{pattern_svg('4-1', size=16, mark=(0,))} 3-stars"),
        )
        note = "Ranked by the induced 3-stars centred on each vertex."
        if search.by == "leaves":
            note = "Ranked by their leaves, which are chosen greedily: a larger set may exist."
        if search.disjoint:
            note += " Each is sought, and counted, with the stars above it removed."
        return Table(
            heading,
            lines,
            len(stars) > rows.stop,
            note + _overlap_switch(search),
            "No vertex has three neighbours that are all apart.",
        )

    def _cliques(self, rows: slice, run: Run) -> Table:
        graph = self._graph
        cliques = largest_cliques(
            self._scene.counts,
            rows.stop + 1,
            seconds=_CLIQUE_SECONDS,
            progress=run.progress,
            cancel=run.cancel,
        )
        cliques = [clique for clique in cliques if len(clique) > 2]
        lines = []
        for clique in cliques[rows]:
            vertices = np.array(sorted(clique.vertices, key=lambda v: -graph.degrees[v]))
            proof = "Proven largest" if clique.proven else "Time ran out: there may be a larger one"
            lines.append(
                Line(
                    ", ".join(markup.label(graph, v) for v in vertices[:12]),
                    (f"{len(clique):,}", "yes" if clique.proven else "no"),
                    focus=Focus(vertices, edges_among(graph, vertices)),
                    about=f"{proof}{' outside those above' * (clique is not cliques[0])}.",
                )
            )
        note = "Each is the largest left once the vertices of those above it are removed."
        return Table(
            ("Members", "Size", "Proven"),
            lines,
            len(cliques) > rows.stop,
            note,
            "There is no triangle, so no clique is larger than an edge.",
        )

    def _missing(self, rows: slice, run: Run) -> Table:
        graph = self._graph
        missing = missing_edges(graph, rows.stop + 1, progress=run.progress, cancel=run.cancel)
        pairs, lines = missing.pairs[rows], []
        for pair, five, four in zip(
            pairs, missing.five_cliques[rows], missing.four_cliques[rows], strict=True
        ):
            common = common_neighbours(graph, *pair)
            vertices = np.concatenate([pair, common])
            lines.append(
                Line(
                    markup.pair_label(graph, pair),
                    (f"{five:,}", f"{four:,}"),
                    focus=Focus(
                        vertices, edges_among(graph, vertices), leading=2, dashed=pair[None]
                    ),
                    about=f"The two ends, then their {len(common):,} common neighbours.",
                )
            )
        heading = (
            "Likely missing edges",
            *(f"{pattern_svg(id_, size=16)} {id_[0]}-cliques" for id_ in ("5-21", "4-6")),
        )
        note = "Non-adjacent pairs, drawn dashed, by the cliques that joining them would complete."
        focus = Focus(np.unique(pairs), dashed=pairs)
        return Table(
            heading,
            lines,
            len(missing) > rows.stop,
            note,
            "No single new edge would complete a 4-clique.",
            focus,
        )


def name_of(graph: Graph, subject: Subject, number: int) -> str:
    if subject == "vertex":
        return markup.label(graph, number)
    return markup.pair_label(graph, graph.edges[number])


def _largest(values: Array, k: int) -> Array:
    return top_indices(values if values.dtype.kind == "i" else as_floats(values), k)


def _ratio_ranking(graph: Graph, subject: Subject, measure: Ratio, rows: slice) -> Table:
    """The lowest ratios first, among those with enough copies to tell."""
    ratios, above, below = (m.values(True) for m in (measure, measure.above, measure.below))
    telling = np.flatnonzero(measure.weight.values(True) >= measure.enough)
    lines = [
        Line(
            name_of(graph, subject, i),
            (f"{above[i]:,}", f"{below[i]:,}", ratio(ratios[i]) if below[i] else "∞"),
            f"{subject}:{i}",
        )
        for i in telling[top_indices(-ratios[telling], rows.stop)[rows]]
    ]
    drawings = [
        f'<span title="{m.title}">{pattern_svg(m.pattern, size=20)}</span>'
        for m in (measure.above, measure.below)
        if m.pattern
    ]
    key = (
        f"Chance gives {measure.chance} {measure.title}. <b>Blue</b> has more wheels than that, "
        f"<b>red</b> fewer. Faint is under {measure.enough} of the two together: too few to tell."
    )
    return Table(
        ("Richest in wheels", *drawings, "Ratio"),
        lines,
        len(telling) > rows.stop,
        "",
        f"No {subject} has enough copies to be ranked.",
        lead=key,
    )


def _ranking(graph: Graph, subject: Subject, measure: Measure, style: Style, rows: slice) -> Table:
    if isinstance(measure, Ratio):
        return _ratio_ranking(graph, subject, measure, rows)
    values = measure.values(style.induced)
    lines = [
        Line(name_of(graph, subject, i), (value_text(values[i]),), f"{subject}:{i}")
        for i in _largest(values, rows.stop)[rows]
    ]
    drawing = measure.drawing(size=16) if measure.drawing else ""
    heading = (subject.title(), f"{drawing} {escape(measure.caption(style.induced))}")
    menu = "Size" if subject == "vertex" else "Edges"
    return Table(
        heading,
        lines,
        len(values) > rows.stop,
        f"The {menu} menu sets this ranking.",
        f"There is no {subject}.",
    )


def tabs(current: str | None) -> str:
    buttons = "".join(
        markup.button(f"table:{key}", title, "", pressed=key == current)
        for key, title in TITLES.items()
    )
    return f'<div class="tabs" role="group" aria-label="Tables">{buttons}</div>'


def _rank_by(search: StarSearch, by: str, html: str) -> str:
    """A column's heading, which ranks the stars by that column."""
    title = _STAR_RANKINGS[by]
    name = f'aria-label="{title}"'
    return markup.button(
        f"stars:{by}", html, "sort", pressed=by == search.by, hint=title, attributes=name
    )


def _overlap_switch(search: StarSearch) -> str:
    return markup.button(
        "stars:overlapping" if search.disjoint else "stars:disjoint",
        "No overlap",
        "toggle overlap",
        pressed=search.disjoint,
        hint="Seek each star with the earlier ones removed",
    )


def render(scene: Scene, table: Table, page: int, unfolded: int | None) -> str:
    lead = markup.note(table.lead) * bool(table.lead)
    if not table.lines:
        return lead + markup.note(table.empty)
    parts = [markup.columns(*table.heading)]
    for i, line in enumerate(table.lines):
        pressed = None if line.action else i == unfolded
        parts.append(
            markup.row(
                line.action or f"unfold:{i}",
                page * PAGE + i + 1,
                line.name,
                *line.values,
                pressed=pressed,
            )
        )
        if i == unfolded and line.focus is not None:
            members = markup.chips(scene.graph, line.focus.vertices.tolist())
            census = markup.button("census", "Census of these vertices")
            parts.append(f'<div class="unfolded">{markup.note(line.about)}{members}{census}</div>')
    first = page * PAGE + 1
    pager = markup.stepper(
        "page", page, table.more, f"{first:,} to {first + len(table.lines) - 1:,}"
    )
    widths = f'style="--values:{len(table.heading) - 1}"'
    footer = (pager if page or table.more else "") + markup.note(table.note)
    return f'{lead}<div class="table" {widths}>{"".join(parts)}</div>{footer}'
