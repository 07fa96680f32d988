"""The Motifs view: the test of a graph, or the reason why there is none."""

from escape_core import Census
from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.ui import components
from escape_viz.views.counted import CountedView
from escape_viz.views.motifs.significance import SignificancePart


class MotifsView(CountedView):
    title = "Motifs"
    question = "Which patterns are more common than chance?"
    follows = ("current", "census", "entries", "significance", "direction_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._significance = SignificancePart(store, self._redraw)
        self._no_graph = components.placeholder()
        self.body.objects = [self._no_graph, self._significance.root]

    def draw(self, census: Census) -> None:
        graph = self.store.graph
        self._no_graph.set_text(
            "" if graph else "A saved census has no edges to rewire: open the graph's own file."
        )
        if graph is not None:
            self._significance.draw(census)
        self._significance.root.visible = graph is not None

    def _redraw(self) -> None:
        with batched_updates():
            self.refresh()
