"""Which patterns are motifs: a graph's counts against those of its degree-preserving rewirings."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import chain
from threading import Event
from time import monotonic
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from escape_core.analysis.rewiring import Rewiring
from escape_core.analysis.scores import (
    ANTI_MOTIF,
    MOTIF,
    PatternScore,
    level_for,
    samples_wanted,
    score_all,
    strongest_first,
)
from escape_core.analysis.trends import TRENDS, Trends, trends
from escape_core.catalogue.directed import DIGRAPHS, any_pattern, any_svg
from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.patterns import PATTERNS, check_size
from escape_core.catalogue.quads import QUADS, triads_in
from escape_core.catalogue.triads import TRIADS
from escape_core.counts.census import Census, census
from escape_core.counts.directions import as_digraph
from escape_core.counts.quads import directed_counts
from escape_core.errors import InputError
from escape_core.execution.monitor import watched
from escape_core.execution.progress import Progress, ProgressCallback
from escape_core.execution.runner import run_tasks
from escape_core.graph import filter_field
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.support.arguments import check_whole_numbers
from escape_core.support.compat import Default, released_keywords
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import pandas as pd

SAMPLES, DIRECTED_SAMPLES = Default(100), 1000
DIRECTION_IGNORED = "Direction was ignored in the scores of the undirected patterns."
_EDGES_PER_BATCH, _FEWEST_BATCHES = 10_000, 100
_STAGE = "Counting the rewirings"


class ScoreTable(NamedTuple):
    name: str
    directed: bool
    samples: int
    cautions: list[str]
    scores: Mapping[str, PatternScore]

    @property
    def title(self) -> str:
        kind = "directed rewiring" if self.directed else "rewiring"
        return f"{self.name} against {counted(self.samples, kind)}"


@dataclass(frozen=True, eq=False, repr=False)
class DirectedSignificance:
    """The induced triads and quads of a graph and of its directed rewirings, in sample order."""

    observed: Mapping[str, int]
    samples: tuple[Mapping[str, int], ...]
    tries_per_edge: int
    mixed: bool
    notes: tuple[str, ...]

    @cached_property
    def scores(self) -> Mapping[str, PatternScore]:
        """By id. So many are tested that a verdict needs q ≤ 0.05 as well as a small p."""
        return score_all(self.observed, self.samples, by_q=True)

    @cached_property
    def echoes(self) -> Mapping[str, str]:
        """The quads that are motifs but hold a triad that is one, each with such a triad.

        The rewiring does not keep the triads, so that alone may explain them.
        """
        motifs = [id_ for id_, score in self.scores.items() if score.verdict == MOTIF]
        triads = [id_ for id_ in motifs if id_ in TRIADS and TRIADS[id_].connected]
        quads = [id_ for id_ in motifs if id_ in QUADS and QUADS[id_].connected]
        return {quad: triad for quad in quads for triad in triads if triad in triads_in(quad)}

    @cached_property
    def ranking(self) -> list[str]:
        """The connected patterns that the graph has or that have a verdict, motifs first."""
        shown = (i for i, s in self.scores.items() if s.observed or s.verdict == ANTI_MOTIF)
        return strongest_first(
            self.scores, (id_ for id_ in shown if DIGRAPHS[id_].connected), self.echoes
        )

    @property
    def cautions(self) -> list[str]:
        """`notes`, whether the samples are too few for q, and any `echoes`."""
        cautions = [*self.notes, *_too_few(self.scores, len(self.samples))]
        if self.echoes:
            ids = ", ".join(self.echoes) if len(self.echoes) <= 8 else f"{len(self.echoes)} quads"
            cautions.append(f"A triad that is a motif lies within, and may explain, {ids}.")
        return cautions

    def __repr__(self) -> str:
        return f"<DirectedSignificance: {len(self.samples):,} samples>"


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
    """False if the swaps did not suffice to mix the graph, so that the scores are in doubt."""
    notes: tuple[str, ...] = ()
    """What a reader of the scores must know, a sentence each."""
    directed: DirectedSignificance | None = None
    """The triads and quads, if direction was asked for."""

    @property
    def level(self) -> float:
        """The p-value that a verdict needs: 0.01 or, under 99 samples, the least there can be."""
        return level_for(len(self.samples))

    @cached_property
    def scores(self) -> Mapping[str, PatternScore]:
        return score_all(self.observed.induced, [sample.induced for sample in self.samples])

    @property
    def cautions(self) -> list[str]:
        """`notes`, and whether the samples are too few for q."""
        return [*self.notes, *_too_few(self.scores, len(self.samples))]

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
        document: dict[str, Any] = {
            "samples": len(self.samples),
            "seed": self.seed,
            "swaps_per_edge": self.swaps_per_edge,
            "tries_per_edge": self.tries_per_edge,
            "mixed": self.mixed,
            "notes": self.cautions,
            "level": self.level,
            "patterns": {id_: asdict(score) for id_, score in self.scores.items()},
            "bands": {trend: self.band(trend) for trend in TRENDS},
        } | filter_field(self.observed.filter)
        if directed := self.directed:
            document["directed"] = {id_: asdict(score) for id_, score in directed.scores.items()}
            document["directed_rewiring"] = {
                "samples": len(directed.samples),
                "tries_per_edge": directed.tries_per_edge,
                "mixed": directed.mixed,
                "notes": directed.cautions,
            }
        return document

    def to_frame(self) -> pd.DataFrame:
        """One row a pattern, any directed ones first. What is undefined is pandas' NA."""
        import pandas as pd

        scores = {**(self.directed.scores if self.directed else {}), **self.scores}
        rows = [{"name": any_pattern(id_).name, **asdict(score)} for id_, score in scores.items()]
        frame = pd.DataFrame(rows, pd.Index(scores, name="pattern"))
        return frame.astype(dict.fromkeys(["z", "profile", "q"], "Float64"))

    def tables(self) -> list[ScoreTable]:
        """The connected patterns as they are shown: any directed ones first, by their `ranking`."""
        name = self.observed.name
        scores = {id_: score for id_, score in self.scores.items() if PATTERNS[id_].connected}
        tables = [ScoreTable(name, False, len(self.samples), self.cautions, scores)]
        if part := self.directed:
            scores = {id_: part.scores[id_] for id_ in part.ranking}
            tables.insert(0, ScoreTable(name, True, len(part.samples), part.cautions, scores))
        return tables

    def __repr__(self) -> str:
        return f"<Significance of {self.observed.name!r}: {len(self.samples):,} samples>"

    def _repr_html_(self) -> str:
        header = ["", "Pattern", "Name", "Count", "Rewired mean", "z", "p", "q", "Verdict"]
        parts = []
        for table in self.tables():
            rows = [
                (any_svg(i), i, any_pattern(i).name, s.observed, s.mean, s.z, s.p, s.q, s.verdict)
                for i, s in table.scores.items()
            ]
            caption = " ".join([f"{table.title}.", *table.cautions])
            parts.append(html_table(header, rows, caption=caption))
        return "".join(parts)


