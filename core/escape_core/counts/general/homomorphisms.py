"""Exact sums of homomorphism counts: choosing a program for the pieces, and running it."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import prod
from typing import Any

import numpy as np

from escape_core.counts.engine import Engine
from escape_core.counts.general.assembly import assemble, with_inputs
from escape_core.counts.general.cutting import cut_down
from escape_core.counts.general.programs import Node, Steps, Way
from escape_core.counts.general.shapes import Shape
from escape_core.counts.general.weights import ANY, Weights
from escape_core.counts.plan import Curve, block_bounds
from escape_core.execution.monitor import check_stop, stop_flag
from escape_core.kernels.general.interpreter import run_program
from escape_core.kernels.general.vectors import new_vectors
from escape_core.kernels.jit import Array

_WORD = 2**63
_PRIMES = (2147483647, 2147483629, 2147483587, 2147483579, 2147483563, 2147483549)
"""With the word, they pass 2^240: the most maps of eight vertices that a graph can have."""
_STEP_SECONDS, _SLOT_SECONDS = 0.8e-9, 3e-9
_PRIME_SLOWNESS = 1.6
_SLOW_SECONDS = 0.4
"""A piece that takes longer is worth a search through more ways."""
_TRIAL_BLOCKS = 16


class HomomorphismSums:
    """Some signed sums over shapes, each at the roots that its shapes have.

    Terms cancel, and may be far wider than their sum. So everything is counted modulo 2^63, and
    again modulo as many primes as it takes to pass `bound`, which no sum may reach.
    """

    def __init__(self, sums: Sequence[Mapping[Shape, int]], weights: Weights, bound: int) -> None:
        self._weights, self._steps = weights, Steps(weights)
        cut = cache(lambda shape: cut_down(shape, weights))
        self._sums = [[(*cut(s), s.roots, times) for s, times in terms.items()] for terms in sums]
        self._stage_of: dict[Shape, int] = {}
        self._stages_for(weight for terms in self._sums for weight, *_ in terms)
        self._primes = next(_PRIMES[:k] for k in range(7) if _WORD * prod(_PRIMES[:k]) > bound)
        self._stages = self._choose([piece for piece in self._stage_of if piece.size > 2])

    @property
    def seconds(self) -> float:
        """The predicted time on one thread."""
        tables = _SLOT_SECONDS * 2 * self._weights.ranked.edges * len(self._stage_of)
        once = tables + sum(curve.seconds for _, curve in self._stages)
        return once * (1 + _PRIME_SLOWNESS * len(self._primes))

    def run(self, engine: Engine) -> list[Array]:
        """Each sum: one number, or one for each ranked vertex or slot."""
        exact, modulus = [r & _WORD - 1 for r in self._residues(engine, 0)], _WORD
        for prime in self._primes:
            inverse = pow(modulus, -1, prime)
            for i, residue in enumerate(self._residues(engine, prime)):
                known = (exact[i] % prime).astype(np.int64)
                if (digit := (residue - known) % prime * inverse % prime).any():
                    exact[i] = exact[i].astype(object) + digit.astype(object) * modulus
            modulus *= prime
        return exact

    def _stages_for(self, weights: Iterable[int]) -> int:
        """How many runs of a program must come before these weights are known."""
        pieces = [piece for weight in weights for piece, _ in self._weights.factors_of[weight]]
        for piece in pieces:
            if piece not in self._stage_of:
                self._stage_of[piece] = self._stages_for(set(piece.cells)) + (piece.size > 2)
        return max((self._stage_of[piece] for piece in pieces), default=0)

    def _choose(self, pieces: list[Shape]) -> list[tuple[list[Node], Curve]]:
        """Try each way on a sample of the graph, and give each piece the one that adds least."""
        ranked = self._weights.ranked
        ways = {piece: self._steps.ways(piece) for piece in pieces}
        bounds = block_bounds(ranked, _TRIAL_BLOCKS, any(node.depth for node in _sums_of(ways)))
        seconds = self._trial(_sums_of(ways), bounds)
        price = {node: float(by_block.sum()) for node, by_block in seconds.items()}
        alone = {piece: _cheapest(ways[piece], set(), price) for piece in pieces}
        slow = [p for p in pieces if sum(map(price.__getitem__, alone[p])) > _SLOW_SECONDS]
        ways |= (more := {piece: self._steps.ways(piece, thorough=True) for piece in slow})
        seconds |= self._trial(_sums_of(more), bounds)
        price = {node: float(by_block.sum()) for node, by_block in seconds.items()}
        stages = []
        for stage in sorted({self._stage_of[piece] for piece in pieces}):
            chosen: set[Node] = set()
            own = [piece for piece in pieces if self._stage_of[piece] == stage]
            for piece in sorted(own, key=lambda piece: len(ways[piece])):
                chosen |= _cheapest(ways[piece], chosen, price)
            by_block = np.sum([seconds[node] for node in chosen], axis=0)
            stages.append((list(chosen), Curve.of(bounds, by_block)))
        return stages

    def _trial(self, sums: list[Node], bounds: Array) -> dict[Node, Array]:
        """The seconds that each node would take in each block of vertices."""
        if not sums:
            return {}
        program, nodes, _ = assemble(self._steps, sums, None, 0)
        roots, steps = (bounds[:-1] + bounds[1:]) // 2, np.zeros((len(bounds) - 1, len(nodes)))
        program = program._replace(trial_roots=roots, trial_steps=steps.ravel())
        run_program(self._weights.ranked, program, new_vectors(program, stop_flag()), 0, len(roots))
        check_stop()
        by_line = zip(nodes, steps.T * np.diff(bounds) * _STEP_SECONDS, strict=True)
        return dict(reversed(list(by_line)))  # a loop has its steps on the first of its two lines

    def _residues(self, engine: Engine, prime: int) -> list[Array]:
        tables = _Tables(self._weights, prime)
        for nodes, curve in self._stages:
            program, _, places = assemble(self._steps, nodes, tables.values, prime)
            curve = curve._replace(spent=curve.spent * _PRIME_SLOWNESS) if prime else curve
            results = tables.reduced(engine.run_plan("program", program, curve).results)
            tables.counted |= {piece: results[place] for piece, place in places.items()}
        residues = []
        for terms in self._sums:
            residue = np.zeros(1, np.int64)
            for weight, ends, roots, times in terms:
                check_stop()
                values = tables.values(weight, ends)
                values = values if roots else tables.reduced(values.sum(keepdims=True))
                residue = tables.reduced(residue + tables.reduced(times) * values)
            residues.append(residue)
        return residues


def _sums_of(ways: Mapping[Shape, list[Way]]) -> list[Node]:
    return [node for each in ways.values() for way in each for rivals in way for node in rivals]


def _cheapest(ways: list[Way], chosen: set[Node], price: Mapping[Node, float]) -> set[Node]:
    """The nodes to add to those chosen for the cheapest way, with the cheapest of its rivals."""

    def cost(nodes: set[Node]) -> float:
        return sum(map(price.__getitem__, nodes))

    options = []
    for way in ways:
        added: set[Node] = set()
        for rivals in way:
            added |= min((with_inputs([rival]) - chosen - added for rival in rivals), key=cost)
        options.append(added)
    return min(options, key=cost)


class _Tables:
    """The values of weights modulo one number. A piece of two vertices needs no program."""

    def __init__(self, weights: Weights, prime: int) -> None:
        self._weights, self._prime = weights, prime
        self.counted: dict[Shape, Array] = {}

    def reduced(self, values: Any) -> Any:
        return values % self._prime if self._prime else values

    def values(self, weight: int, ends: int) -> Array:
        weights, factors = self._weights, []
        for piece, turn in weights.factors_of[weight]:
            if piece not in self.counted:
                self.counted[piece] = self._count_edge(piece)
            counts = self.counted[piece]
            factors.append(counts[weights.ranked.mirror] if turn < 0 else counts)
        if weights.mask_of[weight] != ANY or not factors:
            factors.append(weights.mask(weight, ends).astype(np.int64))
        return self._product(factors)

    def _product(self, factors: list[Array]) -> Array:
        product, *others = factors
        for factor in others:
            product = self.reduced(product * factor)
        return product

    def _count_edge(self, piece: Shape) -> Array:
        ranked, (near, edge, _, far) = self._weights.ranked, piece.cells
        if piece.roots == 1 and edge == far == ANY:
            return np.diff(ranked.start).astype(np.int64)
        factors = [self.values(edge, 2)] if edge != ANY or far == ANY else []
        if far != ANY:
            factors.append(self.values(far, 1)[ranked.row[: 2 * ranked.edges]])
        if piece.roots == 2:
            if near != ANY:
                factors.append(self.values(near, 1).repeat(np.diff(ranked.start)))
            return self._product(factors)
        sums, first = np.zeros(ranked.vertices, np.int64), ranked.start.searchsorted(1) - 1
        sums[first:] = np.add.reduceat(self._product(factors), ranked.start[first:-1])
        return self.reduced(sums)
