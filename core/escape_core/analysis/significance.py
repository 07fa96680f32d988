"""Which patterns are motifs: a graph's counts against those of its degree-preserving rewirings."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from threading import Event
from time import monotonic
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.analysis.rewiring import Rewiring
from escape_core.analysis.trends import TRENDS, Trends, trends
from escape_core.arguments import check_whole_numbers
from escape_core.catalogue.drawing import html_table, pattern_svg
from escape_core.catalogue.patterns import PATTERNS, check_size
from escape_core.compat import released_keywords
from escape_core.counts.census import Census, census
from escape_core.errors import InputError
from escape_core.execution.monitor import watched
from escape_core.execution.progress import Progress, ProgressCallback
from escape_core.execution.runner import run_tasks
from escape_core.graph import Graph, filter_field
from escape_core.io.convert import as_graph
from escape_core.types import GraphLike

if TYPE_CHECKING:
    import pandas as pd

FEWEST_SAMPLES = 19
"""With fewer, no p-value can reach 0.05, and no verdict is given."""
MOTIF, ANTI_MOTIF, FIXED = "motif", "anti-motif", "same in every sample"
_STAGE = "Counting the rewirings"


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
    profile: float | None
    """For a connected pattern, z over the length of the z-vector of those of its size."""
    verdict: str
    """'motif', 'anti-motif', 'same in every sample' or empty."""

    @property
    def p(self) -> float:
        """The smaller of the two one-sided p-values."""
        return min(self.p_over, self.p_under)


@dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """A census, those of its rewirings in sample order, and `scores` by pattern id."""

    observed: Census
    samples: tuple[Census, ...]
    seed: int
    swaps_per_edge: int
    tries_per_edge: int | None = None
    """`swaps_per_edge`, or more where that did not mix the graph."""
    mixed: bool = True
    notes: tuple[str, ...] = ()
    """What a reader of the scores must know, a sentence each."""

    @property
    def level(self) -> float:
        """The p-value that a verdict needs: 0.01 or, under 99 samples, the least there can be."""
        return max(0.01, 1 / (1 + max(len(self.samples), FEWEST_SAMPLES)))

    @cached_property
    def scores(self) -> Mapping[str, PatternScore]:
        scores = {
            id_: _score(count, [sample.induced[id_] for sample in self.samples], self.level)
            for id_, count in self.observed.induced.items()
        }
        for size in range(3, self.observed.size + 1):
            group = [
                id_ for id_ in scores if PATTERNS[id_].size == size and PATTERNS[id_].connected
            ]
            defined = {id_: z for id_ in group if (z := scores[id_].z) is not None}
            if length := math.hypot(*defined.values()):
                scores |= {i: replace(scores[i], profile=z / length) for i, z in defined.items()}
        return scores

    def null_values(self, trend: str) -> list[float]:
        """A trend's value in each sample where it is defined."""
        if trend not in TRENDS:
            raise InputError(f"There is no trend {trend!r}; choose from {', '.join(TRENDS)}.")
        return [value for row in self._trends if (value := row[trend]) is not None]

    def band(self, trend: str) -> tuple[float, float] | None:
        """The middle 95% of a trend's null values; None if most samples leave it undefined."""
        values = self.null_values(trend)
        if len(values) < max(2, len(self.samples) / 2):
            return None
        low, high = np.quantile(values, [0.025, 0.975]).tolist()
        return low, high

    @cached_property
    def _trends(self) -> list[Trends]:
        return [trends(sample) for sample in self.samples]

    def to_dict(self) -> dict[str, Any]:
        return {
            "samples": len(self.samples),
            "seed": self.seed,
            "swaps_per_edge": self.swaps_per_edge,
            "tries_per_edge": self.tries_per_edge,
            "mixed": self.mixed,
            "notes": list(self.notes),
            "level": self.level,
            "patterns": {id_: asdict(score) for id_, score in self.scores.items()},
            "bands": {trend: self.band(trend) for trend in TRENDS},
        } | filter_field(self.observed.filter)

    def to_frame(self) -> pd.DataFrame:
        """One row a pattern. What is undefined is pandas' NA."""
        import pandas as pd

        rows = [{"name": PATTERNS[id_].name, **asdict(score)} for id_, score in self.scores.items()]
        frame = pd.DataFrame(rows, pd.Index(self.scores, name="pattern"))
        return frame.astype({"z": "Float64", "profile": "Float64"})

    def __repr__(self) -> str:
        return f"<Significance of {self.observed.name!r}: {len(self.samples):,} samples>"

    def _repr_html_(self) -> str:
        rows = [
            (pattern_svg(i), i, PATTERNS[i].name, s.observed, s.mean, s.z, s.p, s.verdict)
            for i, s in self.scores.items()
            if PATTERNS[i].connected
        ]
        header = ["", "Pattern", "Name", "Count", "Rewired mean", "z", "p", "Verdict"]
        caption = f"{self.observed.name} against {len(self.samples):,} rewirings."
        return html_table(header, rows, caption=" ".join([caption, *self.notes]))


