"""The result of a test of significance: its scores, its cautions and its tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from escape_core.analysis.null_models import Null
from escape_core.analysis.scores import (
    ANTI_MOTIF,
    FALSE_DISCOVERY_RATE,
    FEWEST_SAMPLES,
    MOTIF,
    Family,
    PatternScore,
    family_of_pattern,
    level_for,
    samples_wanted,
    score_all,
    strongest_first,
)
from escape_core.analysis.trends import TRENDS, trend_named
from escape_core.catalogue.drawing import html_table
from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_core.catalogue.pattern import Pattern
from escape_core.catalogue.quads import QUADS, triads_in
from escape_core.catalogue.six import SIXES
from escape_core.catalogue.triads import TRIADS
from escape_core.counts.census import Census
from escape_core.counts.general.result import Count
from escape_core.errors import InputError
from escape_core.graph import filter_field
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import pandas as pd

TOO_EARLY = "too early to tell"
_MOST_SHOWN = 250
_MANY = 50
"""More scores than a census up to five vertices has."""


class ScoreTable(NamedTuple):
    name: str
    directed: bool
    samples: int
    cautions: list[str]
    scores: Mapping[Any, PatternScore]
    test: Significance

    @property
    def title(self) -> str:
        return f"{self.name} against {counted(self.samples, self.test.noun)}"


@dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """What was measured in a graph and in its random samples, and the `scores` of each count."""

    observed: Any
    """A `Census`, one pattern's `Count`, or the numbers of any other statistic by name."""
    samples: tuple[Any, ...]
    """The `Census` or the numbers of each sample, in order. See also `sample_values`."""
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
    """The null model, as `rewire` names it."""
    held_fixed: str = "Each sample keeps every vertex's degree."
    missed: int = 0
    """How many samples did not meet the triad census. If any, there are no verdicts."""
    name: str = ""
    """The graph's. It and `filter` are by default those of the census."""
    filter: str = ""
    is_catalogue: ClassVar[bool] = True
    """Whether the keys of `scores` are the ids of patterns."""

    def __post_init__(self) -> None:
        if isinstance(self.observed, Census) and not self.name:
            vars(self).update(name=self.observed.name, filter=self.observed.filter)

    @property
    def level(self) -> float:
        """The p-value that a verdict needs: 0.01 or, under 99 samples, the least there can be."""
        return level_for(len(self.samples))

    @property
    def noun(self) -> str:
        """What one sample is called, such as "rewiring" or "shuffle"."""
        return Null.parse(self.null).model.noun

    @property
    def participle(self) -> str:
        """What was done to the graph: "rewired" or "shuffled"."""
        return "shuffled" if self.noun == "shuffle" else "rewired"

    @property
    def pattern(self) -> Pattern | None:
        """The one pattern that was tested, if it was one."""
        return self.observed.pattern if isinstance(self.observed, Count) else None

    @cached_property
    def is_directed(self) -> bool:
        """Whether `scores` are of the triads and quads."""
        return any(as_pattern(id_).directed for id_ in self._own)

    @property
    def needs_q(self) -> bool:
        """Whether the counts are so many that a verdict needs q ≤ 0.05 besides a small p."""
        return self.is_directed or len(self._own) > _MANY

    @property
    def rule(self) -> str:
        """What a verdict needs, in words."""
        if len(self.samples) < FEWEST_SAMPLES:
            return f"{FEWEST_SAMPLES} of them"
        also = f" and q <= {FALSE_DISCOVERY_RATE}" if self.needs_q else ""
        return f"p <= {self.level:.2g}{also}"

    @cached_property
    def scores(self) -> Mapping[Any, PatternScore]:
        """By a pattern's id, by a row's values, label or name, or by a function's own keys."""
        scores = score_all(self._own, self._drawn, by_q=self.needs_q, family_of=self._family)
        if self.missed:
            scores.update({key: replace(score, verdict="") for key, score in scores.items()})
        return scores

    @property
    def score(self) -> PatternScore:
        """The score of the one pattern's whole count, or of the one number that was tested."""
        return self.scores[self._key(None)]

    def sample_values(self, key: Any = None) -> list[Any]:
        """List what each sample has for a key of `scores`, or by default for `score`."""
        if (key := self._key(key)) not in self._own:
            raise KeyError(key)
        return [sample.get(key, 0) for sample in self._drawn]

    @cached_property
    def too_early(self) -> frozenset[Any]:
        """The keys of `scores` for which the samples are too few to give a verdict."""
        if self.missed:
            return frozenset()
        if len(self.samples) < FEWEST_SAMPLES:
            return frozenset(self.scores)
        least = 1 / (1 + len(self.samples))
        unreached = (key for key, s in self.scores.items() if s.p == least and not s.verdict)
        return frozenset(key for key in unreached if self._family(key).shown)

    def verdict(self, key: Any = None) -> str:
        """Give a score's verdict as a table does, which may be "too early to tell"."""
        key = self._key(key)
        return TOO_EARLY if key in self.too_early else self.scores[key].verdict

    def describe(self, key: Any) -> tuple[str, str]:
        """Give the short label of a key of `scores`, and its name."""
        return key, as_pattern(key).name

    @cached_property
    def echoes(self) -> Mapping[str, str]:
        """The quads that are motifs but hold a triad that is one, each with such a triad.

        They come last in `ranking`. The null model "triads" tells whether it explains them.
        """
        motifs = [id_ for id_, score in self.scores.items() if score.verdict == MOTIF]
        triads = [id_ for id_ in motifs if id_ in TRIADS and TRIADS[id_].connected]
        quads = [id_ for id_ in motifs if id_ in QUADS and QUADS[id_].connected]
        return {quad: triad for quad in quads for triad in triads if triad in triads_in(quad)}

    @cached_property
    def ranking(self) -> list[str]:
        """The connected patterns that the graph has or that have a verdict, motifs first."""
        shown = (i for i, s in self.scores.items() if s.observed or s.verdict == ANTI_MOTIF)
        connected = (id_ for id_ in shown if as_pattern(id_).connected)
        ranking = strongest_first(self.scores, connected, self.echoes)
        if self.null == "triads":  # What is held fixed is no news.
            ranking.sort(key=lambda id_: as_pattern(id_).size == 3)
        return ranking

    @property
    def cautions(self) -> list[str]:
        """`notes`, and why there are no verdicts if the samples missed or are too few."""
        samples, cautions = len(self.samples), list(self.notes)
        if self.missed:
            cautions.append(
                f"The swaps could not meet the triad census again in {self.missed:,} of "
                f"{counted(samples, 'sample')}, so there is no verdict. Allow more swaps per edge."
            )
        elif samples < FEWEST_SAMPLES:
            cautions.append(f"It is {TOO_EARLY}: a verdict needs {FEWEST_SAMPLES} samples or more.")
        elif wanted := samples_wanted(self.scores, samples, self._family):
            beyond = "a count lies beyond every sample, but for its q to reach 0.05 takes"
            beyond = f"It is {TOO_EARLY}: {beyond}" if self.too_early else beyond.capitalize()
            cautions.append(f"{beyond} {wanted:,} or more.")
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
        document: dict[str, Any] = {
            "samples": len(self.samples),
            "seed": self.seed,
            "null": self.null,
            "held_fixed": self.held_fixed,
            "swaps_per_edge": self.swaps_per_edge,
            "tries_per_edge": self.tries_per_edge,
            "mixed": self.mixed,
            "notes": self.cautions,
            "level": self.level,
            **self._scores_to_dict(),
            **filter_field(self.filter),
        }
        if self.directed:
            keys = "samples", "null", "held_fixed", "tries_per_edge", "mixed", "notes"
            part = self.directed.to_dict()
            document["directed"] = part["patterns"]
            document["directed_rewiring"] = {key: part[key] for key in keys}
        return document

    def to_frame(self) -> pd.DataFrame:
        """One row a score, any directed ones first. What is undefined is pandas' NA."""
        import pandas as pd

        scores = {**(self.directed.scores if self.directed else {}), **self.scores}
        labels, names = zip(*map(self.describe, scores), strict=True) if scores else ((), ())
        columns = list(PatternScore.__dataclass_fields__)
        frame = pd.DataFrame(map(vars, scores.values()), pd.Index(labels, name="pattern"), columns)
        frame.insert(0, "name", names)
        return frame.astype(dict.fromkeys(["z", "profile", "q"], "Float64"))

    def tables(self) -> list[ScoreTable]:
        """The scores as they are shown: of the connected patterns, any directed ones first."""
        keys, cautions = self._shown(), self.cautions
        if len(keys) > _MOST_SHOWN:
            cautions.append(f"Only the {_MOST_SHOWN} strongest of {len(keys):,} scores are shown.")
        scores = {key: self.scores[key] for key in keys[:_MOST_SHOWN]}
        own = self.name, self.is_directed, len(self.samples), cautions, scores, self
        return [*(self.directed.tables() if self.directed else ()), ScoreTable(*own)]

    def __repr__(self) -> str:
        return f"<Significance of {self.name!r}: {len(self.samples):,} samples>"

    def _repr_html_(self) -> str:
        parts = []
        for table in self.tables():
            test = table.test
            mean = f"{test.participle.capitalize()} mean"
            header = ["", "Pattern", "Name", "Count", mean, "z", "p", "q", "Verdict"]
            rows = [
                [
                    test._svg(i),
                    *test.describe(i),
                    s.observed,
                    s.mean,
                    s.z,
                    s.p,
                    s.q,
                    test.verdict(i),
                ]
                for i, s in table.scores.items()
            ]
            caption = " ".join([f"{table.title}.", test.held_fixed, *table.cautions])
            parts.append(html_table(header, rows, caption=caption))
        return "".join(parts)

    # What follows is for catalogues. The classes of `significance_kinds` override it.

    @cached_property
    def _own(self) -> Mapping[Any, Any]:
        """The graph's value for each key of `scores`."""
        return _counts(self.observed)

    @cached_property
    def _drawn(self) -> Sequence[Mapping[Any, Any]]:
        return list(map(_counts, self.samples))

    def _family(self, key: Any) -> Family:
        return family_of_pattern(key)

    def _key(self, key: Any) -> Any:
        """Find the key of `scores` that is meant."""
        if key is None:
            raise InputError("This test has many scores; choose one from `scores`.")
        return key if isinstance(key, str) else key.entry.id

    def _shown(self) -> list[Any]:
        shown = self.ranking if self.is_directed else self.scores
        if "6-1" in self.scores:  # of so many, only those that matter
            sixes = [id_ for id_ in self.ranking if id_ in SIXES]
            shown = [*(id_ for id_ in self.scores if id_ not in SIXES), *sixes]
        return [id_ for id_ in possible_among(self, shown) if as_pattern(id_).connected]

    def _svg(self, key: Any) -> str:
        return pattern_svg(key)

    def _scores_to_dict(self) -> dict[str, Any]:
        trends = TRENDS if isinstance(self.observed, Census) else ()
        return {
            "patterns": {id_: asdict(score) for id_, score in self.scores.items()},
            "bands": {trend: self.band(trend) for trend in trends},
        }


def possible_among(result: Significance, ids: Iterable[str]) -> list[str]:
    """Leave out the patterns that a graph with two sides cannot have, unless its samples do."""
    if not (isinstance(result.observed, Census) and result.observed.two_sided):
        return list(ids)
    possible = result.observed.possible()
    return [id_ for id_ in ids if id_ in possible or result.scores[id_].mean]


def _counts(counted: Census | Mapping[str, int]) -> Mapping[str, int]:
    return counted.induced if isinstance(counted, Census) else counted
