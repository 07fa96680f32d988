"""The pattern atlas of the graph on show: the map of transitions, and one pattern in detail."""

import panel as pn
from bokeh.events import Tap

from escape_core import PATTERNS, Atlas, pattern_atlas, pattern_svg
from escape_core.catalogue.drawing import graph_svg
from escape_core.catalogue.patterns import SIZES
from escape_core.support.plurals import counted
from escape_core.teaching.atlas import Orbit, Transition, additions_to, removals_from
from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.plots.atlas import AtlasChart
from escape_viz.text.html import button, fill, join, pattern_label, small, tag
from escape_viz.text.numbers import percent
from escape_viz.ui import components

_FIRST = {3: "3-1", 4: "4-4", 5: "5-18"}


class AtlasLesson:
    hint = "Click a pattern. Counts are those of the graph on show; a faint pattern never occurs."

    def __init__(self, store: Store) -> None:
        self._store = store
        self._atlas: Atlas | None = None
        self._network: AtlasChart | None = None
        linked = store.link.get("learn.pattern")
        self._wanted = linked if linked in PATTERNS else _FIRST[5]
        self._size = components.switch({f"{size} vertices": size for size in SIZES}, 5)
        self._size.param.watch(self._on_size, "value")
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=500, page_less=246, most=820)
        self._detail = components.Clickable(self.pick, "atlas")
        self._waiting = components.placeholder()
        headline = components.headline(self._sentence, self._size)
        self._body = components.cards(
            components.card("", headline, self._chart, flex="100 1 600px"),
            components.card("", self._detail, flex="1 1 430px"),
        )
        self.root = components.column(self._waiting, self._body)

    def refresh(self) -> None:
        census = self._store.census
        self._body.visible = census is not None
        self._waiting.set_text("" if census else "The atlas appears once a graph has been counted.")
        if census is None:
            self._atlas = self._network = None
            return
        if self._atlas is None or self._atlas.census is not census:
            self._atlas, self._network = pattern_atlas(census), None
        pattern = self._wanted if self._wanted in census.induced else _FIRST[census.size]
        size = PATTERNS[pattern].size
        if self._network is None or self._network.size != size:
            self._network = AtlasChart(self._atlas, size)
            self._network.figure.on_event(Tap, self._on_tap)
            self._chart.object = self._network.figure
        self._network.pick(pattern)
        pn.io.push_notebook(self._chart)
        offered = {f"{k} vertices": k for k in SIZES if k <= census.size}
        self._size.param.update(options=offered, value=size)
        self._sentence.set_text(_sentence(self._atlas, pattern))
        self._detail.set_html(_detail(self._atlas, pattern))

    def pick(self, pattern: str | None) -> None:
        if pattern in PATTERNS:
            self._wanted = pattern
            self._store.remember({"learn.pattern": pattern})
            with batched_updates():
                self.refresh()

    def _on_tap(self, event: Tap) -> None:
        if self._network is not None and event.x is not None and event.y is not None:
            self.pick(self._network.pattern_at(event.x, event.y))

    def _on_size(self, _: object) -> None:
        if self._network is not None and self._network.size != self._size.value:
            self.pick(_FIRST[self._size.value])


def _sentence(atlas: Atlas, pattern: str) -> str:
    copies, induced = atlas.census.non_induced[pattern], atlas.census.induced[pattern]
    name = pattern_label(pattern)
    if not copies:
        return fill("This graph has no copy of {}.", name)
    if not atlas.additions(pattern):
        return fill("Every copy of {} is induced: it has no room for another edge.", name)
    one_more = sum(transition.copies for transition in atlas.additions(pattern))
    words = "Of the copies of {}, <b>{}</b> have no further edge and <b>{}</b> exactly one."
    return fill(words, name, percent(induced / copies), percent(one_more / copies))


def _detail(atlas: Atlas, pattern: str) -> str:
    census = atlas.census
    added = [_move(t, pattern, t.denser, adding=True) for t in atlas.additions(pattern)]
    removed = [_move(t, pattern, t.sparser, adding=False) for t in atlas.removals(pattern)]
    facts = (
        tag("span.heading", PATTERNS[pattern].name, " ", small(pattern)),
        tag("span.number", f"{census.induced[pattern]:,} ", small("induced")),
        tag("span.number", f"{census.non_induced[pattern]:,} ", small("non-induced")),
    )
    at_vertices = _orbits("Vertex orbits", pattern, atlas.vertex_orbits(pattern))
    return join(
        tag("header", pattern_svg(pattern, size=64), tag("div", facts)),
        tag("div.orbits", at_vertices, _orbits("Edge orbits", pattern, atlas.edge_orbits(pattern))),
        _moves("Add an edge", "share of this pattern's copies found in that one", added),
        _moves("Remove an edge", "share of that pattern's copies found in this one", removed),
    )


def _orbits(title: str, pattern: str, orbits: list[Orbit]) -> str:
    def figure(orbit: Orbit) -> str:
        role, times = orbit.role, f"×{len(orbit.members)}"
        drawing = pattern_svg(pattern, size=40, mark=orbit.members[0])
        caption = f"{role.column} {times}" if role else times
        name = role.name if role else ""
        part = name.partition(": ")[2] or name.removeprefix(PATTERNS[pattern].name)
        return tag("figure", drawing, part, small(caption), title=name)

    return tag("section", tag("h4", title), map(figure, orbits)) if orbits else ""


def _moves(title: str, meaning: str, rows: list[str]) -> str:
    return join(tag("h4", title, " ", small(meaning)), rows) if rows else ""


def _move(transition: Transition, pattern: str, other: str, *, adding: bool) -> str:
    pairs = (additions_to if adding else removals_from)(pattern)[other]
    edges = [("edge", edge, "") for edge in sorted({*PATTERNS[pattern].edges, pairs[0]})]
    marked = graph_svg(PATTERNS[pattern].positions, edges, mark=pairs[0], size=32)
    name = tag("span.name", PATTERNS[other].name, small(f"{other}, {counted(len(pairs), 'way')}"))
    bar = tag("i", style=f"--share:{transition.share or 0:.1%}")
    share = tag("span.share.number", percent(transition.share), bar)
    parts = marked, small("→"), pattern_svg(other, size=32), name, share
    return button(other, parts, kind="move", title=f"{transition.copies:,} copies")
