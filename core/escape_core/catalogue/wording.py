"""A pattern as text that parses back, and in words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product
from math import comb
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from escape_core.catalogue.pattern import Clause, Pattern

_Pair = tuple[int, ...]

_PLAIN_LINKS = {"edge": "-", "arc": "->", "both arcs": "<->", "no edge": "!-", "no arc": "!>"}
_LINKS_AROUND = {
    "edge": "-[{}]-",
    "arc": "-[{}]->",
    "both arcs": "<-[{}]->",
    "no edge": "!-[{}]-",
    "no arc": "!-[{}]->",
}
_VERBS = {
    "edge": ("is joined to", "are each joined to"),
    "arc": ("points to", "each point to"),
    "both arcs": ("has arcs to and from", "each have arcs to and from"),
    "no edge": ("is not joined to", "are not joined to"),
    "no arc": ("does not point to", "do not point to"),
}
_SHAPES = {"edge": "a", "arc": "a directed", "both arcs": "a two-way"}
_ALL_PAIRS = {
    "edge": "{} are all joined to each other",
    "both arcs": "{} all point to each other",
    "no edge": "no two of {} are joined",
}


def as_text(pattern: Pattern) -> str:
    """Write the clauses in their order, and chain those that follow on, as in `a-b-c`."""
    from escape_core.catalogue.misnames import resembles_name  # late: it reads the catalogues

    labels, numbered = pattern.labels, tuple(f"v{v}" for v in range(pattern.size))
    if not all(re.fullmatch(r"(?!induced$)\w+", str(label), re.I) for label in labels):
        labels = numbered
    is_plain = all(c.kind == "edge" and not c.condition for c in pattern.clauses)
    is_clique = is_plain and len(pattern.edges) == comb(pattern.size, 2)
    if is_clique and pattern.size > 4 and labels == numbered:  # rather than a wall of pairs
        return f"{pattern.size}-clique{'' if pattern.induced else ', non-induced'}"
    links = _links(pattern.clauses)
    if is_plain and labels == numbered:  # a catalogue's order of edges means nothing
        links = [("edge", pair, "") for pair in _in_line(list(pattern.edges))]
    if pattern.directed and not any("arc" in kind for kind, _, _ in links):
        links.append(("no arc", (0, 1), ""))  # three lone vertices, as a triad
    # Vertices are numbered as they first appear, so those that would come late are named first.
    met = list(dict.fromkeys(v for _, at, _ in links for v in at))
    wanted = list(range(pattern.size))
    early = next(k for k in range(pattern.size + 1) if [v for v in met if v >= k] == wanted[k:])
    unsaid: dict[int, str] = {}
    for kind, at, condition in dict.fromkeys(pattern.clauses):
        if kind == "vertex" and condition:
            unsaid[at[0]] = f"{unsaid.get(at[0], '')}[{condition}]"

    def vertex(v: int) -> str:
        return f"{labels[v]}{unsaid.pop(v, '')}"

    chains, last = list(map(vertex, range(early))), None
    for kind, (u, v), condition in links:
        if u != last or kind.startswith("no"):
            chains.append(vertex(u))
        link = _LINKS_AROUND[kind].format(condition) if condition else _PLAIN_LINKS[kind]
        chains[-1] += link + vertex(v)
        last = None if kind.startswith("no") else v
    text = ", ".join(chains)
    text = f"{labels[0]}, {text}" if resembles_name(text) else text
    return f"{text}, induced" if pattern.induced else text


def _links(clauses: Sequence[Clause]) -> list[tuple[str, _Pair, str]]:
    """The clauses on pairs, each once. Two opposite arcs become one link of "both arcs"."""
    links: dict[object, tuple[str, _Pair, str]] = {}
    for kind, at, condition in clauses:
        if kind == "arc" and (kind, at[::-1], condition) in clauses:
            kind = "both arcs"
        if kind != "vertex":
            ends = at if kind.endswith("arc") else frozenset(at)
            links.setdefault((kind, ends, condition), (kind, at, condition))
    return list(links.values())


def in_words(pattern: Pattern) -> str:
    """Say what a pattern asks for, by its cliques, rings and paths where it has them."""
    groups: dict[tuple[str, str], list[_Pair]] = {}
    for kind, at, condition in _links(pattern.clauses):
        groups.setdefault((kind, condition), []).append(at)
    phrases = []
    for (kind, condition), pairs in groups.items():
        noun = "arc" if "arc" in kind else "edge"
        means = f"{noun}s" if len(pairs) > 1 or kind == "both arcs" else f"an {noun}"
        for phrase in _phrases(kind, pairs, pattern.labels):
            phrases.append(f"{phrase} by {means} with {condition}" if condition else phrase)
    having: dict[str, list[int]] = {}
    for kind, at, condition in dict.fromkeys(pattern.clauses):
        if kind == "vertex" and condition:
            having.setdefault(condition, []).append(at[0])
    for condition, vertices in having.items():
        verb = "has" if len(vertices) == 1 else "have"
        phrases.append(f"{_listed(pattern.labels, vertices)} {verb} {condition}")
    opening = f"{pattern.size} different vertices" if pattern.size > 1 else "One vertex"
    return f"{opening}{': ' if phrases else ''}{'; '.join(phrases)}.{_other_pairs(pattern)}"


def _other_pairs(pattern: Pattern) -> str:
    free = pattern.as_non_induced()
    if free == free.as_induced():
        return ""
    if pattern.induced:
        return " There is no other arc." if pattern.directed else " No other pair is joined."
    return f" Other {'arcs may be there' if pattern.directed else 'pairs may be joined'} or not."


def _phrases(kind: str, pairs: list[_Pair], labels: Sequence[str]) -> Iterator[str]:
    """Cover the pairs: with cliques, then with rings and paths, and then vertex by vertex."""
    while kind in _ALL_PAIRS and (clique := _largest_clique(pairs)):
        yield _ALL_PAIRS[kind].format(_listed(labels, clique))
        pairs = [pair for pair in pairs if not set(pair) <= set(clique)]
    if kind == "edge":
        for triangle in _separate_triangles(pairs):
            yield f"{_listed(labels, triangle)} form a triangle"
            pairs = [pair for pair in pairs if not set(pair) <= set(triangle)]
        pairs = _side_to_side(pairs) or _in_line(pairs)
    heads: dict[int, list[int]] = {}
    for walk in _walks(pairs, kind == "arc") if kind in _SHAPES else pairs:
        if len(walk) == 2:
            heads.setdefault(walk[0], []).append(walk[1])
        elif walk[0] != walk[-1]:
            yield f"{_listed(labels, walk)} form {_SHAPES[kind]} path"
        else:
            shape = "triangle" if len(walk) == 4 and kind == "edge" else "ring"
            yield f"{_listed(labels, walk[:-1])} form {_SHAPES[kind]} {shape}"
    tails: dict[_Pair, list[int]] = {}
    for tail, own in heads.items():
        tails.setdefault(tuple(sorted(own)), []).append(tail)
    single = [
        (labels[own[0]], labels[to[0]]) for to, own in tails.items() if len(own) == len(to) == 1
    ]
    for to, own in tails.items():
        if len(own) + len(to) > 2:
            ends = _listed(labels, to, "or" if kind.startswith("no") else "and")
            yield f"{_listed(labels, own)} {_VERBS[kind][len(own) > 1]} {ends}"
    if single:
        (u, v), *others = single
        to_ = "to and from" if kind == "both arcs" else "to"
        more = "".join(f", {'nor ' if kind[:2] == 'no' else ''}{a} {to_} {b}" for a, b in others)
        yield f"{u} {_VERBS[kind][0]} {v}{more}"


def _largest_clique(pairs: list[_Pair]) -> _Pair:
    """The largest clique of four or more vertices, or nothing."""
    return next((clique for size in range(8, 3, -1) for clique in _cliques(pairs, size)), ())


def _separate_triangles(pairs: list[_Pair]) -> list[_Pair]:
    """The triangles, unless some share an edge."""
    triangles = _cliques(pairs, 3)
    sides = {side for triangle in triangles for side in combinations(triangle, 2)}
    return triangles if len(sides) == 3 * len(triangles) else []


def _cliques(pairs: list[_Pair], size: int) -> list[_Pair]:
    joined = {tuple(sorted(pair)) for pair in pairs}
    sets = combinations(sorted({v for pair in pairs for v in pair}), size)
    return [vertices for vertices in sets if joined.issuperset(combinations(vertices, 2))]


def _side_to_side(edges: list[_Pair]) -> list[_Pair]:
    """Turn the edges one way if they join all of one side to all of another, and are no ring."""
    vertices = {v for edge in edges for v in edge}
    near = {v for edge in edges if edges[0][0] in edge for v in edge if v != edges[0][0]}
    left, right = sorted([sorted(vertices - near), sorted(near)], key=len)
    across: list[_Pair] = list(product(left, right))
    is_whole = set(map(frozenset, across)) == set(map(frozenset, edges))
    return across if is_whole and not len(left) == len(right) == 2 else []


def _in_line(edges: list[_Pair]) -> list[_Pair]:
    """Put edges end to end if they form one path or ring, and otherwise leave them."""
    ends = [v for edge in edges for v in edge]
    walk = sorted(ends, key=ends.count)[:1]
    left = list(edges)
    while onward := [edge for edge in left if walk[-1] in edge]:
        left.remove(onward[0])
        walk.append(sum(onward[0]) - walk[-1])
    return edges if left or any(ends.count(v) > 2 for v in ends) else list(pairwise(walk))


def _walks(pairs: list[_Pair], directed: bool) -> Iterator[_Pair]:
    """The rings and the longer paths that the pairs were written in, and the rest one by one."""

    def path(walk: list[int]) -> list[_Pair]:
        return [tuple(walk)] if len(walk) > 3 else list(pairwise(walk))

    walk: list[int] = []
    for pair in pairs:
        closes_backwards = not directed and walk[-1:] == [pair[1]] and pair[0] in walk
        u, v = pair[::-1] if closes_backwards else pair
        if walk[-1:] != [u]:
            yield from path(walk)
            walk = [u]
        if v in walk:
            yield from path(walk[: walk.index(v) + 1])
            yield (*walk[walk.index(v) :], v)
            walk = []
        walk.append(v)
    yield from path(walk)


def _listed(labels: Sequence[str], vertices: Sequence[int], last: str = "and") -> str:
    names = [str(labels[v]) for v in vertices]
    return f" {last} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
