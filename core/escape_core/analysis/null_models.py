"""The ways to randomise a graph, against which `significance` tests what it counts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Protocol

from escape_core.analysis.annealing import Annealing
from escape_core.analysis.edge_classes import Kept, joint_codes
from escape_core.analysis.moving_rows import MovingRows
from escape_core.analysis.rewiring import Rewiring
from escape_core.analysis.shuffling import Shuffling
from escape_core.counts.directions import as_digraph
from escape_core.errors import InputError
from escape_core.filters.values import Values, values_of
from escape_core.graph import Graph, pairs_and_values
from escape_core.graph.edge_rows import places_of, values_at
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.io.text import quoted
from escape_core.support.arguments import check_whole_numbers, chosen
from escape_core.support.compat import released_keywords

MISSED = "missed the triad census"
"""The note on a sample that does not keep what its model promises."""


class NullSampler(Protocol):
    """A null model made ready for one graph. It is sent to each of a cluster's workers."""

    @property
    def held_fixed(self) -> str:
        """What every sample keeps, in a sentence."""

    @property
    def notes(self) -> Sequence[str]:
        """What else a reader of the scores must know, a sentence each."""

    @property
    def mixed(self) -> bool:
        """Whether the samples are known to have forgotten the graph."""

    @property
    def hopeless(self) -> bool:
        """Whether a trial has shown that its samples will be `MISSED`."""

    @property
    def tries_per_edge(self) -> int | None: ...

    def graph(self, seed: int, sample: int) -> Graph:
        """Draw one sample. It depends on these two numbers alone."""


class NullRequest(NamedTuple):
    """What a null model is told, in order to make its `NullSampler`."""

    graph: Graph
    directed: bool
    """Whether direction matters."""
    swaps_per_edge: int = 10
    bipartite: bool | None = None
    reads: tuple[str, ...] = ()
    """The columns and conditions that the statistic is known to read, any split's first."""
    bare: bool = False
    """Whether the samples may go without labels and attributes."""
    column: str = ""
    """What follows the colon in the model's name."""


@dataclass(frozen=True)
class Rewired:
    """The samples of a rewiring as graphs, in which each edge has brought its values along."""

    rewiring: Rewiring
    held_fixed: str
    annealing: Annealing | None
    rows: MovingRows | None
    """None for bare samples."""
    keeps_arcs: bool
    """Whether an undirected rewiring moves each pair with its arcs, whose values may differ."""

    @property
    def notes(self) -> Sequence[str]:
        return self.rewiring.notes

    @property
    def mixed(self) -> bool:
        return self.rewiring.mixed

    @property
    def hopeless(self) -> bool:
        return self.annealing is not None and not self.annealing.reachable

    @property
    def tries_per_edge(self) -> int:
        return self.rewiring.tries_per_edge

    def graph(self, seed: int, sample: int) -> Graph:
        rewiring, rows, directed = self.rewiring, self.rows, self.rewiring.directed
        if self.annealing:
            pairs, met = self.annealing.sample(seed, sample)
        else:
            pairs, met = rewiring.sample(seed, sample), True
        notes = () if met else (MISSED,)
        if rows is None:
            return Graph.from_pairs(rewiring.n_vertices, pairs, directed=directed, notes=notes)
        if self.keeps_arcs:
            return replace(rows.graph_of(rows.moved_to(pairs)), notes=notes)
        own, values = pairs_and_values(rows.source, directed)
        origins = places_of(rewiring.pairs(rewiring.edges), own, directed) if values else own[:0]
        graph = Graph.from_pairs(
            rewiring.n_vertices,
            pairs,
            directed=directed,
            notes=notes,
            labels=partial(getattr, rows.source, "labels"),
            vertex_attributes=rows.source.vertex_attributes,
            edge_attributes=values_at(values, origins),
        )
        return replace(graph, _rows=partial(rows.moved_to, pairs))


def _rewired(
    request: NullRequest,
    groups: Values | None = None,
    more: Sequence[Values] = (),
    triads: bool = False,
) -> Rewired:
    """Keep the degrees for each value on the edges that the statistic reads, and for `more`."""
    graph, directed = request.graph, request.directed
    read = [*more, *(values_of(graph, text) for text in request.reads)]
    on_edges = {values.name: values.codes for values in read if not values.on_vertices}
    kept = None
    if groups or on_edges or triads:
        codes = joint_codes(*on_edges.values()) if on_edges else None
        kept = Kept(groups.codes if groups else None, codes)
    rewiring = Rewiring.of(graph, request.swaps_per_edge, request.bipartite, directed, kept)

    words = f"Each sample keeps every vertex's {'in-, out- and mutual ' if directed else ''}degree"
    words += f" into each group of {groups.name}" if groups else ""
    words += f", for each value of {' and of '.join(on_edges)}" if on_edges else ""
    if triads:
        words += ", and the triad census" if directed else ", and the number of triangles"
    return Rewired(
        rewiring,
        f"{words}.",
        Annealing.of(rewiring, request.swaps_per_edge) if triads else None,
        None if request.bare else MovingRows.of(graph, rewiring.pairs(rewiring.edges), directed),
        keeps_arcs=bool(on_edges) and graph.arcs is not None and not directed,
    )


def _degrees(request: NullRequest) -> NullSampler:
    more = [values_of(request.graph, request.column)] if request.column else []
    if more and more[0].on_vertices:
        raise InputError(
            f"{quoted(request.column)} belongs to the vertices; to keep the degrees into its "
            f"groups, choose groups:{request.column}."
        )
    return _rewired(request, more=more)


