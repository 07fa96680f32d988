"""“Who is unusual?”: the scatter in the side panel, its menus, and the list of those brushed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import panel as pn
from bokeh import events, plotting

from escape_core.kernels.jit import Array
from escape_core.search.top import top_indices
from escape_core.support.plurals import counted
from escape_viz.app.choices import Scatter, ViewChoices
from escape_viz.app.jobs import Run, batched_updates
from escape_viz.app.store import Store
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Scene
from escape_viz.plots.network.spread import Spread, axis_of
from escape_viz.plots.network.style import PRESETS, Style
from escape_viz.text.html import button, note, switch, tag
from escape_viz.ui import components
from escape_viz.views.explore import markup, overlays
from escape_viz.views.explore.picker import measure_picker
from escape_viz.views.explore.regions import add_region_tools, enclosed
from escape_viz.views.explore.toolbar import menu

_LISTED = 50
_SUBJECTS: dict[Subject, str] = {"vertex": "Vertices", "edge": "Edges"}


class Unusual:
    """The scatter's `panel`, and the `toggle` that opens it.

    A brush or a click calls `on_brush` with the numbers of the vertices or edges in it.
    """

    def __init__(
        self,
        store: Store,
        on_brush: Callable[[Spread, Array], None],
        needs_changed: Callable[[], None],
    ) -> None:
        self._store, self._on_brush, self._needs_changed = store, on_brush, needs_changed
        self._job = store.job()
        clickable = partial(components.Clickable, self._on_action, "explore")
        self.toggle, self._menus = clickable(align="center", sizing_mode=None), clickable()
        self._chart = components.chart(height=236)
        self.panel = pn.Column(
            self._menus,
            self._chart,
            overlays.status(self._job, top="45%"),
            sizing_mode="stretch_width",
            css_classes=["unusual"],
            stylesheets=[components.style_sheet("explore")],
        )
        self.set_scene(None, Style())

    def set_scene(self, scene: Scene | None, style: Style) -> None:
        self._scene, self._style = scene, style
        self._choices = self._store.current.choices if scene else ViewChoices()
        choice = self._choices.scatter
        if scene and not {choice.x, choice.y} <= scene.measures(choice.subject).keys():
            self._choices.scatter = Scatter(choice.is_open)  # As after a join was undone.
        self._marked = dict.fromkeys(_SUBJECTS, np.empty(0, int))
        self.draw()

    def set_style(self, style: Style) -> None:
        before, self._style = self._style, style
        if (style.induced, style.log) != (before.induced, before.log):
            self.draw()

    @property
    def needs(self) -> list[Subject]:
        """Whose orbits of size 5 the two axes show."""
        scene, choice = self._scene, self._choices.scatter
        if scene is None or not choice.is_open:
            return []
        measures = scene.measures(choice.subject)
        is_five = any(measures[key].needs_size_five for key in (choice.x, choice.y))
        return [choice.subject] if is_five else []

    def show_size_five(self) -> None:
        if self._spread is None and not self._job.running:
            self.draw()

    def mark(self, vertices: Array, edges: Array) -> None:
        """Show what is selected in the network."""
        self._marked = {"vertex": vertices, "edge": edges}
        if (spread := self._spread) is not None:
            marks = self._chart.object.select_one({"name": "spread marks"})
            with batched_updates():
                marks.data_source.data = spread.dots_of(self._marked[spread.subject])
            pn.io.push_notebook(self._chart)

    def draw(self) -> None:
        scene, choice, style = self._scene, self._choices.scatter, self._style
        self._job.reset()
        self._spread: Spread | None = None
        self._chart.object = None
        self.panel.visible = scene is not None and choice.is_open
        toggle = button("toggle", "Who is unusual?", kind="toggle", pressed=choice.is_open)
        self.toggle.set_html(toggle if scene else "")
        if scene is None or not choice.is_open:
            return
        self._menus.set_html(_menus(scene, choice))

        def work(run: Run) -> tuple[Spread, plotting.figure]:
            if choice.subject == "vertex":
                for key in (choice.x, choice.y):
                    scene.count_directed(replace(style, colour=key, size=None), **run.options)
            measures = scene.measures(choice.subject)
            x, y = (axis_of(measures[k], style.induced, style.log) for k in (choice.x, choice.y))
            spread = Spread(scene.graph, choice.subject, x, y)
            return spread, spread.figure()

        if all(map(scene.size_five, self.needs)):
            self._job.start("Drawing", work, self._show)

    def _show(self, result: tuple[Spread, plotting.figure]) -> None:
        spread, plot = result

        def brush(numbers: Array) -> None:
            if spread is self._spread:
                with batched_updates():
                    self._on_brush(spread, numbers)

        def tap(event: Any) -> None:
            if event.x is not None and event.y is not None:
                brush(spread.near(event.x, event.y))

        plot.toolbar.active_drag = add_region_tools(
            plot, lambda geometry: brush(enclosed(spread.points, geometry)), "Brush"
        )
        plot.on_event(events.Tap, tap)
        marks = plot.select_one({"name": "spread marks"})
        marks.data_source.data = spread.dots_of(self._marked[spread.subject])
        self._spread, self._chart.object = spread, plot

    def _on_action(self, action: str) -> None:
        verb, _, argument = action.partition(":")
        scene, choice = self._scene, self._choices.scatter
        if scene is None:
            return
        if verb == "toggle":
            choice = choice._replace(is_open=not choice.is_open)
        elif action == "subject:vertex":
            choice = Scatter(is_open=True)
        elif action == "subject:edge":
            choice = Scatter(True, "edge", PRESETS["stars"]["edges"], PRESETS["cliques"]["edges"])
        elif verb in ("x", "y") and argument in scene.measures(choice.subject):
            choice = choice._replace(x=argument) if verb == "x" else choice._replace(y=argument)
        if choice != self._choices.scatter:
            self._choices.scatter = choice
            self.draw()
            self._needs_changed()


def _menus(scene: Scene, choice: Scatter) -> str:
    axes = (
        menu(name, measure_picker(verb, scene.measures(choice.subject), chosen, ()))
        for name, verb, chosen in (("Across", "x", choice.x), ("Up", "y", choice.y))
    )
    return tag("div.axes", switch("subject", _SUBJECTS, choice.subject), axes)


def farthest_first(spread: Spread, numbers: Array) -> Array:
    """Sort vertices or edges by their distance from the middle of the scatter's crowd."""
    gaps = np.hypot(*(spread.points[numbers] - np.nanmedian(spread.points, axis=0)).T)
    return numbers[top_indices(gaps, len(numbers))]


def about_brushed(spread: Spread, numbers: Array, groups: str) -> str:
    subject, x, y = spread.subject, spread.x, spread.y
    rows = [markup.columns(subject.title(), x.title, y.title)]
    for rank, i in enumerate(numbers[:_LISTED].tolist(), 1):
        values = (axis.text(axis.values[i]) for axis in (x, y))
        name = markup.name_of(spread.graph, subject, i)
        rows.append(markup.row(f"{subject}:{i}", rank, name, *values))
    return markup.sheet(
        counted(len(numbers), subject),
        "Most unusual first. " + button("census", "Census of these vertices"),
        groups,
        tag("div.table.brushed", rows, style="--values:2"),
        note(f"And {len(numbers) - _LISTED:,} more.") if len(numbers) > _LISTED else "",
    )
