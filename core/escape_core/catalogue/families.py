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
_SPELLINGS = {"{}-ring": "{}-cycle", "c{}": "{}-cycle", "k{}": "{}-clique"}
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
    "claw": "3-star",
    "paw": "tailed triangle",
}
EXAMPLE_NAMES = (*_NAMED, *_SYNONYMS, *(name.format(k) for name in _FAMILIES for k in range(3, 8)))


def family_member(name: str) -> Pattern | str | None:
    """The pattern with this name in lower case, or another name for it. Like all names, induced."""
    if name in _SYNONYMS:
        return _SYNONYMS[name]
    if name in _NAMED:
        return _listed(name, parse_pairs(_NAMED[name]))
    numbers = [int(number) for number in re.findall(r"[0-9]{1,9}", name)]
    form = re.sub(r"[0-9]{1,9}", "{}", name)
    if form.replace(" ", "") == "k{},{}":
        a, b = numbers
        _check_size(name, a + b, min(a, b) >= 1)
        return _listed(f"K{a},{b}", product(range(a), range(a, a + b)))
    if (form := _SPELLINGS.get(form, form)) in _FAMILIES and numbers:
        least, more, edges = _FAMILIES[form]
        _check_size(name, numbers[0] + more, numbers[0] >= least)
        return _listed(form.format(*numbers), edges(numbers[0]))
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
