"""How alike graphs are, by their patterns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, repeat
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.analysis import distances
from escape_core.analysis.collection import (
    censuses_of,
    directed_counts_of,
    distinct,
    graphs_of,
    items_of,
    run_in_order,
)
from escape_core.analysis.published import published_networks
from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.drawing import Html, html_table
from escape_core.catalogue.lookup import as_pattern, ids_of, ids_up_to, pattern_svg
from escape_core.errors import InputError
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import Graph
from escape_core.graph.types import GraphsLike
from escape_core.kernels.jit import Array
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd

DISTANCES = {
    "rgf": "relative graphlet frequency distance",
    "gcd": "graphlet correlation distance (GCD-11)",
    "gcd73": "graphlet correlation distance (GCD-73)",
}
MAX_GRAPHS = 10_000
"""The matrix of distances between this many takes 800 MB."""
_ROWS_SHOWN = 30


@dataclass(frozen=True)
class Member:
    """One of the graphs compared. A published network lacks some counts."""

    name: str
    induced: Mapping[str, int]
    group: str | None = None
    """Its class in a collection, or the kind of a published network."""
    published: bool = False

    @property
    def directed(self) -> bool:
        return any(as_pattern(id_).directed for id_ in islice(self.induced, 1))

    def shares(self, size: int, connected: bool | None) -> list[float] | None:
        """Its graphlet frequency distribution; None if a count is unknown or all are zero."""
        ids = ids_of(size, connected, self.directed)
        total = sum(self.induced[i] for i in ids) if all(i in self.induced for i in ids) else 0
        return [self.induced[i] / total for i in ids] if total else None


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The `distances` between `members`: the caller's graphs in order, then any published ones."""

    members: tuple[Member, ...]
    distance: str
    distances: Array
    """A square matrix, in the order of `names`."""
    patterns: tuple[str, ...]
    """The patterns that a relative graphlet frequency distance was summed over."""

    @cached_property
    def names(self) -> list[str]:
        return [member.name for member in self.members]

    @cached_property
    def size(self) -> int:
        """The largest size of pattern that every member has counts of."""
        return min(max(as_pattern(id_).size for id_ in member.induced) for member in self.members)

    @property
    def directed(self) -> bool:
        """Whether the patterns are triads and quads."""
        return self.members[0].directed

    def says_nothing_of(self, index: int) -> bool:
        """Whether one of the caller's graphs has no connected pattern to take frequencies of."""
        member = self.members[index]
        return self.distance == "rgf" and not member.published and member.shares(3, True) is None

    @cached_property
    def positions(self) -> Array:
        """Shape (n, 2): a map whose distances follow `distances` as well as a plane allows."""
        return distances.fitted_map(self.distances)

    @cached_property
    def map_error(self) -> float:
        """How far the map's distances are from the true ones: 0.2 is typically 20% off."""
        return distances.map_error(self.distances, self.positions)

    @cached_property
    def order(self) -> Array:
        """The members' positions, arranged so that alike graphs are next to each other."""
        return distances.clustered_order(self.distances)

    @cached_property
    def odd_one_out(self) -> str | None:
        """Of the caller's graphs, the one farthest from the others on average.

        None with fewer than three, or if all are equally far.
        """
        own = sum(not member.published for member in self.members)
        totals = self.distances[:own, :own].sum(axis=1)
        return None if own < 3 or np.allclose(totals, totals[0]) else self.names[totals.argmax()]

    def index_of(self, graph: str | int) -> int:
        """The position of a graph given by name or by position."""
        if isinstance(graph, int | np.integer) and 0 <= graph < len(self.members):
            return int(graph)
        if not isinstance(graph, str) or graph not in self.names:
            raise InputError(f"There is no graph {graph!r} in this comparison.")
        return self.names.index(graph)

    def nearest(self, graph: str | int = 0, k: int = 5) -> list[tuple[str, float]]:
        """The names of the k graphs most like this one, with their distances, nearest first."""
        index = self.index_of(graph)
        others = self.ranked_from(index)[: max(k, 0)]
        return [(self.names[other], float(self.distances[index, other])) for other in others]

    def ranked_from(self, graph: str | int) -> list[int]:
        """The positions of all the other members, nearest first."""
        index = self.index_of(graph)
        order = np.argsort(self.distances[index], kind="stable")
        return order[order != index].tolist()

    def distribution(
        self, size: int | None = None, *, connected: bool | None = True
    ) -> pd.DataFrame:
        """Each pattern's share of the induced counts, a row a graph; NA where that is undefined.

        `size` is by default the largest. `connected` picks the connected patterns, the
        disconnected ones or, with None, all.
        """
        import pandas as pd

        size = size or self.size
        ids = ids_of(size, connected, self.directed)
        rows = [member.shares(size, connected) or [np.nan] * len(ids) for member in self.members]
        return pd.DataFrame(rows, pd.Index(self.names, name="graph"), ids).astype("Float64")

    def to_frame(self) -> pd.DataFrame:
        """The distances, by name."""
        import pandas as pd

        return pd.DataFrame(self.distances, pd.Index(self.names, name="graph"), self.names)

    def to_dict(self) -> dict[str, Any]:
        return {
            "distance": self.distance,
            "graphs": self.names,
            "distances": self.distances.tolist(),
            "positions": self.positions.tolist(),
            "odd_one_out": self.odd_one_out,
        }

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.members):,} graphs by {DISTANCES[self.distance]}>"

    def _repr_html_(self) -> str:
        size = min(self.size, 3 if self.directed else 4)  # the next has too many columns
        drawings = [
            Html(f"{pattern_svg(id_)}<br>{id_}") for id_ in ids_of(size, True, self.directed)
        ]
        own = [member for member in self.members if not member.published]
        rows = []
        for index, member in enumerate(own[:_ROWS_SHOWN]):
            nearest = next(iter(self.nearest(index, 1)), ("", None))
            shares = member.shares(size, True) or repeat(None, len(drawings))
            rows.append([member.name, *nearest, *shares])
        caption = f"{len(rows)} of {len(own):,} graphs, by {DISTANCES[self.distance]}"
        caption += f". Odd one out: {self.odd_one_out}" if self.odd_one_out else ""
        return html_table(["Graph", "Most like", "Distance", *drawings], rows, caption=caption)


