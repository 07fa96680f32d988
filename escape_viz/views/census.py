"""The Census view: every pattern, drawn and counted."""

from collections.abc import Mapping
from functools import partial

from bokeh.plotting import figure
from markupsafe import Markup

from escape_core import Census, CensusEstimate, Quads
from escape_core.catalogue.lookup import ids_of
from escape_core.support.plurals import counted
from escape_viz.app.counting import QuadsOf
from escape_viz.app.store import Store
from escape_viz.plots.census import census_plot, directed_plot
from escape_viz.text.captions import census_sentence, estimate_sentence
from escape_viz.text.html import fill, folded, join, pattern_label, tag
from escape_viz.ui import components
from escape_viz.views.counted import (
    CountedView,
    PatternChoice,
    count_cards,
    pattern_cards,
    pattern_links,
    possible_ids,
    with_pattern_links,
)
from escape_viz.views.direction import Direction
from escape_viz.views.six import MOST_CARDS, SixVertices, estimate_note, occurring_cards
from escape_viz.views.status import JobStatus
from escape_viz.views.two_mode import TwoModeMotifs

_EXACT, _CLICK = "Every count is exact.", "Click a pattern to see where it occurs."


class CensusView(CountedView):
    title = "Census"
    question = "How many of each pattern are there?"
    follows = ("current", "census", "direction_changed", "six_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._choice = PatternChoice(store, "census", self.redraw)
        self._direction, self._job = Direction(store, by_default=False), store.inquiry(self.redraw)
        self._six, self._two_mode = SixVertices(store), TwoModeMotifs(store)
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=232, page_less=566, most=560)
        self._cards = pattern_links(store, "patterns")
        self._footer = components.note()
        self.body.objects = [
            components.card(
                "",
                components.headline(self._sentence, *self._choice.widgets, self._direction.switch),
                *self._six.parts,
                self._chart,
                self._direction.offer,
                JobStatus(self._job),
            ),
            self._cards,
            *self._two_mode.parts,
            self._footer,
        ]

    def draw(self, census: Census) -> None:
        self._direction.refresh()
        self._two_mode.refresh()
        for widget in self._choice.widgets:
            widget.visible = not self._direction.on
        if not self._direction.on:
            self._job.reset()
            self._draw_undirected(census)
            return
        self._six.ask(False)
        if quads := self._job.ask(QuadsOf()):
            self._draw_directed(quads)
        else:
            self._draw_question("Which triads and quads do the arcs form?")

    def _draw_question(self, question: str) -> None:
        self._sentence.set_text(question)
        self._chart.visible, self._cards.html = False, ""
        self._footer.set_text("")

    def _draw_undirected(self, census: Census) -> None:
        choice = self._choice.within(census)
        six = self._six.ask(choice["size"] == 6)
        self._choice.offer_kinds(six)
        if isinstance(six, CensusEstimate):
            self._draw_estimate(six)
        elif six is None and choice["size"] == 6:
            self._draw_question("Which patterns on 6 vertices does it have?")
        else:
            self._draw_counts(six or census, **choice)

    def _draw_counts(self, census: Census, size: int, connected: bool | None) -> None:
        store, ids = self.store, possible_ids(census, size, connected)
        cards = partial(count_cards, store, induced=census.induced, non_induced=census.non_induced)
        self._sentence.set_text(census_sentence(census, size, connected))
        self._cards.set_html(occurring_cards(census, connected, cards) if size == 6 else cards(ids))
        self._show_chart(census_plot(census, size=size, connected=connected))
        hint = _CLICK if any(map(store.can_show, ids)) else ""
        self._footer.set_text(join(_EXACT, hint, _times(census), by=" "))

    def _draw_estimate(self, estimate: CensusEstimate) -> None:
        def figures(id_: str) -> dict[str, str]:
            tables = {"induced": estimate.induced, "non-induced": estimate.non_induced}
            return {kind: "\n".join(table[id_].words()) for kind, table in tables.items()}

        def cards(ids: list[str]) -> Markup:
            return pattern_cards(self.store, {id_: figures(id_) for id_ in ids})

        self._sentence.set_text(estimate_sentence(estimate))
        self._cards.set_html(occurring_cards(estimate, True, cards))
        self._show_chart(census_plot(estimate))
        self._footer.set_text(f"{estimate_note(estimate)} {_CLICK}")

    def _show_chart(self, plot: figure) -> None:
        self._chart.visible = True
        self._chart.object = with_pattern_links(self.store, plot)

    def _draw_directed(self, quads: Quads) -> None:
        """Show the triads and quads that occur, commonest first."""
        induced, non_induced = quads.counts(), quads.counts(induced=False)

        def occurring(size: int, connected: bool = True) -> list[str]:
            ids = filter(induced.__getitem__, ids_of(size, connected, directed=True))
            return sorted(ids, key=lambda id_: -induced[id_])

        def cards(ids: list[str]) -> Markup:
            return count_cards(self.store, ids, induced, non_induced)

        three, four = occurring(3), occurring(4)
        rare, apart = four[MOST_CARDS:], occurring(3, False) + occurring(4, False)
        sections = (
            tag("h4", "Triads") + cards(three) if three else "",
            tag("h4", "Quads") + cards(four[:MOST_CARDS]) if four else "",
            folded(counted(len(rare), "rarer quad"), cards(rare)) if rare else "",
            folded(counted(len(apart), "disconnected pattern"), cards(apart)) if apart else "",
        )
        self._cards.set_html(tag("div.grouped", sections))
        self._sentence.set_text(_directed_sentence(induced, len(three), len(four)))
        self._chart.visible = bool(three)
        if three:
            self._show_chart(directed_plot(quads))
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
