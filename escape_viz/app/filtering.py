"""Entries that are parts of a graph: what the Filter control makes, and how they take its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from escape_core import Graph, InputError
from escape_core.filters.selection import filtered
from escape_core.filters.series import split
from escape_core.support.conditions import Term, all_of
from escape_viz.app.store import Entry, Store

AT_THRESHOLDS = ">="
"""The `split` that cuts at each of `thresholds`. No column's name or period looks so."""


@dataclass(frozen=True)
class Filter:
    """The control's fields, all as the visitor's own text. Empty ones ask for nothing."""

    column: str = ""
    absolute: str = ""
    """Either "abs" or empty."""
    merge: str = ""
    sign: str = ">="
    value: str = ""
    condition: str = ""
    split: str = ""
    thresholds: str = ""

    @property
    def term(self) -> Term | None:
        """What the slider cuts."""
        if self.merge == "count":
            return Term("", ("count",))
        functions = tuple(filter(None, [self.absolute, self.merge]))
        return Term(self.column, functions) if self.column else None

    @property
    def where(self) -> str | None:
        cuts = self.term and self.value.strip() and self.split != AT_THRESHOLDS
        threshold = f"{self.term}{self.sign}{self.value.strip()}" if cuts else None
        return all_of(threshold, self.condition) or None

    def graphs(self, whole: Graph) -> list[Graph]:
        if not self.split:
            return [filtered(whole, self.where)]
        if self.split == AT_THRESHOLDS and not self.thresholds.strip():
            raise InputError("Give the thresholds, such as 1, 5, 10.")
        by = self.split
        if by == AT_THRESHOLDS:
            by = f"{self.term}{self.sign}{self.thresholds.strip(', ')}"
        return split(whole, by, self.where)


@dataclass(frozen=True, eq=False)
class Part:
    """Where an entry came from. The entries of a series share one."""

    whole: Entry
    """Never shown or changed, since snapshots share it: show a copy."""
    filter: Filter


def whole_of(entry: Entry) -> Entry:
    return entry.part.whole if entry.part else entry


def source_name(entry: Entry) -> str:
    """Name the graph that was split to make an entry, if one was."""
    return entry.part.whole.name if entry.part and entry.part.filter.split else ""


def active_filter(entry: Entry) -> str:
    """State the conditions that cut an entry, but for that of a split, which its name gives."""
    if source_name(entry):
        return "; then ".join(
            filter(None, [entry.part.whole.graph.filter, entry.part.filter.where])
        )
    return str((entry.graph or entry.census).filter)


def filtered_entries(whole: Entry, chosen: Filter | None) -> list[Entry]:
    """The entries that stand for a graph under a filter. It may take a while."""
    if chosen is None or not (chosen.where or chosen.split):
        return [whole.copy()]
    origin = whole.origin and replace(whole.origin, filter=chosen)
    part = Part(whole.copy(), chosen)
    entries = [
        Entry(
            name=graph.name if chosen.split else whole.name,
            graph=graph,
            group=whole.group,
            origin=origin,
            part=part,
            place=place,
        )
        for place, graph in enumerate(chosen.graphs(whole.graph))
    ]
    for entry in entries:
        entry.choices = entries[0].choices
    return entries


def counterpart(old: Entry, entries: Sequence[Entry]) -> Entry:
    """The entry to show in the place of `old`: the same part of a series, or else the first."""
    name = old.graph and old.graph.name
    return next((entry for entry in entries if entry.graph.name == name), entries[0])


def show_instead(store: Store, old: Entry, entries: Sequence[Entry]) -> None:
    """Put entries in the place of another and the rest of its series. They take its choices."""
    shown = counterpart(old, entries)
    entries[0].join, shown.join = None, entries[0].join  # Its notice goes with the part on show.
    for entry in entries:
        entry.choices = old.choices
    family = [e for e in store.entries if e is old or (old.part and e.part is old.part)]
    store.add(list(entries), replace=family, shown=shown)
