"""The result of a test of significance: its scores, its cautions and its tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from escape_core.analysis.null_models import NULL_MODELS
from escape_core.analysis.scores import (
    ANTI_MOTIF,
    MOTIF,
    PatternScore,
    level_for,
    samples_wanted,
    score_all,
    strongest_first,
)
from escape_core.analysis.trends import TRENDS, trend_named
from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_core.catalogue.quads import QUADS, triads_in
from escape_core.catalogue.six import SIXES
from escape_core.catalogue.triads import TRIADS
from escape_core.counts.census import Census
from escape_core.errors import InputError
from escape_core.graph import filter_field
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import pandas as pd


class ScoreTable(NamedTuple):
    name: str
    directed: bool
    samples: int
    cautions: list[str]
    scores: Mapping[str, PatternScore]
    null: str = "degrees"

    @property
    def title(self) -> str:
        return f"{self.name} against {counted(self.samples, NULL_MODELS[self.null].noun)}"


@dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """What was counted in a graph and in its random samples, and the `scores` of each pattern."""

    observed: Any
    """A `Census` or, for any other statistic, the counts by pattern."""
    samples: tuple[Any, ...]
    """The same of each sample, in order."""
    seed: int
    swaps_per_edge: int
    tries_per_edge: int | None = None
    """`swaps_per_edge`, or more where that did not mix the graph."""
    mixed: bool = True
    """False if the swaps did not suffice to mix the graph, so that the scores are in doubt."""
    notes: tuple[str, ...] = ()
    """What a reader of the scores must know, a sentence each."""
    directed: Significance | None = None
    """The test of the triads and quads that `directed=True` adds."""
    _: KW_ONLY
    null: str = "degrees"
    name: str = ""
    """The graph's. It and `filter` are by default those of the census."""
    filter: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.observed, Census) and not self.name:
            vars(self).update(name=self.observed.name, filter=self.observed.filter)

    @property
    def level(self) -> float:
        """The p-value that a verdict needs: 0.01 or, under 99 samples, the least there can be."""
        return level_for(len(self.samples))

    @cached_property
    def is_directed(self) -> bool:
        """Whether the patterns in `scores` are directed."""
        return any(as_pattern(id_).directed for id_ in _counts(self.observed))

    @cached_property
    def scores(self) -> Mapping[str, PatternScore]:
        """By pattern. Directed ones are so many that a verdict needs q ≤ 0.05 besides a small p."""
        samples = list(map(_counts, self.samples))
        return score_all(_counts(self.observed), samples, by_q=self.is_directed)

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
            self.scores, (id_ for id_ in shown if as_pattern(id_).connected), self.echoes
        )

    @property
    def cautions(self) -> list[str]:
        """`notes`, whether the samples are too few for q, and any `echoes`."""
        cautions = list(self.notes)
        if wanted := samples_wanted(self.scores, len(self.samples)):
            cautions.append(
                "A count lies beyond every sample, but for its q to reach 0.05 takes "
                f"{wanted:,} or more."
            )
        if self.echoes:
            ids = ", ".join(self.echoes) if len(self.echoes) <= 8 else f"{len(self.echoes)} quads"
            cautions.append(f"A triad that is a motif lies within, and may explain, {ids}.")
        return cautions

    def null_values(self, trend: str) -> list[float]:
        """A trend's value in each sample where it is defined."""
        if not isinstance(self.observed, Census):
            raise InputError("Trends are ratios of a census, which this test did not count.")
        return [value for value in map(trend_named(trend).of, self.samples) if value is not None]

    def band(self, trend: str) -> tuple[float, float] | None:
        """The middle 95% of a trend's null values; None if most samples leave it undefined."""
        values = self.null_values(trend)
        if len(values) < max(2, len(self.samples) / 2):
            return None
        low, high = np.quantile(values, [0.025, 0.975]).tolist()
        return low, high

    def to_dict(self) -> dict[str, Any]:
        """What `escape-viz motifs --json` prints."""
        trends = TRENDS if isinstance(self.observed, Census) else ()
        document: dict[str, Any] = {
            "samples": len(self.samples),
            "seed": self.seed,
            "swaps_per_edge": self.swaps_per_edge,
            "tries_per_edge": self.tries_per_edge,
            "mixed": self.mixed,
            "notes": self.cautions,
            "level": self.level,
            "patterns": {id_: asdict(score) for id_, score in self.scores.items()},
            "bands": {trend: self.band(trend) for trend in trends},
        } | filter_field(self.filter)
        if self.directed:
            part, keys = self.directed.to_dict(), ("samples", "tries_per_edge", "mixed", "notes")
            document["directed"] = part["patterns"]
            document["directed_rewiring"] = {key: part[key] for key in keys}
        return document

    def to_frame(self) -> pd.DataFrame:
        """One row a pattern, any directed ones first. What is undefined is pandas' NA."""
        import pandas as pd

        scores = {**(self.directed.scores if self.directed else {}), **self.scores}
        rows = [{"name": as_pattern(id_).name, **asdict(score)} for id_, score in scores.items()]
        frame = pd.DataFrame(rows, pd.Index(scores, name="pattern"))
        return frame.astype(dict.fromkeys(["z", "profile", "q"], "Float64"))

    def tables(self) -> list[ScoreTable]:
        """The connected patterns as they are shown: any directed ones first, by their `ranking`."""
        shown = self.ranking if self.is_directed else self.scores
        if not self.is_directed and "6-1" in self.scores:  # of so many, only those that matter
            sixes = [id_ for id_ in self.ranking if id_ in SIXES]
            shown = [*(id_ for id_ in self.scores if id_ not in SIXES), *sixes]
        scores = {id_: self.scores[id_] for id_ in shown if as_pattern(id_).connected}
        own = self.name, self.is_directed, len(self.samples), self.cautions, scores, self.null
        return [*(self.directed.tables() if self.directed else ()), ScoreTable(*own)]

    def __repr__(self) -> str:
        return f"<Significance of {self.name!r}: {len(self.samples):,} samples>"

    def _repr_html_(self) -> str:
        header = ["", "Pattern", "Name", "Count", "Rewired mean", "z", "p", "q", "Verdict"]
        parts = []
        for table in self.tables():
            rows = [
                (
                    pattern_svg(i),
                    i,
                    as_pattern(i).name,
                    s.observed,
                    s.mean,
                    s.z,
                    s.p,
                    s.q,
                    s.verdict,
                )
                for i, s in table.scores.items()
            ]
            caption = " ".join([f"{table.title}.", *table.cautions])
            parts.append(html_table(header, rows, caption=caption))
        return "".join(parts)


def _counts(counted: Census | Mapping[str, int]) -> Mapping[str, int]:
    return counted.induced if isinstance(counted, Census) else counted