def _groups(request: NullRequest) -> NullSampler:
    groups = values_of(request.graph, request.column)
    if not groups.on_vertices:
        raise InputError(
            f"{quoted(request.column)} belongs to the edges; to keep the degrees for each of its "
            f"values, choose degrees:{request.column}."
        )
    return _rewired(request, groups)


def _triads(request: NullRequest) -> NullSampler:
    if request.column:
        raise InputError("The null model triads takes no column.")
    return _rewired(request, triads=True)


def _shuffle(request: NullRequest) -> NullSampler:
    return Shuffling.of(request.graph, request.column, request.directed)


class NullModel(NamedTuple):
    noun: str
    """What one of its samples is called."""
    prepare: Callable[[NullRequest], NullSampler]
    needs_column: bool = False
    directed: bool = False
    """Whether it keeps direction even where the statistic ignores that."""


NULL_MODELS: Mapping[str, NullModel] = {
    "degrees": NullModel("rewiring", _degrees),
    "directed-degrees": NullModel("directed rewiring", _degrees, directed=True),
    "groups": NullModel("rewiring", _groups, needs_column=True),
    "triads": NullModel("rewiring", _triads),
    "shuffle": NullModel("shuffle", _shuffle, needs_column=True),
}


class Null(NamedTuple):
    """A choice of null model, as in "groups:department"."""

    name: str
    column: str = ""

    @classmethod
    def parse(cls, text: str, usual_column: str | None = None) -> "Null":
        if not isinstance(text, str):
            raise InputError(f'A null model is named by text, such as "degrees"; not by {text!r}.')
        name, _, column = (part.strip() for part in text.partition(":"))
        if chosen("null model", name, NULL_MODELS).needs_column:
            column = column or usual_column or ""
            if not column:
                raise InputError(f"The null model {name} needs a column, as in {name}:COLUMN.")
        return cls(name, column)

    @property
    def model(self) -> NullModel:
        return NULL_MODELS[self.name]

    def prepare(self, request: NullRequest) -> NullSampler:
        directed = request.directed or self.model.directed
        return self.model.prepare(request._replace(directed=directed, column=self.column))

    def __str__(self) -> str:
        return f"{self.name}:{self.column}" if self.column else self.name


@released_keywords(source="graph")
def rewire(
    graph: GraphLike,
    *,
    null: str = "degrees",
    seed: int = 0,
    sample: int = 0,
    swaps_per_edge: int = 10,
    bipartite: bool | None = None,
    directed: bool = False,
) -> Graph:
    """Draw a random simple graph from a null model. By default every vertex keeps its degree.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    null : str
        What to hold fixed. A condition such as "rating<0" can stand for any COLUMN.

        - "degrees": each vertex's degree.
        - "degrees:COLUMN": its degree for each value of a column of the edges.
        - "groups:COLUMN": its degree into each group of a column of the vertices.
        - "triads": the degrees, and the triangles or, if `directed`, the triad census.
        - "shuffle:COLUMN": the whole graph, with any direction. Only that column is permuted.
    seed, sample : int
        The result is the graph that `significance` counts as this sample of this seed.
    swaps_per_edge : int
        The swaps tried, at least. Where a trial shows that they do not mix the graph, as in a
        dense one with hubs, they are doubled until they do, up to 256 times as many.
    bipartite : bool, optional
        Whether to keep two sides apart. By default that is done if the graph has them.
    directed : bool
        Keep each vertex's in-, out- and mutual degree. The graph is then read as by `triads`.

    Returns
    -------
    Graph
        With the same labels and vertex attributes. An edge or arc takes its attributes with it as
        it moves: a one-way arc keeps its tail, and a mutual pair stays together. The `summary`
        says if sides were kept, or if it is not mixed.

    Notes
    -----
    A swap turns two random edges ab and cd into ad and cb, unless that would make a loop or a
    repeated edge. To keep values or groups, only edges that agree in them are swapped. The trial
    that sets the number of swaps ends once its second half takes it no further from the graph, and
    each edge that moved has been swapped ten times on average.

    Swaps alone do not reach every digraph, nor every graph with values. There the walk also
    reverses directed triangles, and tries bursts of swaps that may pass through graphs that are not
    simple. It is uniform in the long run, but in a large graph a small knot that only a burst can
    undo will seldom move.

    "triads" rewires, and then anneals by swaps until the census is met again, as Milo et al. (2002)
    did. It alone is not exactly uniform. If it cannot meet the census, that is an `InputError`.

    Where a pair has several rows, a shuffle of edges moves them together, with all their columns.

    Examples
    --------
    >>> rewire([(0, 1), (1, 2), (2, 3), (3, 4)], seed=1).degrees.tolist()
    [1, 2, 2, 2, 1]
    """
    check_whole_numbers(0, seed=seed, sample=sample)
    check_whole_numbers(1, swaps_per_edge=swaps_per_edge)
    choice = Null.parse(null)
    graph = as_digraph(graph) if directed or choice.model.directed else as_graph(graph)
    shuffles = choice.name == "shuffle"
    sampler = choice.prepare(NullRequest(graph, directed or shuffles, swaps_per_edge, bipartite))
    drawn = sampler.graph(seed, sample)
    if MISSED in drawn.notes:
        raise InputError(
            f"The swaps could not meet the triad census of {graph.name} again; allow more swaps "
            "per edge, or choose another null model."
        )
    name = f"{graph.name}, {'shuffled' if shuffles else 'rewired'}"
    return replace(drawn, name=name, notes=tuple(sampler.notes))
