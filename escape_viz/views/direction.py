"""Direction in the views: a directed graph's switch, and the offer to an edge list."""

from dataclasses import replace

import numpy as np

from escape_core import Graph
from escape_core.graph import rows_of
from escape_core.graph.edge_rows import pair_keys
from escape_viz.app.loading import open_files
from escape_viz.app.store import Store
from escape_viz.plots.common import short
from escape_viz.text.html import bold, button, fill, tag
from escape_viz.ui import components

_KEY = "graph.direction"
_PAIRS_LOOKED_AT, _MOST_LABELS, _MOST_ROWS = 2_000, 200_000, 200_000


def wants_direction(store: Store, by_default: bool) -> bool:
    return {"on": True, "off": False}.get(store.link.get(_KEY), by_default)


def choose_direction(store: Store, on: bool) -> None:
    store.remember({_KEY: "on" if on else "off"})
    store.direction_changed = True


class Direction:
    """The direction controls. Views share one choice, in the link, and each has a default.

    `switch` shows for a directed graph. `offer` is a line that reads a file's pairs as arcs, or
    turns them round. A view that is not directed by default offers this only where it seems apt.
    """

    def __init__(self, store: Store, *, by_default: bool) -> None:
        self._store, self._by_default = store, by_default
        self.switch = components.switch({"Directed": True, "Undirected": False}, self._wanted)
        self.switch.param.watch(self._on_switch, "value")
        self.offer = components.Clickable(self.read_again)

    @property
    def on(self) -> bool:
        return self._is_possible and self._wanted

    def refresh(self) -> None:
        self.switch.param.update(value=self._wanted, visible=self._is_possible)
        words = self.offer_html()
        self.offer.set_html(tag("div.note", words))
        self.offer.visible = bool(words)

    @property
    def _is_possible(self) -> bool:
        return self._store.graph is not None and self._store.graph.arcs is not None

    @property
    def _wanted(self) -> bool:
        return wants_direction(self._store, self._by_default)

    def _on_switch(self, _: object) -> None:
        if self.switch.value != self._wanted:
            choose_direction(self._store, self.switch.value)

    def offer_html(self) -> str:
        """The offer, whose buttons send an action for `read_again`; or nothing."""
        entry, graph = self._store.current, self._store.graph
        if graph is None or entry.origin is None or not graph.n_edges:
            return ""
        if self.on and "directed" in entry.origin.options:
            turn = button("backward" if not entry.origin.reverse else "forward", "Reverse them")
            return f"Arrows run as in {_arrow(graph, graph.arcs[0])}. " + turn
        if self._is_possible or "directed" in entry.origin.options:
            return ""
        if not graph.may_be_directed:
            return _offer_against_the_file(graph)
        is_sorted = _order_says_nothing(graph)
        if is_sorted and not self._by_default:
            return ""
        pair = graph.edges[0]
        forward = button("forward", f"first to second ({_arrow(graph, pair)})")
        backward = button("backward", f"second to first ({_arrow(graph, pair[::-1])})")
        ways = fill(" Read them as arrows from {} or from {}.", forward, backward)
        hint = "" if is_sorted else _hubs(graph)
        return bold("Do this file’s pairs have a direction?") + ways + hint

    def read_again(self, action: str) -> None:
        entry = self._store.current
        if action in ("forward", "backward") and entry is not None and entry.origin is not None:
            options = {**entry.origin.options, "directed": True}
            origin = replace(entry.origin, options=options, reverse=action == "backward")
            choose_direction(self._store, True)
            open_files(self._store, [origin])


def _offer_against_the_file(graph: Graph) -> str:
    """Offer direction to a file that says it has none, if it lists some pairs both ways."""
    if not graph.dropped.repeats or graph.n_edges + graph.dropped.repeats > _MOST_ROWS:
        return ""
    arcs = np.unique(pair_keys(rows_of(graph).without_loops().pairs, directed=True))
    mutual = len(arcs) - graph.n_edges
    if not 0 < mutual < graph.n_edges:
        return ""
    cause = (
        f" The file says not, but it lists {mutual:,} of its {graph.n_edges:,} pairs both ways. "
    )
    return bold("Is this network directed?") + cause + button("forward", "Read them as arrows")


def _arrow(graph: Graph, pair: np.ndarray) -> str:
    return " → ".join(short(str(graph.labels[vertex])) for vertex in pair)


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
    """Say in which column the hubs stand, since some files put the target first."""
    first, second = (int(np.bincount(ends).max()) for ends in graph.edges.T)
    if max(first, second) < 4 * min(first, second):
        return ""
    place = "first" if first > second else "second"
    return f" Its hubs stand {place}; in gene regulation, arrows leave the hubs."
