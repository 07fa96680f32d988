"""The card beside the picture: a search box, the scatter, and one of the `panels`."""

from collections.abc import Callable, Sequence

import numpy as np
import panel as pn

from escape_core.kernels.jit import Array
from escape_viz.app.store import Store
from escape_viz.plots.network.colours import legend_entries
from escape_viz.plots.network.measures import ATTRIBUTES, Measure, Subject
from escape_viz.plots.network.scene import Focus, Scene
from escape_viz.plots.network.spread import Spread
from escape_viz.plots.network.style import Style
from escape_viz.ui import components
from escape_viz.views.explore import overlays, panels, tables
from escape_viz.views.explore.network import InteractiveNetwork
from escape_viz.views.explore.sketch.offers import text_like
from escape_viz.views.explore.sketch.painting import Measures
from escape_viz.views.explore.sketch.panel import SketchPanel
from escape_viz.views.explore.unusual import Unusual


class Sidebar(components.Component):
    """It chooses the panel, and keeps the picture and `store.selection` in step with that."""

    def __init__(
        self,
        store: Store,
        network: InteractiveNetwork,
        needs_changed: Callable[[], None],
        paint: Callable[[Measures | None], None],
    ) -> None:
        super().__init__()
        self.store, self._network, self.needs_changed = store, network, needs_changed
        self.job = store.job()
        self.body = components.Clickable(
            self._on_action, "explore", "sketch", sizing_mode="stretch_both", css_classes=["side"]
        )
        self._search = pn.widgets.TextInput(
            placeholder="Search by label", sizing_mode="stretch_width", margin=0
        )
        self._unusual = Unusual(store, self._brush, needs_changed)
        self._search.param.watch(self._type, "value_input")
        self._search.param.watch(self._enter, "enter_pressed")
        self.sketch = SketchPanel(self, paint)
        finder = components.row(
            self._search, self._unusual.toggle, margin=(8, 6, 2, 10), styles={"gap": "6px"}
        )
        self._above = pn.Column(
            finder, self._unusual.panel, sizing_mode="stretch_width", styles={"flex": "none"}
        )
        self._root = pn.Column(
            self._above,
            self.sketch.pad,
            self.body,
            overlays.status(self.job, top="calc(100% - 46px)"),
            css_classes=["card", "side-card"],
            stylesheets=list(map(components.style_sheet, ("explore", "sketch"))),
        )
        network.on_tap(self._tap)
        network.on_enclose(self._select)
        network.on_legend_click(self._pick_entry)
        self.clear()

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

    @property
    def _home(self) -> panels.SidePanel | None:
        return self._tables if self.store.pattern is None else self.sketch

    def clear(self) -> None:
        """Show nothing, until `begin`."""
        self._panel: panels.SidePanel | None = None
        self._tables: panels.TablePanel | None = None
        self.selection: tuple[int, ...] = ()
        self._pattern: str | None = None
        self._census = self.store.census
        self._search.param.update(value="", value_input="")
        self.body.set_html()
        self.sketch.forget()
        self.sketch.is_shown = False
        self._make_room(self.store.pattern is not None and self.store.graph is not None)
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
        self._panel, self.sketch.is_shown = panel, panel is self.sketch
        self._make_room(panel is self.sketch)
        if panel is not None:
            panel.open()

    def open_sketch(self) -> None:
        """Show the pad, with whatever was last on it."""
        if self.store.pattern is None:
            self.store.pattern = self.sketch.pad.text
        else:
            self.open(self.sketch)
        self.sketch.pad.scroll_into_view()

    def _make_room(self, for_sketch: bool) -> None:
        self._above.visible, self.sketch.pad.visible = not for_sketch, for_sketch
        more = ["sketching"] if for_sketch else []
        self._root.css_classes = ["card", "side-card", *more]
        self.body.css_classes = ["side", *more]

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
        with self._network.changing():
            self._network.highlight(focus)
            if zoom:
                self._network.zoom_to(focus.vertices if len(focus.vertices) else None)
        self._unusual.mark(np.array(selection, int), focus.edges if edges is None else edges)
        self.store.selection = self.selection
        self.needs_changed()

    def set_style(self, style: Style) -> None:
        """Follow the style that is now drawn."""
        if self._panel is None or self._tables is None:
            return
        before, self.style = self.style, style
        self._unusual.set_style(style)
        self.sketch.follow(before, style)
        reranked, recoloured = self._tables.follow(before, style), style.colour != before.colour
        if recoloured:
            self.profile_size = self._size_of(style)
            self.needs_changed()
        if self._panel is self._tables:
            if reranked:
                self.open(self._tables)
        elif recoloured or (style.induced, style.directed) != (before.induced, before.directed):
            self._panel.draw()

    def show_size_five(self) -> None:
        """Add the counts that have just arrived to the panel and the scatter."""
        self._unusual.show_size_five()
        if self._panel is not None and self._panel.needs:
            self._panel.draw()

    def follow_store(self) -> None:
        """Show a selection or a pattern that was chosen elsewhere, or a census that has arrived."""
        store = self.store
        if self._tables is None:
            return
        arrived, self._census = store.census is not self._census, store.census
        asked, self._pattern = store.pattern != self._pattern, store.pattern
        if asked and store.pattern is None:
            self.sketch.close()
            self._select(() if store.selection == self.selection else store.selection, zoom=True)
        elif asked and self._panel is not self.sketch:
            self.open(self.sketch)
        elif asked:
            self.sketch.draw()
        elif tuple(store.selection) != self.selection:
            self._select(store.selection, zoom=True)
        elif (arrived or self._panel is self.sketch) and self._panel and not self.job.running:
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
        elif self.selection or self._panel not in (self._tables, self.sketch):
            self.store.example_number = 0
            self.open(self._home)

    def _select(self, vertices: Sequence[int], *, zoom: bool = False) -> None:
        if len(vertices) > 1:
            self._open_over(panels.SelectionPanel(self, vertices, zoom=zoom))
        elif vertices:
            self._open_over(panels.ProfilePanel(self, "vertex", vertices[0], zoom=zoom))
        else:
            self.open(self._home)

    def _brush(self, spread: Spread, numbers: Array) -> None:
        if len(numbers) > 1:
            self.open(panels.BrushedPanel(self, spread, numbers))
        else:
            self._tap((spread.subject, int(numbers[0])) if len(numbers) else None)
        self._network.reveal(np.array(self.selection, int))

    def _colouring(self, subject: Subject) -> Measure:
        measure = self.scene.measures(subject)[
            self.style.colour if subject == "vertex" else self.style.edges
        ]
        return measure.by_arc or measure

    def _pick_entry(self, subject: Subject, place: int) -> None:
        """Pick out the group that was clicked in a legend, or let go of it at a second click."""
        if self._panel is None or (measure := self._colouring(subject)).group != ATTRIBUTES:
            return
        entries, places = legend_entries(measure)
        if measure.is_number or place >= len(entries):
            return
        title = f"{measure.title}: {list(entries)[place]}"
        members = np.flatnonzero(places[measure.codes] == place)
        if title == self._panel.title:
            self._tap(None)
        elif subject == "vertex":
            self._open_over(panels.SelectionPanel(self, members.tolist(), title=title))
        else:
            self._open_over(
                panels.EdgeGroupPanel(self, np.unique(members % self.scene.graph.n_edges), title)
            )

    def _pick_group(self, code: int) -> None:
        measure = self._colouring("vertex")
        if not measure.is_number and 0 <= code < len(measure.categories):
            members = np.flatnonzero(measure.codes == code).tolist()
            title = f"{measure.title}: {measure.categories[code]}"
            self._open_over(panels.SelectionPanel(self, members, zoom=True, title=title))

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
            self.open(self._panel.back or self._home)
        elif verb == "like" and (text := text_like(graph, self.selection, self.style.directed)):
            self.store.show_pattern(text)
        elif verb == "group":
            self._pick_group(number)
        elif verb == "census":
            self._select(self.selection)
        elif verb == "vertex" and 0 <= number < graph.n_vertices:
            self._open_over(panels.ProfilePanel(self, "vertex", number, zoom=True))
        elif verb == "edge" and 0 <= number < graph.n_edges:
            self._open_over(panels.ProfilePanel(self, "edge", number, zoom=True))
        else:
            self._panel.act(verb, argument, number)
