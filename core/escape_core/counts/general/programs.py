"""Ways to count the homomorphisms of a piece that has no cut.

Loops fix a few of its vertices, so that a forest is left. Vectors are then pushed from the forest's
leaves to its centres. Equal steps are one `Node`, so that all the pieces share their work.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import combinations
from typing import Any

from escape_core.counts.general.cutting import components
from escape_core.counts.general.shapes import Shape, members
from escape_core.counts.general.weights import ANY, Weights
from escape_core.execution.monitor import check_stop
from escape_core.kernels.general.interpreter import Code

_MOST_RIVALS, _MOST_IF_THOROUGH = 3, 16
_DEGREE, _CLOSURE = 30, 0.15
"""A typical graph, for a first ranking of loops: how many neighbours, and what share are shared."""


class Node:
    """One instruction. A loop also stands for the vector that is 1 at the vertex of its turn."""

    __slots__ = ("arguments", "code", "depth", "loop", "near", "number")

    def __init__(self, code: Code, arguments: tuple[Any, ...], loop: Any, number: int) -> None:
        self.code, self.arguments, self.number = code, arguments, number
        self.loop: Node = loop
        """The loop in whose every turn it runs."""
        self.depth: int = loop.depth + (code == Code.LOOP) if loop else 0
        self.near: int = _nearness(code, arguments)
        """For a vector: 1 if it lies among the root's neighbours, and 2 if among its lower ones."""

    @property
    def inputs(self) -> list["Node"]:
        return [argument for argument in self.arguments if isinstance(argument, Node)]


def _nearness(code: Code, arguments: tuple[Any, ...]) -> int:
    if code != Code.PUSH:
        return max((a.near for a in arguments if isinstance(a, Node)), default=0)
    source, _, mask, below = arguments
    if _is_root(source):
        return 2 if below and _is_root(below) else 1
    return mask.near if mask else 0


def _is_root(node: Node) -> bool:
    """Whether it is the root, or the loop that only tests the root's mask."""
    if node.code == Code.LOOP and node.arguments:
        over = node.arguments[0]
        return over.code == Code.WEIGH and _is_root(over.arguments[0])
    return node.code == Code.LOOP


Way = list[list[Node]]
"""Sums that together count a piece. Each is a list of rivals, of which any one will do."""


