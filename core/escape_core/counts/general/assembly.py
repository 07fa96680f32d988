"""From nodes to the arrays of a `Program`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from escape_core.counts.general.programs import Node, Steps
from escape_core.counts.general.shapes import Shape
from escape_core.counts.general.weights import ANY
from escape_core.kernels.general.interpreter import WIDTH, Code
from escape_core.kernels.general.vectors import Program
from escape_core.kernels.jit import Array

_VECTORS = (Code.LOOP, Code.PUSH, Code.TIMES, Code.WEIGH)
Values = Callable[[int, int], Array]
"""Gives a weight's values, from its number and from how many ends its places have."""


class Assembled(NamedTuple):
    program: Program
    nodes: list[Node]
    """By instruction."""
    results: dict[Shape, slice]
    """Where each piece's counts will be."""


def with_inputs(nodes: Iterable[Node]) -> set[Node]:
    """These nodes and all that they need."""
    found, pending = set(), list(nodes)
    while pending:
        if (node := pending.pop()) not in found and node.arguments:
            found.add(node)
            pending += (node.loop, *node.inputs)
    return found


def assemble(steps: Steps, sums: Iterable[Node], values: Values | None, modulus: int) -> Assembled:
    """Without `values` it is fit for a trial only, in which masks stand in for the weights."""
    weights, ranked = steps.weights, steps.weights.ranked
    needed = with_inputs(sums)
    lines = list(_lines(steps.root, needed))
    if values is not None:
        lines = list(_reusing_whole_pushes(lines))
    place = _places(steps, lines)
    relations, tables, results, width = {ANY: 0}, dict[int, int](), dict[Shape, slice](), 0
    loops, indexes = dict[Node, int](), dict[int, int]()
    instructions = np.full((len(lines), WIDTH), -1, np.int64)

    def numbered(known: dict[int, int], weight: int) -> int:
        return known.setdefault(weight if values else weights.mask_of[weight], len(known))

    def index_for(weight: int, side: Node | None) -> int:
        if side is None or not side.near or weights.factors_of[weight]:
            return -1
        return 2 * numbered(indexes, weight) + side.near - 1

    for here, (node, code, arguments) in enumerate(lines):
        out = place.get(node, 0)
        given: list[Any] = [
            place[a] if isinstance(a, Node) else -1 if a is None else a for a in arguments
        ]
        if code == Code.LOOP:
            loops[node] = here
        elif code == Code.NEXT:
            instructions[loops[node], 3], given = here + 1, [loops[node]]
        elif code == Code.PUSH:
            source, weight, mask, _ = arguments
            given[1:2] = [numbered(relations, w) for w in (weight, weights.reverse(weight))]
            if node.depth and mask:
                given += index_for(weight, mask), index_for(weights.reverse(weight), source)
        elif code == Code.WEIGH:
            given[1] = numbered(tables, given[1])
        elif code >= Code.ADD:
            piece = given.pop(0)
            if piece not in results:
                first = width if values else 0
                last = first + weights.length(piece.roots)
                results[piece], width = slice(first, last), max(width, last)
            out = results[piece].start
        instructions[here, : 2 + len(given)] = code, out, *given
    values = values or weights.mask
    program = Program(
        instructions.ravel(),
        len(lines),
        1 + max((place[node] for node in needed if node.code in _VECTORS), default=0),
        2 * len(indexes),
        width,
        modulus,
        ranked.vertices,
        *_relations(steps, list(relations), values),
        np.array([values(weight, 1) for weight in tables], np.int64).ravel(),
        np.empty(0, np.int64),
        np.empty(0),
    )
    return Assembled(program, [line.node for line in lines], results)


class _Line(NamedTuple):
    node: Node
    code: Code
    arguments: tuple[Any, ...]


def _lines(root: Node, nodes: set[Node]) -> Iterator[_Line]:
    """The instructions in order. Inner loops come last, since nothing else needs them."""
    bodies = defaultdict(list)
    for node in sorted(nodes, key=lambda node: (node.code == Code.LOOP, node.number)):
        bodies[node.loop].append(node)

    def body(loop: Node) -> Iterator[_Line]:
        for node in bodies[loop]:
            yield _Line(node, node.code, node.arguments)
            if node.code == Code.LOOP:
                yield from body(node)
                yield _Line(node, Code.NEXT, (node, *node.arguments))

    return body(root)


def _reusing_whole_pushes(lines: list[_Line]) -> Iterator[_Line]:
    """A push within a mask is a mere product, if the same push without one has been made."""
    whole: dict[tuple[Any, ...], Node] = {}
    for line in lines:
        if line.code == Code.PUSH:
            vector, weight, mask, below = line.arguments
            if mask is None:
                whole[vector, weight, below] = line.node
            elif made := whole.get((vector, weight, below)):
                line = _Line(line.node, Code.TIMES, (made, mask))
        yield line


def _places(steps: Steps, lines: list[_Line]) -> dict[Node, int]:
    """A row for each vector and a cell for each scalar. Rows are used again, to stay in cache."""
    ends = {line.node: here for here, line in enumerate(lines) if line.code == Code.NEXT}
    last_use: dict[Node, int] = {}
    for here, line in enumerate(lines):
        for used in line.arguments:
            if isinstance(used, Node) and used.code in _VECTORS:
                loop, until = line.node.loop, here
                while loop.depth > used.depth:  # each turn of an inner loop needs it again
                    loop, until = loop.loop, ends[loop]
                last_use[used] = max(last_use.get(used, 0), until)
    place, rows, free, freed_at = {steps.root: 0, steps.one: 0}, 0, list[int](), defaultdict(list)
    for here, (node, code, _) in enumerate(lines):
        if code in _VECTORS:
            if not free:
                free.append(rows := rows + 1)
            place[node] = free.pop()
            freed_at[last_use.get(node, here)].append(place[node])
        elif code in (Code.SUM, Code.DOT):
            place[node] = here + 1
        free += freed_at[here]
    return place


def _relations(
    steps: Steps, relations: list[int], values: Values
) -> tuple[Array, Array, Array, Array]:
    """`Program.start`, `row`, `weight` and `weighted`: each weight's slots that are not zero."""
    ranked, weighted = steps.weights.ranked, [bool(steps.weights.factors_of[w]) for w in relations]
    whole = ranked.row[: 2 * ranked.edges]
    starts, rows, entries = [ranked.start.astype(np.int64)], [whole], [np.empty(0, np.int64)]
    for weight in relations[1:]:
        kept = np.flatnonzero(on_slots := values(weight, 2))
        starts.append(kept.searchsorted(ranked.start) + starts[-1][-1])
        rows.append(whole[kept])
        entries.append(on_slots[kept])
    weight_by_entry = np.empty(starts[-1][-1] if any(weighted) else 0, np.int64)
    if any(weighted):
        np.concatenate(entries, out=weight_by_entry[len(whole) :])
    return np.concatenate(starts), np.concatenate(rows), weight_by_entry, np.array(weighted, int)
