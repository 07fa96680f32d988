"""Chooses between the two parts of the Motifs view. Only the one on show does any work."""

from escape_core import Census
from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.ui import components
from escape_viz.views.counted import CountedView
from escape_viz.views.motifs.significance import SignificancePart
from escape_viz.views.motifs.triads import TriadsPart

_PARTS = {"Significance": "significance", "Directed triads": "triads"}


class MotifsView(CountedView):
    title = "Motifs"
    question = "Which patterns are more common than chance?"
    follows = ("current", "census", "entries", "significance")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        wanted = "triads" if store.link.get("motifs.part") == "triads" else "significance"
        self._part = components.switch(_PARTS, wanted)
        self._part.param.watch(self._on_switch, "value")
        self._significance = SignificancePart(store, self._redraw)
        self._triads = TriadsPart(store, self._redraw)
        self._no_graph = components.placeholder()
        self.body.objects = [self._part, self._no_graph, self._significance.root, self._triads.root]

    def draw(self, census: Census) -> None:
        graph = self.store.graph
        directed = graph is not None and graph.arcs is not None
        triads = directed and self._part.value == "triads"
        self._part.visible = directed
        self._no_graph.set_text(
            "" if graph else "A saved census has no edges to rewire: open the graph's own file."
        )
        if triads:
            self._triads.draw()
        elif graph is not None:
            self._significance.draw(census)
        self._triads.root.visible = triads
        self._significance.root.visible = graph is not None and not triads

    def _on_switch(self, _: object) -> None:
        self.store.remember({"motifs.part": self._part.value})
        self._redraw()

    def _redraw(self) -> None:
        with batched_updates():
            self.refresh()
