"""What a split looks at in each copy, and which assignments of values make one row."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from escape_core.catalogue.pattern import Clause, Pattern
from escape_core.counts.directions import arcs_of
from escape_core.counts.splits.names import Name, namer
from escape_core.counts.splits.signs import Signs, find_signs
from escape_core.errors import InputError
from escape_core.filters.spelling import spelled_alike
from escape_core.filters.values import Value, Values, agreed
from escape_core.graph import Graph
from escape_core.graph.edge_rows import places_of
from escape_core.io.text import quoted
from escape_core.kernels.general.grouping import least_forms
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

Key = tuple[Value, ...]
"""A row's values or letters. They are the same in any graph that has those values."""

_LETTERS = (*"ABCDEFGHIJKLMNOPQRSTUVWXYZ", *(f"Z{i}" for i in range(1, 31)))


class Scheme:
    """One pattern's copies in one graph, as sorted by some values.

    The *parts* of the pattern are its vertices, or its edges and arcs. A *form* has a code for each
    part. A row is known by the least form that a symmetry makes of any of its copies.
    """

    def __init__(
        self,
        graph: Graph,
        pattern: Pattern,
        values: Values,
        alike: bool = False,
        signs: Signs | None = None,
    ) -> None:
        pattern = spelled_alike(pattern, graph)
        self.graph, self.pattern, self.values, self.alike = graph, pattern, values, alike
        self.parts = _parts(pattern, values.on_vertices)
        if not self.parts:
            raise InputError(f"{quoted(values.name)} is about edges, and this pattern has none.")
        if signs and (alike or values.on_vertices):
            raise InputError("Signs are for a split by the values on edges, and not by likeness.")
        self.signs = {} if values.on_vertices or alike else find_signs(graph, values, signs)
        """1 or -1 for each value that is a sign."""
        self._namer = namer(pattern, self.parts)
        self._said = _LETTERS if alike else values.distinct

    def check_is_of(self, graph: Graph, pattern: Pattern) -> None:
        """Refuse to look for its rows anywhere else."""
        same = graph.n_vertices == self.graph.n_vertices
        if not (same and np.array_equal(arcs_of(graph), arcs_of(self.graph))):
            raise InputError(f"This row is of another graph; split the count of {graph.name} too.")
        if pattern != self.pattern:
            raise InputError("Whether a row is induced was settled by its count; leave that out.")

    @cached_property
    def headings(self) -> tuple[str, ...]:
        """The parts as they are written."""
        labels = self.pattern.labels
        return tuple(
            ("->" if kind == "arc" else "-").join(labels[v] for v in at)
            for kind, at, _ in self.parts
        )

    @cached_property
    def moves(self) -> Array:
        """Where each of the pattern's symmetries takes each part."""
        number = np.zeros((self.pattern.size,) * 2, np.int32)
        for i, (kind, at, _) in enumerate(self.parts):
            number[at[0], at[-1]] = i
            if kind == "edge":
                number[at[::-1]] = i
        firsts, lasts = ([part.at[end] for part in self.parts] for end in (0, -1))
        table = self.pattern.symmetry_table
        return np.ascontiguousarray(number[table[:, firsts], table[:, lasts]])

    def least(self, forms: Array, alike: bool) -> tuple[Array, Array]:
        """The least form of each, and the number of a symmetry that leads to it."""
        least = np.zeros((len(forms) + 1, len(self.parts)), np.int32)
        turns, spare = np.zeros(len(forms), np.int32), np.empty(len(self.parts), np.int32)
        least_forms(np.ascontiguousarray(forms, np.int32), self.moves, alike, spare, least, turns)
        return least[:-1], turns

    def key_of(self, form: Sequence[int]) -> Key:
        return tuple(map(self._said.__getitem__, form))

    def codes_of(self, key: Key) -> tuple[int, ...]:
        return tuple(map(self._code.__getitem__, key))

    def form_of(self, key: Key) -> Array:
        return np.array(self.codes_of(key), np.int32)

    @cached_property
    def _code(self) -> dict[Value, int]:
        return {value: code for code, value in enumerate(self._said)}

    def symmetries_of(self, form: Array) -> Array:
        """Those of the pattern's symmetries that keep a row's values, or its likeness."""
        moved = form[self.moves]
        if self.alike:
            moved, form = ((f[..., None] == f[..., None, :]).argmax(-1) for f in (moved, form))
        return self.pattern.symmetry_table[(moved == form).all(axis=1)]

    def leaders_of(self, form: Array) -> list[int]:
        """For each of the pattern's vertices, the first that plays the same role in a row."""
        return list(self.symmetries_of(form).min(axis=0).tolist())

    def name_of(self, key: Key) -> Name:
        return self._namer(key, self.signs)

    def pattern_of(self, key: Key) -> Pattern:
        """The pattern with a row's values as conditions, where a condition can say them."""
        if self.alike:
            return self.pattern
        return self.with_conditions([self.values.condition_for(c) for c in self.form_of(key)])

    def with_conditions(self, texts: Sequence[str]) -> Pattern:
        """The pattern with one more condition on each part."""
        pattern, clauses = self.pattern, list(self.pattern.clauses)
        for part, text in zip(self.parts, texts, strict=True):
            if text and part in clauses:
                clauses[clauses.index(part)] = part._replace(condition=text)
            elif text:
                clauses.append(part._replace(condition=text))
        made = Pattern.of(pattern.size, clauses, pattern.labels)
        return made.as_induced() if pattern.induced else made

    def edge_codes(self, codes: Array) -> Array:
        """By edge: the code on which its arcs agree."""
        return agreed(codes, self.edge_of_arc, self.graph.n_edges, self.values.mixed)

    @cached_property
    def edge_of_arc(self) -> Array:
        return places_of(arcs_of(self.graph), self.graph.edges)

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader should know about the values, in a sentence each."""
        values, notes = self.values, []
        noun = "vertex" if values.on_vertices else "edge" if self.graph.arcs is None else "arc"
        if gaps := int(np.count_nonzero(values.codes == values.missing)):
            notes.append(
                f"{values.name} is missing for {counted(gaps, noun)}, which counts as one more "
                "value."
            )
        codes, cause = values.codes, "rows"
        if self.graph.arcs is not None and any(part.kind == "edge" for part in self.parts):
            codes, noun, cause = self.edge_codes(codes), "pair", "arcs or rows"
        if mixed := int(np.count_nonzero(codes == values.mixed)):
            notes.append(
                f"The {cause} of {counted(mixed, noun)} disagree on {values.name}, which counts as "
                f"one more value, {quoted(values.distinct[-1])}."
            )
        return tuple(notes)


def _parts(pattern: Pattern, on_vertices: bool) -> tuple[Clause, ...]:
    """In the order written. An edge that is also written as an arc is that arc."""
    if on_vertices:
        return tuple(Clause("vertex", (v,)) for v in range(pattern.size))
    parts: dict[object, Clause] = {}
    for kind, at, _ in pattern.clauses:
        if kind == "arc":
            parts.setdefault(at, Clause(kind, at))
        elif kind == "edge" and not {at, at[::-1]} & set(pattern.arcs):
            parts.setdefault(frozenset(at), Clause(kind, at))
    return tuple(parts.values())
