"""The two-mode motifs in Census, for a graph that has two sides."""

from dataclasses import dataclass

from markupsafe import Markup

from escape_core import Graph, TwoMode, two_mode
from escape_core.graph.sides import is_two_mode
from escape_core.support.plurals import counted
from escape_viz.app.answers import Answers, Cost, Question
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.text.html import button, join, small, tag
from escape_viz.ui import components
from escape_viz.views.counted import count_cards
from escape_viz.views.status import JobStatus

_SURELY_QUICK_EDGES = 20_000


@dataclass(frozen=True)
class TwoModeOf(Question[TwoMode]):
    label = "Counting two-mode motifs"

    def answer(self, known: Answers, run: Run) -> TwoMode:
        return two_mode(known.graph, **run.options)

    def cost(self, graph: Graph, run: Run) -> Cost:
        """Its time is known only once it has begun, so the visitor starts it on a large graph."""
        return Cost(0 if graph.n_edges <= _SURELY_QUICK_EDGES else float("inf"))


class TwoModeMotifs:
    """Put its `parts` in the view. They take no room unless the graph has two sides."""

    def __init__(self, store: Store) -> None:
        self._store, self._inquiry = store, store.inquiry(self.refresh)
        self._cards = components.Clickable(self._on_action, "patterns", visible=False)
        self.parts = self._cards, JobStatus(self._inquiry)

    def refresh(self) -> None:
        graph = self._store.graph
        self._cards.visible = graph is not None and is_two_mode(graph)
        if not self._cards.visible:
            self._cards.set_html()
        elif motifs := self._inquiry.ask(TwoModeOf()):
            self._cards.set_html(_section(self._store, motifs))
        else:
            offer = button("count", "Count the two-mode motifs", kind="quiet")
            self._cards.set_html(offer if self._inquiry.waiting else "")

    def _on_action(self, action: str) -> None:
        if action == "count":
            self._inquiry.agree()
            self._cards.set_html()
        elif self._store.can_show(action):
            self._store.show_pattern(action)


def _section(store: Store, motifs: TwoMode) -> Markup:
    graph, ids = motifs.graph, [id_ for id_, count in motifs.induced.items() if count]
    sides = graph.vertex_attributes["side"]
    rows, columns = (
        f"{counted(len(own), side)}, such as {own[0]},"
        for side in ("row", "column")
        for own in [graph.labels[sides == side]]
    )
    words = (
        f"{len(ids)} of the {len(motifs.induced)} occur, numbered as in bmotif. "
        f"The {rows} are drawn below, and the {columns} above."
    )
    cards = count_cards(store, ids, motifs.induced, motifs.non_induced)
    return tag("div.grouped", join(tag("h4", "Two-mode motifs"), small(words), cards))
