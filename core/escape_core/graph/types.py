"""What the public functions take."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import IO, Any, Protocol, TypeAlias

from escape_core.graph import Graph


class Matrix(Protocol):
    """A NumPy array, a SciPy sparse matrix or a DataFrame, named without importing its library."""

    @property
    def shape(self) -> tuple[int, ...]: ...


class HasGraphs(Protocol):
    """Stands for `Collection`, which cannot be imported here because its module imports this."""

    @property
    def graphs(self) -> Iterable[Graph]: ...


GraphLike: TypeAlias = Graph | str | PathLike[str] | bytes | IO[bytes] | Matrix | Iterable[Any]
"""Whatever `as_graph` takes. A NetworkX graph and a list of edges are both iterables."""
GraphsLike: TypeAlias = GraphLike | Mapping[Any, Any] | HasGraphs
"""Several graphs: a list, a mapping from names, or a collection or its path."""
