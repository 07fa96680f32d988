"""Scoring counts against those of random samples: z, p, q and a verdict."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.lookup import as_pattern

FEWEST_SAMPLES = 19
"""With fewer, no p-value can reach 0.05, and no verdict is given."""
FALSE_DISCOVERY_RATE = 0.05
MOTIF, ANTI_MOTIF, FIXED = "motif", "anti-motif", "same in every sample"


@dataclass(frozen=True)
class PatternScore:
    """One pattern's induced count against the samples'."""

    observed: int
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


def score_all(
    observed: Mapping[str, int], samples: Sequence[Mapping[str, int]], *, by_q: bool = False
) -> dict[str, PatternScore]:
    """Score each pattern. With `by_q`, a verdict also needs q within `FALSE_DISCOVERY_RATE`."""
    scores = {i: _score(count, [sample[i] for sample in samples]) for i, count in observed.items()}
    for connected in (True, False):
        family = _varying(scores, connected)
        for id_, q in zip(family, q_values([scores[id_].p for id_ in family]), strict=True):
            verdict = "" if by_q and q > FALSE_DISCOVERY_RATE else scores[id_].verdict
            scores[id_] = replace(scores[id_], q=q, verdict=verdict)
    sizes = {id_: as_pattern(id_).size for id_ in _varying(scores, True)}
    for size in set(sizes.values()):
        group = [id_ for id_, own in sizes.items() if own == size]
        defined = {id_: z for id_ in group if (z := scores[id_].z) is not None}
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


def samples_wanted(scores: Mapping[str, PatternScore], samples: int) -> int | None:
    """How many samples q needs, if it is their number alone that holds a pattern's q up."""
    family = [scores[id_] for id_ in _varying(scores, True)]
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
        # Not z itself, which is huge or undefined for one copy of what the samples hardly have.
        strength = abs(score.observed - score.mean) / max(score.deviation, 1)
        return kind, as_pattern(id_).size, id_ in echoes, -strength

    return sorted(ids, key=weakness)


def _varying(scores: Mapping[str, PatternScore], connected: bool) -> list[str]:
    """The patterns that are tested together. One with the same count everywhere is no test."""
    tested = (id_ for id_, score in scores.items() if score.p < 1)
    return [id_ for id_ in tested if as_pattern(id_).connected == connected]


def _score(observed: int, null: list[int]) -> PatternScore:
    # Integers until the last step: a count near 10^20 may vary by less than a float can tell.
    n, total = len(null), sum(null)
    spread = n * sum(count * count for count in null) - total * total
    deviation = math.sqrt(spread / (n * (n - 1))) if spread else 0.0
    z = (n * observed - total) / n / deviation if spread else None
    p_over = (1 + sum(count >= observed for count in null)) / (1 + n)
    p_under = (1 + sum(count <= observed for count in null)) / (1 + n)
    level = level_for(n)
    verdict = MOTIF if p_over <= level else ANTI_MOTIF if p_under <= level else ""
    if p_over == p_under == 1 and n >= FEWEST_SAMPLES:
        verdict = FIXED
    return PatternScore(observed, total / n, deviation, z, p_over, p_under, None, verdict)
