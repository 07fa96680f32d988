"""What the server keeps of a browser tab that has gone, in case it reloads or reconnects."""

from __future__ import annotations

import asyncio
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from escape_core import Graph
from escape_viz.app.loading import open_files
from escape_viz.app.memory import release_soon
from escape_viz.app.origins import Origin, Upload
from escape_viz.app.store import Entry, Store

KEEP_SECONDS = 3600
KEEP_BYTES = 2_000_000_000
"""For all absent tabs together; the longest absent gives way."""
_STATE = ("series", "selection", "pattern")


@dataclass(frozen=True)
class Snapshot:
    """A store's graphs and choices. It is never changed, so any number of tabs can restore it."""

    entries: list[Entry]
    current: str | None
    """The key of the entry on show."""
    opening: list[Origin]
    """Files that were still being read."""
    state: Mapping[str, Any]
    too_large: list[str]
    """The names of what was left out."""

    @classmethod
    def of(cls, store: Store) -> Snapshot:
        left_out = over_the_limit(store)
        entries = [entry.copy() for entry in store.entries if entry not in left_out]
        current = store.current.key if store.current and store.current not in left_out else None
        opening = [origin for origin in store.opening if origin not in left_out]
        state = {name: getattr(store, name) for name in _STATE} if current else {}
        return cls(entries, current, opening, state, [item.name for item in left_out])

    def restore(self, store: Store) -> None:
        """Put this in the place of what a new store holds, and take up unfinished work."""
        if self.entries:
            entries = [entry.copy() for entry in self.entries]
            current = next((entry for entry in entries if entry.key == self.current), entries[0])
            store.loading.reset()
            store.show(current, entries=entries, **self.state)
            store.count_others()
        if self.opening:
            open_files(store, self.opening)


class SnapshotCache:
    """Snapshots by their tabs' keys, within `KEEP_SECONDS` and `KEEP_BYTES`."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[Snapshot, dict[int, int]]] = {}

    def get(self, key: str) -> Snapshot | None:
        return self._kept[key][0] if key in self._kept else None

    def add(self, key: str, snapshot: Snapshot) -> None:
        self._kept[key] = snapshot, _sizes([*snapshot.entries, *snapshot.opening])
        asyncio.get_running_loop().call_later(KEEP_SECONDS, self._drop, key)
        while self._bytes() > KEEP_BYTES:
            self._drop(next(iter(self._kept)))

    def _bytes(self) -> int:
        shared = {part: size for _, sizes in self._kept.values() for part, size in sizes.items()}
        return sum(shared.values())

    def _drop(self, key: str) -> None:
        if self._kept.pop(key, None):
            release_soon()


def over_the_limit(store: Store) -> dict[Entry | Origin, None]:
    """The graphs and unread files that do not fit in `KEEP_BYTES`. The current one comes first."""
    taken: set[int] = set()
    room, left_out = KEEP_BYTES, []
    for item in [*sorted(store.entries, key=lambda e: e is not store.current), *store.opening]:
        new = {part: size for part, size in _sizes([item]).items() if part not in taken}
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
        whole = item.part.whole.graph if isinstance(item, Entry) and item.part else None
        sizes |= {id(held): _graph_bytes(held) for held in (graph, whole) if held is not None}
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
