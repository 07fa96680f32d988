"""A random model that is counted again whenever a slider moves."""

from base64 import b64encode
from functools import partial
from io import BytesIO
from typing import NamedTuple

import numpy as np
import panel as pn
from PIL import Image, ImageOps

from escape_core import Census, Graph, census
from escape_core.catalogue.lookup import patterns_of
from escape_core.support.plurals import counted
from escape_viz.app.examples import Example
from escape_viz.app.jobs import Run, batched_updates
from escape_viz.app.store import Store
from escape_viz.plots import theme
from escape_viz.plots.chance import ChanceChart
from escape_viz.text import captions
from escape_viz.text.html import tag
from escape_viz.ui import components
from escape_viz.views.learn.sliders import ModelSliders
from escape_viz.views.learn.sweep import HALF_PAGE, SweepCard
from escape_viz.views.status import JobStatus

_MATRIX_CELLS = 125
_MATRIX_STYLE = (
    "display:block;width:min(100%, 36cqw);margin-bottom:4px;aspect-ratio:1;"
    f"image-rendering:pixelated;outline:1px solid {theme.LINE}"
)


class ModelSample(NamedTuple):
    example: Example
    graph: Graph
    census: Census
    matrix: str


class ModelLesson:
    hint = "A graph of its own, counted again as you move a slider. The address bar holds the demo."

    def __init__(self, store: Store) -> None:
        self._store = store
        self.drawn: ModelSample | None = None
        self._job = store.job(per_graph=False)
        self.sliders = ModelSliders(store, self.refresh)
        self.sweep = SweepCard(store)
        self._sentence = components.sentence("Counting…")
        self._matrix = components.note()
        self._bars = ChanceChart(
            [p.id for p in patterns_of(5, True)],
            least_power=9,
            label="the graph set by the sliders",
        )
        self._chart = components.chart(styles=HALF_PAGE)
        self._chart.object = self._bars.figure
        self._open = pn.widgets.Button(label="Open in every view", disabled=True)
        self._open.on_click(self._open_as_current)
        side = (
            *self.sliders.widgets,
            components.controls(self.sliders.seed, self._open),
            self._matrix,
        )
        self.root = components.cards(
            components.card(
                "", *side, styles={"gap": "10px", "flex": "0 0 clamp(230px, 22cqw, 290px)"}
            ),
            components.column(
                components.card(
                    "", components.row(self._sentence, JobStatus(self._job)), self._chart
                ),
                self.sweep.root,
                styles={"flex": "1 1 380px"},
            ),
        )

    def refresh(self) -> None:
        """Count what the sliders say. During a drag one count runs at a time, and each is shown."""
        with batched_updates():
            self.sweep.expect(self.sliders.example)
            if not self._job.running:
                self._update()

    def _update(self) -> None:
        example = self.sliders.example
        if self.drawn is None or self.drawn.example != example:
            self._job.start("Counting", partial(_draw, example), self._show)
        else:
            self.sweep.follow(example, self.drawn.census)

    def _show(self, drawn: ModelSample) -> None:
        self.drawn = drawn
        self._bars.show(drawn.census)
        pn.io.push_notebook(self._chart)
        self._sentence.set_text(captions.wheel_sentence(drawn.census))
        self._matrix.set_text(drawn.matrix)
        self._open.disabled = False
        self.sweep.mark(drawn.example, drawn.census)
        self._update()

    def _open_as_current(self, _: object) -> None:
        if self.drawn is not None:
            example, graph, counts, _ = self.drawn
            self._store.add_graph(graph, census=counts, example=example)
            self._store.view = "Census"


def _draw(example: Example, run: Run) -> ModelSample:
    graph = example.build()
    # A cluster's round trips would cost more than the count.
    counts = census(graph, threads=run.threads, **run.watching)
    return ModelSample(example, graph, counts, _matrix(graph))


def _matrix(graph: Graph) -> str:
    """Draw the adjacency matrix, which unlike the network needs no layout."""
    cells = min(graph.n_vertices, _MATRIX_CELLS)
    bins = np.arange(graph.n_vertices) * cells // graph.n_vertices
    joined = np.zeros((cells, cells))
    np.add.at(joined, tuple(bins[graph.edges].T), 1)
    sizes = np.bincount(bins)
    shade = ((joined + joined.T) / np.outer(sizes, sizes)) ** 0.6
    grey = Image.fromarray((255 * shade).astype(np.uint8))
    ImageOps.colorize(grey, "white", theme.ACCENT).save(png := BytesIO(), "png")
    source = f"data:image/png;base64,{b64encode(png.getvalue()).decode()}"
    image = tag("img", src=source, alt="Adjacency matrix", style=_MATRIX_STYLE)
    edges = counted(graph.n_edges, "edge")
    return image + f"Adjacency matrix: {edges}, mean degree {graph.degrees.mean():.1f}"
