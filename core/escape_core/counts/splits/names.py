"""What the fields that study a pattern call its rows."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import permutations
from math import prod
from typing import NamedTuple

from escape_core.catalogue.pattern import Clause, Pattern
from escape_core.filters.values import Value


class Name(NamedTuple):
    """A row's name, such as "coherent type 1", and its wider kind, such as "coherent"."""

    name: str = ""
    kind: str = ""


Namer = Callable[[Sequence[Value], Mapping[Value, int]], Name]
"""Names a row, from its values and from the signs among them."""

_LOOP_TYPES = {
    "+++": 1, "-+-": 2, "+--": 3, "--+": 4,
    "+-+": 1, "---": 2, "++-": 3, "-++": 4,
}  # fmt: skip
"""Mangan and Alon's (2003) coherent types, then the incoherent, by the signs of X→Y, Y→Z, X→Z."""


def namer(pattern: Pattern, parts: Sequence[Clause]) -> Namer:
    """The namer for a pattern, however it is written. Most patterns' rows have no names."""
    if parts[0].kind == "vertex":
        for path in permutations(range(3)) if pattern.size == 3 else ():
            if _is_brokered(pattern, *path):
                return lambda values, _: _broker([values[v] for v in path], bool(pattern.arcs))
    elif is_cycle(pattern, parts):
        at = [part.at for part in parts]
        for x, y, z in permutations(range(3)) if len(pattern.arcs) == pattern.size == 3 else ():
            if set(loop := [(x, y), (y, z), (x, z)]) == set(at):
                order = [at.index(arc) for arc in loop]
                return lambda values, signs: _loop([signs.get(values[i], 0) for i in order])
        words = ("balanced", "unbalanced")
        if len({tail for tail, _ in pattern.arcs}) == pattern.size:
            words = ("positive feedback", "negative feedback")
        return lambda values, signs: _by_product([signs.get(v, 0) for v in values], *words)
    return lambda *_: Name()


def is_cycle(pattern: Pattern, parts: Sequence[Clause]) -> bool:
    """Whether the edges and arcs go once round all the vertices, so that signs give names."""
    ends = Counter(v for part in parts for v in part.at)
    return len(parts) == pattern.size and set(ends.values()) == {2}


def _is_brokered(pattern: Pattern, a: int, b: int, c: int) -> bool:
    """Whether a reaches c through b, and only so."""
    joined = {frozenset(edge) for edge in pattern.edges} >= {frozenset((a, b)), frozenset((b, c))}
    directed_path = set(pattern.arcs) >= {(a, b), (b, c)} and (b, a) not in pattern.arcs
    return (
        joined
        and (directed_path or not pattern.arcs)
        and Clause("no arc", (a, c)) in pattern.meaning
    )


def _broker(values: Sequence[Value], directed: bool) -> Name:
    """Gould and Fernandez's (1989) five. Without direction, two of them are one."""
    source, broker, target = values
    if source == target:
        name = "coordinator" if broker == source else "consultant"
    elif broker not in (source, target):
        name = "liaison"
    elif directed:
        name = "representative" if broker == source else "gatekeeper"
    else:
        name = "gatekeeper or representative"
    return Name(name, name)


def _loop(signs: Sequence[int]) -> Name:
    if not (kind := _by_product(signs, "coherent", "incoherent").kind):
        return Name()
    number = _LOOP_TYPES["".join("+" if sign > 0 else "-" for sign in signs)]
    return Name(f"{kind} type {number}", kind)


def _by_product(signs: Sequence[int], positive: str, negative: str) -> Name:
    name = {1: positive, -1: negative, 0: ""}[prod(signs)]
    return Name(name, name)
