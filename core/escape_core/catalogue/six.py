"""The 156 patterns on six vertices, numbered as in `networkx.graph_atlas_g()`."""

from collections.abc import Iterator

from escape_core.catalogue.collection import Catalogue
from escape_core.catalogue.digraphs import Edge
from escape_core.catalogue.pattern import Pattern
from escape_core.catalogue.patterns import identify
from escape_core.support.plurals import counted

PAIRS = tuple((u, v) for v in range(6) for u in range(v))
"""A pattern's *code* has a bit for each of these."""

_CONNECTED = """
7c00 08a5 220b 2115 0670 4621 7e00 23c8 6a60 07c4 045e 2196 205e 3312 620b 0674
05f0 0a65 4625 43f0 19a5 207e 41f4 59a1 446b 0ae5 20eb 07f0 52a6 0a6d 05f4 0a67
7096 26b2 4636 462d 2665 620f 047f 207f 11b7 0af5 42f5 1877 06f5 187b 72a6 443f
3873 47f0 1667 3fc0 5725 4697 166d 45f4 6a65 4f25 1e65 56a5 193f 187f 43ed 72b6
583f 7fc0 166f 46d7 4e97 447f 2e6d 467e 473e 1e67 3fc2 7665 1e6d 572d 5aab 56ad
43fd 07fd 7fc1 6af5 477e 573e 4ef5 3e6d 1ee7 79b3 7e65 4f37 4f3e 7697 0bff 39bf
47fd 61ff 7e97 5ff2 4f9f 3fe3 5fad 63ff 1dff 7fe3 4fbf 6f77 4fff 6f7f 7ff7 7fff
"""
_DISCONNECTED = """
0000 4000 4008 0014 0034 0448 4600 1a00 400c 4448 6048 3c00 0270 2016 0434 044c
4604 2052 6448 6230 6260 0274 02e4 0265 4035 1a48 604c 6648 03f0 01f4 6342 026d
01b3 644c 4474 043f 01b7 02f5 183b 403f 183f 03ed 03fd 03ff
"""
_NAMES = {
    1: "5-star",
    2: "cross",
    3: "H",
    5: "long fork",
    6: "5-path",
    9: "net",
    18: "tailed 5-cycle",
    19: "6-cycle",
    32: "antenna",
    34: "fish",
    36: "domino",
    38: "bridged triangles",
    52: "K2,4",
    66: "four triangles (book)",
    68: "3-sun",
    69: "fan",
    79: "prism",
    80: "K3,3",
    91: "5-wheel",
    95: "tailed 5-clique",
    104: "hatted 5-clique",
    108: "octahedron",
    111: "near 6-clique",
    112: "6-clique",
}


def _patterns() -> Iterator[Pattern]:
    for number, edges in enumerate(_decoded(_CONNECTED), 1):
        name = _NAMES.get(number, f"6 vertices, {len(edges)} edges")
        yield Pattern.listed(f"6-{number}", name, 6, edges)
    for number, edges in enumerate(_decoded(_DISCONNECTED), 1):
        yield Pattern.listed(f"6-d{number}", _name_of_parts(edges), 6, edges)


def _decoded(codes: str) -> Iterator[list[Edge]]:
    for code in codes.split():
        yield sorted(pair for bit, pair in enumerate(PAIRS) if int(code, 16) >> bit & 1)


def _name_of_parts(edges: list[Edge]) -> str:
    """Such as "wheel + lone vertex"."""
    parts = [{v} for v in range(6)]
    for edge in edges:
        joined = [part for part in parts if part & set(edge)]
        parts = [part for part in parts if part not in joined] + [set().union(*joined)]
    names = []
    for part in sorted((sorted(part) for part in parts if len(part) > 1), key=len, reverse=True):
        own = [(part.index(u), part.index(v)) for u, v in edges if u in part]
        names.append(identify(len(part), own).name if len(part) > 2 else "edge")
    if lone := len(parts) - len(names):
        names.append("lone vertex" if lone == 1 else counted(lone, "lone vertex"))
    return " + ".join(names)


SIXES = Catalogue("patterns on six vertices", (6,), _patterns)
"""The connected ones are 6-1 to 6-112, and the others 6-d1 to 6-d44."""
