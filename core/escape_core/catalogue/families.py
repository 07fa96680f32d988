"""Patterns that are known by a name, or by a family's name and a number, beyond the catalogues."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import combinations, pairwise, product

from escape_core.catalogue.digraphs import Edge, parse_pairs
from escape_core.catalogue.pattern import MOST_VERTICES, Pattern
from escape_core.errors import InputError


def _ring(vertices: Iterable[int]) -> list[Edge]:
    first, *others = vertices
    return list(pairwise([first, *others, first]))


def _star(leaves: int) -> list[Edge]:
    return [(0, leaf) for leaf in range(1, leaves + 1)]


_FAMILIES: Mapping[str, tuple[int, int, Callable[[int], Iterable[Edge]]]] = {
    "{}-cycle": (3, 0, lambda k: _ring(range(k))),
    "{}-clique": (2, 0, lambda k: combinations(range(k), 2)),
    "{}-path": (1, 1, lambda k: pairwise(range(k + 1))),
    "{}-star": (1, 1, _star),
    "{}-wheel": (3, 1, lambda k: _star(k) + _ring(range(1, k + 1))),
    "directed {}-cycle": (2, 0, lambda k: _ring(range(k))),
    "directed {}-path": (1, 1, lambda k: pairwise(range(k + 1))),
}
"""By name: the least number, how many more vertices than the number it has, and its edges."""
_SPELLINGS = {name.replace("-", " "): name for name in _FAMILIES} | {
    "{} ring": "{}-cycle",
    "c{}": "{}-cycle",
    "k{}": "{}-clique",
}
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NAMED = {
    "prism": "01 12 20 34 45 53 03 14 25",
    "domino": "01 12 23 34 45 50 03",
    "3-sun": "01 12 20 03 13 14 24 25 05",
    "bridged triangles": "01 12 20 23 34 45 53",
    "chain of triangles": "01 12 20 23 34 42 45 56 64",
    "octahedron": "01 02 03 04 12 23 34 41 15 25 35 45",
    "cube": "01 12 23 30 45 56 67 74 04 15 26 37",
}
_SYNONYMS = {
    "butterfly": "4-cycle",  # as in two-mode networks; two triangles on one vertex are a "bowtie"
    "square": "4-cycle",
    "pentagon": "5-cycle",
    "hexagon": "6-cycle",
    "heptagon": "7-cycle",
    "octagon": "8-cycle",
    "claw": "3-star",
    "paw": "tailed triangle",
}
EXAMPLE_NAMES = (*_NAMED, *_SYNONYMS, *(name.format(k) for name in _FAMILIES for k in range(3, 9)))


def plain_name(name: str) -> str:
    """Write a name in lower case, with one space for whatever parts its words.

    >>> plain_name("Feed-forward_loop")
    'feed forward loop'
    """
    return re.sub(r"(?<=\w)[\s_–—−‐‑-]+(?=\w)", " ", name.lower())


def family_member(name: str) -> Pattern | str | None:
    """The pattern with this name, or another name for it. Like all names, it is induced."""
    plain = plain_name(name)
    if plain in _SYNONYMS:
        return _SYNONYMS[plain]
    for known, pairs in _NAMED.items():
        if plain == plain_name(known):
            return _listed(known, parse_pairs(pairs))
    if sides := re.fullmatch(r"k(?: ?\{)?([0-9]{1,9}), ?([0-9]{1,9})\}?", plain.replace("_", "")):
        a, b = map(int, sides.groups())
        _check_size(name, a + b, min(a, b) >= 1)
        return _listed(f"K{a},{b}", product(range(a), range(a, a + b)))
    found = re.fullmatch(rf"(\D*?)([0-9]{{1,9}}|{'|'.join(NUMBER_WORDS)})(\D*)", plain)
    if found and (form := _SPELLINGS.get(f"{found[1]}{{}}{found[3]}")):
        number = int(found[2]) if found[2].isdigit() else NUMBER_WORDS.index(found[2]) + 1
        if len(found[1]) == 1 and not found[2].isdigit():  # a cone is no C1
            return None
        least, more, edges = _FAMILIES[form]
        _check_size(name, number + more, number >= least)
        return _listed(form.format(number), edges(number))
    return None


@cache
def names_by_canonical(size: int) -> dict[Pattern, str]:
    names = [*_NAMED, *(f"k{a},{size - a}" for a in range(2, size // 2 + 1))]
    names += [
        n.format(size - more) for n, (least, more, _) in _FAMILIES.items() if size - more >= least
    ]
    found = (family_member(name) for name in names)
    return {p.canonical: p.name for p in found if isinstance(p, Pattern) and p.size == size}


def _listed(name: str, edges: Iterable[Edge]) -> Pattern:
    edges = list(edges)
    return Pattern.listed("", name, max(map(max, edges)) + 1, edges, name.startswith("directed"))


def _check_size(name: str, vertices: int, exists: bool) -> None:
    if not exists:
        raise InputError(f"There is no {name}: its number is too small.")
    if vertices > MOST_VERTICES:
        raise InputError(
            f"A pattern has at most {MOST_VERTICES} vertices, and {name} has {vertices:,}."
        )
