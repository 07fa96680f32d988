"""The Bokeh figure of a network, which shows the renderings of a scene."""

from typing import Any, Literal

import numpy as np
from bokeh import events, models
from bokeh.core.properties import field, value

from escape_core.kernels.jit import Array
from escape_core.support.resources import ASSETS
from escape_viz.plots import theme
from escape_viz.plots.network.arrows import Arrowheads
from escape_viz.plots.network.legend import NetworkLegend
from escape_viz.plots.network.marks import Columns
from escape_viz.plots.network.scene import Focus, Rendering, Scene, Window, bounds_of
from escape_viz.plots.viewport import Range

_SCRIPTS = [ASSETS / "scripts" / f"{name}.js" for name in ("internals", "painting", "network")]
_SEGMENT = ("x0", "y0", "x1", "y1")
_WHEEL_SPEED = 1 / 800
_NO_IMAGE: dict[str, Any] = {"image": [], "x": [], "y": [], "dw": [], "dh": [], "alpha": []}
_LARGEST_HEAD, _LARGEST_FOCUS_HEAD = 8, 11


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
        if rendering.style.directed:
            both_ways = np.concatenate([np.arange(drawn), rendering.ways_back])
            strokes = (rendering.edges[name][both_ways] for name in ("level", "alpha"))
            size = np.clip(0.8 * rendering.vertices["size"].min(initial=10), 3, _LARGEST_HEAD)
            self._arrows.show(scene.graph, scene.positions, rendering.edge_rows, size, *strokes)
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
        self._show_focus_arrows()

    def show_context(self, window: Window, levels: Array) -> None:
        """Lay an image of all the edges under those drawn."""
        (x0, x1), (y0, y1) = window.x_range, window.y_range
        place = {"x": [x0], "y": [y0], "dw": [x1 - x0], "dh": [y1 - y0]}
        alpha = 1 - 0.65 * np.count_nonzero(levels) / levels.size  # Or a full view is all grey.
        self._context.data = {"image": [levels], "alpha": [alpha], **place}

    def hide_context(self) -> None:
        if len(self._context.data["image"]):
            self._context.data = dict(_NO_IMAGE)

    def place_labels(self) -> None:
        """Label a few vertices in view, where there is no browser to run the script that does."""
        source = self._highlighted[0] if len(self.focus.vertices) else self.vertices
        view = [(span.start, span.end) for span in (self.figure.x_range, self.figure.y_range)]
        self._labels.data_source.data = _first_labels(source.data_source.data, *view)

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
            size = np.clip(70 / np.sqrt(len(self.focus.edges) + 1), 4, _LARGEST_FOCUS_HEAD)
            self._focus_arrows.show(self.scene.graph, self.scene.positions, self.focus.edges, size)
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
        opacities = [0, *np.linspace(45, 130, 255, dtype=int)]
        shades = [f"{theme.CONTEXT}{opacity:02x}" for opacity in opacities]
        self._context = self.figure.image(
            source=models.ColumnDataSource(dict(_NO_IMAGE)),
            name="context",
            level="image",
            global_alpha="alpha",
            color_mapper=models.LinearColorMapper(palette=shades, low=0, high=255),
        ).data_source
        self._edges = self._add_segments("edges", [theme.CONTEXT], "u", "v", "value")
        self._arrows = Arrowheads(self.figure, "arrows", theme.CONTEXT)
        self.vertices = self._add_points("vertices", [theme.CONTEXT], "rim", "alpha", "value")
        self.vertices.glyph.update(line_alpha="rim", fill_alpha="alpha")

    def _add_focus(self) -> None:
        plot = self.figure
        self._fade = models.BoxAnnotation(
            name="fade", fill_color="white", fill_alpha=0.82, line_color=None, visible=False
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
        self._focus_arrows = Arrowheads(plot, "highlighted arrows", theme.ACCENT)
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
                "lists": [legend.list for legend in self._legends],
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
            *((legend.list, "visible") for legend in self._legends),
        ):
            model.js_on_change(attribute, script)
        plot.js_on_event(events.Reset, script)


def _first_labels(vertices: Columns, x_range: Range, y_range: Range) -> Columns:
    """Label the strongest few vertices in view, each above or below, wherever there is room."""
    x, y, size = (np.asarray(vertices[name]) for name in ("x", "y", "size"))
    in_view = np.flatnonzero((x == x.clip(*x_range)) & (y == y.clip(*y_range)))
    across, up = np.ptp(y_range) * np.array([0.2, 0.035])
    sides: dict[int, int] = {}
    for v in in_view[:-13:-1].tolist():
        for side in (1, -1):
            heights = (
                y[v] - y[u] + up * (side - sides[u]) for u in sides if abs(x[v] - x[u]) < across
            )
            if all(abs(height) > up for height in heights):
                sides[v] = side
                break
    chosen = list(sides)
    return {
        "x": x[chosen],
        "y": y[chosen],
        "text": [vertices["label"][v] for v in chosen],
        "dx": np.zeros(len(chosen)),
        "dy": -np.array(list(sides.values())) * (10 + size[chosen] / 2),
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
