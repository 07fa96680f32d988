"""The graph against its rewirings, filling in as they are counted."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import panel as pn

from escape_core import Census, Graph, Significance, estimate_seconds, significance
from escape_core.execution.runner import thread_count
from escape_viz.app.jobs import Run
from escape_viz.app.store import Entry, Store
from escape_viz.plots.significance import SOURCE, significance_columns, significance_plot
from escape_viz.text.numbers import duration
from escape_viz.ui import components
from escape_viz.views.counted import PatternChoice, pattern_links
from escape_viz.views.motifs import text
from escape_viz.views.status import JobStatus

ASK_FIRST_SECONDS = 60.0
_SAMPLES = (20, 100, 1000)
_REDRAW_SECONDS = 0.5
_REWIRING_SECONDS_PER_EDGE = 1.5e-6


class Settings(NamedTuple):
    size: int
    samples: int
    seed: int


class SignificancePart:
    """Starts by itself when shown, unless the work would take minutes."""

    def __init__(self, store: Store, refresh: Callable[[], None]) -> None:
        self._store, self._refresh = store, refresh
        self._job = store.job()
        self._asked: tuple[str, Settings] | None = None
        self._drawn: tuple[Any, ...] = ()

        samples, seed = (store.link.get(f"motifs.{key}", "") for key in ("samples", "seed"))
        self._samples = pn.widgets.Select(
            options={f"{n:,} rewirings": n for n in _SAMPLES},
            value=int(samples) if samples in map(str, _SAMPLES) else 100,
            width=140,
        )
        self._seed = int(seed) if seed.isdecimal() and len(seed) < 10 else 0
        self._samples.param.watch(lambda _: self._resample(), "value")
        again = pn.widgets.Button(label="New seed", on_click=lambda _: self._resample(1))
        self._choice = PatternChoice(store, "motifs")
        self._choice.param.watch(lambda _: refresh(), "changed")
        self._profile = components.switch({"z-score": False, "Profile": True}, False)
        self._profile.param.watch(lambda _: refresh(), "value")
        self._go = pn.widgets.Button(color="primary", visible=False, on_click=self._start_anyway)

        self._sentence, self._method = components.sentence(), components.note()
        self._chart = components.tall_chart(least=280, page_less=490, most=520)
        self._scores = pattern_links(store, "analysis")
        self._trends = components.Text(kind="", stylesheets=[components.style_sheet("analysis")])
        self._tables = components.cards(
            components.card("Pattern by pattern", self._scores, styles={"flex": "5 1 640px"}),
            components.card(
                "Trends against the rewirings",
                self._trends,
                components.note("The Trends view now draws these ranges as pale bands."),
                styles={"flex": "3 1 400px", "align-self": "start"},
            ),
        )
        self.root = components.column(
            components.card(
                "",
                components.headline(self._sentence, self._choice.widgets[0], self._profile),
                self._chart,
                components.headline(
                    self._method, pn.panel(JobStatus(self._job)), self._samples, again
                ),
                self._go,
            ),
            self._tables,
        )

    def draw(self, census: Census) -> None:
        entry = self._store.current
        settings = Settings(census.size, self._samples.value, self._seed)
        larger_on_its_way = census.size < 5 and self._store.counting.running
        if entry.cache.get("motifs") == settings:
            self._asked, self._go.visible = (entry.key, settings), False
            self._job.reset()
        elif not larger_on_its_way and (self._asked != (entry.key, settings) or self._dropped):
            self._start(entry, settings, however_long=False)
        result = entry.significance
        self._chart.visible = self._tables.visible = result is not None
        if result is None:
            self._choice.within(census)
            self._sentence.set_text(text.QUESTION)
            self._method.set_text(text.METHOD)
        else:
            self._show(result)

    @property
    def _dropped(self) -> bool:
        """Whether the work was reset, as it is by a visit to another graph."""
        job = self._job
        return not (job.running or job.cancelled or job.error or self._go.visible)

    def _show(self, result: Significance) -> None:
        size, profile = self._choice.within(result.observed)["size"], self._profile.value
        if self._drawn == (size, profile):  # In place: a new figure would flicker.
            bars = self._chart.object.select_one({"name": SOURCE})
            bars.data = significance_columns(result, size, profile)
            pn.io.push_notebook(self._chart)
        else:
            self._drawn = (size, profile)
            self._chart.object = significance_plot(result, size=size, profile=profile)
        self._sentence.set_text(text.verdict_sentence(result, size))
        self._method.set_text(text.method(result))
        self._scores.html = text.score_table(result, size)
        self._trends.set_text(text.trend_table(result))

    def _resample(self, seed_step: int = 0) -> None:
        self._seed += seed_step
        self._store.remember({"motifs.samples": self._samples.value, "motifs.seed": self._seed})
        self._refresh()

    def _start_anyway(self, _: object) -> None:
        entry = self._store.current
        if self._asked is not None and entry is not None and entry.key == self._asked[0]:
            self._start(entry, self._asked[1], however_long=True)

    def _start(self, entry: Entry, settings: Settings, however_long: bool) -> None:
        self._asked, self._go.visible = (entry.key, settings), False

        def show_early(result: Significance) -> None:
            entry.cache.pop("motifs", None)
            entry.significance = result

        def finish(result: Significance | float) -> None:
            if isinstance(result, Significance):
                entry.cache["motifs"] = settings
                entry.significance = result
            else:
                label = f"Count {settings.samples:,} rewirings (about {duration(result)})"
                self._go.param.update(label=label, visible=True)

        work = partial(_test, entry.graph, settings, however_long, show_early)
        self._job.start("Rewiring", work, finish)


def _test(
    graph: Graph,
    settings: Settings,
    however_long: bool,
    show_early: Callable[[Significance], None],
    run: Run,
) -> Significance | float:
    """The result or, if the visitor must be asked first, the seconds that it would take."""
    each = estimate_seconds(graph, settings.size, threads=1)
    each += _REWIRING_SECONDS_PER_EDGE * graph.n_edges
    seconds = each * settings.samples / thread_count(run.options["threads"])
    if seconds > ASK_FIRST_SECONDS and not however_long:
        return seconds
    shown_at = time.monotonic()

    def on_sample(so_far: Significance) -> None:
        nonlocal shown_at
        if len(so_far.samples) > 1 and time.monotonic() - shown_at > _REDRAW_SECONDS:
            _ = so_far.to_dict()  # caches the scores and trends, so that the page need not wait
            shown_at = time.monotonic()
            run.post(show_early, so_far)

    return significance(graph, **settings._asdict(), on_sample=on_sample, **run.options)
