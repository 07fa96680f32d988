"""The ways to randomise a graph, against which `significance` tests what it counts."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, Protocol

from escape_core.analysis.rewiring import Rewiring
from escape_core.graph import Graph


class Sampler(Protocol):
    """A null model made ready for one graph. It is sent to each of a cluster's workers."""

    @property
    def notes(self) -> Sequence[str]:
        """What a reader of the scores must know, a sentence each."""

    @property
    def mixed(self) -> bool:
        """Whether the samples are known to have forgotten the graph."""

    @property
    def tries_per_edge(self) -> int | None: ...

    def graph(self, seed: int, sample: int) -> Graph:
        """Draw one sample. It depends on these two numbers alone."""


class NullModel(NamedTuple):
    noun: str
    """What one of its samples is called."""
    directed: bool
    """Whether it needs arcs, and keeps them."""
    prepare: Callable[[Graph, int, bool | None], Sampler]
    """It takes the graph, `swaps_per_edge` and `bipartite`."""


NULL_MODELS: Mapping[str, NullModel] = {
    "degrees": NullModel("rewiring", False, Rewiring.of),
    "directed-degrees": NullModel("directed rewiring", True, partial(Rewiring.of, directed=True)),
}