@released_keywords(source="graph")
def significance(
    graph: GraphLike,
    size: int = 5,
    *,
    directed: bool = False,
    samples: int = SAMPLES,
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
    directed : bool
        Also test the triads and, unless `size` is 3, the quads, against rewirings that keep in-,
        out- and mutual degrees. The graph is then read as by `triads`.
    samples : int
        Each costs a rewiring and a census. Unless it is given, directed patterns get 1,000.
    seed, swaps_per_edge, bipartite : optional
        As for `rewire`. The seed fixes the result, whatever the threads or cluster.
    threads, client, progress, cancel : optional
        As for `census`.
    on_sample : callable, optional
        Called with the result so far, on the caller's thread, as each sample arrives.

    Returns
    -------
    Significance
        A z-score, p- and q-values and a verdict for each pattern, directed ones under `directed`.

    Notes
    -----
    A verdict needs p ≤ 0.01. With 19 to 98 samples the count must lie beyond them all, and with
    fewer there is no verdict. `q` is Benjamini and Hochberg's, from twice the smaller one-sided p,
    among the connected (or the disconnected) patterns whose count varies. It is approximate, since
    their counts depend on each other.

    Where all samples agree, `z` and `profile` are None, never 0 or infinite. The p-values still
    hold: a planted clique that no sample has is a motif. If the graph agrees too, the verdict is
    "same in every sample".

    In `to_dict`, and so in JSON, directed scores are under "directed", and their samples and notes
    under "directed_rewiring".

    Examples
    --------
    >>> two_triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    >>> significance(two_triangles, 3, samples=20).scores["3-2"].observed
    2
    """
    check_size(size)
    check_whole_numbers(0, seed=seed)
    check_whole_numbers(1, samples=samples, swaps_per_edge=swaps_per_edge)
    simple = as_digraph(graph) if directed else as_graph(graph)
    directed_samples = DIRECTED_SAMPLES if isinstance(samples, Default) else samples
    # The two kinds take turns, so that both fill in from the start.
    tasks = sorted(
        [(i, False) for i in range(samples)]
        + [(i, True) for i in range(directed_samples * directed)]
    )

    def report(stage: str, done: float, seconds_left: float | None = None) -> None:
        if progress:
            progress(Progress(stage, done / (len(tasks) + 1), seconds_left))

    def report_census(step: Progress) -> None:
        report(step.stage, step.fraction)

    def prepare(_: object) -> tuple[dict[str, int], list[Rewiring]]:
        counts = directed_counts(simple, size, threads=threads, client=client) if directed else {}
        kinds = (False, True) if directed else (False,)
        return counts, [Rewiring.of(simple, swaps_per_edge, bipartite, kind) for kind in kinds]

    observed = census(
        simple, size, threads=threads, client=client, progress=report_census, cancel=cancel
    )
    digraphs, rewirings = watched(prepare, lambda _: report(_STAGE, 1), cancel)
    plain, with_arcs = rewirings[0], rewirings[-1]
    notes = *[DIRECTION_IGNORED] * (simple.arcs is not None), *plain.notes
    arrived: tuple[dict[int, Any], ...] = {}, {}

    def so_far() -> Significance:
        censuses, counts = (tuple(part[i] for i in sorted(part)) for part in arrived)
        mixing = with_arcs.tries_per_edge, with_arcs.mixed, tuple(with_arcs.notes)
        return Significance(
            observed,
            censuses,
            int(seed),
            int(swaps_per_edge),
            plain.tries_per_edge,
            plain.mixed,
            notes,
            DirectedSignificance(digraphs, counts, *mixing) if directed else None,
        )

    # Samples of a small graph take about as long as handing one over, so several go together.
    each = max(min(_EDGES_PER_BATCH // (simple.n_edges + 1), len(tasks) // _FEWEST_BATCHES), 1)
    batches = [tasks[first : first + each] for first in range(0, len(tasks), each)]
    shared, started = (rewirings, size, int(seed)), monotonic()
    finished = run_tasks(
        _count_samples, shared, batches, threads=threads, client=client, cancel=cancel
    )
    for done, (index, kind, sample) in enumerate(chain.from_iterable(b for _, b in finished), 1):
        arrived[kind][index] = sample
        report(_STAGE, 1 + done, (monotonic() - started) * (len(tasks) - done) / done)
        if on_sample and all(arrived[: len(rewirings)]):
            on_sample(so_far())
    return so_far()


def _count_samples(
    shared: tuple[list[Rewiring], int, int], tasks: list[tuple[int, bool]]
) -> list[tuple[int, bool, Census | dict[str, int]]]:
    (rewirings, size, seed), found = shared, []
    for sample, directed in tasks:
        graph = rewirings[directed].graph(seed, sample)
        counts = directed_counts(graph, size, threads=1) if directed else census(graph, size, 1)
        found.append((sample, directed, counts))
    return found


def _too_few(scores: Mapping[str, PatternScore], samples: int) -> list[str]:
    wanted = samples_wanted(scores, samples)
    if wanted is None:
        return []
    return [
        f"A count lies beyond every sample, but for its q to reach 0.05 takes {wanted:,} or more."
    ]
