"""Telling a dropped table of vertex attributes from a graph, and joining it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from escape_core.io.join import VertexTable, possible_vertex_table
from escape_viz.app.entry import Entry, Join
from escape_viz.app.filtering import filtered_entries, whole_of
from escape_viz.app.origins import Origin

_LARGEST_BYTES = 1 << 26


def joined_entries(entry: Entry, table: Origin) -> list[Entry] | None:
    """Make the entries to show instead, or return None unless the file is evidently a table."""
    found = possible_table(entry, table)
    return entries_with(entry, table, found) if found and found.is_evident else None


def possible_table(entry: Entry, table: Origin) -> VertexTable | None:
    graph = whole_of(entry).graph
    if graph is None or getattr(table.file, "size", 0) > _LARGEST_BYTES:
        return None
    return possible_vertex_table(graph, table.file.read_bytes(), table.name)


def entries_with(entry: Entry, table: Origin, found: VertexTable) -> list[Entry]:
    """Join the table to the entry's whole graph, and apply the same filter again."""
    whole, graph = whole_of(entry), found.joined()
    origin = whole.origin and replace(whole.origin, tables=(*whole.origin.tables, table.file))
    joined = Entry(
        name=whole.name, graph=graph, census=whole.census, group=whole.group, origin=origin
    )
    entries = filtered_entries(joined, entry.part and entry.part.filter)
    added = (name for name in graph.vertex_attributes if name not in whole.graph.vertex_attributes)
    entries[0].join = Join(table, whole.copy(), graph.notes[-1], next(added, None))
    return entries


def joined_to_each_other(entries: Sequence[Entry], origins: Sequence[Origin]) -> list[Entry] | None:
    """Join one of two files to the other's graph, if it is evidently a table of its vertices."""
    for edges, table in (origins, origins[::-1]):
        own = [entry for entry in entries if entry.origin is edges]
        if len(own) == 1 and (joined := joined_entries(own[0], table)):
            return joined
    return None
