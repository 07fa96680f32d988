"""Sorting copies into rows, at a cost that follows the copies and the rows that occur."""

from functools import cached_property

import numpy as np

from escape_core.counts.general.query import Query
from escape_core.counts.splits.scheme import Key, Scheme
from escape_core.errors import InputError
from escape_core.io.text import quoted
from escape_core.kernels.general.grouping import find_slots, number_forms
from escape_core.kernels.jit import Array

MOST_ROWS = 1_000_000
_AT_ONCE = 1 << 16


class Numbering:
    """Numbers forms from 0, as they are first met."""

    def __init__(self, width: int) -> None:
        self._table, self._forms = np.full(1, -1, np.int32), np.empty((0, width), np.int32)
        self._used, self._spare = 0, np.empty(width, np.int32)

    @property
    def forms(self) -> Array:
        return self._forms[: self._used]

    def of_items(self, items: Array, codes: Array, alike: bool = False) -> Array:
        """The number of the form that `codes` gives each row of items."""
        numbers = np.empty(len(items), np.int32)
        for first in range(0, len(items), _AT_ONCE):
            some = items[first : first + _AT_ONCE]
            if self._used + len(some) >= len(self._forms):
                self._grow(2 << (self._used + len(some)).bit_length())
            known = self._table, self._forms, self._used, self._spare
            self._used = number_forms(some, codes, alike, *known, numbers[first:])
        return numbers

    def of_forms(self, forms: Array) -> Array:
        places = np.arange(forms.size, dtype=np.int32).reshape(forms.shape)
        return self.of_items(places, np.ascontiguousarray(forms, np.int32).ravel())

    def _grow(self, room: int) -> None:
        known = self.forms
        self._table = np.full(2 * room, -1, np.int32)
        self._forms, self._used = np.empty((room, len(self._spare)), np.int32), 0
        self.of_forms(known)


class Grouping:
    """Finds the rows of one query's copies. A row keeps its number, whatever the codes.

    A copy's *items* are the places of its parts' values in the array that `spread` makes.
    """

    def __init__(self, query: Query, scheme: Scheme) -> None:
        self._query, self._scheme = query, scheme
        self._met, self._rows = Numbering(len(scheme.parts)), Numbering(len(scheme.parts))
        self._row_of = self._turn_of = np.empty(0, np.int32)
        self.keys: list[Key] = []
        """By the row's number."""

    def spread(self, codes: Array) -> Array:
        """Codes by vertex as they are. Others by slot: first those of arcs, then those of edges."""
        scheme, query = self._scheme, self._query
        if scheme.values.on_vertices:
            return np.ascontiguousarray(codes, np.int32)
        by_slot, slots = np.full((2, 2 * query.ranked.edges), -1, np.int32), query.pair_slots
        by_slot[0, slots] = codes
        if any(part.kind == "edge" for part in scheme.parts):
            common = scheme.edge_codes(codes)[scheme.edge_of_arc]
            by_slot[1, slots] = by_slot[1, query.ranked.mirror[slots]] = common
        return by_slot.ravel()

    def items_of(self, copies: Array) -> Array:
        if self._scheme.values.on_vertices:
            return np.ascontiguousarray(copies, np.int32)
        ranked, slots = self._query.ranked, np.empty((len(copies), len(self._links)), np.uint32)
        in_rank = np.ascontiguousarray(self._query.engine.rank[copies])
        find_slots(ranked.start, ranked.row, in_rank, self._links, slots)
        return slots

    @cached_property
    def _links(self) -> Array:
        slots = 2 * self._query.ranked.edges
        return np.array([(*p.at, slots if p.kind == "edge" else 0) for p in self._scheme.parts])

    def rows_of(self, items: Array, spread: Array) -> Array:
        """The number of each copy's row."""
        met = self._meet(items, spread)
        return self._row_of[met]

    def turned(self, copies: Array, spread: Array) -> tuple[Array, Array]:
        """Each copy's row, and the copies in the maps that have their rows' own forms."""
        met = self._meet(self.items_of(copies), spread)
        symmetries = self._scheme.pattern.symmetry_table
        if len(symmetries) > 1:
            copies = np.take_along_axis(copies, symmetries[self._turn_of[met]], axis=1)
        return self._row_of[met], copies

    def _meet(self, items: Array, spread: Array) -> Array:
        """Only a form that has not been met before is put through the symmetries."""
        scheme = self._scheme
        met = self._met.of_items(items, spread, scheme.alike)
        if len(fresh := self._met.forms[len(self._row_of) :]):
            least, turns = scheme.least(fresh, scheme.alike)
            self._row_of = np.append(self._row_of, self._rows.of_forms(least))
            self._turn_of = np.append(self._turn_of, turns)
            if len(self._rows.forms) > MOST_ROWS:
                raise InputError(
                    f"Split by {quoted(scheme.values.name)}, this count has over {MOST_ROWS:,} "
                    "rows; split it by likeness (--alike), or by a condition with fewer outcomes."
                )
            self.keys += map(scheme.key_of, self._rows.forms[len(self.keys) :].tolist())
        return met
