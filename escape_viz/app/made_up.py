"""Small seeded networks with signs, groups and sides, so that a class needs no file."""

from itertools import combinations, product
from random import Random
from typing import Any

from escape_core import Graph


def alliances() -> Graph:
    """Two blocs. Ties are mostly friendly within a bloc and hostile between them."""
    chance, blocs = Random(1).random, _groups(North=17, South=15)
    pairs, signs = [], []
    for u, v in combinations(range(len(blocs)), 2):
        is_within = blocs[u] == blocs[v]
        if chance() < (0.36 if is_within else 0.14):
            pairs.append((u, v))
            signs.append(1 if is_within == (chance() < 0.95) else -1)
    return _graph(blocs, "bloc", pairs, edge_attributes={"sign": signs})


def office() -> Graph:
    """Four departments, in each of which the first two people have most of the outside ties."""
    chance, own = Random(2).random, _groups(Sales=18, Design=14, Legal=10, Finance=12)
    outgoing = [6 if v - own.index(own[v]) < 2 else 1 for v in range(len(own))]
    pairs = [
        (u, v)
        for u, v in combinations(range(len(own)), 2)
        if chance() < (0.3 if own[u] == own[v] else 0.011 * outgoing[u] * outgoing[v])
    ]
    return _graph(own, "department", pairs)


def gene_circuit() -> Graph:
    """Regulators and their targets. A regulator often takes up the targets of one it controls."""
    chance, kinds = Random(3).random, _groups(regulator=14, gene=56)
    signs: dict[tuple[int, int], int] = {}
    for u in reversed(range(14)):
        for v in range(u + 1, len(kinds)):
            if chance() < (0.13 if v < 14 else 0.05) or v % 14 == u:
                signs[u, v] = 1 if chance() < 0.7 else -1
        for (tail, v), (middle, w) in product(list(signs), repeat=2):
            if (tail, middle) == (u, v) and chance() < 0.25:
                signs[u, w] = signs[u, v] * signs[v, w] * (1 if chance() < 0.8 else -1)
    effects = ["activates" if sign > 0 else "represses" for sign in signs.values()]
    return _graph(kinds, "kind", list(signs), edge_attributes={"effect": effects}, directed=True)


def pollinators() -> Graph:
    """Plants and their visitors, nested: specialists visit the plants that most others do."""
    chance, kinds = Random(4).random, _groups(plant=14, insect=24)
    pairs = [
        (plant, 14 + insect)
        for plant, insect in product(range(14), range(24))
        if chance() < 2.6 / ((plant + 1) * (insect + 1)) ** 0.58 or insect % 14 == plant
    ]
    return _graph(kinds, "kind", pairs)


def _groups(**sizes: int) -> list[str]:
    return [name for name, size in sizes.items() for _ in range(size)]


def _graph(groups: list[str], column: str, pairs: list[tuple[int, int]], **more: Any) -> Graph:
    labels = [f"{group} {v - groups.index(group) + 1}" for v, group in enumerate(groups)]
    columns = {column: groups}
    return Graph.from_pairs(len(groups), pairs, labels=labels, vertex_attributes=columns, **more)
