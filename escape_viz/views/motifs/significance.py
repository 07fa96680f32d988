"""The graph against its rewirings, filling in as they are counted."""

import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import panel as pn

from escape_core import Census, Graph, Significance, estimate_seconds, significance
from escape_core.analysis.scores import PatternScore
from escape_core.analysis.significance import DIRECTED_SAMPLES
from escape_core.catalogue.directed import ids_of
from escape_core.execution.runner import thread_count
from escape_viz.app.jobs import Run
from escape_viz.app.store import Entry, Store
from escape_viz.plots.significance import (
    MOST_BARS,
    SOURCE,
    directed_scores,
    has_arrowheads,
    scores_plot,
    significance_columns,
)
from escape_viz.text.numbers import duration
from escape_viz.ui import components
from escape_viz.views.counted import PatternChoice, pattern_links, with_pattern_links
from escape_viz.views.direction import Direction
from escape_viz.views.motifs import text
from escape_viz.views.status import JobStatus

ASK_FIRST_SECONDS = 60.0
_SAMPLES = (20, 100, 1000, 5000)
_AUTOMATIC, _ENOUGH_FOR_Q, _FEW = 0, 1000, 100
_PATIENT_SECONDS = 30.0
"""Unless a number is chosen, there are enough samples for q if they take no longer than this."""
_PARTS = {"both": (3, 4), "triads": (3,), "quads": (4,)}
_QUADS_PER_CENSUS_OF_FOUR = 4
_REDRAW_SECONDS = 0.5
_REWIRING_SECONDS_PER_EDGE = 1.5e-6


class Settings(NamedTuple):
    size: int
    samples: int
    seed: int
    directed: bool


