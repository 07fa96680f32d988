"""A plain backtracker, and seeded cases for it. It shares no code with the library."""

import random
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, permutations

import networkx as nx

VERTEX_TESTS = {"kind=x": lambda d: d["kind"] == "x", "age>=3": lambda d: d["age"] >= 3}
EDGE_TESTS = {"weight>=2": lambda d: d["weight"] >= 2, "weight<4": lambda d: d["weight"] < 4}
KINDS = ("plain", "forbidden", "induced", "conditions", "directed", "directed induced", "all")


@dataclass
class Case:
    graph: nx.Graph
    size: int
    clauses: list
    """Each a kind, a tuple of vertices and a condition."""
    induced: bool = False

    def __post_init__(self):
        self.said = set()
        for kind, at, condition in self.clauses:
            ways = (at, at[::-1]) if kind.endswith("edge") else (at,)
            self.said |= {(kind, way, condition) for way in ways}
        present = {(kind, at) for kind, at, _ in self.said}
        for pair in permutations(range(self.size), 2) if self.induced else ():
            if not present & {("edge", pair), ("arc", pair)}:
                self.said.add(("no arc", pair, ""))
        for kind, at, condition in list(self.said):
            if kind == "no edge" and not condition:
                self.said ^= {(kind, at, "")}
                self.said.add(("no arc", at, ""))

    def symmetries(self):
        return [
            to
            for to in permutations(range(self.size))
            if all((k, tuple(to[v] for v in at), c) in self.said for k, at, c in self.said)
        ]

    def _holds(self, kind, ends, condition):
        if kind == "vertex":
            return VERTEX_TESTS[condition](self.graph.nodes[ends[0]])
        ways = (ends, ends[::-1]) if kind.endswith("edge") else (ends,)
        found = [self.graph.edges[way] for way in ways if self.graph.has_edge(*way)]
        return any(not condition or EDGE_TESTS[condition](d) for d in found) != ("no" in kind)

    def maps(self, images=()):
        if len(images) == self.size:
            yield images
            return
        due = [clause for clause in self.said if max(clause[1]) == len(images)]
        for v in self.graph:
            grown = (*images, v)
            if v not in images and all(
                self._holds(kind, tuple(grown[i] for i in at), c) for kind, at, c in due
            ):
                yield from self.maps(grown)

    def solve(self):
        """One map of each copy, and by place the copies in which some vertices play it."""
        symmetries, copies, met = self.symmetries(), [], set()
        for images in self.maps():
            if images not in met:
                copies.append(images)
                met |= {tuple(images[v] for v in to) for to in symmetries}
        self.symmetric, self.copies = symmetries, copies
        return self

    def playing(self, place):
        orbit = {tuple(to[v] for v in place) for to in self.symmetric}
        return Counter(tuple(copy[v] for v in at) for copy in self.copies for at in orbit)

    def key(self, images):
        """The same for all the maps of one copy."""
        return min(tuple(images[v] for v in to) for to in self.symmetric)


def random_case(seed, kind, size=None):
    rng = random.Random(f"{kind} {seed}")
    size = size or rng.choice([3, 4, 5, 5, 6, 6, 7])
    directed, induced = kind == "all" or "directed" in kind, "induced" in kind
    n = size + (2 if size > 6 else 4)
    density = rng.uniform(0.35, 0.6) if directed or induced else rng.uniform(0.45, 0.8)
    graph = nx.gnp_random_graph(n, density, rng.randrange(10**6), directed)
    for i, data in enumerate(graph.nodes.values()):
        data.update(kind="xxy"[i % 3], age=rng.randrange(1, 7))
    for data in graph.edges.values():
        data["weight"] = rng.randrange(1, 6)
    # The pattern is read off some connected vertices, so that it has a copy.
    plain = graph.to_undirected()
    chosen = [rng.choice(sorted(max(nx.connected_components(plain), key=len)))]
    tree = set()
    while len(chosen) < size:
        onward = [(i, v) for i, u in enumerate(chosen) for v in plain[u] if v not in chosen]
        if not onward:
            return random_case(seed + 10**6, kind, size)
        i, v = rng.choice(onward)
        tree.add((i, len(chosen)))
        chosen.append(v)
    keep, conditions = 1 if induced else rng.random(), kind in ("conditions", "all")
    forbids = kind in ("forbidden", "all")

    def condition(tests, data):
        true = [text for text, test in tests.items() if test(data)]
        return rng.choice(true) if true and conditions and rng.random() < 0.3 else ""

    clauses = []
    for pair in combinations(range(size), 2):
        ways = [pair, pair[::-1]] if directed else [pair]
        there = [at for at in ways if graph.has_edge(*(chosen[v] for v in at))]
        if there and (pair in tree or rng.random() < keep):
            as_arcs = directed and rng.random() < 0.8
            for at in there if as_arcs and (induced or rng.random() < 0.5) else there[:1]:
                text = condition(EDGE_TESTS, graph.edges[chosen[at[0]], chosen[at[1]]])
                clauses.append(("arc" if as_arcs else "edge", at, text))
        if forbids and len(there) < len(ways) and rng.random() < 0.4:
            absent = [at for at in ways if at not in there]
            clauses.append(("no arc" if there else "no edge", absent[0], ""))
    for v in range(size):
        if text := condition(VERTEX_TESTS, graph.nodes[chosen[v]]):
            clauses.append(("vertex", (v,), text))
    return Case(graph, size, clauses, induced).solve()
