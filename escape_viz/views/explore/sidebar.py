"""The card beside the picture: a search box, the scatter, and one of the `panels`."""

from collections.abc import Callable, Sequence

import numpy as np
import panel as pn

from escape_core import PATTERNS
from escape_core.catalogue.six import SIXES
from escape_core.kernels.jit import Array
from escape_viz.app.counting import CensusOf
from escape_viz.app.store import Store
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Focus, Scene, Style
from escape_viz.plots.network.spread import Spread
from escape_viz.ui import components
from escape_viz.views.explore import overlays, panels, tables
from escape_viz.views.explore.network import InteractiveNetwork
from escape_viz.views.explore.unusual import Unusual


class Sidebar(pn.viewable.Viewer):
    """It chooses the panel, and keeps the picture and `store.selection` in step with that."""

    def __init__(
        self, store: Store, network: InteractiveNetwork, needs_changed: Callable[[], None]
    ) -> None:
        super().__init__()
        self.store, self._network, self.needs_changed = store, network, needs_changed
        self.job = store.job()
        self.body = components.Clickable(
            self._on_action, "explore", sizing_mode="stretch_both", css_classes=["side"]
        )
        self._search = pn.widgets.TextInput(
            placeholder="Search by label", sizing_mode="stretch_width", margin=0
        )
        self._unusual = Unusual(store, self._brush, needs_changed)
        self._search.param.watch(self._type, "value_input")
        self._search.param.watch(self._enter, "enter_pressed")
        self._root = pn.Column(
            components.row(
                self._search, self._unusual.toggle, margin=(8, 6, 2, 10), styles={"gap": "6px"}
            ),
            self._unusual.panel,
            self.body,
            overlays.status(self.job, top="calc(100% - 46px)"),
            css_classes=["card", "side-card"],
            stylesheets=[components.style_sheet("explore")],
        )
        network.on_tap(self._tap)
        network.on_enclose(self._select)
        self.clear()

    def __panel__(self) -> pn.Column:
        return self._root

    @property
    def scene(self) -> Scene:
        """The picture's scene, whose positions change when it is untangled."""
        assert self._network.scene is not None
        return self._network.scene

    @property
    def query(self) -> str:
        return (self._search.value_input or "").strip()

    @property
    def needs(self) -> list[Subject]:
        """What must be counted at size 5 for the panel and the scatter."""
        return [*(self._panel.needs if self._panel else ()), *self._unusual.needs]

    def total(self, pattern: str) -> int | None:
        """The pattern's induced copies in the whole graph, if they are counted."""
        whole = self.store.census if pattern in PATTERNS else self.scene.directed
        if pattern in SIXES:
            whole = self.store.current.answers.get(CensusOf(6))
        return whole.induced.get(pattern) if whole else None

    def clear(self) -> None:
        """Show nothing, until `begin`."""
        self._panel: panels.SidePanel | None = None
        self._tables: panels.TablePanel | None = None
        self.selection: tuple[int, ...] = ()
        self._pattern: str | None = None
        self._census = self.store.census
        self._search.param.update(value="", value_input="")
        self.body.set_html()
        self._unusual.set_scene(None, Style())

    def begin(self, style: Style) -> None:
        """Start on a graph that has just been drawn in this style."""
        self.style, self.profile_size = style, self._size_of(style)
        self._unusual.set_scene(self.scene, style)
        self._tables = panels.TablePanel(self)
        self.follow_store()
        if self._panel is None:
            self.open(self._tables)

    def open(self, panel: panels.SidePanel | None) -> None:
        self.job.reset()
        self._panel = panel
        if panel is not None:
            panel.open()

    def open_table(self, tab: str) -> None:
        if self._tables is not None:
            self._tables.tab, self._tables.page = tab, 0
            self._search.param.update(value="", value_input="")
            self.open(self._tables)

    def highlight(
        self,
        focus: Focus,
        selection: Sequence[int],
        *,
        zoom: bool = False,
        edges: Array | None = None,
    ) -> None:
        """Light up part of the picture. The scatter marks `edges`, or else the focus's."""
        self.selection = tuple(selection)
        self._pattern = self._panel.pattern if self._panel else None
        with self._network.changing():
            self._network.highlight(focus)
            if zoom:
                self._network.zoom_to(focus.vertices if len(focus.vertices) else None)
        self._unusual.mark(np.array(selection, int), focus.edges if edges is None else edges)
        self.store.param.update(selection=self.selection, pattern=self._pattern)
        self.needs_changed()

    def set_style(self, style: Style) -> None:
        """Follow the style that is now drawn."""
        if self._panel is None or self._tables is None:
            return
        before, self.style = self.style, style
        self._unusual.set_style(style)
        reranked, recoloured = self._tables.follow(before, style), style.colour != before.colour
        if recoloured:
            self.profile_size = self._size_of(style)
            self.needs_changed()
        if self._panel is self._tables:
            if reranked:
                self.open(self._tables)
        elif recoloured and self._pattern not in (
            None,
            self.scene.on_vertices[style.colour].pattern,
        ):
            self.open(self._tables)
        elif recoloured or style.induced != before.induced:
            self._panel.draw()

    def show_size_five(self) -> None:
        """Add the counts that have just arrived to the panel and the scatter."""
        self._unusual.show_size_five()
        if self._panel is not None and (self._panel.pattern or self._panel.needs):
            self._panel.draw()

    def follow_store(self) -> None:
        """Show a selection or a pattern that was chosen elsewhere, or a census that has arrived."""
        store = self.store
        if self._tables is None:
            return
        arrived, self._census = store.census is not self._census, store.census
        asked, self._pattern = store.pattern != self._pattern, store.pattern
        is_undirected = store.pattern in PATTERNS or store.pattern in SIXES
        if asked and (is_undirected or self.total(store.pattern) is not None):
            self.open(panels.PatternPanel(self, store.pattern))
        elif tuple(store.selection) != self.selection:
            self._select(store.selection, zoom=True)
        elif arrived and self._panel is not None and not self.job.running:
            self._panel.draw()

    def _open_over(self, panel: panels.SidePanel) -> None:
        """Open a panel whose Close leads back to the list or the stepper that was last on show."""
        if self._panel is not None:
            panel.back = self._panel if self._panel.is_list else self._panel.back
        self.open(panel)

    def _size_of(self, style: Style) -> int:
        return 5 if self.scene.on_vertices[style.colour].needs_size_five else 4

    def _tap(self, picked: tuple[Subject, int] | None) -> None:
        if picked is not None:
            self._open_over(panels.ProfilePanel(self, *picked))
        elif self.selection or self._panel is not self._tables:
            self.open(self._tables)

    def _select(self, vertices: Sequence[int], *, zoom: bool = False) -> None:
        if len(vertices) > 1:
            self._open_over(panels.SelectionPanel(self, vertices, zoom=zoom))
        elif vertices:
            self._open_over(panels.ProfilePanel(self, "vertex", vertices[0], zoom=zoom))
        else:
            self.open(self._tables)

    def _brush(self, spread: Spread, numbers: Array) -> None:
        if len(numbers) > 1:
            self.open(panels.BrushedPanel(self, spread, numbers))
        else:
            self._tap((spread.subject, int(numbers[0])) if len(numbers) else None)

    def _type(self, _: object) -> None:
        if self._tables is not None:
            self._tables.page = 0
            self.open(self._tables)

    def _enter(self, _: object) -> None:
        if self._tables is not None:
            self._panel = self._tables
            self._tables.open(then=self._on_action if self.query else None)

    def _on_action(self, action: str) -> None:
        if self._panel is None:
            return
        verb, _, argument = action.partition(":")
        graph, number = self.scene.graph, int(argument) if argument.isdecimal() else -1
        if verb == "table" and argument in tables.TITLES:
            self.open_table(argument)
        elif verb == "close":
            self.open(self._panel.back or self._tables)
        elif verb == "census":
            self._select(self.selection)
        elif verb == "vertex" and 0 <= number < graph.n_vertices:
            self._open_over(panels.ProfilePanel(self, "vertex", number, zoom=True))
        elif verb == "edge" and 0 <= number < graph.n_edges:
            self._open_over(panels.ProfilePanel(self, "edge", number, zoom=True))
        else:
            self._panel.act(verb, argument, number)