@released_keywords(source="graph")
def significance(
    graph: GraphLike,
    size: int = 5,
    *,
    samples: int = 100,
    seed: int = 0,
    swaps_per_edge: int = 10,
    bipartite: bool | None = None,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
    on_sample: Callable[[Significance], None] | None = None,
) -> Significance:
    """Test every induced count against rewirings that keep each vertex's degree.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    size : {3, 4, 5}
        The vertices in the largest pattern.
    samples : int
        Each costs a rewiring and a census.
    seed, swaps_per_edge, bipartite : optional
        As for `rewire`. The seed fixes the result, whatever the threads or cluster.
    threads, client, progress, cancel : optional
        As for `census`.
    on_sample : callable, optional
        Called with the result so far, on the caller's thread, as each sample arrives.

    Returns
    -------
    Significance
        A z-score, p-values and a verdict for each pattern.

    Examples
    --------
    >>> two_triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    >>> significance(two_triangles, 3, samples=20).scores["3-2"].observed
    2
    """
    check_size(size)
    check_whole_numbers(0, seed=seed)
    check_whole_numbers(1, samples=samples, swaps_per_edge=swaps_per_edge)
    simple = as_graph(graph)

    def report(stage: str, done: float, seconds_left: float | None = None) -> None:
        if progress:
            progress(Progress(stage, done / (samples + 1), seconds_left))

    def report_census(step: Progress) -> None:
        report(step.stage, step.fraction)

    observed = census(
        simple, size, threads=threads, client=client, progress=report_census, cancel=cancel
    )
    rewiring = watched(
        lambda _: Rewiring.of(simple, swaps_per_edge, bipartite),
        lambda _: report(_STAGE, 1),
        cancel,
    )
    shared = rewiring, size, int(seed)
    mixing = rewiring.tries_per_edge, rewiring.mixed, tuple(rewiring.notes)
    arrived: dict[int, Census] = {}

    def so_far() -> Significance:
        in_order = tuple(arrived[index] for index in sorted(arrived))
        return Significance(observed, in_order, int(seed), int(swaps_per_edge), *mixing)

    started = monotonic()
    for index, sample in run_tasks(
        _count_sample, shared, range(samples), threads=threads, client=client, cancel=cancel
    ):
        arrived[index] = sample
        done = len(arrived)
        seconds_left = (monotonic() - started) * (samples - done) / done
        report(_STAGE, 1 + done, seconds_left)
        if on_sample:
            on_sample(so_far())
    return so_far()


def _count_sample(shared: tuple[Rewiring, int, int], sample: int) -> Census:
    rewiring, size, seed = shared
    return census(Graph.from_pairs(rewiring.n_vertices, rewiring.sample(seed, sample)), size, 1)


def _score(observed: int, null: list[int], level: float) -> PatternScore:
    # Integers until the last step: a count near 10^20 may vary by less than a float can tell.
    n, total = len(null), sum(null)
    spread = n * sum(count * count for count in null) - total * total
    deviation = math.sqrt(spread / (n * (n - 1))) if spread else 0.0
    z = (n * observed - total) / n / deviation if spread else None
    p_over = (1 + sum(count >= observed for count in null)) / (1 + n)
    p_under = (1 + sum(count <= observed for count in null)) / (1 + n)
    verdict = MOTIF if p_over <= level else ANTI_MOTIF if p_under <= level else ""
    if p_over == p_under == 1 and n >= FEWEST_SAMPLES:
        verdict = FIXED
    return PatternScore(observed, total / n, deviation, z, p_over, p_under, None, verdict)
