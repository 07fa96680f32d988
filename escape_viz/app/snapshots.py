"""What the server keeps of a browser tab that has gone, in case it reloads or reconnects."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from escape_core import Graph
from escape_viz.app.choices import ViewChoices
from escape_viz.app.entry import Entry
from escape_viz.app.filtering import Part, whole_of
from escape_viz.app.jobs import Run
from escape_viz.app.loading import open_files
from escape_viz.app.memory import release_soon
from escape_viz.app.origins import Origin, Upload
from escape_viz.app.store import Store

KEEP_SECONDS = 3600
KEEP_BYTES = 2_000_000_000
"""For all absent tabs together; the largest gives way."""
_STATE = ("series", "selection", "pattern", "example_number")


@dataclass(frozen=True)
class Snapshot:
    """A store's graphs and choices. It is never changed, so any number of tabs can restore it."""

    entries: list[Entry]
    """Those that a filter made have no graph here. `restore` cuts it from their source again."""
    current: str | None
    """The key of the entry on show."""
    opening: list[Origin]
    """Files that were still being read, or whose columns were still to be chosen."""
    state: Mapping[str, Any]
    too_large: tuple[str, ...] = ()
    """The names of what was left out."""

    @classmethod
    def of(cls, store: Store) -> Snapshot:
        if store.restoring.running:
            unrestored: Snapshot = store.restored_from
            return unrestored
        entries = _copies(store.entries, lambda entry: None if entry.part else entry.graph)
        state = {name: getattr(store, name) for name in _STATE}
        current = store.current and store.current.key
        return cls(entries, current, store.unopened, state).within(KEEP_BYTES)

    @cached_property
    def sizes(self) -> dict[int, int]:
        return _sizes([*set(map(whole_of, self.entries)), *self.opening])

    def within(self, room: int) -> Snapshot:
        """The same, less the graphs and files that do not fit in so many bytes."""
        left_out = _beyond(room, self.entries, self.current, self.opening)
        return replace(
            self,
            entries=[entry for entry in self.entries if whole_of(entry) not in left_out],
            opening=[origin for origin in self.opening if origin not in left_out],
            too_large=(*self.too_large, *(item.name for item in left_out)),
        )

    def restore(self, store: Store, then: Callable[[], object] = lambda: None) -> None:
        """Put this in the place of what a new store holds, and take up unfinished work.

        Filters are applied again in the background. `then` is called once all is on show.
        """
        before = set(store.entries)

        def show(entries: list[Entry]) -> None:
            current = next((entry for entry in entries if entry.key == self.current), None)
            if entries:
                since = [entry for entry in store.entries if entry not in before]
                state = dict(self.state) if current else {}
                if store.pattern not in (None, state.get("pattern")):  # A link has brought another.
                    state |= {"pattern": store.pattern, "selection": (), "example_number": 0}
                store.show(current or entries[0], entries=[*entries, *since], **state)
                store.count_others()
            store.restored_from = None
            if self.opening:
                open_files(store, self.opening)
            then()

        if self.entries:
            store.loading.reset()
        if any(entry.part for entry in self.entries):
            store.restored_from = self
            store.restoring.start("Filtering again", partial(_with_graphs, self.entries), show)
        else:
            show(_copies(self.entries, lambda entry: entry.graph))


class SnapshotCache:
    """Snapshots by their tabs' keys, within `KEEP_SECONDS` and `KEEP_BYTES`."""

    def __init__(self) -> None:
        self._kept: dict[str, Snapshot] = {}

    def get(self, key: str) -> Snapshot | None:
        return self._kept.get(key)

    def add(self, key: str, snapshot: Snapshot) -> None:
        """Keep a snapshot. Room is made in the largest, so no tab loses work to a larger one."""
        kept = self._kept
        kept[key] = snapshot
        asyncio.get_running_loop().call_later(KEEP_SECONDS, self._drop, key)
        while (excess := self._bytes() - KEEP_BYTES) > 0:
            totals = {tab: sum(own.sizes.values()) for tab, own in kept.items()}
            largest = max(totals, key=totals.__getitem__)
            kept[largest] = kept[largest].within(totals[largest] - excess)
            release_soon()

    def _bytes(self) -> int:
        shared = {held: size for own in self._kept.values() for held, size in own.sizes.items()}
        return sum(shared.values())

    def _drop(self, key: str) -> None:
        if self._kept.pop(key, None):
            release_soon()


def over_the_limit(store: Store) -> list[str]:
    """The names of the graphs and unread files that would not fit even in an empty cache."""
    current = store.current and store.current.key
    return [item.name for item in _beyond(KEEP_BYTES, store.entries, current, store.unopened)]


def _copies(entries: list[Entry], graph_of: Callable[[Entry], Any]) -> list[Entry]:
    """Copy entries for another owner. Those that share their choices go on sharing them."""
    twins = [entry.copy() for entry in entries]
    shared: dict[int, ViewChoices] = {}
    for entry, twin in zip(entries, twins, strict=True):
        twin.graph = twin.answers.graph = graph_of(entry)
        twin.choices = shared.setdefault(id(entry.choices), twin.choices)
    return twins


def _with_graphs(entries: list[Entry], run: Run) -> list[Entry]:
    parts: set[Part] = {entry.part for entry in entries if entry.part}
    graphs = {part: part.filter.graphs(part.whole.graph) for part in parts}
    return _copies(entries, lambda e: graphs[e.part][e.place] if e.part else e.graph)


def _beyond(
    room: int, entries: list[Entry], current: str | None, opening: Iterable[Origin]
) -> dict[Entry | Origin, None]:
    """The whole graphs and unread files that do not fit. The current one has the first claim."""
    wholes = dict.fromkeys(map(whole_of, sorted(entries, key=lambda entry: entry.key != current)))
    taken: set[int] = set()
    items: list[Entry | Origin] = [*wholes, *opening]
    left_out = []
    for item in items:
        new = {held: size for held, size in _sizes([item]).items() if held not in taken}
        if sum(new.values()) > room:
            left_out.append(item)
        else:
            room -= sum(new.values())
            taken.update(new)
    return dict.fromkeys(left_out)


def _sizes(items: Iterable[Entry | Origin]) -> dict[int, int]:
    """Bytes by the identity of each graph and upload, since entries and tabs share them."""
    sizes: dict[int, int] = {}
    for item in items:
        graph, origin = (item.graph, item.origin) if isinstance(item, Entry) else (None, item)
        if graph is not None:
            sizes[id(graph)] = _graph_bytes(graph)
        if origin is not None and isinstance(origin.file, Upload):
            sizes[id(origin.file)] = origin.file.size
    return sizes


def _graph_bytes(graph: Graph) -> int:
    """An estimate that allows for the labels and the adjacency lists, which are made on demand."""
    columns = [*graph.vertex_attributes.values(), *graph.edge_attributes.values(), graph.arcs]
    values = sum(c.size * 64 if c.dtype == object else c.nbytes for c in columns if c is not None)
    merged = graph.dropped.repeats + graph.dropped.self_loops  # rows that are kept for filters
    per_row = 8 + sum(column.itemsize for column in graph.edge_attributes.values())
    return 100 * graph.n_vertices + 32 * graph.n_edges + values + per_row * merged
