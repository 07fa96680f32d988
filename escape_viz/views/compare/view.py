"""The Compare view, and when it compares again."""

from functools import partial
from typing import Any

import panel as pn
from bokeh.models import TapTool

from escape_core import Census, Comparison
from escape_viz.app.store import Entry, Store
from escape_viz.plots.compare import distribution_plot, map_plot
from escape_viz.plots.heatmap import heatmap_plot
from escape_viz.text.html import button, tag
from escape_viz.ui import components
from escape_viz.views.base import linked
from escape_viz.views.compare import text
from escape_viz.views.compare.jobs import Request, compare_entries, features_csv, other_examples
from escape_viz.views.counted import CountedView, PatternChoice
from escape_viz.views.status import JobStatus

_DISTANCES = {
    "Frequencies": "rgf",
    "Correlations (GCD-11)": "gcd",
    "Correlations (GCD-73)": "gcd73",
}
_ENOUGH_COMPANY = 3
"""With this many graphs loaded, the published networks wait until they are asked for."""
_ADD = button("examples", "add every example", style="font-size:inherit")
_INVITATION = tag("div.note", "Drop more files or a zipped collection on this page, or ", _ADD, ".")


class CompareView(CountedView):
    title = "Compare"
    question = "Which networks are alike?"
    shows_all_graphs = True

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._job, self._adding = store.job(per_graph=False), store.job(per_graph=False)
        self._request: Request | None = None
        # A hidden view must not keep a removed graph in memory.
        store.param.watch(self._forget_removed, "entries")

        sheets = [components.style_sheet("analysis")]
        distances = components.switch(_DISTANCES, "rgf")
        self._distance = linked(store, "compare.distance", distances, self.redraw)
        self._published = pn.widgets.Checkbox(label="Published networks")
        self._published.param.watch(self._on_published, "value")
        self._choice = PatternChoice(store, "compare", self._draw_distribution)
        self._download = pn.widgets.FileDownload(
            callback=lambda: features_csv(store.counted),
            filename="features.csv",
            label="Download features",
            css_classes=["download"],
            stylesheets=sheets,
        )
        self._invitation = components.Clickable(self._add_examples)

        self._likeness, self._gap = components.sentence(), components.sentence()
        self._definition, self._message = components.note(), components.placeholder()
        self._neighbours = components.Clickable(self._on_action, "analysis")
        self._map, self._heatmap = (
            components.tall_chart(least=400, page_less=660, most=560) for _ in range(2)
        )
        self._distribution = components.tall_chart(least=300, page_less=860, most=460)
        self._results = components.column(
            components.cards(
                components.card("Nearest", self._neighbours, self._invitation, flex="3 1 300px"),
                components.card("Map: alike graphs lie close", self._map, flex="4 1 400px"),
                components.card("Distances, pair by pair", self._heatmap, flex="4 1 400px"),
            ),
            components.card(
                "", components.headline(self._gap, *self._choice.widgets), self._distribution
            ),
            self._definition,
        )
        statuses = [pn.panel(JobStatus(job)) for job in (self._job, self._adding)]
        widgets = (self.series, self._published, self._distance, self._download)
        self.body.objects = [
            components.headline(self._likeness, *statuses, *widgets),
            self._message,
            self._results,
        ]

    def draw(self, census: Census) -> None:
        request = self._next_request()
        fixed = request.distance != "rgf" or len(request.entries) == 1 or 3 in request.sizes
        with self._published.param.update(disabled=True):  # tells _on_published that this is us
            self._published.value = request.published
        self._published.disabled = fixed
        # A table with graphs left out would look whole.
        self._download.disabled = len(self.store.counted) < len(self.store.together)
        obstacle = self._unavailable_reason(request)
        self._message.set_text(obstacle)
        if obstacle:
            self._job.reset()
            self._request = self.store.comparison = None
        elif request != self._request:
            self._request, self.store.comparison = request, None
            self._job.start("Comparing", partial(compare_entries, request), self._finish)
        if self.store.comparison is None:
            self._likeness.set_text("Which graphs are alike?")
        else:
            self._draw_results(self.store.comparison)
        self._results.visible = self.store.comparison is not None

    def _next_request(self) -> Request:
        entries, distance = self.store.counted, self._distance.value
        if distance != "rgf":
            entries = [entry for entry in entries if entry.graph is not None]
        sizes = tuple(entry.census.size for entry in entries)
        wanted = {"on": True, "off": False}.get(self.store.link.get("compare.published"))
        wanted = len(entries) < _ENOUGH_COMPANY if wanted is None else wanted
        published = distance == "rgf" and 3 not in sizes and (wanted or len(entries) == 1)
        return Request(tuple(entries), sizes, distance, published)

    def _unavailable_reason(self, request: Request) -> str:
        if self.store.current not in request.entries:
            return "Correlations need the graph itself, and this is a saved census."
        if len(request.entries) == 1 and not request.published:
            return (
                "Drop another graph on this page, or choose an example above, to compare it with."
            )
        return ""

    def _finish(self, comparison: Comparison) -> None:
        self.store.comparison = comparison
        self.refresh()

    def _forget_removed(self, _: object) -> None:
        if self._request is not None and not set(self._request.entries) <= set(self.store.entries):
            self._request = self.store.comparison = None
            self._job.reset()

    @property
    def _own(self) -> int:
        return self._request.entries.index(self.store.current) if self._request else 0

    def _draw_results(self, comparison: Comparison) -> None:
        own, series = self._own, self.store.series
        self._likeness.set_text(text.likeness(comparison, own) + text.size_caveat(comparison))
        self._neighbours.set_html(text.neighbour_table(comparison, own))
        self._invitation.set_html(_INVITATION if len(self.store.entries) < _ENOUGH_COMPANY else "")
        self._definition.set_text(text.definition(comparison))
        plot = map_plot(comparison, focus=own, series=series)
        dots: Any = plot.hover.renderers[0]
        plot.add_tools(TapTool(renderers=[dots], visible=False))
        dots.data_source.selected.on_change("indices", self._on_tap)
        self._map.object = plot
        self._heatmap.object = heatmap_plot(comparison, focus=own, series=series)
        self._draw_distribution()

    def _draw_distribution(self) -> None:
        store = self.store
        comparison = store.comparison
        if comparison is not None and store.census is not None:
            choice = self._choice.within(store.census)
            self._gap.set_text(text.distribution_sentence(comparison, self._own, **choice))
            plot = distribution_plot(comparison, focus=self._own, series=store.series, **choice)
            self._distribution.object = plot

    def _on_published(self, event: Any) -> None:
        if not self._published.disabled:
            self.store.remember({"compare.published": "on" if event.new else "off"})
            self.refresh()

    def _on_tap(self, attr: str, old: list[int], new: list[int]) -> None:
        if new:
            self._on_action(str(new[0]))

    def _on_action(self, action: str) -> None:
        """Show the loaded graph with this number, or remove the odd one out."""
        if self._request is None or self.store.comparison is None:
            return
        entries, odd = self._request.entries, self.store.comparison.odd_one_out
        if action == text.REMOVE_ODD_ONE and odd is not None:
            self.store.remove([entries[self.store.comparison.index_of(odd)]])
        elif action.isdecimal() and int(action) < len(entries):
            self.store.choose(entries[int(action)])

    def _add_examples(self, _: str) -> None:
        def add(examples: list[Entry]) -> None:
            kept = [self.store.current] if self.store.current else []
            if examples:
                self.store.add([*kept, *examples], replace=kept)

        loaded = self.store.entries
        self._adding.start("Building the examples", lambda run: other_examples(loaded), add)
