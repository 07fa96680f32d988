"""A pattern as a value: what it says about a few numbered vertices, and all that follows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from numbers import Integral
from typing import Any, Literal, NamedTuple

import numpy as np

from escape_core.catalogue.digraphs import Edge, code_of, mfinder_ids
from escape_core.catalogue.drawing import Html, Point, graph_svg, html_table
from escape_core.catalogue.positions import positions_of
from escape_core.catalogue.wording import as_text, in_words
from escape_core.errors import InputError
from escape_core.kernels.jit import Array
from escape_core.support.conditions import spellings
from escape_core.support.plurals import counted

MOST_VERTICES = 8
_KINDS = ("vertex", "edge", "arc", "no edge", "no arc")


class Clause(NamedTuple):
    """One thing that a pattern says about a vertex `(v,)` or a pair `(u, v)`.

    On a directed graph an "edge" is an arc either way or both, and an "arc" goes from u to v
    whatever its reverse. A `condition` is in the language of `--where`.
    """

    kind: str
    """One of "vertex", "edge", "arc", "no edge" and "no arc"."""
    at: tuple[int, ...]
    condition: str = ""

    @property
    def forbids(self) -> bool:
        return self.kind in ("no edge", "no arc")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Pattern:
    """A small graph to look for, on the vertices 0 to `size` - 1. `Pattern.of` builds any.

    Two patterns are equal if they say the same about each numbered vertex and pair, whatever their
    labels, ids, names and order of clauses. Compare `canonical` to ignore the numbering too.

    Examples
    --------
    >>> wedge = Pattern.of(3, [Clause("edge", (0, 1)), Clause("edge", (1, 2))], "abc")
    >>> wedge.name, wedge.symmetries, [role.name for role in wedge.vertex_roles]
    ('wedge', ((0, 1, 2), (2, 1, 0)), ['a', 'b'])
    >>> wedge.id, wedge.as_induced().id
    ('', '3-1')
    """

    size: int
    clauses: tuple[Clause, ...]
    """In the order written. `all_clauses` adds those that `induced` implies."""
    labels: tuple[str, ...]
    """The vertices' names: by default v0, v1 and so on."""
    induced: bool
    """Whether it forbids every edge or arc that it does not mention, as a catalogue's do."""
    directed: bool

    def __init__(
        self,
        id: str,
        name: str,
        edges: tuple[Edge, ...] = (),
        przulj: int | None = None,
        *,
        arcs: tuple[Edge, ...] | None = None,
        size: int = 0,
        alias: str = "",
    ) -> None:
        """An induced pattern: of `edges`, with its size first in its id, or of `arcs`."""
        pairs = edges if arcs is None else arcs
        stated = size or (int(id[0]) if id[:1].isdigit() else 0)
        size = max([stated, *(max(pair) + 1 for pair in pairs)])
        listed = Pattern.listed(id, name, size, pairs, arcs is not None, przulj=przulj, alias=alias)
        vars(self).update(vars(listed))

    @staticmethod
    def of(size: int, clauses: Iterable[Clause], labels: Iterable[str] = ()) -> Pattern:
        """The pattern that these clauses describe. Pairs that they do not mention are free."""
        clauses = tuple(Clause(*clause) for clause in clauses)
        labels = tuple(labels)
        _check(size, clauses, labels)
        clauses = tuple(
            Clause(kind, tuple(map(int, at)), spelling)
            for kind, at, condition in clauses
            for spelling in (spellings(condition, split=kind == "vertex") if condition else [""])
        )
        directed = any(clause.kind in ("arc", "no arc") for clause in clauses)
        return _made(int(size), clauses, labels, False, directed)

    @staticmethod
    def listed(
        id: str, name: str, size: int, pairs: Iterable[Edge], directed: bool = False, **known: Any
    ) -> Pattern:
        """A catalogue's entry: induced, with these edges or arcs, and any `przulj` or `alias`."""
        clauses = tuple(Clause("arc" if directed else "edge", tuple(pair)) for pair in pairs)
        pattern = _made(size, clauses, (), True, directed)
        vars(pattern).update({"przulj": None, "alias": ""}, id=id, name=name, **known)
        return pattern

    def as_induced(self) -> Pattern:
        """The same clauses, with every edge or arc that they do not mention forbidden."""
        return self if self.induced else self._with(self.clauses, self.labels, True)

    def as_non_induced(self) -> Pattern:
        """The same clauses, with every pair that they do not mention free."""
        return self._with(self.clauses, self.labels, False) if self.induced else self

    def renumbered(self, order: Sequence[int]) -> Pattern:
        """The same pattern, in which vertex `order[i]` has the number i."""
        if sorted(order) != list(range(self.size)):
            raise InputError(f"{order!r} is not an order of {self.size} vertices.")
        to = list(order).index
        clauses = tuple(clause._replace(at=tuple(map(to, clause.at))) for clause in self.clauses)
        return self._with(clauses, tuple(self.labels[v] for v in order), self.induced)

    def _with(self, clauses: tuple[Clause, ...], labels: tuple[str, ...], induced: bool) -> Pattern:
        pattern = _made(self.size, clauses, labels, induced, self.directed)
        if clauses is self.clauses and "written" in vars(self):
            vars(pattern)["written"] = vars(self)["written"]  # for errors to point into
        return pattern

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The pairs that must be joined, by an edge or by arcs, each as it was first written."""
        pairs: dict[frozenset[int], Any] = {}
        for kind, at, _ in self.clauses:
            if kind in ("edge", "arc"):
                pairs.setdefault(frozenset(at), at)
        return tuple(pairs.values())

    @cached_property
    def arcs(self) -> tuple[Edge, ...]:
        """The arcs that must be there, in the order written."""
        return tuple(dict.fromkeys((c.at[0], c.at[1]) for c in self.clauses if c.kind == "arc"))

    @cached_property
    def first_piece(self) -> frozenset[int]:
        """The vertices that its edges connect to vertex 0."""
        reached = {0}
        for _ in range(self.size - 1):
            reached.update(*(edge for edge in self.edges if not reached.isdisjoint(edge)))
        return frozenset(reached)

    @property
    def connected(self) -> bool:
        return len(self.first_piece) == self.size

    @cached_property
    def all_clauses(self) -> tuple[Clause, ...]:
        """`clauses`, followed by the forbidden edges and arcs that `induced` implies."""
        if not self.induced:
            return self.clauses
        either_way = {frozenset(at) for kind, at, _ in self.clauses if kind == "edge"}
        said = {
            *self.clauses,
            *(c._replace(at=c.at[::-1]) for c in self.clauses if "edge" in c.kind),
        }
        implied = []
        for pair in combinations(range(self.size), 2):
            absent = [arc for arc in (pair, pair[::-1]) if arc not in self.arcs]
            if absent and frozenset(pair) not in either_way:
                implied.append(Clause("no edge" if len(absent) == 2 else "no arc", absent[0]))
        return (*self.clauses, *(clause for clause in implied if clause not in said))

    @cached_property
    def meaning(self) -> frozenset[Clause]:
        """All its clauses, in one form for the different ways of saying the same."""
        said = set()
        for kind, at, condition in self.all_clauses:
            for way in (at, at[::-1]) if kind in ("edge", "no edge") else (at,):
                plain_gap = kind == "no edge" and not condition
                said.add(Clause("no arc" if plain_gap else kind, way, condition))
        implied = {Clause("edge", way) for arc in self.arcs for way in (arc, arc[::-1])}
        implied |= {Clause(c.kind, c.at) for c in said if c.condition and not c.forbids}
        return frozenset(c for c in said - implied if c.condition or c.kind != "vertex")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pattern):
            return NotImplemented
        mine, theirs = ((p.size, p.directed, p.meaning) for p in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash((self.size, self.meaning))

    @cached_property
    def _canonical_orders(self) -> Array:
        """Every order of the vertices that gives the canonical form: one for each symmetry."""
        said: list[list[list[tuple[str, str]]]] = [[[] for _ in self.labels] for _ in self.labels]
        for kind, at, condition in sorted(self.meaning):
            said[at[0]][at[-1]].append((kind, condition))
        vertices = range(self.size)
        pairs = [(*said[u][v], ("", ""), *said[v][u]) for u in vertices for v in vertices]
        rank = {pair: place for place, pair in enumerate(sorted(set(pairs)))}
        return _least_orders(np.reshape([rank[pair] for pair in pairs], (self.size, self.size)))

    @property
    def canonical_order(self) -> tuple[int, ...]:
        """Its vertices in the order in which `canonical` numbers them."""
        return tuple(self._canonical_orders[0].tolist())

    @cached_property
    def canonical(self) -> Pattern:
        """The pattern renumbered, so that it comes out equal from every numbering."""
        return self.renumbered(self.canonical_order)

    @cached_property
    def symmetry_table(self) -> Array:
        """`symmetries` as rows."""
        return self._canonical_orders[:, np.argsort(self._canonical_orders[0])]

    @cached_property
    def symmetries(self) -> tuple[tuple[int, ...], ...]:
        """The permutations that keep all its clauses, in ascending order: v goes to `to[v]`."""
        return tuple(
            zip(
                *self.symmetry_table[np.lexsort(self.symmetry_table.T[::-1])].T.tolist(),
                strict=True,
            )
        )

    def images_of(self, at: tuple[int, ...]) -> list[tuple[int, ...]]:
        """Where the symmetries take some vertices, each time in the same order."""
        images = self.symmetry_table[:, list(at)]
        _, first = np.unique(images @ self.size ** np.arange(len(at))[::-1], return_index=True)
        return list(map(tuple, images[first].tolist()))

    def orbit_of(self, at: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
        """Where the symmetries take a vertex, an arc, or an edge, whose ends are then sorted."""
        images = self.images_of(at)
        return tuple(images if at in self.arcs else sorted({tuple(sorted(i)) for i in images}))

    @cached_property
    def vertex_roles(self) -> tuple[Role, ...]:
        """The orbits of its vertices, each named after its first."""
        return self._roles({(v,): label for v, label in enumerate(self.labels)})

    @cached_property
    def edge_roles(self) -> tuple[Role, ...]:
        """The orbits of its edges and arcs, each named after the first that was written."""
        names = {}
        for kind, at, _ in self.clauses:
            if kind == "arc" or (kind == "edge" and not {at, at[::-1]} & set(self.arcs)):
                names[at] = ("->" if kind == "arc" else "-").join(self.labels[v] for v in at)
        return self._roles(names)

    def _roles(self, names: dict[tuple[int, ...], str]) -> tuple[Role, ...]:
        first: dict[object, tuple[int, ...]] = {}
        for at in names:
            first.setdefault(self.orbit_of(at), at)
        id_, leaders = self.id if self == self.entry else "", enumerate(first.values())
        return tuple(Role(number, names[at], id_, at, "own", self) for number, at in leaders)

    @cached_property
    def entry(self) -> Pattern | None:
        """The catalogue's pattern that this is in some numbering, or would be if it were induced.

        A pattern that forbids only some of its open pairs has none.
        """
        from escape_core.catalogue.lookup import entry_for  # late: catalogues are made of patterns

        return entry_for(self if any(c.forbids for c in self.clauses) else self.as_induced())

    @cached_property
    def id(self) -> str:
        """Its id if, in some numbering, it is in a catalogue; otherwise empty."""
        return self.entry.id if self.entry and self == self.as_induced() else ""

    @cached_property
    def name(self) -> str:
        """Its usual name if it has one, and otherwise a short description."""
        from escape_core.catalogue.lookup import usual_name  # late, as for `entry`

        if self.entry:
            return self.entry.name
        present = tuple(Clause(c.kind, c.at) for c in self.clauses if c.kind in ("edge", "arc"))
        if not (name := usual_name(self._with(present, (), True))):
            links = (
                counted(len(self.arcs), "arc") if self.arcs else counted(len(self.edges), "edge")
            )
            name = f"{counted(self.size, 'vertex')}, {links}"
        extras = ["forbidden pairs"] if any(c.forbids for c in self.clauses) else []
        extras += ["conditions"] if any(c.condition for c in self.clauses) else []
        return f"{name} with {' and '.join(extras)}" if extras else name

    @cached_property
    def alias(self) -> str:
        """Another usual name, or nothing."""
        return self.entry.alias if self.entry else ""

    @cached_property
    def przulj(self) -> int | None:
        """Its number in Pržulj's list of connected graphlets, G1 to G29."""
        return self.entry.przulj if self.entry else None

    @property
    def mfinder(self) -> int:
        """A triad's or a quad's id in mfinder: the least Σ 2^(size·a + b) over its arcs a→b."""
        if not (self.directed and self.entry):
            raise AttributeError("Only a triad or a quad has a number in mfinder and in igraph.")
        return int(mfinder_ids(self.size)[code_of(self.arcs)])

    @property
    def igraph(self) -> int:
        """A triad's or a quad's class in igraph, which is its place in `motifs_randesu`."""
        reverse = tuple(clause._replace(at=clause.at[::-1]) for clause in self.clauses)
        id_ = self._with(reverse, (), self.induced).mfinder
        return int(np.unique(mfinder_ids(self.size)).searchsorted(id_))

    @cached_property
    def shape(self) -> Pattern:
        """Its `edges` alone, without direction: the catalogue's pattern, if there is one."""
        plain = Pattern.of(self.size, [Clause("edge", edge) for edge in self.edges]).as_induced()
        return plain.entry or plain

    @property
    def arrows(self) -> str:
        """Its arcs as text, such as "0>1 1<>2"."""
        once = (arc for arc in self.arcs if arc < arc[::-1] or arc[::-1] not in self.arcs)
        return " ".join(f"{a}{'<>' if (b, a) in self.arcs else '>'}{b}" for a, b in once)

    @cached_property
    def positions(self) -> tuple[Point, ...]:
        """Where each vertex is drawn: within -1 to 1, with y upwards."""
        return positions_of(self)

    def svg(self, *, size: int = 40, mark: Sequence[int] = (), labelled: bool = False) -> Html:
        """Its drawing, as for `pattern_svg`. Pairs that a clause forbids are dashed."""
        labels = self.labels if labelled else ()
        return graph_svg(self.positions, self.clauses, labels=labels, mark=mark, size=size)

    @property
    def words(self) -> str:
        """What it asks for, in a sentence."""
        return in_words(self)

    def __str__(self) -> str:
        """Its text, which `as_pattern` reads as an equal pattern."""
        return as_text(self)

    def __repr__(self) -> str:
        return f"<Pattern {self.id}: {self.name}>" if self.id else f"<Pattern: {self.name}>"

    def _repr_html_(self) -> str:
        header = [self.name, "induced" if self.induced else "non-induced"]
        return html_table(header, [[self.svg(size=160, labelled=True), self.words]])