@released_keywords(sources="graphs")
def compare(
    graphs: GraphsLike,
    size: int = 5,
    *,
    distance: str = "rgf",
    published: bool = False,
    directed: bool = False,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Comparison:
    """Count several graphs and measure the distance between each two.

    Costs a census a graph, and time and memory quadratic in their number.

    Parameters
    ----------
    graphs : iterable, mapping, Collection or path
        Graphs or censuses, a mapping from names to them, or a collection.
    size : {3, 4, 5, 6}
        The vertices in the largest pattern.
    distance : {"rgf", "gcd", "gcd73"}
        Relative graphlet frequency distance, over the connected patterns up to `size`, or
        graphlet correlation distance over 11 or 73 orbits, which needs graphs, not censuses.
    published : bool
        Add the 21 networks of the ESCAPE paper and its preprints, to "rgf" up to size 5 only.
    directed : bool
        Take "rgf" over the triads and, unless `size` is 3, the quads. Graphs are then read as by
        `triads`.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    Comparison
        The distances, nearest neighbours and a map.

    Notes
    -----
    In "rgf", a pattern that one graph lacks counts as half a copy, and one that both lack is passed
    over. The published networks lack wedges and two 4-star counts, so with them the sum runs over
    the 27 patterns known for all, not 29.

    "gcd" is the Euclidean distance between the 55 Spearman correlations, over the vertices, of
    ORCA's orbits 0–2 and 4–11; "gcd73" uses all 73 orbits. One vertex with every count 1 is added,
    and an orbit that is still constant has correlation 0.

    At most 10,000 graphs can be compared.

    Examples
    --------
    >>> path, star = [(0, 1), (1, 2), (2, 3)], [(0, 1), (0, 2), (0, 3)]
    >>> compare({"path": path, "star": star, "backwards": path[::-1]}).nearest("path", 1)
    [('backwards', 0.0)]
    """
    if distance not in DISTANCES:
        raise InputError(f"The distance must be one of {', '.join(DISTANCES)}, not {distance!r}.")
    if directed and (published or distance != "rgf"):
        raise InputError("Directed patterns are compared by 'rgf', without the published networks.")
    if size == 6 and published:
        raise InputError(
            "The published networks were counted up to size 5; at size 6, compare two or more "
            "graphs of your own."
        )
    if size == 6 and distance in distances.GCD_ORBITS:
        raise InputError("GCD uses orbits, which are counted up to size 5; at size 6, use 'rgf'.")
    items = items_of(graphs, directed)
    _check_number(len(items))
    with_edges = [item.source for item in items if isinstance(item.source, Graph)]
    if distance in distances.GCD_ORBITS and (published or len(with_edges) < len(items)):
        lacking = "the published networks have" if published else "a census has"
        raise InputError(f"GCD needs the orbits of each vertex, and {lacking} only totals.")
    running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
    if directed:
        counted = zip(items, directed_counts_of(graphs_of(items), size, **running), strict=True)
        return by_frequency([Member(i.name, counts, i.group) for i, counts in counted], False)
    ids = ids_up_to(size)
    members = [
        Member(item.name, ByPattern({id_: counts.induced[id_] for id_ in ids}), item.group)
        for item, counts in zip(items, censuses_of(items, size, **running), strict=True)
    ]
    if distance in distances.GCD_ORBITS:
        return by_correlation(members, correlations_of(with_edges, distance, **running), distance)
    return by_frequency(members, published)


def by_frequency(own: Sequence[Member], published: bool) -> Comparison:
    """Compare over the connected patterns whose counts are known for every member."""
    _check_number(len(own))
    members = _named_apart([*own, *(_published_members() if published else ())])
    connected = (id_ for id_ in own[0].induced if as_pattern(id_).connected)
    ids = tuple(id_ for id_ in connected if all(id_ in member.induced for member in members))
    if len(ids) < 2:
        raise InputError("Comparing with the published networks needs size 4 or 5.")
    matrix = distances.frequency_distances([member.induced for member in members], ids)
    return Comparison(members, "rgf", matrix, ids)


def by_correlation(
    members: Sequence[Member], correlations: Sequence[Array], distance: str
) -> Comparison:
    _check_number(len(members))
    matrix = distances.correlation_distances(correlations)
    return Comparison(_named_apart(members), distance, matrix, ())


def correlations_of(graphs: Sequence[Graph], distance: str, **running: Any) -> list[Array]:
    """Each graph's orbit correlations, in order. `running` is passed to `run_tasks`."""
    tasks = [(graph.n_vertices, graph.edges) for graph in graphs]
    return run_in_order("Correlating orbits", _correlations, distance, tasks, **running)


def _correlations(distance: str, task: tuple[int, Array]) -> Array:
    return distances.orbit_correlations(Graph.from_pairs(*task), distance)


def _published_members() -> list[Member]:
    return [Member(net.name, net.induced, net.kind, True) for net in published_networks()]


def _named_apart(members: Sequence[Member]) -> tuple[Member, ...]:
    names = distinct(member.name for member in members)
    return tuple(replace(member, name=name) for member, name in zip(members, names, strict=True))


def _check_number(graphs: int) -> None:
    if not 1 <= graphs <= MAX_GRAPHS:
        raise InputError(f"A comparison takes from 1 to {MAX_GRAPHS:,} graphs, not {graphs:,}.")
