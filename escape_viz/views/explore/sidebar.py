"""The side panel: a search box over either a table or the details of one thing."""

from collections.abc import Callable, Sequence
from functools import partial

import panel as pn

from escape_core import PATTERNS, Census, Occurrences, census, occurrences
from escape_viz.app.store import Store
from escape_viz.plots.network.scene import Focus, Scene, Style
from escape_viz.ui import components
from escape_viz.views.explore import details, overlays, tables
from escape_viz.views.explore.network import InteractiveNetwork
from escape_viz.views.explore.tables import Table, Tables

_EXAMPLES = 50


class Sidebar(pn.viewable.Viewer):
    """It decides what the picture highlights, and keeps `store.selection` in step with that."""

    def __init__(self, store: Store, picture: InteractiveNetwork) -> None:
        super().__init__()
        self._store, self._network = store, picture
        self._job = store.job()
        self._body = components.Clickable(
            self._on_action,
            sizing_mode="stretch_both",
            css_classes=["side"],
            stylesheets=[components.style_sheet("explore")],
        )
        self._search = pn.widgets.TextInput(
            placeholder="Search by label", sizing_mode="stretch_width", margin=(8, 10, 2, 10)
        )
        self._search.param.watch(self._type, "value_input")
        self._search.param.watch(self._enter, "enter_pressed")
        self._root = pn.Column(
            self._search,
            self._body,
            overlays.status(self._job, top="calc(100% - 46px)"),
            width=368,
            sizing_mode="stretch_height",
            css_classes=["card"],
            styles={"padding": "0", "position": "relative", "overflow": "hidden"},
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
        self._tab = self._style.preset or "stars"
        self._table: Table | None = None
        self._page = 0
        self._redraw: Callable[[], None] | None = None
        """Draws the open details again; None while a table is shown."""
        self._step: Callable[[int], None] | None = None
        self._selection: tuple[int, ...] = ()
        self._pattern: str | None = None
        self._census: Census | None = self._store.census
        self._unfolded: int | None = None
        self._search.param.update(value="", value_input="")
        self._body.html = ""
        if scene is not None:
            self._tables = Tables(scene)
            if self._store.selection or self._store.pattern:
                self.follow_store()
            else:
                self._list()

    def set_style(self, style: Style) -> None:
        before, self._style = self._style, style
        is_new_preset = style.preset is not None and style.preset != before.preset
        is_ranking = self._tab in ("vertices", "edges")
        if is_new_preset:
            self._tab, self._page = style.preset or self._tab, 0
        if self._redraw is not None:
            if style.induced != before.induced:
                self._redraw()
        elif is_new_preset or (is_ranking and style.threshold == before.threshold):
            self._list()

    def follow_store(self) -> None:
        """Show a selection or a pattern that was chosen elsewhere, or a census that has arrived."""
        store = self._store
        if self._scene is None:
            return
        arrived, self._census = store.census is not self._census, store.census
        asked, self._pattern = store.pattern != self._pattern, store.pattern
        if asked and store.pattern in PATTERNS:
            self._find(store.pattern)
        elif tuple(store.selection) != self._selection:
            self._select(store.selection, zoom=True)
        elif arrived and self._redraw is not None and not self._job.running:
            self._redraw()

    def _open_table(self, tab: str) -> None:
        self._tab, self._page = tab, 0
        self._search.param.update(value="", value_input="")
        self._list()

    def _tap(self, picked: tuple[str, int] | None) -> None:
        if picked is not None:
            self._inspect(*picked)
        elif self._selection or self._redraw is not None:
            self._list()

    def _inspect(self, subject: str, number: int, *, zoom: bool = False) -> None:
        """Show a "vertex" or an "edge": its neighbourhood, its profile and its look-alikes."""
        scene = self._shown_scene
        is_vertex = subject == "vertex"
        focus = (details.vertex_focus if is_vertex else details.edge_focus)(scene.graph, number)
        about = details.about_vertex if is_vertex else details.about_edge

        def redraw() -> None:
            work = partial(about, scene, number, self._style.induced)
            self._job.start("Finding look-alikes", lambda run: work(run.cancel), self._set_body)

        self._highlight(focus, focus.vertices[: focus.leading].tolist(), zoom=zoom)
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

    def _find(self, pattern: str) -> None:
        graph, whole = self._shown_scene.graph, self._store.census
        positions = self._shown_scene.positions

        def show(found: Occurrences, at: int = 0) -> None:
            if 0 <= at < len(found):
                vertices = found.vertices[at]
                self._highlight(
                    details.group_focus(graph, vertices), vertices, zoom=True, pattern=pattern
                )
            elif found:
                return
            self._step = partial(show, found)
            self._redraw = lambda: self._set_body(
                details.about_occurrence(graph, found, at, self._store.census)
            )
            self._redraw()

        self._highlight(Focus(), (), pattern=pattern)
        if whole is not None and whole.induced.get(pattern) == 0:
            self._job.reset()
            show(Occurrences(pattern, (), True, ()))
        else:
            self._set_body(
                details.sheet(components.pattern_label(pattern, size=30, with_id=True), "")
            )
            self._job.start(
                "Looking for examples",
                lambda run: details.clearest_first(
                    occurrences(graph, pattern, _EXAMPLES, seconds=3, cancel=run.cancel), positions
                ),
                show,
            )

    def _list(self, then: Callable[[], None] | None = None) -> None:
        """Show the search results if there is a query, and otherwise the chosen table."""
        maker, query = self._tables, self._query
        if maker is None:
            return
        tab, page, style = self._tab, self._page, self._style

        def show(table: Table) -> None:
            self._table = table
            self._unfold(None, zoom=len(table.focus.vertices) > 0)
            if then is not None:
                then()

        self._table = self._redraw = None
        self._highlight(Focus(), ())
        self._set_body(tables.tabs(None if query else tab))
        self._job.start(
            "Searching",
            lambda run: maker.search(query, page) if query else maker.make(tab, page, style, run),
            show,
        )

    def _unfold(self, row: int | None, *, zoom: bool) -> None:
        table = self._table
        if table is None:
            return
        focus = None if row is None else table.lines[row].focus
        self._unfolded = row
        self._highlight(focus or table.focus, focus.vertices.tolist() if focus else (), zoom=zoom)
        tabs = tables.tabs(None if self._query else self._tab)
        self._set_body(tabs + tables.render(self._shown_scene, table, self._page, row))

    def _highlight(
        self,
        focus: Focus,
        selection: Sequence[int],
        *,
        zoom: bool = False,
        pattern: str | None = None,
    ) -> None:
        self._selection, self._pattern, self._step = tuple(selection), pattern, None
        with self._network.changing():
            self._network.highlight(focus)
            if zoom:
                self._network.zoom_to(focus.vertices)
        self._store.param.update(selection=self._selection, pattern=pattern)

    def _set_body(self, html: str) -> None:
        self._body.html = html

    @property
    def _shown_scene(self) -> Scene:
        assert self._scene is not None
        return self._scene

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
        elif verb == "close":
            self._list()
        elif verb == "census":
            self._select(self._selection)
        elif verb == "step" and self._step is not None:
            self._step(number)
        elif verb == "page" and abs(number - self._page) == 1 and number >= 0:
            self._page = number
            self._list()
        elif verb == "unfold" and self._table and 0 <= number < len(self._table.lines):
            is_new = number != self._unfolded
            self._unfold(number if is_new else None, zoom=is_new)
        elif 0 <= number < {"vertex": graph.n_vertices, "edge": graph.n_edges}.get(verb, 0):
            self._inspect(verb, number, zoom=True)
