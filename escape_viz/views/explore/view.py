"""The picture with its controls, beside the side panel."""

from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from escape_core import layout, orbits
from escape_viz.app.jobs import Run
from escape_viz.app.store import Entry, Store
from escape_viz.plots.network.scene import PRESETS, Rendering, Scene, Style
from escape_viz.ui import components
from escape_viz.views.base import View
from escape_viz.views.explore import overlays, toolbar
from escape_viz.views.explore.network import InteractiveNetwork
from escape_viz.views.explore.sidebar import Sidebar

_LIVE_EDGES = 3_000
"""With no more edges than this, the picture follows the slider while it is dragged."""


class ExploreView(View):
    title = "Explore"
    question = "Where are the hubs and the tight groups?"
    follows = ("current", "census", "selection", "pattern")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._entry: Entry | None = None
        self._style = Style()
        self._job = store.job()
        self._network = InteractiveNetwork()
        self._sidebar = Sidebar(store, self._network)

        sheets = [components.style_sheet("explore")]
        self._toolbar = components.Clickable(
            self._on_action, sizing_mode="stretch_width", height=46, stylesheets=sheets
        )
        self._drawn = components.Clickable(
            self._on_action, sizing_mode="stretch_width", align="center", stylesheets=sheets
        )
        self._slider = pn.widgets.FloatSlider(
            align="center",
            end=1,
            step=0.02,
            show_value=False,
            width=160,
            margin=(0, 20, 0, 4),
        )
        self._slider.param.watch(self._slide, ["value", "value_throttled"])
        self._blank = overlays.cover()
        stage = pn.Column(
            self._toolbar,
            self._network.pane,
            components.row(
                self._drawn, self._slider, height=38, styles={"border-top": "1px solid var(--line)"}
            ),
            self._blank,
            overlays.status(self._job, top="45%"),
            sizing_mode="stretch_both",
            css_classes=["card"],
            styles={"padding": "0", "min-width": "0", "position": "relative"},
        )
        self._root = components.row(
            stage, self._sidebar, sizing_mode="stretch_both", min_height=480
        )

    def __panel__(self) -> pn.Row:
        return self._root

    def refresh(self) -> None:
        entry = self.store.current
        job = self._job
        # The store drops the job of a graph that was left and chosen again while this was hidden.
        begun = self._network.scene or job.running or job.cancelled or job.error
        if entry is self._entry and begun:
            self._sidebar.follow_store()
            return
        self._entry = entry
        self._sidebar.set_scene(None)
        self._toolbar.html = self._drawn.html = ""
        with self._network.changing():
            self._network.clear()
        if self.store.graph is None:
            saved = "A saved census holds counts but no graph. " * (entry is not None)
            self._blank.set_text(saved + "Open a graph file to see its network.")
            return
        self._blank.set_text(" ")
        preset = self._style.preset or "stars"
        self._style = self.store.kept("style") or Style(
            **PRESETS[preset], budget=self._style.budget
        )
        self._restyle()

    def _on_action(self, action: str) -> None:
        scene = self._network.scene
        verb, _, argument = action.partition(":")
        if scene is None:
            return
        if verb == "find" and argument in toolbar.FINDABLE:
            self.store.show_pattern(argument)
        elif changes := toolbar.changes(scene, self._style, verb, argument):
            self._restyle(**changes)

    def _slide(self, *changed: Any) -> None:
        scene, released = self._network.scene, any(e.name == "value_throttled" for e in changed)
        wanted = scene is not None and (released or scene.graph.n_edges <= _LIVE_EDGES)
        if wanted and self._slider.value != self._style.threshold:
            self._restyle(threshold=self._slider.value)

    def _restyle(self, **changes: Any) -> None:
        self._style = replace(self._style, **changes)
        self._slider.value = self._style.threshold
        self.store.keep("style", self._style)
        work = partial(_render, self.store.current, self._style)
        self._job.start("Drawing", work, self._show)

    def _show(self, result: tuple[Scene, Rendering]) -> None:
        scene, rendering = result
        is_new = scene is not self._network.scene
        with self._network.changing():
            self._network.show(scene, rendering)
            self._blank.set_text("")
            self._toolbar.html = toolbar.menus(scene, rendering.style)
            self._drawn.html = toolbar.what_is_drawn(scene, rendering)
            if is_new:
                self._sidebar.set_scene(scene, rendering.style)
            else:
                self._sidebar.set_style(rendering.style)


def _render(entry: Entry, style: Style, run: Run) -> tuple[Scene, Rendering]:
    """Count and lay out the entry's graph, unless that has been done, and render it."""
    key = f"scene, own positions {style.own_positions}"
    if key not in entry.cache:
        counts = entry.orbits or orbits(entry.graph, **run.options)
        positions = layout(
            counts, use_own=style.own_positions, progress=run.progress, cancel=run.cancel
        )
        scene = Scene(counts, positions)
        for preset in PRESETS.values():  # Chooses their edges now, so that a click is quick.
            scene.render(replace(style, **preset))
        entry.cache[key] = scene, positions
        run.post(partial(entry.param.update, orbits=counts))
    scene, positions = entry.cache[key]
    run.post(partial(entry.param.update, positions=positions))
    return scene, scene.render(style)
