"""The Trends view: the lack of wheels, transitivity and near-clique closure."""

import panel as pn

from escape_core import Census
from escape_core.analysis.published import CREDIT
from escape_viz.app.store import Store
from escape_viz.plots.network.measures import WHEEL_RATIO
from escape_viz.plots.trends import (
    CLOSING_TRENDS,
    closure_plot,
    extra_edge_plot,
    series_plot,
    transitivity_plot,
)
from escape_viz.plots.wheel import wheel_plot
from escape_viz.text import captions
from escape_viz.ui import components
from escape_viz.views.counted import CountedView

_STRIPS = (
    ("Gaining an edge", extra_edge_plot, captions.extra_edge_sentence),
    ("Transitivity", transitivity_plot, captions.transitivity_sentence),
    ("Near cliques", closure_plot, captions.closure_sentence),
)
_ALONG = {
    "Wheels along the series": ("lack_of_wheels",),
    "Closure along the series": CLOSING_TRENDS,
}


class TrendsView(CountedView):
    title = "Trends"
    question = "Are wheels rare, and do near cliques close?"
    shows_all_graphs = True
    follows = (*CountedView.follows, "significance")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._wheel_sentence = components.sentence()
        self._where = pn.widgets.Button(
            label="Show on the network", on_click=lambda _: store.show_measure(WHEEL_RATIO)
        )
        self._wheel = components.tall_chart(least=380, page_less=268, most=900)
        self._strips = [
            (components.sentence(), components.chart(styles={"flex": "1 0 auto"})) for _ in _STRIPS
        ]
        self._along = [(components.sentence(), components.chart(height=260)) for _ in _ALONG]
        self._along_row = components.cards(
            *(
                components.card(title, *parts, flex="1 1 400px")
                for title, parts in zip(_ALONG, self._along, strict=True)
            )
        )
        self._loaded, self._key = components.note(), components.note()
        self._loaded_row = components.headline(self._loaded, self.series)
        strips = [
            components.card(title, *parts, flex=f"{rows} 0 auto")
            for (title, _, _), parts, rows in zip(_STRIPS, self._strips, (4, 3, 1), strict=True)
        ]
        wheel = components.card(
            "",
            components.headline(components.Text("The lack of wheels", "heading"), self._where),
            self._wheel_sentence,
            self._wheel,
            flex="1 0 auto",
        )
        self.body.objects = [
            self._loaded_row,
            self._along_row,
            components.cards(_half(wheel), _half(*strips)),
            self._key,
        ]

    def draw(self, census: Census) -> None:
        store, others = self.store, self.others
        options = {"others": others, "series": store.series, "significance": store.significance}
        self._wheel_sentence.set_text(captions.wheel_sentence(census, store.significance))
        self._where.visible = store.graph is not None and any(
            map(store.census.induced.get, ("5-18", "5-19"))
        )
        self._wheel.object = wheel_plot(census, **options) if census.size == 5 else None
        for (_, plot, sentence), (text, chart) in zip(_STRIPS, self._strips, strict=True):
            text.set_text(sentence(census))
            chart.object = plot(census, legend=False, **options)
        bands = "Pale bands are" if store.significance else "Motifs adds bands for"
        self._key.set_text(
            f"Grey dots are the networks of {CREDIT}, rounded to two digits; "
            f"none is known for 1 common neighbour. {bands} rewired copies."
        )
        self._loaded.set_text(
            f"{len(others):,} loaded graphs are drawn together. "
            "As a series, they are in the order of the graph menu."
        )
        self._loaded_row.visible = len(others) > 1
        self._along_row.visible = store.series and len(others) > 1
        if self._along_row.visible:
            for keys, (text, chart) in zip(_ALONG.values(), self._along, strict=True):
                text.set_text(captions.series_sentence(others, keys[0]))
                chart.object = series_plot(others, keys=keys)


def _half(*cards: pn.Column) -> pn.Column:
    """Stack cards in half of the page's width or, in a narrow notebook, in all of it."""
    return components.column(*cards, css_classes=["stretched"], styles={"flex": "1 1 480px"})
