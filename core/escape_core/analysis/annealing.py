"""Random graphs with the degrees and the triad census of a given one, after Milo et al. (2002)."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from escape_core.analysis.rewiring import SWAPS_PER_CALL, Rewiring
from escape_core.catalogue.triads import TRIAD_CLASSES
from escape_core.execution.monitor import check_stop
from escape_core.kernels.graphs.anneal import ArcRows, anneal, count_triangles
from escape_core.kernels.graphs.rewire_arcs import Classes
from escape_core.kernels.jit import Array

_COLDNESS = np.geomspace(0.05, 20, 80)
"""The inverse temperature of each stage, where one triangle too many or too few is one unit."""
_PACES, _NEAR_MISS = (1, 4, 16), 0.05
"""Slower cooling is tried only after a miss by this share of the triangles, or by a few."""
_ATTEMPTS, _FEWEST_TRIES, _FEW_TRIANGLES = 20, 1000, 20


@dataclass(frozen=True)
class Annealing:
    """A rewiring, followed by swaps that lead back to the graph's numbers of triangles."""

    rewiring: Rewiring
    classes: Classes
    wanted: Array
    tries_per_stage: int
    reachable: bool = True
    """Whether the trial met the census."""

    @classmethod
    def of(cls, rewiring: Rewiring, swaps_per_edge: int) -> Annealing:
        """Find, by a trial, how slowly to cool."""
        assert rewiring.classes is not None
        wanted = _triangles(_rows(rewiring.n_vertices, rewiring.edges, rewiring.classes))
        tries = max(swaps_per_edge * len(rewiring.edges), _FEWEST_TRIES)
        quickest, random = cls(rewiring, rewiring.classes, wanted, tries), np.random.default_rng(0)
        for pace in _PACES:
            slower = replace(quickest, tries_per_stage=pace * tries)
            if (energy := slower._attempt(random)[1]) == 0:
                return slower
            if energy > _NEAR_MISS * wanted.sum() + _FEW_TRIANGLES:
                break
        return replace(quickest, reachable=False)

    def sample(self, seed: int, sample: int) -> tuple[Array, bool]:
        """Draw one sample's pairs, and say whether they meet the census. A miss starts afresh."""
        random = np.random.default_rng([seed, sample])
        for _ in range(_ATTEMPTS if self.reachable else 1):
            edges, energy = self._attempt(random)
            if energy == 0:
                break
        return self.rewiring.pairs(edges), energy == 0

    def _attempt(self, random: np.random.Generator) -> tuple[Array, int]:
        edges = self.rewiring.walk(random)
        rows = _rows(self.rewiring.n_vertices, edges, self.classes)
        excess, marks = _triangles(rows) - self.wanted, np.zeros((2, len(rows.start) - 1), np.uint8)
        state = random.integers(2**64, size=1, dtype=np.uint64)
        for coldness in _COLDNESS:
            for left in range(self.tries_per_stage, 0, -SWAPS_PER_CALL):
                check_stop()
                tries = min(left, SWAPS_PER_CALL)
                energy = anneal(edges, rows, self.classes, marks, excess, coldness, state, tries)
                if energy == 0:
                    return edges, 0
        return edges, energy


def _rows(n_vertices: int, edges: Array, classes: Classes) -> ArcRows:
    at = edges.ravel()
    ends = np.argsort(at, kind="stable")
    slot_of_end = np.empty(len(ends), np.int32)
    slot_of_end[ends] = np.arange(len(ends))
    dyads = np.where(ends >> 1 < classes.one_way, 1 + (ends & 1), 3).astype(np.uint8)
    start = at[ends].searchsorted(np.arange(n_vertices + 1))
    return ArcRows(start, at[ends ^ 1], dyads, slot_of_end, TRIAD_CLASSES.numbers)


def _triangles(rows: ArcRows) -> Array:
    counts = np.zeros(len(TRIAD_CLASSES.codes), np.int64)
    count_triangles(rows, np.zeros(len(rows.start) - 1, np.uint8), counts)
    return counts // 3