class Steps:
    """All the nodes of one count."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.root, self.one = Node(Code.LOOP, (), None, 0), Node(Code.SUM, (), None, 1)
        self.one.loop = self.root
        self._nodes: dict[tuple[Any, ...], Node] = {}

    def node(self, code: Code, *arguments: Any, loop: Node | None = None) -> Node:
        """The node that does this. By default it runs in the outermost loop that has its inputs."""
        key = (code, arguments, loop)
        if key not in self._nodes:
            if loop is None:
                last = max((a for a in arguments if isinstance(a, Node)), key=lambda a: a.depth)
                loop = last if last.code == Code.LOOP else last.loop
            self._nodes[key] = Node(code, arguments, loop, len(self._nodes) + 2)
        return self._nodes[key]

    def times(self, f: Node, g: Node) -> Node:
        return self.node(Code.TIMES, *((f, g) if f.number < g.number else (g, f)))

    def ways(self, piece: Shape, thorough: bool = False) -> list[Way]:
        """Each vertex takes its turn as the highest, which keeps hubs out of the inner steps.

        If some turn needs a second loop, starting from one vertex with no such order may be faster.
        """
        check_stop()
        turns = [
            (shape, _orders(shape.neighbours(), top, thorough), times)
            for (shape, top), times in self._turns(piece).items()
        ]
        ways = [
            [
                [_Forest(self, shape, True).count(order, piece, times) for _, order in orders]
                for shape, orders, times in turns
            ]
        ]
        if (deepest := max(len(orders[0][1]) for _, orders, _ in turns)) > 1:
            firsts = {piece.renumbered(_led_by(piece, v), 0): v for v in range(piece.size)}
            orders = sorted(
                o for v in firsts.values() for o in _orders(piece.neighbours(), v, False)
            )
            shallow = [order for _, order in orders if len(order) <= deepest][:_MOST_RIVALS]
            if shallow:
                ways.append([[_Forest(self, piece, False).count(o, piece, 1) for o in shallow]])
        return ways

    def _turns(self, piece: Shape) -> Counter[tuple[Shape, int]]:
        """For each set of vertices that can share the highest image: the shape with them as one."""
        neighbours, tops = piece.neighbours(), [0]
        for v in range(piece.size):
            tops += [top | 1 << v for top in tops if not top & neighbours[v]]
        turns = Counter[tuple[Shape, int]]()
        for top in tops[1:]:
            first, *others = members(top)
            kept = [v for v in range(piece.size) if v not in others]
            block_of = [kept.index(first if v in others else v) for v in range(piece.size)]
            if shape := (piece.merged(block_of, self.weights) if others else piece):
                led = _led_by(shape, first)
                turns[shape.renumbered(led, shape.roots), led.index(first)] += 1
        return turns


def _led_by(shape: Shape, v: int) -> list[int]:
    return [*range(shape.roots), *([v] if v >= shape.roots else [])]


@lru_cache(maxsize=4096)
def _orders(
    neighbours: tuple[int, ...], first: int, thorough: bool
) -> list[tuple[float, tuple[int, ...]]]:
    """The likeliest orders in which to fix vertices from `first` on, with their rough costs.

    Among hubs, more loops than the fewest can be far faster, so a `thorough` list has those too.
    """
    others = [v for v in range(len(neighbours)) if v != first]
    found: dict[float, tuple[int, ...]] = {}  # orders of equal cost are nearly always alike
    for more in range(len(others) + 1):
        enough = bool(found)
        for chosen in combinations(others, more):
            rest = sum(1 << v for v in others if v not in chosen)
            edges = sum((neighbours[v] & rest).bit_count() for v in members(rest)) // 2
            if edges < max(rest.bit_count(), 1) and (
                edges == rest.bit_count() - len(components(neighbours, rest))
            ):
                found.update(_priced(neighbours, first, list(chosen), rest))
        if (enough and not thorough) or (found and not more):
            break
    ranked = sorted(found.items())
    if thorough:
        return ranked[:_MOST_IF_THOROUGH]
    return [entry for entry in ranked[:_MOST_RIVALS] if entry[0] < 8 * ranked[0][0]]


def _priced(
    neighbours: tuple[int, ...], first: int, chosen: list[int], rest: int
) -> Iterator[tuple[float, tuple[int, ...]]]:
    """The best order of these vertices, unless one lies over two edges from those before it."""
    order, fixed, turns = [first], 1 << first, 1.0

    def candidates(v: int) -> float:
        return _DEGREE * _CLOSURE ** ((neighbours[v] & fixed).bit_count() - 1)

    while chosen:
        chosen.remove(v := min(chosen, key=candidates))
        if not any(neighbours[u] & fixed for u in (v, *members(neighbours[v]))):
            return
        turns *= candidates(v)
        order.append(v)
        fixed |= 1 << v
    pushed = sum(candidates(v) for v in members(rest) if neighbours[v] & rest)
    yield turns * (3 + pushed), tuple(order)


class _Forest:
    """Writes the nodes for one order of loops over one shape."""

    def __init__(self, steps: Steps, shape: Shape, highest_first: bool) -> None:
        self._steps, self._shape, self._weights = steps, shape, steps.weights
        self._neighbours, self._free = shape.neighbours(), (1 << shape.size) - 1
        self._top = steps.root if highest_first else None
        self._below = [self._top] * shape.size
        self._units: dict[int, Node] = {}
        self._ties: list[list[tuple[Node, int, Node | None]]] = [[] for _ in self._below]
        """By vertex: each fixed neighbour, the weight of their edge, and what to stay below."""
        self._pushed: list[list[Node]] = [[] for _ in self._below]
        self._masked: set[Node] = set()

    def count(self, order: tuple[int, ...], piece: Shape, times: int) -> Node:
        """The node that adds this shape's homomorphisms, so many times, to the piece's counts."""
        steps, roots = self._steps, self._shape.roots
        loop, scale = steps.root, steps.one
        for v in order:
            loop, scale = self._open_loop(v, loop, scale)
            times *= self._fix(v, loop)
        while leaves := [v for v in members(self._free >> roots << roots) if self._is_leaf(v)]:
            factors = {v: self._factors(v) for v in leaves}
            v = min(leaves, key=lambda v: self._urgency(v, factors[v]))
            self._free &= ~(1 << v)
            if towards := self._neighbours[v] & self._free:
                self._push(reduce(steps.times, factors[v]), v, *members(towards))
            elif len(factors[v]) == 1:
                scale = steps.node(Code.SUM, scale, *factors[v])
            else:
                *most, last = factors[v]
                scale = steps.node(Code.DOT, scale, reduce(steps.times, most), last)
        ends = [self._units.get(v) or reduce(steps.times, self._factors(v)) for v in range(roots)]
        code = (Code.ADD, Code.ADD_AT_VERTICES, Code.ADD_AT_SLOTS)[roots]
        return steps.node(code, piece, scale, times, *ends, loop=loop)

    def _open_loop(self, v: int, outer: Node, scale: Node) -> tuple[Node, Node]:
        """Loops follow masks alone, since a weight may be zero merely modulo the prime."""
        steps, own, loop = self._steps, self._shape.at(v, v), outer
        if self._ties[v]:
            loop = steps.node(Code.LOOP, self._tied(v)[-1], loop=outer)
            if (weighed := self._tied(v, weighed=True)[-1]) is not self._tied(v)[-1]:
                scale = steps.node(Code.DOT, scale, loop, weighed)
        elif self._units:
            between = max(members(self._neighbours[v]), key=lambda u: len(self._ties[u]))
            edge = self._weights.mask_of[self._shape.at(between, v)]
            reached = steps.node(Code.PUSH, self._tied(between)[-1], edge, None, self._below[v])
            loop = steps.node(Code.LOOP, self._within_mask(reached, v), loop=outer)
        elif self._weights.mask_of[own] != ANY:
            loop = steps.node(Code.LOOP, self._within_mask(outer, v), loop=outer)
        if self._weights.factors_of[own]:
            scale = steps.node(Code.SUM, scale, steps.node(Code.WEIGH, loop, own))
        return loop, scale

    def _fix(self, v: int, unit: Node) -> int:
        """Returns how many vertices could have taken its place: its twins stay below it."""
        shape, twins = self._shape, 0
        self._free &= ~(1 << v)
        self._units[v] = unit
        for u in members(self._neighbours[v] & self._free):
            may_swap = min(u, v) >= shape.roots and self._below[u] is self._below[v]
            if may_swap and (len(self._units) > 1 or not self._top) and self._are_twins(u, v):
                self._below[u], twins = unit, twins + 1
            self._ties[u].append((unit, shape.at(v, u), self._below[u]))
        return 1 + twins

    def _are_twins(self, u: int, v: int) -> bool:
        at, swap = self._shape.at, {u: v, v: u}
        return all(at(u, x) == at(v, swap.get(x, x)) for x in range(self._shape.size))

    def _within_mask(self, vector: Node, v: int) -> Node:
        mask = self._weights.mask_of[self._shape.at(v, v)]
        return vector if mask == ANY else self._steps.node(Code.WEIGH, vector, mask)

    def _tied(self, v: int, weighed: bool = False) -> list[Node]:
        """Where v can go, given its first fixed neighbour, its first two, and so on."""
        chain: list[Node] = []
        for unit, edge, below in self._ties[v]:
            edge = edge if weighed else self._weights.mask_of[edge]
            row = self._steps.node(Code.PUSH, unit, edge, chain[-1] if chain else None, below)
            chain.append(row if chain else self._within_mask(row, v))
        return chain

    def _is_leaf(self, v: int) -> bool:
        return (self._neighbours[v] & self._free).bit_count() < 2

    def _urgency(self, v: int, factors: list[Node]) -> tuple[int, int, int]:
        """What the outer loops settle goes first, and then what has spread the least."""
        spread = 0 if self._ties[v] else min(map(_hops, factors))
        return factors[-1].depth, spread, len(self._pushed[v]) - len(self._ties[v])

    def _factors(self, v: int) -> list[Node]:
        """The vectors whose product weighs v's images, from the outermost loop's inwards."""
        factors, own = list(self._pushed[v]), self._shape.at(v, v)
        for tied in self._tied(v, weighed=True)[-1:]:
            if not any(f.arguments[2] is tied for f in factors if f in self._masked):
                factors.append(tied)
        factors.sort(key=lambda f: (f.depth, f.number))
        if self._weights.factors_of[own] or (own != ANY and not self._ties[v]):
            factors[0] = self._steps.node(Code.WEIGH, factors[0], own)
        return factors

    def _push(self, vector: Node, u: int, v: int) -> None:
        """Push to v, but only to the vertices that it is already known to need."""
        steps, edge, pushed = self._steps, self._shape.at(u, v), self._pushed[v]
        known = [tied for tied in self._tied(v) if tied.depth <= vector.depth]
        node = steps.node(Code.PUSH, vector, edge, known[-1] if known else None, self._top)
        if known:
            self._masked.add(node)
        elif pushed and node not in pushed and pushed[0].depth <= vector.depth:
            node = steps.node(Code.PUSH, vector, edge, pushed.pop(0), self._top)
        pushed.append(node)


def _hops(node: Node) -> int:
    """How many edges a vector has been pushed along since a loop's vertex."""
    if node.code == Code.LOOP:
        return 0
    return _hops(node.arguments[0]) + (node.code == Code.PUSH)