@dataclass(frozen=True)
class Role:
    """An orbit, given by one of its members: `at` holds a vertex, or the ends of an edge or arc."""

    number: int
    name: str
    pattern: str
    """The id of the pattern that it is `within`; empty unless a catalogue numbers that so."""
    at: tuple[int, ...]
    numbering: Literal["quad", "orca", "directed", "own"] = "quad"
    """Whose number it is: Ortmann and Brandes' quad census, Pržulj and ORCA, the triads' or the
    quads' list of roles, or the pattern's own."""
    _within: Pattern | None = field(default=None, repr=False)

    @property
    def within(self) -> Pattern:
        """The pattern in which it is played."""
        from escape_core.catalogue.lookup import as_pattern  # late: catalogues hold roles

        return self._within or as_pattern(self.pattern)

    @property
    def column(self) -> str:
        """Its name in a table: `o19`, `orca14`, or the name of a pattern's own role."""
        if self.numbering == "own":
            return self.name
        return f"{'orca' if self.numbering == 'orca' else 'o'}{self.number}"

    @cached_property
    def members(self) -> tuple[tuple[int, ...], ...]:
        """All the vertices, edges or arcs of the pattern that play this role."""
        return self.within.orbit_of(tuple(np.ravel(self.at).tolist()))

    def svg(self, *, size: int = 40) -> Html:
        """The pattern's drawing, with this role marked."""
        return self.within.svg(size=size, mark=np.ravel(self.at).tolist())


