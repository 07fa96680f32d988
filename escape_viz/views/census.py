"""The Census view: every pattern, drawn and counted."""

from functools import partial
from html import escape

from escape_core import Census, Quads
from escape_core.catalogue.drawing import Html
from escape_viz.app.counting import QUADS, quads_of
from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.plots.census import census_plot, directed_plot
from escape_viz.text.captions import census_sentence
from escape_viz.ui import components
from escape_viz.views import directed_census
from escape_viz.views.counted import (
    CountedView,
    PatternChoice,
    pattern_cards,
    pattern_links,
    with_pattern_links,
)
from escape_viz.views.direction import Direction
from escape_viz.views.status import JobStatus


class CensusView(CountedView):
    title = "Census"
    question = "How many of each pattern are there?"
    follows = ("current", "census", "direction_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._choice = PatternChoice(store, "census")
        self._choice.param.watch(lambda _: self.refresh(), "changed")
        self._direction, self._job = Direction(store, by_default=False), store.job()
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=232, page_less=566, most=560)
        self._cards = pattern_links(store, "patterns")
        self._footer = components.note()
        self.body.objects = [
            components.card(
                "",
                components.headline(self._sentence, *self._choice.widgets, self._direction.switch),
                self._chart,
                self._direction.offer,
                JobStatus(self._job),
            ),
            self._cards,
            self._footer,
        ]

    def draw(self, census: Census) -> None:
        self._direction.refresh()
        for widget in self._choice.widgets:
            widget.visible = not self._direction.on
        if not self._direction.on:
            self._job.reset()
            self._draw_undirected(census)
        elif quads := self.store.current.cache.get(QUADS):
            self._draw_directed(quads)
        else:
            self._count_quads()

    def _count_quads(self) -> None:
        entry, job = self.store.current, self._job
        self._sentence.set_text("Which triads and quads do the arcs form?")
        self._chart.visible, self._cards.html = False, ""
        self._footer.set_text("")

        def finish(_: object) -> None:
            with batched_updates():
                self.refresh()

        if not (job.running or job.cancelled or job.error):
            job.start("Counting quads", partial(quads_of, entry.graph, entry.cache), finish)

    def _draw_directed(self, quads: Quads) -> None:
        ids = directed_census.charted(quads)
        self._sentence.set_text(directed_census.sentence(quads))
        self._cards.html = directed_census.cards(quads)
        self._chart.visible = bool(ids)
        if ids:
            self._chart.object = with_pattern_links(self.store, directed_plot(quads, ids))
        self._footer.set_text("Every count is exact. Click a pattern to see where it occurs.")

    def _draw_undirected(self, census: Census) -> None:
        self._chart.visible = True
        choice, ids = self._choice.within(census), self._choice.ids(census)
        figures = {
            id_: {
                "induced": f"{census.induced[id_]:,}",
                "non-induced": f"{census.non_induced[id_]:,}",
            }
            for id_ in ids
        }
        findable = set(filter(self.store.can_show, ids))
        self._sentence.set_text(census_sentence(census, **choice))
        self._cards.html = pattern_cards(figures, clickable=findable)
        self._chart.object = with_pattern_links(self.store, census_plot(census, **choice))
        hint = " Click a pattern to see where it occurs." if findable else ""
        self._footer.set_text(Html(f"Every count is exact.{hint}{_times(census)}"))


def _times(census: Census) -> str:
    if not census.seconds:
        return ""
    passes = ", ".join(
        f"{escape(name)} {1000 * seconds:,.1f} ms" for name, seconds in census.seconds.items()
    )
    return (
        ' <details class="more"><summary>Time per pass</summary>'
        f"Added up over the threads: {passes}.</details>"
    )
