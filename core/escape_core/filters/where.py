"""The graph of the rows and vertices that pass a condition."""

from escape_core.filters.selection import filtered
from escape_core.graph import Graph
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph


def filter_graph(graph: GraphLike, where: str) -> Graph:
    """Keep the rows and vertices that pass a condition, before repeated pairs are merged.

    A condition on rows keeps every vertex; one on a vertex attribute removes those that fail.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    where : str
        Such as "weight>=5", "abs(r)>0.6 and type in (a, b)" or "time<2004-07 and count()>=3".
        It is parsed, never run as code; docs/filters.md has the rules.

    Returns
    -------
    Graph
        Its `filter` is the condition, and its `arcs`, attributes and `dropped` are those of the
        rows that pass.

    Examples
    --------
    >>> rows = [("a", "b", 1), ("b", "a", 6), ("b", "c", 2), ("b", "c", 3)]
    >>> filter_graph(rows, "weight>=5").edge_attributes["weight"].tolist()
    [6]
    >>> filter_graph(rows, "sum(weight)>=5").n_edges
    2
    """
    return filtered(as_graph(graph), where)
