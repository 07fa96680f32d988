"""The network as a Bokeh figure, coloured and sized by its counts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from bokeh import events, models, plotting
from bokeh.core.properties import field, value

from escape_core import InputError, Orbits, Role, orbits
from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.lookup import find_pattern
from escape_core.catalogue.misnames import resembles_name
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.layouts import checked_positions
from escape_core.layouts.budget import DEFAULT_BUDGET
from escape_core.search.arguments import as_orbits
from escape_core.support.compat import released_keywords
from escape_core.support.resources import ASSETS
from escape_viz.plots import theme
from escape_viz.plots.network.any_pattern import pattern_measures
from escape_viz.plots.network.arrows import Arrowheads
from escape_viz.plots.network.legend import NetworkLegend
from escape_viz.plots.network.measures import Subject, find_key
from escape_viz.plots.network.scene import (
    PRESETS,
    Columns,
    Focus,
    Rendering,
    Scene,
    Style,
    Window,
    bounds_of,
)

_SCRIPTS = [ASSETS / "scripts" / f"{name}.js" for name in ("internals", "painting", "network")]
_SEGMENT = ("x0", "y0", "x1", "y1")
_WHEEL_SPEED = 1 / 800


@released_keywords(source="graph")
def network_plot(
    graph: GraphLike | Orbits,
    *,
    preset: str = "stars",
    colour: PatternLike | Role | None = None,
    size: PatternLike | Role | None = None,
    edges: PatternLike | Role | None = None,
    induced: bool = True,
    positions: Array | Mapping[Any, Any] | None = None,
    budget: int = DEFAULT_BUDGET,
    seed: int = 0,
) -> plotting.figure:
    """The network, coloured and sized by its counts, with hover and zoom. It needs no server.

    Parameters
    ----------
    graph : GraphLike or Orbits
        The graph, or its orbits.
    preset : {"stars", "cliques"}
        What to colour by, unless the next three say otherwise.
    colour, size, edges : str, Pattern or Role, optional
        The measures of the vertices' colour, of their size and of the edges: any pattern, for
        its copies in any role; a `Role`, its name, or text such as "a-b-c-a, c-tip: tip";
        "lack_of_wheels", "degree" or an attribute. Size and edges follow the colour by default.
    induced : bool
        Whether the counts are induced. A written pattern is so only if it says it is.
    positions : array of shape (n, 2), or mapping from labels, optional
        By default those of `layout`.
    budget : int
        The most edges to draw; the strongest are chosen.
    seed : int
        The seed of the layout.

    Returns
    -------
    bokeh.plotting.figure

    Notes
    -----
    Scales are log(1 + x), and the strongest are drawn on top. At size 5, the vertices or edges that
    together hold about 2% of the copies or less share the palest colour, and the colour bar starts
    with ≤. A vertex attribute is drawn as categories if it is text, has only two whole numbers, or
    has a name such as `community` or `modularity_class`.

    "lack_of_wheels" is the induced hatted 4-cliques (5-19) over the induced wheels (5-18) at a
    vertex or an edge. Its scale runs from ⅛, blue, through chance at 2, grey, to 32, red. With
    under 30 of the two together, the colour is faint.

    At least four fifths of the budget go to the strongest edges. The best-connected vertices that
    those leave out each get their strongest edge.

    Examples
    --------
    >>> plot = network_plot([("hub", leaf) for leaf in "abcd"])
    >>> plot.select_one({"name": "vertices"}).data_source.data["label"][-1]
    'hub'
    >>> wheel = [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (2, 3), (3, 4), (4, 1)]
    >>> plot = network_plot(wheel, colour="wheel: centre")
    >>> plot.select_one({"name": "vertices"}).data_source.data["value"].tolist()
    [0.0, 0.0, 0.0, 0.0, 1.0]
    """
    if preset not in PRESETS:
        raise InputError(f"The preset must be 'stars' or 'cliques', not {preset!r}.")
    if budget < 1:
        raise InputError(f"The budget must be at least 1 edge, not {budget}.")
    counts = as_orbits(graph)
    five: dict[Subject, Orbits] = {}
    scene = Scene(counts, checked_positions(counts, positions, seed), five.get)
    style = Style(**PRESETS[preset], induced=induced, budget=budget)
    if colour is not None:
        key = _key(scene, "vertex", colour, induced)
        style = replace(style, colour=key, edges=scene.edges_like(key) or style.edges)
    if size is not None:
        style = replace(style, size=_key(scene, "vertex", size, induced))
    if edges is not None:
        style = replace(style, edges=_key(scene, "edge", edges, induced))
    if needed := scene.needs(style):
        five.update(dict.fromkeys(needed, orbits(counts, 5, edges="edge" in needed)))
    return still_figure(scene, style)


def still_figure(scene: Scene, style: Style) -> plotting.figure:
    """The whole scene as a figure that needs no server."""
    picture = NetworkChart(height=600, sizing_mode="stretch_width")
    picture.show(scene, scene.render(style))
    return picture.figure


def _key(scene: Scene, subject: Subject, wanted: PatternLike | Role, induced: bool) -> str:
    """The key of a measure, which is added to the scene if it is a pattern that has none."""
    if key := find_key(scene.measures(subject), wanted):
        return key
    try:
        named = None if isinstance(wanted, Role) else find_pattern(wanted)
        if named and named.id and (key := find_key(scene.measures(subject), named.id)):
            return key
        measures = pattern_measures(scene.graph, subject, wanted, induced)
    except InputError as error:
        if not (isinstance(wanted, str) and resembles_name(wanted)):
            raise
        raise InputError(
            f"There is no {subject} measure {wanted!r}. Give a pattern, one of its {subject} "
            f"roles, 'lack_of_wheels' or the name of an attribute. {error}"
        ) from None
    key = f"{subject} {measures[subject].title}"
    for each, measure in measures.items():
        scene.measures(each)[key] = measure
    return key


class NetworkChart:
    """A figure that is updated in place, so that it keeps its zoom.

    The focus and the labels are on Bokeh's overlay canvas, which is redrawn without the rest.
    `assets/scripts/network.js` keeps the two axes to one scale and the labels apart.
    """

    def __init__(self, **options: Any) -> None:
        self.scene: Scene | None = None
        self.rendering: Rendering | None = None
        self.focus = Focus()
        self._aimed_at: Array | Window | None = None
        self.figure = plot = theme.figure(
            name="network",
            x_range=models.Range1d(start=-1, end=1),
            y_range=models.Range1d(start=-1, end=1),
            x_axis_type=None,
            y_axis_type=None,
            tools="",
            toolbar_location="right",
            min_border=0,
            lod_threshold=6_000,
            lod_factor=5,
            lod_timeout=200,
            reset_policy="event_only",
            **options,
        )
        self._add_network()
        self._add_focus()
        self._legends = [
            NetworkLegend(plot, self.vertices, "Vertices", "left"),
            NetworkLegend(plot, self._edges, "Edges", "right"),
        ]
        self._add_tools()
        self._add_script()

    def show(self, scene: Scene, rendering: Rendering) -> None:
        """Draw a rendering. The view moves only if the scene is new."""
        is_new = scene is not self.scene
        has_settled = is_new and self.scene is not None and self.scene.is_draft
        is_same_graph = self.scene is not None and self.scene.graph is scene.graph
        self.scene, self.rendering = scene, rendering
        self.vertices.data_source.tags = ["fitted to the view"] if rendering.window else []
        _send_changes(self.vertices.data_source, rendering.vertices)
        _send_changes(self._edges.data_source, rendering.edges)
        self.vertices.tags = [rendering.vertex_colouring.title]
        self._edges.tags = [rendering.edge_colouring.title]
        self._labels.visible = rendering.style.labels
        self._legends[0].show(rendering.vertex_colouring, rendering.size_note)
        drawn, total = len(rendering.edge_rows), scene.graph.n_edges
        self._legends[1].show(
            rendering.edge_colouring, f" ({drawn:,} of {total:,})" if drawn < total else ""
        )
        self._arrows.renderer.glyph.fill_color = self._edges.glyph.line_color
        strokes = rendering.edges["level"], rendering.edges["alpha"]
        if rendering.style.directed:
            self._arrows.show(scene.graph, scene.positions, rendering.edge_rows, *strokes)
        else:
            self._arrows.clear()
        if is_new:
            self._save.filename = f"{scene.graph.name}-network.png"
            self.highlight(self.focus if is_same_graph else Focus())
            self._whole.tags = [*self._box_around(None), scene.graph.n_vertices]
            if not has_settled:
                self.zoom_to(None)
            elif not isinstance(self._aimed_at, Window):
                self._aim(self._box_around(self._aimed_at), "unless moved")
            if self.figure.document is None:
                self._labels.data_source.data = _first_labels(rendering.vertices)
        self._show_focus_arrows()

    def clear(self) -> None:
        """Let go of the scene, and draw nothing."""
        self.highlight(Focus())
        self.scene = self.rendering = None
        self._arrows.clear()
        for source in (self.vertices.data_source, self._edges.data_source):
            source.data = {column: [] for column in source.data}

    def highlight(self, focus: Focus) -> None:
        """Fade everything but the focus, which may hold vertices and edges that were not drawn."""
        if self.scene is not None:
            self.focus = focus
            self._fade.visible = len(focus.vertices) > 0
            for renderer, columns in zip(
                self._highlighted, self.scene.highlight(focus), strict=True
            ):
                renderer.data_source.data = columns
            self._show_focus_arrows()

    def _show_focus_arrows(self) -> None:
        if self.scene and self.rendering and self.rendering.style.directed:
            self._focus_arrows.show(self.scene.graph, self.scene.positions, self.focus.edges)
        else:
            self._focus_arrows.clear()

    def zoom_to(self, vertices: Array | None) -> None:
        """Move the view to these vertices, or to the whole graph."""
        if self.scene is not None:
            self._aimed_at = vertices
            self._aim(self._box_around(vertices), "roomy")

    def return_to(self, window: Window) -> None:
        """Show again what was once in view, with no margin added."""
        self._aimed_at = window
        self._aim([*window.x_range, *window.y_range], "exact")

    def _aim(self, box: list[float], manner: Literal["roomy", "exact", "unless moved"]) -> None:
        x0, x1, y0, y1 = box
        # The count makes a second look at the same place a change.
        self._camera.tags = [*box, manner, self._camera.tags[-1] + 1]
        if self.figure.document is None:
            self.figure.x_range.update(start=x0, end=x1)
            self.figure.y_range.update(start=y0, end=y1)

    def _box_around(self, vertices: Array | None) -> list[float]:
        assert self.scene is not None
        if vertices is None:
            return self._box(self.scene.bounds, 0.52)
        return self._box(
            bounds_of(self.scene.positions[vertices]), 0.52 if len(vertices) > 50 else 0.65
        )

    def _box(self, bounds: Array, reach: float) -> list[float]:
        """Left, right, bottom and top: `reach` times the size of the bounds, from their middle."""
        assert self.scene is not None
        least = min(0.3, 3 / np.sqrt(self.scene.graph.n_vertices or 1))
        half = np.maximum(np.ptp(bounds, axis=0) * reach, least)
        return [float(side) for side in np.add(bounds.mean(axis=0), [-half, half]).T.ravel()]

    def _add_network(self) -> None:
        self._edges = self._add_segments("edges", [theme.CONTEXT], "u", "v", "value")
        self._arrows = Arrowheads(self.figure, "arrows", theme.CONTEXT, largest=10)
        self.vertices = self._add_points("vertices", [theme.CONTEXT], "rim", "alpha", "value")
        self.vertices.glyph.update(line_alpha="rim", fill_alpha="alpha")

    def _add_focus(self) -> None:
        plot = self.figure
        self._fade = models.BoxAnnotation(
            fill_color="white", fill_alpha=0.82, line_color=None, visible=False
        )
        plot.renderers.append(self._fade)
        edges = self._add_segments("highlighted edges", [theme.INK, theme.ACCENT, theme.HIGHLIGHT])
        dashed = plot.segment(
            *_SEGMENT,
            source=_source(*_SEGMENT),
            name="dashed",
            color=theme.HIGHLIGHT,
            line_width=2.5,
            line_dash=[7, 5],
        )
        self._focus_arrows = Arrowheads(plot, "highlighted arrows", theme.ACCENT, largest=14)
        vertices = self._add_points("highlighted vertices", [theme.ACCENT, theme.HIGHLIGHT])
        self._highlighted = (vertices, edges, dashed)
        self._labels = plot.text(
            source=_source("x", "y", "text", "dx", "dy", syncable=False),
            name="labels",
            x_offset="dx",
            y_offset="dy",
            anchor="center",
            padding=(3, 1),
            border_radius=3,
            background_fill_color="white",
            background_fill_alpha=0.8,
            text_font=value(theme.FONT),
            text_font_size="12px",
            text_color=theme.INK,
        )
        for renderer in (self._fade, *self._highlighted, self._focus_arrows.renderer, self._labels):
            renderer.level = "overlay"

    def _add_segments(self, name: str, palette: list[str], *extra: str) -> Any:
        source = _source(*_SEGMENT, "level", "width", "alpha", *extra)
        colours = _by_level(palette)
        return _one_glyph(
            self.figure.segment(
                *_SEGMENT,
                source=source,
                name=name,
                line_color=colours,
                line_width="width",
                line_alpha="alpha",
            )
        )

    def _add_points(self, name: str, palette: list[str], *extra: str) -> Any:
        source = _source("x", "y", "label", "level", "size", *extra)
        colours = _by_level(palette)
        return _one_glyph(
            self.figure.scatter(
                source=source,
                name=name,
                size="size",
                fill_color=colours,
                line_color="white",
                line_width=0.8,
            )
        )

    def _add_tools(self) -> None:
        vertices, highlighted = self.vertices.data_source, self._highlighted[0].data_source
        exact = models.CustomJSHover(code="return value.toLocaleString('en')")
        label = models.CustomJSHover(
            args={"vertices": vertices}, code="return vertices.data.label[value]"
        )
        off_vertices = "return others.every((source) => !source.inspected.indices.length)"
        for renderer, text, others in (
            (self.vertices, "<b>@label</b><br>@level{title}: @value{exact}", []),
            (self._highlighted[0], "<b>@label</b>", [vertices]),
            (
                self._edges,
                "<b>@u{label}</b> – <b>@v{label}</b><br>@level{title}: @value{exact}",
                [vertices, highlighted],
            ),
        ):
            theme.add_hover(self.figure, [renderer], text)
            title = models.CustomJSHover(
                args={"renderer": renderer}, code="return renderer.tags[0]"
            )
            self.figure.tools[-1].update(
                formatters={"@level": title, "@value": exact, "@u": label, "@v": label},
                filters={"@level": models.CustomJS(args={"others": others}, code=off_vertices)},
                sort_by=[("level", "descending")],
                line_policy="none",
                limit=1,
            )
        zoom = models.WheelZoomTool(speed=_WHEEL_SPEED, visible=False)
        self._save = models.SaveTool(description="Save as a picture")
        self.figure.add_tools(
            models.PanTool(description="Move"),
            zoom,
            models.ResetTool(description="Show everything"),
            self._save,
        )
        see_through = ":host(.bk-inner) { background: none; opacity: 1 } * { background: #fffd }"
        self.figure.toolbar.update(active_scroll=zoom, autohide=False, stylesheets=[see_through])

    def _add_script(self) -> None:
        plot, vertices, highlighted = (
            self.figure,
            self.vertices.data_source,
            self._highlighted[0].data_source,
        )
        self._camera = models.ColumnDataSource(name="camera", tags=[-1, 1, -1, 1, "roomy", 0])
        self._whole = models.ColumnDataSource(tags=[-1, 1, -1, 1, 0])
        self._seen = models.ColumnDataSource(name="seen")
        script = models.CustomJS(
            args={
                "plot": plot,
                "camera": self._camera,
                "whole": self._whole,
                "seen": self._seen,
                "renderers": [self._edges, self.vertices],
                "vertices": vertices,
                "edges": self._edges.data_source,
                "highlighted": highlighted,
                "labels": self._labels.data_source,
                "bars": [legend.bar for legend in self._legends],
                "font": f"12px {theme.FONT}",
            },
            code="".join(path.read_text(encoding="utf-8") for path in _SCRIPTS),
        )
        for model, attribute in (
            (plot, "inner_width"),
            (plot, "inner_height"),
            (plot.x_range, "start"),
            (plot.y_range, "start"),
            (self._camera, "tags"),
            (vertices, "data"),
            (self._edges.data_source, "data"),
            (highlighted, "data"),
            *((legend.bar, name) for legend in self._legends for name in ("title", "visible")),
        ):
            model.js_on_change(attribute, script)
        plot.js_on_event(events.Reset, script)


def _first_labels(vertices: Columns) -> Columns:
    """A few labels well apart, for a figure that is drawn with no browser to run the script."""
    x, y = vertices["x"], vertices["y"]
    sides: dict[int, int] = {}
    for v in range(len(x))[:-13:-1]:
        for side in (1, -1):
            heights = (
                y[v] - y[u] + 0.07 * (side - sides[u]) for u in sides if abs(x[v] - x[u]) < 0.4
            )
            if all(abs(height) > 0.07 for height in heights):
                sides[v] = side
                break
    chosen = list(sides)
    return {
        "x": x[chosen],
        "y": y[chosen],
        "text": [vertices["label"][v] for v in chosen],
        "dx": np.zeros(len(chosen)),
        "dy": -np.array(list(sides.values())) * (10 + vertices["size"][chosen] / 2),
    }


def _send_changes(source: models.ColumnDataSource, columns: Columns) -> None:
    """Update a source, so that only the columns that differ are sent to the browser."""
    changed = {k: c for k, c in columns.items() if not np.array_equal(source.data[k], c)}
    if len(changed) == len(columns):
        source.data = columns
    elif changed:
        source.data.update(changed)


def _source(*columns: str, **options: Any) -> models.ColumnDataSource:
    return models.ColumnDataSource({column: [] for column in columns}, **options)


def _by_level(palette: list[str]) -> Any:
    return field("level", models.LinearColorMapper(palette=palette, low=0, high=1))


def _one_glyph(renderer: Any) -> Any:
    """Drop a renderer's unused looks, for each of which Bokeh would work out the colours."""
    renderer.update(selection_glyph=None, nonselection_glyph=None, muted_glyph=None)
    return renderer
