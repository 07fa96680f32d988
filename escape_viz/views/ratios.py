"""The Ratios view: induced over non-induced, against the published networks."""

from statistics import median

from escape_core import Census, trends
from escape_core.analysis.published import CREDIT
from escape_viz.app.store import Store
from escape_viz.plots.ratios import ratios_plot
from escape_viz.text.captions import ratios_sentence
from escape_viz.text.numbers import percent
from escape_viz.text.published import published_ratios
from escape_viz.ui import components
from escape_viz.views.counted import CountedView, PatternChoice, pattern_cards, pattern_links


class RatiosView(CountedView):
    title = "Ratios"
    question = "How often does each pattern have no further edge?"
    shows_all_graphs = True

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._choice = PatternChoice(store, "ratios", self.redraw)
        self._log = components.switch({"Linear": False, "Log": True}, False)
        self._log.param.watch(self.redraw, "value")
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=330, page_less=590, most=560)
        self._cards = pattern_links(store, "patterns")
        switches = (self.series, *self._choice.widgets, self._log)
        self.body.objects = [
            components.card("", components.headline(self._sentence, *switches), self._chart),
            self._cards,
            components.note(
                "The ratio is the induced count over the non-induced one, and is undefined for a "
                f"pattern with no copies. The published networks are from {CREDIT}."
            ),
        ]

    def draw(self, census: Census) -> None:
        choice, own = self._choice.within(census), trends(census).induced_ratio
        figures = {
            id_: {"this graph": percent(own[id_]), "published median": _published_median(id_)}
            for id_ in self._choice.ids(census)
        }
        self._sentence.set_text(ratios_sentence(census, **choice))
        self._cards.set_html(pattern_cards(self.store, figures))
        self._chart.object = ratios_plot(
            census, others=self.others, series=self.store.series, log=self._log.value, **choice
        )


def _published_median(pattern_id: str) -> str:
    spread = published_ratios(pattern_id)
    return percent(median(spread.values())) if spread else "–"