class SignificancePart:
    """Starts by itself when shown, unless the work would take minutes."""

    def __init__(self, store: Store, refresh: Callable[[], None]) -> None:
        self._store, self._refresh = store, refresh
        self._job = store.job()
        self._job.param.watch(lambda event: refresh() if event.new else None, "cancelled")
        self._asked: tuple[str, Settings] | None = None
        self._drawn: tuple[Any, ...] = ()
        self._early: tuple[object, list[str]] = None, []

        samples, seed = (store.link.get(f"motifs.{key}", "") for key in ("samples", "seed"))
        self._samples = pn.widgets.Select(
            options={"Rewirings: automatic": _AUTOMATIC}
            | {f"{n:,} rewirings": n for n in _SAMPLES},
            value=int(samples) if samples in map(str, _SAMPLES) else _AUTOMATIC,
            width=172,
        )
        self._seed = int(seed) if seed.isdecimal() and len(seed) < 10 else 0
        self._samples.param.watch(lambda _: self._resample(), "value")
        again = pn.widgets.Button(label="New seed", on_click=lambda _: self._resample(1))
        self._choice = PatternChoice(store, "motifs")
        self._choice.param.watch(lambda _: refresh(), "changed")
        self._direction = Direction(store, by_default=True)
        part = store.link.get("motifs.part")
        self._part = components.switch(
            {key.title(): key for key in _PARTS}, part if part in _PARTS else "both"
        )
        self._part.param.watch(self._on_part, "value")
        self._profile = components.switch({"z-score": False, "Profile": True}, False)
        self._profile.param.watch(lambda _: refresh(), "value")
        self._go = pn.widgets.Button(color="primary", visible=False, on_click=self._start_anyway)

        self._sentence, self._method = components.sentence(), components.note()
        self._chart = components.tall_chart(least=280, page_less=490, most=520)
        self._scores, self._table_note = pattern_links(store, "analysis"), components.note()
        self._trends = components.Text(kind="", stylesheets=[components.style_sheet("analysis")])
        self._trend_card = components.card(
            "Trends against the rewirings",
            self._trends,
            components.note("The Trends view now draws these ranges as pale bands."),
            styles={"flex": "3 1 400px", "align-self": "start"},
        )
        self._tables = components.cards(
            components.card(
                "Pattern by pattern",
                self._scores,
                self._table_note,
                styles={"flex": "5 1 640px"},
            ),
            self._trend_card,
        )
        self.root = components.column(
            components.card(
                "",
                components.headline(
                    self._sentence,
                    self._choice.widgets[0],
                    self._part,
                    self._profile,
                    self._direction.switch,
                ),
                self._direction.offer,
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
        self._direction.refresh()
        directed = self._direction.on
        self._choice.widgets[0].visible, self._part.visible = not directed, directed
        settings = Settings(census.size, self._samples.value, self._seed, directed)
        larger_on_its_way = census.size < 5 and self._store.counting.running
        done, result = entry.cache.get(_key(settings), (None, None))
        if done == settings:
            self._asked, self._go.visible = (entry.key, settings), False
            self._job.reset()
            if entry.significance is not result:
                entry.significance = result
        elif not larger_on_its_way and (self._asked != (entry.key, settings) or self._dropped):
            self._start(entry, settings, however_long=False)
        result = entry.significance
        if result is not None and (result.directed is not None) != directed:
            result = None
        self._tables.visible = result is not None
        self._chart.visible = result is not None
        self._trend_card.visible = not directed
        if result is None:
            self._choice.within(census)
            self._sentence.set_text(text.QUESTION)
            self._method.set_text(text.DIRECTED_METHOD if directed else text.METHOD)
        else:
            self._show(result, is_settled=done == settings or self._job.cancelled)

    @property
    def _dropped(self) -> bool:
        """Whether the work was reset, as it is by a visit to another graph."""
        job = self._job
        return not (job.running or job.cancelled or job.error or self._go.visible)

    def _show(self, result: Significance, is_settled: bool) -> None:
        if directed := result.directed:
            scores = directed_scores(directed, _PARTS[self._part.value])
            self._sentence.set_text(text.directed_sentence(directed, scores))
        else:
            size = self._choice.within(result.observed)["size"]
            scores = {id_: result.scores[id_] for id_ in ids_of(size, True)}
            self._sentence.set_text(text.verdict_sentence(result, size))
            self._trends.set_text(text.trend_table(result))
        self._method.set_text(text.method(result))
        self._scores.html = text.score_table(scores, directed.echoes if directed else {})
        self._table_note.set_text(text.table_note(result))
        if directed and not is_settled:
            # The ranking changes as samples arrive, so the bars keep their places until the last.
            run = self._asked, self._part.value
            if self._early[0] != run:
                self._early = run, list(scores)
            scores = {id_: directed.scores[id_] for id_ in self._early[1]}
        self._plot(scores)

    def _plot(self, scores: Mapping[str, PatternScore]) -> None:
        profile = self._profile.value
        drawn = (*list(scores)[:MOST_BARS], profile, has_arrowheads(scores))
        if self._drawn == drawn:  # In place: a new figure would flicker.
            bars = self._chart.object.select_one({"name": SOURCE})
            bars.data = significance_columns(scores, profile)
            pn.io.push_notebook(self._chart)
        else:
            self._drawn = drawn
            self._chart.object = with_pattern_links(self._store, scores_plot(scores, profile))

    def _on_part(self, _: object) -> None:
        self._store.remember({"motifs.part": self._part.value})
        self._refresh()

    def _resample(self, seed_step: int = 0) -> None:
        self._seed += seed_step
        self._store.remember(
            {"motifs.samples": self._samples.value or None, "motifs.seed": self._seed}
        )
        self._refresh()

    def _start_anyway(self, _: object) -> None:
        entry = self._store.current
        if self._asked is not None and entry is not None and entry.key == self._asked[0]:
            self._start(entry, self._asked[1], however_long=True)

    def _start(self, entry: Entry, settings: Settings, however_long: bool) -> None:
        self._asked, self._go.visible = (entry.key, settings), False

        def show_early(result: Significance) -> None:
            entry.cache.pop(_key(settings), None)
            entry.significance = result

        def finish(result: Significance | float) -> None:
            if isinstance(result, Significance):
                entry.cache[_key(settings)] = settings, result
                entry.significance = result
            else:
                label = f"Count {settings.samples or _FEW:,} rewirings (about {duration(result)})"
                self._go.param.update(label=label, visible=True)

        work = partial(_test, entry.graph, settings, however_long, show_early)
        self._job.start("Rewiring", work, finish)


def _key(settings: Settings) -> str:
    """The last result of each kind is kept, so that the switch is instant."""
    return "directed motifs" if settings.directed else "motifs"


def _test(
    graph: Graph,
    settings: Settings,
    however_long: bool,
    show_early: Callable[[Significance], None],
    run: Run,
) -> Significance | float:
    """The result or, if the visitor must be asked first, the seconds that it would take."""
    samples = settings.samples
    if not samples:
        quick = _seconds(graph, settings, _ENOUGH_FOR_Q, run) <= _PATIENT_SECONDS
        samples = _ENOUGH_FOR_Q if quick else _FEW
    seconds = _seconds(graph, settings, samples, run)
    if seconds > ASK_FIRST_SECONDS and not however_long:
        return seconds
    shown_at = time.monotonic()

    def on_sample(so_far: Significance) -> None:
        nonlocal shown_at
        if len(so_far.samples) > 1 and time.monotonic() - shown_at > _REDRAW_SECONDS:
            _ = so_far.to_dict()  # caches the scores and trends, so that the page need not wait
            shown_at = time.monotonic()
            run.post(show_early, so_far)

    options = settings._replace(samples=samples)._asdict()
    if settings.directed and samples == DIRECTED_SAMPLES:
        del options["samples"]  # By default, fewer are spent on the undirected patterns.
    return significance(graph, **options, on_sample=on_sample, **run.options)


def _seconds(graph: Graph, settings: Settings, samples: int, run: Run) -> float:
    rewiring = _REWIRING_SECONDS_PER_EDGE * graph.n_edges
    plain = _FEW if settings.directed and samples == DIRECTED_SAMPLES else samples
    total = plain * (rewiring + estimate_seconds(graph, settings.size, threads=1))
    if settings.directed:
        quads = _QUADS_PER_CENSUS_OF_FOUR * estimate_seconds(graph, 4, threads=1)
        total += samples * (rewiring + quads)
    return total / thread_count(run.options["threads"])
