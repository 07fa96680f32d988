"""The Census view: every pattern, drawn and counted."""

from collections.abc import Mapping

from markupsafe import Markup

from escape_core import Census, Quads
from escape_core.catalogue.lookup import ids_of
from escape_core.support.plurals import counted
from escape_viz.app.counting import QuadsOf
from escape_viz.app.store import Store
from escape_viz.plots.census import census_plot, directed_plot
from escape_viz.text.captions import census_sentence
from escape_viz.text.html import fill, folded, join, pattern_label, tag
from escape_viz.ui import components
from escape_viz.views.counted import (
    CountedView,
    PatternChoice,
    count_cards,
    pattern_links,
    with_pattern_links,
)
from escape_viz.views.direction import Direction
from escape_viz.views.status import JobStatus

_MOST_CARDS, _MOST_BARS = 21, 28
_EXACT, _CLICK = "Every count is exact.", "Click a pattern to see where it occurs."


class CensusView(CountedView):
    title = "Census"
    question = "How many of each pattern are there?"
    follows = ("current", "census", "direction_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._choice = PatternChoice(store, "census", self.redraw)
        self._direction, self._job = Direction(store, by_default=False), store.inquiry(self.redraw)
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
        elif quads := self._job.ask(QuadsOf()):
            self._draw_directed(quads)
        else:
            self._sentence.set_text("Which triads and quads do the arcs form?")
            self._chart.visible, self._cards.html = False, ""
            self._footer.set_text("")

    def _draw_undirected(self, census: Census) -> None:
        store, choice, ids = self.store, self._choice.within(census), self._choice.ids(census)
        self._sentence.set_text(census_sentence(census, **choice))
        self._cards.set_html(count_cards(store, ids, census.induced, census.non_induced))
        self._chart.visible = True
        self._chart.object = with_pattern_links(store, census_plot(census, **choice))
        hint = _CLICK if any(map(store.can_show, ids)) else ""
        self._footer.set_text(join(_EXACT, hint, _times(census), by=" "))

    def _draw_directed(self, quads: Quads) -> None:
        """Show the triads and quads that occur, commonest first."""
        induced, non_induced = quads.counts(), quads.counts(induced=False)

        def occurring(size: int, connected: bool = True) -> list[str]:
            ids = filter(induced.__getitem__, ids_of(size, connected, directed=True))
            return sorted(ids, key=lambda id_: -induced[id_])

        def cards(ids: list[str]) -> Markup:
            return count_cards(self.store, ids, induced, non_induced)

        three, four = occurring(3), occurring(4)
        rare, apart = four[_MOST_CARDS:], occurring(3, False) + occurring(4, False)
        sections = (
            tag("h4", "Triads") + cards(three) if three else "",
            tag("h4", "Quads") + cards(four[:_MOST_CARDS]) if four else "",
            folded(counted(len(rare), "rarer quad"), cards(rare)) if rare else "",
            folded(counted(len(apart), "disconnected pattern"), cards(apart)) if apart else "",
        )
        self._cards.set_html(tag("div.directed", sections))
        self._sentence.set_text(_directed_sentence(induced, len(three), len(four)))
        self._chart.visible = bool(three)
        if three:
            plot = directed_plot(quads, (three + four)[:_MOST_BARS])
            self._chart.object = with_pattern_links(self.store, plot)
        self._footer.set_text(f"{_EXACT} {_CLICK}")


def _directed_sentence(induced: Mapping[str, int], triads: int, quads: int) -> str:
    if not triads:
        return "No three vertices of this graph are connected."
    return fill(
        "It has <b>{}</b> of the 13 connected triads and <b>{}</b> of the 199 connected quads. "
        "The {} occurs {} and the {} {}.",
        *(triads, quads),
        *(pattern_label("030T"), counted(induced["030T"], "time")),
        *(pattern_label("204"), counted(induced["204"], "time")),
    )


def _times(census: Census) -> str:
    passes = ", ".join(f"{name} {1000 * s:,.1f} ms" for name, s in census.seconds.items())
    return folded("Time per pass", f"Added up over the threads: {passes}.") if passes else ""
