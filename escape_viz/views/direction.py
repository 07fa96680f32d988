"""Direction in Census and Motifs: a directed graph's switch, and the offer to an edge list."""

from dataclasses import replace
from html import escape

import numpy as np

from escape_core import Graph
from escape_viz.app.loading import open_files
from escape_viz.app.store import Store
from escape_viz.plots.common import short
from escape_viz.ui import components

_KEY = "graph.direction"
_PAIRS_LOOKED_AT, _MOST_LABELS = 2_000, 200_000


class Direction:
    """The views share one choice, kept in the address bar. Until it is made, each has a default.

    `switch` shows for a directed graph. `offer` is a line that reads a file's pairs as arcs, or
    turns them round. A view that is not directed by default offers this only where it seems apt.
    """

    def __init__(self, store: Store, *, by_default: bool) -> None:
        self._store, self._by_default = store, by_default
        self.switch = components.switch({"Directed": True, "Undirected": False}, self._wanted)
        self.switch.param.watch(self._on_switch, "value")
        self.offer = components.Clickable(self._read_again, sizing_mode="stretch_width")

    @property
    def on(self) -> bool:
        return self._is_possible and self._wanted

    def refresh(self) -> None:
        self.switch.param.update(value=self._wanted, visible=self._is_possible)
        words = self._offer()
        self.offer.param.update(html=f'<div class="note">{words}</div>', visible=bool(words))

    @property
    def _is_possible(self) -> bool:
        return self._store.graph is not None and self._store.graph.arcs is not None

    @property
    def _wanted(self) -> bool:
        return {"on": True, "off": False}.get(self._store.link.get(_KEY), self._by_default)

    def _on_switch(self, _: object) -> None:
        if self.switch.value != self._wanted:
            self._choose(self.switch.value)

    def _choose(self, on: bool) -> None:
        self._store.remember({_KEY: "on" if on else "off"})
        self._store.direction_changed = True

    def _offer(self) -> str:
        entry, graph = self._store.current, self._store.graph
        if graph is None or entry.origin is None or not graph.n_edges:
            return ""
        if self.on and "directed" in entry.origin.options:
            turn = _link("backward" if not entry.origin.reverse else "forward", "Reverse them")
            return f"Arrows run as in {_arrow(graph, graph.arcs[0])}. {turn}"
        if self._is_possible or not graph.may_be_directed:
            return ""
        if not self._by_default and _order_says_nothing(graph):
            return ""
        pair = graph.edges[0]
        forward = _link("forward", f"first to second ({_arrow(graph, pair)})")
        backward = _link("backward", f"second to first ({_arrow(graph, pair[::-1])})")
        return (
            f"<b>Do this file’s pairs have a direction?</b> Read them as arrows from {forward} "
            f"or from {backward}.{_hubs(graph)}"
        )

    def _read_again(self, action: str) -> None:
        entry = self._store.current
        if action in ("forward", "backward") and entry is not None and entry.origin is not None:
            options = {**entry.origin.options, "directed": True}
            origin = replace(entry.origin, options=options, reverse=action == "backward")
            self._choose(True)
            open_files(self._store, [origin])


def _link(action: str, html: str) -> str:
    return f'<button class="link" data-action="{action}">{html}</button>'


def _arrow(graph: Graph, pair: np.ndarray) -> str:
    return " → ".join(escape(short(str(graph.labels[vertex]))) for vertex in pair)


def _order_says_nothing(graph: Graph) -> bool:
    """Whether the smaller end always has the same place, as in most undirected lists."""
    if graph.n_vertices > _MOST_LABELS:
        return True
    pairs = graph.edges[:_PAIRS_LOOKED_AT]
    labels = [(str(u), str(v)) for u, v in graph.labels[pairs]]
    orders = (
        {u < v for u, v in pairs.tolist()},
        {u < v for u, v in labels},
        {(len(u), u) < (len(v), v) for u, v in labels},
    )
    return any(len(order) == 1 for order in orders)


def _hubs(graph: Graph) -> str:
    """A hint for the choice, since some files put the target first."""
    first, second = (int(np.bincount(ends).max()) for ends in graph.edges.T)
    if max(first, second) < 4 * min(first, second):
        return ""
    place = "first" if first > second else "second"
    return f" Its hubs stand {place}; in gene regulation, arrows leave the hubs."
