"""The Motifs view: the graph against its rewirings, filling in as they are counted."""

from collections.abc import Mapping
from typing import Any

import panel as pn

from escape_core import Census, Graph, Significance
from escape_core.analysis.scores import PatternScore
from escape_viz.app.store import Store
from escape_viz.plots.significance import (
    MOST_BARS,
    SOURCE,
    directed_scores,
    has_arrowheads,
    scores_plot,
    significance_columns,
    undirected_scores,
)
from escape_viz.text.numbers import duration
from escape_viz.ui import components
from escape_viz.views.base import linked
from escape_viz.views.counted import CountedView, PatternChoice, pattern_links, with_pattern_links
from escape_viz.views.direction import Direction
from escape_viz.views.motifs import text
from escape_viz.views.motifs.nulls import DEGREES, null_choices
from escape_viz.views.motifs.significance import AUTOMATIC, FEW, SignificanceOf
from escape_viz.views.status import JobStatus

_SAMPLES = {"Rewirings: automatic": AUTOMATIC} | {
    f"{n:,} rewirings": n for n in (20, 100, 1000, 5000)
}
_PARTS = {"both": (3, 4), "triads": (3,), "quads": (4,)}


class MotifsView(CountedView):
    """The test starts by itself when the view is shown, unless it would take minutes."""

    title = "Motifs"
    question = "Which patterns are more common than chance?"
    follows = ("current", "census", "entries", "significance", "direction_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._job = store.inquiry(self._on_news)
        self._job.param.watch(lambda event: self.redraw() if event.new else None, "cancelled")
        self._test = SignificanceOf()
        self._drawn: tuple[Any, ...] = ()
        self._early: tuple[object, list[str]] = None, []

        samples = pn.widgets.Select(options=_SAMPLES, width=172)
        self._samples = linked(store, "motifs.samples", samples, self.redraw)
        self._null = pn.widgets.Select(options=[DEGREES], width=250)
        self._null.param.watch(self._choose_null, "value")
        self._nulls_of: tuple[Any, ...] = ()
        self._offering = False
        again = pn.widgets.Button(label="New seed", on_click=self._reseed)
        self._choice = PatternChoice(store, "motifs", self.redraw)
        self._direction = Direction(store, by_default=True)
        parts = components.switch({key.title(): key for key in _PARTS}, "both")
        self._part = linked(store, "motifs.part", parts, self.redraw)
        scales = components.switch({"z-score": "z", "Profile": "profile"}, "z")
        self._profile = linked(store, "motifs.scale", scales, self.redraw)
        self._go = pn.widgets.Button(color="primary", visible=False, on_click=self._agree)

        self._sentence, self._method = components.sentence(), components.note()
        self._chart = components.tall_chart(least=280, page_less=490, most=520)
        self._scores, note = pattern_links(store, "analysis"), components.note(text.P_AND_Q)
        self._trends = components.Text(kind="", stylesheets=[components.style_sheet("analysis")])
        self._trend_card = components.card(
            "Trends against the rewirings",
            self._trends,
            components.note("The Trends view now draws these ranges as pale bands."),
            styles={"flex": "3 1 400px", "align-self": "start"},
        )
        self._tables = components.cards(
            components.card("Pattern by pattern", self._scores, note, flex="5 1 640px"),
            self._trend_card,
        )
        switches = self._choice.widgets[0], self._part, self._profile, self._direction.switch
        self._results = components.column(
            components.card(
                "",
                components.headline(self._sentence, *switches),
                self._direction.offer,
                self._chart,
                components.headline(
                    self._method, pn.panel(JobStatus(self._job)), self._null, self._samples, again
                ),
                self._go,
            ),
            self._tables,
        )
        self._no_graph = components.placeholder(text.NO_GRAPH)
        self.body.objects = [self._no_graph, self._results]

    def draw(self, census: Census) -> None:
        store, job = self.store, self._job
        self._no_graph.visible, self._results.visible = not store.graph, bool(store.graph)
        if store.graph is None:
            return
        self._direction.refresh()
        directed = self._direction.on
        self._choice.widgets[0].visible, self._part.visible = not directed, directed
        null = self._offer_nulls(store.graph, directed)
        shown = self._choice.within(census)["size"]
        size = census.size if directed else max(census.size, shown)
        self._test = SignificanceOf(size, self._samples.value, self._seed, directed, null)
        larger_on_its_way = census.size < 5 and store.counting.running and not store.long_count
        if finished := None if larger_on_its_way else job.ask(self._test):
            store.show_significance(finished)
        self._go.visible = bool(job.waiting)
        if job.waiting:
            time = duration(job.waiting[1].seconds)
            self._go.label = f"Count {self._test.samples or FEW:,} rewirings (about {time})"
        result = store.significance
        if result and (
            (result.directed is not None, result.null) != (directed, null)
            or result.observed.size < size == 6
        ):
            result = None
        self._tables.visible = self._chart.visible = result is not None
        self._trend_card.visible = not directed
        if result is None:
            self._sentence.set_text(text.QUESTION)
            self._method.set_text(text.METHOD)
        else:
            self._show(result, is_settled=bool(finished) or job.cancelled)

    def _offer_nulls(self, graph: Graph, directed: bool) -> str:
        """List the null models that suit the graph. Returns the link's, if it is one of them."""
        self._offering = True
        if self._nulls_of != (self.store.current.key, directed):
            self._nulls_of = self.store.current.key, directed
            self._null.options = null_choices(graph, directed)
        wanted = self.store.link.get("motifs.null")
        self._null.value = wanted if wanted in self._null.values else DEGREES
        self._offering = False
        return self._null.value

    def _choose_null(self, event: Any) -> None:
        if not self._offering:
            self.store.remember({"motifs.null": None if event.new == DEGREES else event.new})
            self.redraw()

    @property
    def _seed(self) -> int:
        seed = self.store.link.get("motifs.seed", "")
        return int(seed) if seed.isdecimal() and len(seed) < 10 else 0

    def _show(self, result: Significance, is_settled: bool) -> None:
        if directed := result.directed:
            scores = directed_scores(directed, _PARTS[self._part.value])
            self._sentence.set_text(text.directed_sentence(directed, scores))
        else:
            size = self._choice.within(result.observed)["size"]
            scores = undirected_scores(result, size)
            self._sentence.set_text(text.verdict_sentence(result, size))
            self._trends.set_text(text.trend_table(result))
        self._method.set_text(text.method(result))
        self._scores.set_html(text.score_table(directed or result, scores))
        if (directed or size == 6) and not is_settled:
            # The ranking changes as samples arrive, so the bars keep their places until the last.
            run = self.store.current.key, self._test, self._part.value
            if self._early[0] != run:
                self._early = run, list(scores)
            scores = {id_: (directed or result).scores[id_] for id_ in self._early[1]}
        self._plot(scores)

    def _plot(self, scores: Mapping[str, PatternScore]) -> None:
        profile = self._profile.value == "profile"
        drawn = (*list(scores)[:MOST_BARS], profile, has_arrowheads(scores))
        if self._drawn == drawn:  # In place: a new figure would flicker.
            bars = self._chart.object.select_one({"name": SOURCE})
            bars.data = significance_columns(scores, profile)
            pn.io.push_notebook(self._chart)
        else:
            self._drawn = drawn
            self._chart.object = with_pattern_links(self.store, scores_plot(scores, profile))

    def _on_news(self) -> None:
        """Pass a result to the store even while this view is hidden, since Trends draws it too."""
        result = self.store.current.answers.get(self._test) or self._job.early
        if result is None or result is self.store.significance:
            self.redraw()
        else:
            self.store.show_significance(result)

    def _reseed(self, _: object) -> None:
        self.store.remember({"motifs.seed": self._seed + 1})
        self.redraw()

    def _agree(self, _: object) -> None:
        self._job.agree()
        self.redraw()
