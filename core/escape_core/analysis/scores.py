"""Scoring counts against those of random samples: z, p, q and a verdict."""

import math
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.lookup import as_pattern

FEWEST_SAMPLES = 19
"""With fewer, no p-value can reach 0.05, and no verdict is given."""
FALSE_DISCOVERY_RATE = 0.05
MOTIF, ANTI_MOTIF, FIXED = "motif", "anti-motif", "same in every sample"
_ROUNDING = 1e-12
"""Floats so close are equal: a sum that no sample changes still depends on its terms' order."""


@dataclass(frozen=True)
class PatternScore:
    """One count, or the value of any other statistic, against the samples'."""

    observed: int
    """A float only for a function that gives one."""
    mean: float
    deviation: float
    z: float | None
    """None if every sample has the same count."""
    p_over: float
    """(1 + samples with at least as many) / (1 + samples)."""
    p_under: float
    """The same, of samples with at most as many."""
    profile: float | None
    """For a connected pattern, z over the length of the z-vector of those of its size."""
    verdict: str
    """'motif', 'anti-motif', 'same in every sample' or empty."""
    q: float | None = None
    """The false discovery rate at which it counts as a finding; None if its count never varies."""

    @property
    def p(self) -> float:
        """The smaller of the two one-sided p-values."""
        return min(self.p_over, self.p_under)


def level_for(samples: int) -> float:
    """The p-value that a verdict needs: 0.01 or, under 99 samples, the least there can be."""
    return max(0.01, 1 / (1 + max(samples, FEWEST_SAMPLES)))


class Family(NamedTuple):
    """The scores that are set against each other."""

    shown: bool
    """The q-values are computed apart for those that lead a table, and for the rest."""
    profile: Hashable = None
    """Those with the same value, unless it is None, make one significance profile."""


def family_of_pattern(id_: str) -> Family:
    pattern = as_pattern(id_)
    return Family(True, pattern.size) if pattern.connected else Family(False)


def score_all(
    observed: Mapping[Any, Any],
    samples: Sequence[Mapping[Any, Any]],
    *,
    by_q: bool = False,
    family_of: Callable[[Any], Family] = family_of_pattern,
) -> dict[Any, PatternScore]:
    """Score each count. With `by_q`, a verdict also needs q within `FALSE_DISCOVERY_RATE`.

    What a sample does not list, it has none of.
    """
    scores = {i: _score(count, [s.get(i, 0) for s in samples]) for i, count in observed.items()}
    # One with the same count everywhere is no test.
    families = {key: family_of(key) for key, score in scores.items() if score.p < 1}
    for shown in (True, False):
        tested = [key for key, family in families.items() if family.shown == shown]
        for key, q in zip(tested, q_values([scores[key].p for key in tested]), strict=True):
            verdict = "" if by_q and q > FALSE_DISCOVERY_RATE else scores[key].verdict
            scores[key] = replace(scores[key], q=q, verdict=verdict)
    for profile in {family.profile for family in families.values()} - {None}:
        group = [key for key, family in families.items() if family.profile == profile]
        defined = {key: z for key in group if (z := scores[key].z) is not None}
        if length := math.hypot(*defined.values()):
            scores |= {i: replace(scores[i], profile=z / length) for i, z in defined.items()}
    return ByPattern(scores)


def q_values(one_sided: Sequence[float]) -> list[float]:
    """Compute Benjamini and Hochberg's q. Each p is doubled, since either side would count.

    >>> q_values([0.5, 0.01, 0.01, 0.125])
    [1.0, 0.04, 0.04, 0.3333333333333333]
    """
    q, least = [1.0] * len(one_sided), 1.0
    for rank, i in reversed(list(enumerate(sorted(range(len(q)), key=one_sided.__getitem__), 1))):
        q[i] = least = min(least, 2 * one_sided[i] * len(q) / rank)
    return q


def samples_wanted(
    scores: Mapping[Any, PatternScore],
    samples: int,
    family_of: Callable[[Any], Family] = family_of_pattern,
) -> int | None:
    """Say how many samples q needs, if it is their number alone that holds a pattern's q up."""
    family = [score for key, score in scores.items() if score.p < 1 and family_of(key).shown]
    unreached = [score for score in family if score.p == 1 / (1 + samples)]
    if all((score.q or 0) <= FALSE_DISCOVERY_RATE for score in unreached):
        return None
    return math.ceil(2 * len(family) / len(unreached) / FALSE_DISCOVERY_RATE)


def strongest_first(
    scores: Mapping[str, PatternScore], ids: Iterable[str], echoes: Container[str]
) -> list[str]:
    """Sort into motifs, anti-motifs and the rest; in each, the small first and `echoes` last."""

    def weakness(id_: str) -> tuple[int, int, bool, float]:
        score = scores[id_]
        kind = {MOTIF: 0, ANTI_MOTIF: 1}.get(score.verdict, 2)
        return kind, as_pattern(id_).size, id_ in echoes, -strength(score)

    return sorted(ids, key=weakness)


def strength(score: PatternScore) -> float:
    """Like |z|, which is huge or undefined for one copy of what the samples hardly have."""
    return abs(score.observed - score.mean) / max(score.deviation, 1)


def _score(observed: Any, null: list[Any]) -> PatternScore:
    # Exact until the last step: a count near 10^20 may vary by less than a float can tell.
    given = observed
    if float in {type(observed), *map(type, null)}:
        null = [Fraction(given if math.isclose(x, given, rel_tol=_ROUNDING) else x) for x in null]
        observed = Fraction(given)
    n, total = len(null), sum(null)
    spread = n * sum(count * count for count in null) - total * total
    deviation = math.sqrt(spread / (n * (n - 1))) if spread else 0.0
    z = float((n * observed - total) / n) / deviation if spread else None
    p_over = (1 + sum(count >= observed for count in null)) / (1 + n)
    p_under = (1 + sum(count <= observed for count in null)) / (1 + n)
    level = level_for(n)
    verdict = MOTIF if p_over <= level else ANTI_MOTIF if p_under <= level else ""
    if p_over == p_under == 1 and n >= FEWEST_SAMPLES:
        verdict = FIXED
    return PatternScore(given, float(total / n), deviation, z, p_over, p_under, None, verdict)
