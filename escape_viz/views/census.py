"""The Census view: every pattern, drawn and counted."""

from html import escape

from escape_core import Census
from escape_core.catalogue.drawing import Html
from escape_viz.app.store import Store
from escape_viz.plots.census import census_plot
from escape_viz.text.captions import census_sentence
from escape_viz.ui import components
from escape_viz.views.counted import CountedView, PatternChoice, pattern_cards, pattern_links


class CensusView(CountedView):
    title = "Census"
    question = "How many of each pattern are there?"
    follows = ("current", "census")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._choice = PatternChoice(store, "census")
        self._choice.param.watch(lambda _: self.refresh(), "changed")
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=232, page_less=566, most=560)
        self._cards = pattern_links(store, "patterns")
        self._footer = components.note()
        self.body.objects = [
            components.card(
                "", components.headline(self._sentence, *self._choice.widgets), self._chart
            ),
            self._cards,
            self._footer,
        ]

    def draw(self, census: Census) -> None:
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
        self._chart.object = census_plot(census, **choice)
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
