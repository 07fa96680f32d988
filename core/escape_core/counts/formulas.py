"""From the passes' totals to the non-induced count of every pattern, in Python integers."""

from collections.abc import Sequence
from functools import cache
from math import comb

from escape_core.catalogue.patterns import PATTERNS, identify
from escape_core.counts.checks import exact_quotient
from escape_core.kernels.ranked.records import Sum


def non_induced_counts(n: int, m: int, size: int, total: Sequence[int]) -> dict[str, int]:
    """Every pattern on up to `size` vertices, in catalogue order. `total` is indexed by `Sum`."""
    counts = {"nothing": 1, "edge": m, "3-1": total[Sum.WEDGES], "3-2": total[Sum.TRIANGLES]}
    if size >= 4:
        counts |= _on_four(m, counts, total)
    if size >= 5:
        counts |= _on_five(m, counts, total)
    return {
        id_: counts[core] * comb(n - vertices, lone) if n >= vertices else 0
        for id_, core, vertices, lone in _without_lone_vertices(size)
    }


def _on_four(m: int, counts: dict[str, int], total: Sequence[int]) -> dict[str, int]:
    return {
        "4-1": exact_quotient(total[Sum.STARS_X3], 3),
        "4-2": total[Sum.PATHS] - 3 * counts["3-2"],
        "4-3": exact_quotient(total[Sum.TAILED_TRIANGLES_X2], 2),
        "4-4": total[Sum.FOUR_CYCLES],
        "4-5": total[Sum.DIAMONDS],
        "4-6": total[Sum.FOUR_CLIQUES],
        "4-d3": comb(m, 2) - counts["3-1"],
    }


def _on_five(m: int, counts: dict[str, int], total: Sequence[int]) -> dict[str, int]:
    wedges, triangles, stars, paths = (counts[id_] for id_ in ("3-1", "3-2", "4-1", "4-2"))
    tailed, cycles, diamonds, cliques = (counts[id_] for id_ in ("4-3", "4-4", "4-5", "4-6"))
    return {
        "5-1": exact_quotient(total[Sum.FOUR_STARS_X6], 6),
        "5-2": total[Sum.FORKS] - 2 * tailed,
        "5-3": exact_quotient(total[Sum.LONG_PATHS_X2], 2)
        - 4 * cycles
        - 2 * tailed
        - 3 * triangles,
        "5-4": total[Sum.CRICKETS],
        "5-5": total[Sum.LONG_TAILS] - 4 * diamonds,
        "5-6": total[Sum.BULLS] - 2 * diamonds,
        "5-7": exact_quotient(total[Sum.TAILED_CYCLES_X2], 2) - 2 * diamonds,
        "5-8": total[Sum.FIVE_WALKS] - total[Sum.FALSE_WALKS],
        "5-9": total[Sum.BOWTIES] - 2 * diamonds,
        "5-10": total[Sum.KITES] - 12 * cliques,
        "5-11": total[Sum.DARTS],
        "5-12": total[Sum.HOUSES] - 4 * diamonds,
        "5-13": exact_quotient(total[Sum.TRIPLES_X3], 3),
        "5-14": exact_quotient(total[Sum.BOOKS_X3], 3),
        "5-15": total[Sum.TAILED_CLIQUES],
        "5-16": total[Sum.GEMS] - 12 * cliques,
        "5-17": total[Sum.TRIPLE_EDGES],
        "5-18": exact_quotient(total[Sum.TRIPLE_WEDGES], 2),
        "5-19": total[Sum.HATTED_CLIQUES],
        "5-20": exact_quotient(total[Sum.ADJACENT_TRIPLE_WEDGES], 3),
        "5-21": total[Sum.FIVE_CLIQUES],
        "5-d12": wedges * (m - 2) - 3 * triangles - 3 * stars - 2 * paths,
        "5-d13": triangles * (m - 3) - tailed,
    }


@cache
def _without_lone_vertices(size: int) -> list[tuple[str, str, int, int]]:
    """List each pattern's id, the id of its part with edges, that part's size and the rest's."""
    parts = []
    for pattern in PATTERNS.values():
        if pattern.size <= size:
            used = len({v for edge in pattern.edges for v in edge})  # the lone ones come last
            core = {0: "nothing", 2: "edge"}.get(used) or identify(used, pattern.edges).id
            parts.append((pattern.id, core, used, pattern.size - used))
    return parts
