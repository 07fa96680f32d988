"""Several graphs from whatever a caller passes, each with a name of its own."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from escape_core.catalogue.patterns import check_size
from escape_core.counts.batch import census_many
from escape_core.counts.census import Census
from escape_core.errors import InputError
from escape_core.graph import Graph
from escape_core.io.convert import as_graph, several


@dataclass(frozen=True)
class Item:
    name: str
    source: Graph | Census
    group: str | None
    """Its class, in a labelled collection."""


def items_of(sources: Any) -> list[Item]:
    """From a collection or its path, a mapping of names to sources, or a list of sources.

    A source may be a `Census`, and one graph stands for a list of one.
    """
    sources, names, groups = several(sources)
    graphs = [source if isinstance(source, Census) else as_graph(source) for source in sources]
    return [
        Item(name, graphs[i], None if groups is None else str(groups[i]))
        for i, name in enumerate(distinct(names or [graph.name for graph in graphs]))
    ]


def censuses_of(items: list[Item], size: int, **running: Any) -> list[Census]:
    """Count the items that are not counted yet. `running` is passed to `census_many`."""
    check_size(size)
    for item in items:
        if isinstance(item.source, Census) and item.source.size < size:
            raise InputError(f"{item.name} was counted to size {item.source.size}, not {size}.")
    graphs = [item.source for item in items if isinstance(item.source, Graph)]
    counted = iter(census_many(graphs, size, **running))
    return [item.source if isinstance(item.source, Census) else next(counted) for item in items]


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after each repeat.

    >>> distinct(["a", "b", "a"])
    ['a', 'b', 'a (2)']
    """
    uses: dict[str, int] = {}
    for name in names:
        unused = name
        while unused in uses:
            uses[name] += 1
            unused = f"{name} ({uses[name]})"
        uses[unused] = 1
    return list(uses)