def _made(
    size: int, clauses: tuple[Clause, ...], labels: tuple[str, ...], induced: bool, directed: bool
) -> Pattern:
    """Build a pattern without checks. `Pattern(...)` itself keeps its released arguments."""
    pattern = object.__new__(Pattern)
    labels = labels or tuple(f"v{v}" for v in range(size))
    vars(pattern).update(
        size=size, clauses=clauses, labels=labels, induced=induced, directed=directed
    )
    return pattern


def _check(size: int, clauses: tuple[Clause, ...], labels: tuple[str, ...]) -> None:
    if not isinstance(size, Integral) or not 1 <= size <= MOST_VERTICES:
        raise InputError(f"A pattern has 1 to {MOST_VERTICES} vertices, not {size!r}.")
    if labels and not len(labels) == len(set(labels)) == size:
        raise InputError(f"A pattern on {size} vertices needs {size} different labels: {labels}.")
    for kind, at, _ in clauses:
        if kind not in _KINDS:
            raise InputError(f"A clause's kind is one of {', '.join(_KINDS)}; not {kind!r}.")
        ends, wanted = (1, "one vertex") if kind == "vertex" else (2, "two different vertices")
        if np.shape(at) != (ends,) or len(set(at) & set(range(size))) != ends:
            raise InputError(f"The clause {kind!r} needs {wanted} of 0 to {size - 1}, not {at!r}.")


def _least_orders(table: Array) -> Array:
    """The orders of the vertices that make a square table of numbers under 64 the least.

    Orders grow by a vertex at a time, and each is dropped as soon as another reads less. Only the
    entries from earlier vertices to the new one are read, so each must stand for its reverse too.
    """
    orders, free = np.empty((1, 0), np.intp), np.ones((1, len(table)), bool)
    for length in range(1, len(table) + 1):
        grown, last = free.nonzero()
        orders = np.column_stack([orders[grown], last])
        read = table[orders, last[:, None]] @ 64 ** np.arange(length)
        least = read == read.min()
        orders, free = orders[least], free[grown[least]]
        free[np.arange(len(free)), last[least]] = False
    return orders
