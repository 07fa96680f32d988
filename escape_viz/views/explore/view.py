"""The picture with its controls, beside the side panel."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import panel as pn
import param

from escape_viz.app.choices import ViewChoices
from escape_viz.app.counting import SizeFiveOf
from escape_viz.app.store import Entry, Store
from escape_viz.plots.network.measures import find_key
from escape_viz.plots.network.scene import Picture, Rendering, Scene
from escape_viz.plots.network.style import PRESETS, Style
from escape_viz.ui import components
from escape_viz.views.base import View
from escape_viz.views.direction import Direction, choose_direction, wants_direction
from escape_viz.views.explore import overlays, toolbar
from escape_viz.views.explore.drawing import SceneOf, draw
from escape_viz.views.explore.network import InteractiveNetwork
from escape_viz.views.explore.refill import Refill
from escape_viz.views.explore.sidebar import Sidebar
from escape_viz.views.explore.sketch.painting import Measures, Painter

_LIVE_EDGES = 3_000
"""With no more edges than this, the picture follows the slider while it is dragged."""


class ExploreView(View):
    title = "Explore"
    question = "Where are the hubs and the tight groups?"
    follows = ("current", "census", "selection", "pattern", "colour_by", "direction_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._entry: Entry | None = None
        self._choices = ViewChoices()
        self._job = store.job()
        self._settling = store.job()
        self._network = InteractiveNetwork()
        self._refill = Refill(store.job(), self._network, self._show_picture)
        self._network.on_move(self._keep_zoom)
        self._network.on_highlight = self._keep_picture
        self._direction = Direction(store, by_default=True)
        # It reads the graph's pairs, so it is made once for each graph and each way of seeing it.
        self._offer = lru_cache(1)(lambda key, is_on: self._direction.offer_html())
        self._size_five = store.inquiry(self._on_size_five)

        sheets = [components.style_sheet("explore")]
        clickable = partial(components.Clickable, self._on_action, "explore")
        self._toolbar = clickable(css_classes=["tools"])
        self._untangle = clickable(css_classes=["head"])
        self._question = clickable(css_classes=["asking"], sizing_mode=None)
        self._drawn = clickable(align="center")
        self._sidebar = Sidebar(store, self._network, self._count_what_is_needed, self._paint)
        self._painter = Painter()
        self._slider = pn.widgets.FloatSlider(
            align="end", end=1, step=0.02, show_value=False, width=120, margin=(0, 20, 7, 4)
        )
        self._slider.param.watch(self._slide, ["value", "value_throttled"])
        self._blank = overlays.cover()
        stage = pn.Column(
            self._untangle,
            self._network.pane,
            components.row(
                self._drawn, self._slider, height=38, css_classes=["foot"], stylesheets=sheets
            ),
            self._blank,
            overlays.status(self._job, top="45%"),
            overlays.status(self._size_five, top="10px"),
            overlays.status(self._refill.job, top="56px"),
            *self._sidebar.sketch.statuses,
            overlays.status(self._settling, top="56px"),
            self._question,
            css_classes=["card", "stage"],
            stylesheets=sheets,
        )
        panes = pn.Row(stage, self._sidebar, css_classes=["panes"], stylesheets=sheets)
        self._root = pn.Column(
            self._toolbar,
            panes,
            sizing_mode="stretch_both",
            css_classes=["explore"],
            stylesheets=sheets,
        )

    @property
    def _style(self) -> Style:
        """The chosen style. What is drawn lags behind it while orbits are being counted."""
        return self._choices.style or Style()

    def refresh(self) -> None:
        entry = self.store.current
        # The store drops the job of a graph that was left and chosen again while this was hidden.
        if entry is self._entry and (self._network.scene or not self._job.idle):
            if self._settling.idle:
                self._settle()
            self._follow_direction()
            self._take_request()
            self._sidebar.follow_store()
            self._show_menus()
            return
        self._entry, self._painter = entry, Painter()
        self._sidebar.clear()
        self._size_five.reset()
        self._settling.reset()
        self._toolbar.html = self._drawn.html = self._question.html = self._untangle.html = ""
        with self._network.changing():
            self._refill.forget()
            self._network.clear()
        if self.store.graph is None:
            saved = "A saved census holds counts but no graph. " if entry else ""
            self._blank.set_text(saved + "Open a graph file to see its network.")
            return
        self._blank.set_text(" ")
        last, self._choices = self._style, entry.choices
        if self._choices.style is None:
            self._choices.style = Style(**PRESETS[last.preset or "stars"], budget=last.budget)
        self._restyle(directed=wants_direction(self.store, by_default=True))

    def _follow_direction(self) -> None:
        scene, on = self._network.scene, wants_direction(self.store, by_default=True)
        if scene is not None and (changes := toolbar.for_direction(scene, self._style, on)):
            self._restyle(**changes)

    def _on_action(self, action: str) -> None:
        scene = self._network.scene
        verb, _, argument = action.partition(":")
        if scene is None:
            return
        if verb == "sketch":
            self._sidebar.open_sketch()
        elif verb == "direction":
            choose_direction(self.store, argument == "on")
        elif verb in ("forward", "backward"):
            self._direction.read_again(verb)
        elif verb == "count":
            self._size_five.agree()
            self._question.html = ""
        elif changes := toolbar.changes(scene, self._style, verb, argument):
            self._restyle(**changes)
            if verb == "preset" and self._sidebar.query:
                self._sidebar.open_table(argument)

    def _slide(self, *changed: Any) -> None:
        scene, released = self._network.scene, any(e.name == "value_throttled" for e in changed)
        wanted = scene is not None and (released or scene.graph.n_edges <= _LIVE_EDGES)
        if wanted and self._slider.value != self._style.threshold:
            self._restyle(threshold=self._slider.value)

    def _take_request(self) -> None:
        """Colour by what another view has asked for, once there is a scene to look it up in."""
        scene, wanted = self._network.scene, self.store.colour_by
        if scene is None or wanted is None:
            return
        with param.discard_events(self.store):
            self.store.colour_by = None
        key = find_key(scene.on_vertices, wanted) or ""
        self._restyle(**toolbar.changes(scene, self._style, "show", key))
        self._sidebar.follow_store()
        self._sidebar.open_table("vertices")

    def _paint(self, measures: Measures | None) -> None:
        """Colour by the sketch or, given None, as before it."""
        scene, rendering = self._network.scene, self._network.rendering
        if scene and rendering:
            self._restyle(**self._painter.changes(scene, self._style, rendering.style, measures))

    def _restyle(self, **changes: Any) -> None:
        self._choices.style = replace(self._style, **changes)
        self._slider.value = self._style.threshold
        self._draw()
        self._count_what_is_needed()

    def _draw(self) -> None:
        """Draw as much of the chosen style as is counted."""
        scene, rendering = self._network.scene, self._network.rendering
        before = rendering.style if rendering else Style()
        if scene and not scene.is_draft and scene.meanwhile(self._style, before) == before:
            self._job.reset()
            self._show_menus()
        else:
            known = self.store.current.answers
            work = partial(
                draw, known, self._style, before, self._network.window, self._painter.supply
            )
            self._job.start("Drawing", work, self._show)

    def _settle(self) -> None:
        """Finish the layout of a draft. It has a job of its own, which recolouring leaves alone."""
        scene, rendering = self._network.scene, self._network.rendering
        if scene is None or rendering is None or not scene.is_draft:
            self._settling.reset()
        else:
            work = partial(self.store.current.answers.compute, SceneOf.for_style(rendering.style))
            self._settling.start("Laying out the network", work, lambda _: self._draw())

    def _count_what_is_needed(self) -> None:
        if (scene := self._network.scene) is not None:
            needs = {*scene.needs(self._style), *self._sidebar.needs}
            questions = [SizeFiveOf("vertex")] if needs else []
            self._size_five.want([*questions, SizeFiveOf("edge")] if "edge" in needs else questions)
            self._show_question()

    def _show_question(self) -> None:
        waiting = self._size_five.waiting
        self._question.set_html(waiting and toolbar.size_five_question(*waiting))

    def _on_size_five(self) -> None:
        self._show_question()
        self._draw()
        self._sidebar.show_size_five()

    def _show_menus(self) -> None:
        scene, census = self._network.scene, self.store.census
        if scene is not None:
            absent = {id_ for id_, count in census.induced.items() if not count} if census else ()
            self._toolbar.set_html(toolbar.menus(scene, self._style, absent))
            offer = self._offer(self.store.current.key, self._direction.on)
            self._untangle.set_html(toolbar.picture_controls(scene, self._style, offer))

    def _show(self, result: tuple[Scene, Rendering]) -> None:
        scene, rendering = result
        is_new, has_moved = self._network.scene is None, self._network.scene is not scene
        self._choices.style = scene.supported(
            replace(self._style, untangled=rendering.style.untangled)
        )
        with self._network.changing():
            self._show_picture(scene, rendering)
            self._keep_picture()
            self._refill.update()
            if has_moved:
                self._settle()
            self._blank.set_text("")
            self._show_menus()
            if is_new:
                self.store.network_drawn = True
                self._sidebar.begin(rendering.style)
                if self._choices.zoom and self._choices.zoom[0] == self.store.current.key:
                    self._network.return_to(self._choices.zoom[1])
                self._follow_direction()
                self._take_request()
                self._count_what_is_needed()
            else:
                self._sidebar.set_style(rendering.style)

    def _keep_zoom(self) -> None:
        if self._entry and self._network.scene and (window := self._network.window):
            self._choices.zoom = self._entry.key, window
            self._keep_picture()

    def _keep_picture(self) -> None:
        """Note what is on show, for Export."""
        network = self._network
        if (
            self._entry
            and network.rendering
            and network.scene
            and network.scene.graph is self._entry.graph
        ):
            self._entry.picture = Picture(
                network.scene, network.rendering.style, network.focus, network.window
            )

    def _show_picture(self, scene: Scene, rendering: Rendering) -> None:
        with self._network.changing():
            self._network.show(scene, rendering)
            self._drawn.set_html(toolbar.what_is_drawn(scene, rendering))
