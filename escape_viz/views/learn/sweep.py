"""The card that plots a trend along one parameter of the sliders' model."""

from functools import partial

import panel as pn

from escape_core import MODELS, TRENDS, Census, Sweep, sweep, trends
from escape_viz.app.examples import Example
from escape_viz.app.jobs import Run, batched_updates
from escape_viz.app.store import Store
from escape_viz.plots.sweep import SweepChart
from escape_viz.text.html import drawings, fill, tag
from escape_viz.text.numbers import writer_of
from escape_viz.ui import components
from escape_viz.views.base import linked
from escape_viz.views.status import JobStatus

HALF_PAGE = {
    "height": "clamp(200px, min((var(--page-height) - 350px) / 2, 70cqw), 420px)",
    "flex": "none",
}


class SweepCard:
    """Plots a sweep, and sweeps again only when a parameter other than the swept one changes."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._job = store.job(per_graph=False)
        self.result: Sweep | None = None
        self._network: SweepChart | None = None
        self._model = ""
        self._asked: Example | None = None
        self._graph: tuple[Example, Census] | None = None
        titles = {trend.title: key for key, trend in TRENDS.items()}
        choice = pn.widgets.Select(options=titles, value="lack_of_wheels", width=270)
        self.trend = linked(store, "learn.trend", choice, self._on_trend)
        self.along = pn.widgets.Select(width=170)
        self.along.param.watch(self._on_along, "value")
        self._sentence = components.sentence()
        self._chart = components.chart(styles=HALF_PAGE)
        words = [components.Text(text, sizing_mode=None) for text in ("Sweep", "against")]
        heading = components.controls(
            words[0], self.trend, words[1], self.along, JobStatus(self._job)
        )
        for word in words:
            word.align = "center"
        self._answer = components.column(
            self._sentence, components.scrolling(self._chart), styles={"gap": "8px"}
        )
        self.root = components.card("", heading, self._answer)

    def expect(self, example: Example) -> None:
        """Drop a sweep that no longer fits the sliders, to free the cores."""
        if example.key != self._model:
            model, along = MODELS[example.key], self._store.link.get("learn.along")
            self._model, self._graph = example.key, None
            self.along.param.update(
                options={p.title: name for name, p in model.parameters.items()},
                value=along if along in model.parameters else model.signature,
            )
        if self._asked not in (None, self._question(example)):
            self._job.reset()
            self._asked = self.result = self._network = None
            self._fade(True)

    def follow(self, example: Example, census: Census) -> None:
        """Sweep around the graph on which the sliders have come to rest."""
        self.expect(example)
        self.mark(example, census)
        if self._asked is None:
            self._asked = self._question(example)
            self._job.start("Sweeping", partial(_sweep, self._asked, self.along.value), self._show)

    def mark(self, example: Example, census: Census) -> None:
        if example.key == self._model:
            self._graph = example, census
            if self._network is not None:
                value = example.settings[self.along.value]
                self._network.mark(value, trends(census)[self.trend.value])
                pn.io.push_notebook(self._chart)

    def _question(self, example: Example) -> Example:
        """Keep the settings that the sweep depends on: all but the swept parameter."""
        fixed = {name: v for name, v in example.settings.items() if name != self.along.value}
        return Example(example.key, fixed)

    def _show(self, result: Sweep) -> None:
        self.result = result
        self._network = SweepChart(result, self.trend.value, with_marker=True)
        if self._graph is not None:
            self.mark(*self._graph)
        self._chart.object = self._network.figure
        self._sentence.set_text(sweep_sentence(result, self.trend.value))
        self._fade(False)

    def _fade(self, stale: bool) -> None:
        self._answer.styles = self._answer.styles | {"opacity": "0.35" if stale else "1"}

    def _on_trend(self) -> None:
        if self.result is not None:
            self._show(self.result)

    def _on_along(self, _: object) -> None:
        usual = self.along.value == MODELS[self._model].signature
        self._store.remember({"learn.along": None if usual else self.along.value})
        if self._graph is not None:
            with batched_updates():
                self.follow(*self._graph)


def _sweep(question: Example, parameter: str, run: Run) -> Sweep:
    fixed = dict(question.parameters)
    seed = int(fixed.pop("seed"))
    return sweep(question.key, parameter, fixed=fixed, seed=seed, **run.options)


def sweep_sentence(result: Sweep, key: str) -> str:
    trend, name = TRENDS[key], MODELS[result.model].parameters[result.parameter].title.lower()
    subject = tag("span.named", drawings(trend.patterns, by=" ")) + f" {trend.title}: "
    pairs = zip(result.trend(key), result.values, strict=True)
    defined = [(y, x) for y, x in pairs if y is not None]
    if not defined:
        return subject + "undefined all the way, with nothing to divide by."
    words = writer_of(trend)
    (least, low_at), (most, high_at) = min(defined), max(defined)
    if least == most:
        return subject + fill("<b>{}</b> wherever it is defined.", words(least))
    text = fill("least at {} {:,g}, with <b>{}</b>, ", name, low_at, words(least))
    return subject + text + fill("and most at {:,g}, with <b>{}</b>.", high_at, words(most))
