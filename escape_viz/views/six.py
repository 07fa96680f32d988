"""Six vertices in Census and Ratios: asking for the count or its estimate, and showing either."""

from collections.abc import Callable

from markupsafe import Markup

from escape_core import Census, CensusEstimate
from escape_core.catalogue.lookup import ids_of
from escape_core.support.plurals import counted
from escape_viz.app.counting import ESTIMATE_SECONDS, CensusOf, EstimateOf
from escape_viz.app.store import Store
from escape_viz.text.html import Content, button, folded, notice, tag
from escape_viz.text.numbers import duration
from escape_viz.ui import components
from escape_viz.views.status import JobStatus

MOST_CARDS = 21


class SixVertices:
    """Has size 6 counted, and offers the estimate if that is slow. Put its `parts` in the view."""

    def __init__(self, store: Store) -> None:
        self._store, self._exact, self._rough = store, store.counting_six, store.estimating_six
        self._offer = components.Clickable(self._on_action, "header", "patterns", visible=False)
        self.parts = self._offer, JobStatus(self._exact), JobStatus(self._rough)
        self._exact.param.watch(self._show_offer, ["running", "cancelled"])
        self._rough.param.watch(self._show_offer, "running")
        self._wanted = False

    def ask(self, wanted: bool) -> Census | CensusEstimate | None:
        """The best result so far, if size 6 is `wanted`. A quick count starts by itself."""
        self._wanted = wanted
        if wanted:
            self._exact.want([CensusOf(6)])
        self._show_offer()
        return self._store.current.six if wanted else None

    def _show_offer(self, *_: object) -> None:
        exact, entry = self._exact, self._store.current
        offers: list[Content] = []
        if self._wanted and entry and (exact.cancelled or (exact.waiting and exact.idle)):
            if entry.six is None and not self._rough.running:
                label = f"Estimate in {duration(ESTIMATE_SECONDS)}"
                offers.append(button("estimate", label, kind="primary"))
            if not exact.cancelled:
                offers.append(button("count", "Count exactly", kind="quiet"))
        words = "Random draws give estimates, with intervals."
        if exact.waiting:
            words = f"An exact count would take about {duration(exact.waiting[1].seconds)}."
        self._offer.set_html(notice(words, offers, kind="wrapping.offer") if offers else "")
        self._offer.visible = bool(offers)

    def _on_action(self, action: str) -> None:
        if action == "count":
            self._exact.agree()
        elif action == "estimate" and self._store.graph is not None:
            self._rough.reset()
            self._rough.want([EstimateOf()])


def six_on_show(store: Store, chart: str) -> Census | CensusEstimate | None:
    """What Ratios shows of six vertices if it or its `chart` is meant, or else what Census does."""
    of_ratios = chart == "ratios" or (chart != "census" and store.view == "Ratios")
    chosen = store.link.get("ratios.size" if of_ratios else "census.size")
    return store.current.six if store.current and chosen == "6" else None


def largest_censuses(store: Store, own: Census) -> list[Census]:
    """The largest census of each graph to draw together, with `own` for the current one."""
    found = {entry: own if entry is store.current else entry.six for entry in store.counted}
    return [six if isinstance(six, Census) else entry.census for entry, six in found.items()]


def occurring_cards(
    six: Census | CensusEstimate, connected: bool | None, cards: Callable[[list[str]], Markup]
) -> Markup:
    """The `cards` of the patterns that occur, commonest first, with the rarer ones folded away."""
    is_exact = isinstance(six, Census)
    ids = six.occurring(6, connected) if isinstance(six, Census) else six.occurring()
    rare, every = ids[MOST_CARDS:], len(ids_of(6, connected if is_exact else True))
    rest = "have no induced copy" if is_exact else "were met by no draw, but may occur"
    return tag(
        "div.grouped",
        cards(ids[:MOST_CARDS]) if ids else "",
        folded(counted(len(rare), "rarer pattern"), cards(rare)) if rare else "",
        tag("small", f"{every - len(ids)} of the {every} patterns {rest}.")
        if len(ids) < every
        else "",
    )


def estimate_note(estimate: CensusEstimate) -> str:
    return f"Estimates from {estimate.draws:,} random draws, each with its 95% interval."
