"""The side panel: a search box over either a table or the details of one thing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import panel as pn

from escape_core import PATTERNS, Census, Occurrences, census, occurrences
from escape_core.kernels.jit import Array
from escape_core.search.neighbourhoods import edges_among
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Focus, Scene, Style
from escape_viz.plots.network.spread import Spread
from escape_viz.ui import components
from escape_viz.views.explore import details, overlays, patterns, tables, unusual
from escape_viz.views.explore.network import InteractiveNetwork
from escape_viz.views.explore.tables import StarSearch, Table, Tables

_EXAMPLES = 50


class Sidebar(pn.viewable.Viewer):
    """It decides what the picture highlights, and keeps `store.selection` in step with that."""

    def __init__(
        self, store: Store, picture: InteractiveNetwork, needs_changed: Callable[[], None]
    ) -> None:
        super().__init__()
        self._store, self._network, self._needs_changed = store, picture, needs_changed
        self._job = store.job()
        self._body = components.Clickable(
            self._on_action,
            sizing_mode="stretch_both",
            css_classes=["side"],
            stylesheets=[components.style_sheet("explore")],
        )
        self._search = pn.widgets.TextInput(
            placeholder="Search by label", sizing_mode="stretch_width", margin=0
        )
        self._unusual = unusual.Unusual(store, self._brush, needs_changed)
        self._search.param.watch(self._type, "value_input")
        self._search.param.watch(self._enter, "enter_pressed")
        self._root = pn.Column(
            components.row(
                self._search, self._unusual.toggle, margin=(8, 6, 2, 10), styles={"gap": "6px"}
            ),
            self._unusual.panel,
            self._body,
            overlays.status(self._job, top="calc(100% - 46px)"),
            css_classes=["card", "side-card"],
            stylesheets=[components.style_sheet("explore")],
        )
        picture.on_tap(self._tap)
        picture.on_enclose(self._select)
        self.set_scene(None)

    def __panel__(self) -> pn.Column:
        return self._root

    def set_scene(self, scene: Scene | None, style: Style | None = None) -> None:
        """Start afresh on a scene, or show nothing until there is one."""
        self._tables, self._scene = None, scene
        self._style = style or Style()
        self._tab = self._style.preset or "vertices"
        self._inspected: tuple[Subject, int] | None = None
        self._profile_size = self._size_of(self._style)
        self._table: Table | None = None
        self._page = 0
        self._redraw: Callable[[], None] | None = None
        """Draws the open details again; None while a table is shown."""
        self._step: Callable[[int], None] | None = None
        self._steps = range(0)
        self._selection: tuple[int, ...] = ()
        self._pattern: str | None = None
        self._census: Census | None = self._store.census
        self._unfolded: int | None = None
        self._search.param.update(value="", value_input="")
        self._body.html = ""
        self._stars: StarSearch = self._store.kept("stars") or StarSearch()
        self._unusual.set_scene(scene, self._style)
        if scene is not None:
            self._tables = Tables(scene)
            if self._store.selection or self._store.pattern:
                self.follow_store()
            else:
                self._list()

    @property
    def needs(self) -> list[Subject]:
        """What must be counted at size 5 for the open profile and the scatter."""
        profile = [self._inspected[0]] if self._inspected and self._profile_size == 5 else []
        return [*profile, *self._unusual.needs]

    def set_style(self, style: Style) -> None:
        """Follow the style that is now drawn."""
        before, self._style = self._style, style
        self._unusual.set_style(style)
        is_new_preset = style.preset is not None and style.preset != before.preset
        is_recoloured = style.colour != before.colour and self._scene is not None
        if is_new_preset:
            self._tab, self._page = style.preset or self._tab, 0
        elif is_recoloured and self._tab != "edges":
            self._tab, self._page = "vertices", 0
        if is_recoloured:
            self._profile_size = self._size_of(style)
            self._needs_changed()
            if self._pattern not in (None, self._shown_scene.on_vertices[style.colour].pattern):
                self._list()
                return
        if self._redraw is not None:
            if is_recoloured or style.induced != before.induced:
                self._redraw()
        elif is_new_preset or (
            self._tab in ("vertices", "edges") and style.threshold == before.threshold
        ):
            self._list()

    def show_ranking(self) -> None:
        self._open_table("vertices")

    def show_size_five(self) -> None:
        """Add the counts that have just arrived to the open details."""
        self._unusual.show_size_five()
        if self._redraw is not None and (self._pattern or self.needs):
            self._redraw()

    def _size_of(self, style: Style) -> int:
        return 5 if self._scene and self._scene.on_vertices[style.colour].needs_size_five else 4

    def follow_store(self) -> None:
        """Show a selection or a pattern that was chosen elsewhere, or a census that has arrived."""
        store = self._store
        if self._scene is None:
            return
        arrived, self._census = store.census is not self._census, store.census
        asked, self._pattern = store.pattern != self._pattern, store.pattern
        if asked and (store.pattern in PATTERNS or self._total(store.pattern) is not None):
            self._find(store.pattern)
        elif tuple(store.selection) != self._selection:
            self._select(store.selection, zoom=True)
        elif arrived and self._redraw is not None and not self._job.running:
            self._redraw()

    def _total(self, pattern: str) -> int | None:
        """The pattern's induced copies in the whole graph, if they are counted."""
        whole = self._store.census if pattern in PATTERNS else self._shown_scene.directed
        return whole.induced.get(pattern) if whole else None

    def _open_table(self, tab: str) -> None:
        self._tab, self._page = tab, 0
        self._search.param.update(value="", value_input="")
        self._list()

    def _tap(self, picked: tuple[Subject, int] | None) -> None:
        if picked is not None:
            self._inspect(*picked)
        elif self._selection or self._redraw is not None:
            self._list()

    def _inspect(self, subject: Subject, number: int, *, zoom: bool = False) -> None:
        """Show a "vertex" or an "edge": its neighbourhood, its profile and its look-alikes."""
        scene = self._shown_scene
        is_vertex = subject == "vertex"
        focus = (details.vertex_focus if is_vertex else details.edge_focus)(scene.graph, number)
        about = details.about_vertex if is_vertex else details.about_edge

        def redraw() -> None:
            work = partial(about, scene, number, self._style, self._profile_size)
            self._job.start("Finding look-alikes", lambda run: work(run.cancel), self._set_body)

        self._highlight(
            focus, focus.vertices[: focus.leading].tolist(), zoom=zoom, inspected=(subject, number)
        )
        self._redraw = redraw
        redraw()

    def _select(self, vertices: Sequence[int], *, zoom: bool = False) -> None:
        """Show the census of these vertices' subgraph."""
        if len(vertices) < 2:
            if vertices:
                self._inspect("vertex", vertices[0], zoom=zoom)
            else:
                self._list()
            return
        graph = self._shown_scene.graph
        focus = details.group_focus(graph, vertices)

        def show(own: Census | None) -> None:
            self._redraw = partial(show, own)
            self._set_body(
                details.about_selection(graph, focus, own, self._store.census, self._style.induced)
            )

        self._highlight(focus, vertices, zoom=zoom)
        show(None)
        self._job.start(
            "Counting the selection",
            lambda run: census(graph.subgraph(focus.vertices), **run.options),
            show,
        )

    def _brush(self, spread: Spread, numbers: Array) -> None:
        """Show who has been picked in the scatter."""
        if len(numbers) < 2:
            self._tap((spread.subject, int(numbers[0])) if len(numbers) else None)
            return
        graph, numbers = spread.graph, unusual.farthest_first(spread, numbers)
        if spread.subject == "vertex":
            focus = Focus(numbers, edges_among(graph, numbers))
        else:
            focus = Focus(pd.unique(graph.edges[numbers].ravel()), numbers)
        self._job.reset()
        self._highlight(focus, focus.vertices.tolist())
        self._redraw = partial(self._set_body, unusual.about_brushed(spread, numbers))
        self._redraw()

    def _find(self, pattern: str) -> None:
        """Show who holds most of a pattern, beside the whole picture, and offer its examples."""
        scene, maker = self._shown_scene, self._tables
        assert maker is not None

        def show(found: Occurrences | None, at: int = 0) -> None:
            if at > 0 and found is not None:
                vertices = found.vertices[at - 1]
                focus = details.group_focus(scene.graph, vertices)
                self._highlight(focus, vertices, zoom=True, pattern=pattern)
            elif self._selection:
                self._highlight(Focus(), (), zoom=True, pattern=pattern)

            def redraw() -> None:
                ranks = maker.holders(pattern, self._style.induced)
                total = self._total(pattern)
                self._set_body(
                    patterns.about_pattern(scene.graph, pattern, found, at, total, ranks)
                )

            self._step, self._steps = partial(show, found), range(len(found or ()) + 1)
            self._redraw = redraw
            redraw()

        self._highlight(Focus(), (), zoom=bool(self._selection), pattern=pattern)
        if self._total(pattern) == 0:
            self._job.reset()
            show(Occurrences(pattern, (), True, ()))
        else:
            show(None)
            self._job.start("Looking for examples", partial(_examples, scene, pattern, {}), show)

    def _find_role(self, subject: Subject, number: int, key: str) -> None:
        """Step through the copies in which the inspected vertex or edge plays a role."""
        scene = self._shown_scene
        graph, measure = scene.graph, scene.measures(subject).get(key)
        if (
            measure is None
            or (role := measure.role) is None
            or not PATTERNS[role.pattern].connected
        ):
            return
        if measure.needs_size_five and subject not in scene.size_five:
            return
        own = [number] if subject == "vertex" else graph.edges[number].tolist()
        labels, count = tuple(graph.labels[own]), int(measure.values(True)[number])
        held = {subject: labels[0] if subject == "vertex" else labels, "at": role.at}
        about = partial(
            patterns.about_role, graph, tables.name_of(graph, subject, number), role, count
        )

        def show(found: Occurrences | None, at: int = 1) -> None:
            if found:
                vertices = [*own, *(v for v in found.vertices[at - 1] if v not in own)]
                focus = details.group_focus(graph, vertices)
                focus = replace(focus, vertices=np.array(vertices), leading=len(own), is_copy=True)
                self._highlight(focus, vertices, zoom=True)
            self._step, self._steps = partial(show, found), range(1, len(found or ()) + 1)
            self._redraw = partial(self._set_body, about(found, at, f"{subject}:{number}"))
            self._redraw()

        show(None)
        self._job.start("Looking for examples", partial(_examples, scene, role.pattern, held), show)

    def _list(self, then: Callable[[], None] | None = None) -> None:
        """Show the search results if there is a query, and otherwise the chosen table."""
        maker, query = self._tables, self._query
        if maker is None:
            return
        make = partial(maker.make, self._tab, self._page, self._style, self._stars)
        page = self._page

        def show(table: Table) -> None:
            self._table = table
            self._unfold(None, zoom=len(table.focus.vertices) > 0)
            if then is not None:
                then()

        self._table = self._redraw = None
        self._highlight(Focus(), ())
        self._set_body(self._tabs)
        self._job.start(
            "Searching",
            lambda run: maker.search(query, page) if query else make(run),
            show,
        )

    def _unfold(self, row: int | None, *, zoom: bool) -> None:
        table = self._table
        if table is None:
            return
        focus = None if row is None else table.lines[row].focus
        self._unfolded = row
        self._highlight(focus or table.focus, focus.vertices.tolist() if focus else (), zoom=zoom)
        self._set_body(self._tabs + tables.render(self._shown_scene, table, self._page, row))

    def _highlight(
        self,
        focus: Focus,
        selection: Sequence[int],
        *,
        zoom: bool = False,
        pattern: str | None = None,
        inspected: tuple[Subject, int] | None = None,
    ) -> None:
        self._selection, self._pattern, self._step = tuple(selection), pattern, None
        with self._network.changing():
            self._network.highlight(focus)
            if zoom:
                self._network.zoom_to(focus.vertices if len(focus.vertices) else None)
        edges = np.array(inspected[1:]) if inspected and inspected[0] == "edge" else focus.edges
        self._unusual.mark(np.array(selection, int), edges)
        self._store.param.update(selection=self._selection, pattern=pattern)
        self._inspected = inspected
        self._needs_changed()

    def _set_body(self, html: str) -> None:
        self._body.html = html

    @property
    def _shown_scene(self) -> Scene:
        """The picture's own, whose positions may have changed since `set_scene`."""
        assert self._network.scene is not None
        return self._network.scene

    @property
    def _tabs(self) -> str:
        return tables.tabs(None if self._query else self._tab)

    @property
    def _query(self) -> str:
        return (self._search.value_input or "").strip()

    def _type(self, _: object) -> None:
        self._page = 0
        self._list()

    def _enter(self, _: object) -> None:
        def open_first() -> None:
            if self._query and self._table and self._table.lines:
                self._on_action(self._table.lines[0].action)

        self._list(then=open_first)

    def _on_action(self, action: str) -> None:
        verb, _, argument = action.partition(":")
        if self._scene is None:
            return
        graph, number = self._scene.graph, int(argument) if argument.isdecimal() else -1
        if verb == "table" and argument in tables.TITLES:
            self._open_table(argument)
        elif verb == "stars" and argument in tables.STAR_CHANGES:
            self._stars = self._stars._replace(**tables.STAR_CHANGES[argument])
            self._store.keep("stars", self._stars)
            self._open_table("stars")
        elif verb == "close":
            self._list()
        elif verb == "census":
            self._select(self._selection)
        elif verb == "step" and self._step is not None and number in self._steps:
            self._step(number)
        elif verb == "role" and self._inspected:
            self._find_role(*self._inspected, argument)
        elif verb == "profile" and number in (4, 5) and self._redraw is not None:
            self._profile_size = number
            self._needs_changed()
            self._redraw()
        elif verb == "page" and abs(number - self._page) == 1 and number >= 0:
            self._page = number
            self._list()
        elif verb == "unfold" and self._table and 0 <= number < len(self._table.lines):
            is_new = number != self._unfolded
            self._unfold(number if is_new else None, zoom=is_new)
        elif verb == "vertex" and 0 <= number < graph.n_vertices:
            self._inspect("vertex", number, zoom=True)
        elif verb == "edge" and 0 <= number < graph.n_edges:
            self._inspect("edge", number, zoom=True)


def _examples(scene: Scene, pattern: str, held: dict[str, Any], run: Run) -> Occurrences:
    found = occurrences(scene.graph, pattern, _EXAMPLES, seconds=3, cancel=run.cancel, **held)
    return patterns.clearest_first(found, scene.positions)
