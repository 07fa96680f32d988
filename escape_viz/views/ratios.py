"""The Ratios view: induced over non-induced, against the published networks."""

from statistics import median

from markupsafe import Markup

from escape_core import Census, CensusEstimate, trends
from escape_core.analysis.published import CREDIT
from escape_viz.app.store import Store
from escape_viz.plots.ratios import ratios_plot
from escape_viz.text.captions import estimate_sentence, ratios_sentence
from escape_viz.text.numbers import percent
from escape_viz.text.published import published_ratios
from escape_viz.ui import components
from escape_viz.views.base import linked
from escape_viz.views.counted import (
    CountedView,
    PatternChoice,
    pattern_cards,
    pattern_links,
    possible_ids,
)
from escape_viz.views.six import SixVertices, estimate_note, largest_censuses, occurring_cards

_DEFINITION = (
    "The ratio is the induced count over the non-induced one, and is undefined for a pattern with "
    "no copies."
)


class RatiosView(CountedView):
    title = "Ratios"
    question = "How often does each pattern have no further edge?"
    shows_all_graphs = True

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._choice = PatternChoice(store, "ratios", self.redraw)
        scales = components.switch({"Linear": "linear", "Log": "log"}, "linear")
        self._scale = linked(store, "ratios.scale", scales, self.redraw)
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=330, page_less=590, most=560)
        self._cards = pattern_links(store, "patterns")
        self._six, self._footer = SixVertices(store), components.note()
        switches = (self.series, *self._choice.widgets, self._scale)
        headline = components.headline(self._sentence, *switches)
        self.body.objects = [
            components.card("", headline, *self._six.parts, self._chart),
            self._cards,
            self._footer,
        ]

    def draw(self, census: Census) -> None:
        choice = self._choice.within(census)
        six = self._six.ask(choice["size"] == 6)
        self._choice.offer_kinds(six)
        self._chart.visible = is_counted = six is not None or choice["size"] < 6
        if isinstance(six, CensusEstimate):
            self._draw_estimate(six)
        elif is_counted:
            self._draw_ratios(six or census, **choice)
        else:
            self._sentence.set_text("Which patterns on 6 vertices have no further edge?")
            self._cards.set_html()
            self._footer.set_text("")

    def _draw_ratios(self, census: Census, size: int, connected: bool | None) -> None:
        store, own = self.store, trends(census).induced_ratio

        def cards(ids: list[str]) -> Markup:
            figures = {id_: {"this graph": percent(own[id_])} for id_ in ids}
            for id_ in ids if size < 6 else ():
                figures[id_]["published median"] = _published_median(id_)
            return pattern_cards(store, figures)

        if size < 6:
            others, published = self.others, f"The published networks are from {CREDIT}."
            self._cards.set_html(cards(possible_ids(census, size, connected)))
        else:
            others, published = largest_censuses(store, census), "No published network has size 6."
            self._cards.set_html(occurring_cards(census, connected, cards))
        self._sentence.set_text(ratios_sentence(census, size, connected))
        look = {"series": store.series, "log": self._scale.value == "log"}
        self._chart.object = ratios_plot(
            census, others=others, size=size, connected=connected, **look
        )
        self._footer.set_text(f"{_DEFINITION} {published}")

    def _draw_estimate(self, estimate: CensusEstimate) -> None:
        def cards(ids: list[str]) -> Markup:
            texts = ("≈ {}\n{} to {}".format(*map(percent, estimate.induced_ratio[i])) for i in ids)
            figures = {id_: {"this graph": text} for id_, text in zip(ids, texts, strict=True)}
            return pattern_cards(self.store, figures)

        self._sentence.set_text(estimate_sentence(estimate, of_ratios=True))
        self._cards.set_html(occurring_cards(estimate, True, cards))
        self._chart.object = ratios_plot(estimate, log=self._scale.value == "log")
        self._footer.set_text(f"{_DEFINITION} {estimate_note(estimate)}")


def _published_median(pattern_id: str) -> str:
    spread = published_ratios(pattern_id)
    return percent(median(spread.values())) if spread else "–"
