"""The results of tests of what no catalogue lists: a function's numbers, or a split's rows."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from itertools import chain
from typing import Any

from escape_core.analysis.scores import ANTI_MOTIF, MOTIF, Family, PatternScore, strength
from escape_core.analysis.significance_result import Significance
from escape_core.analysis.statistics import TOTAL, VALUE, Function, PatternCount, Statistic
from escape_core.counts.splits.result import Row, Split


class NumberSignificance(Significance):
    """A test of numbers by name. One that only the samples have is 0 in the graph."""

    is_catalogue = is_directed = False
    _main = VALUE

    @cached_property
    def ranking(self) -> list[Any]:
        """The keys of `scores`: motifs, anti-motifs and the rest, each with the strongest first."""

        def weakness(key: Any) -> tuple[int, float]:
            score = self.scores[key]
            return {MOTIF: 0, ANTI_MOTIF: 1}.get(score.verdict, 2), -strength(score)

        return sorted(self.scores, key=weakness)

    def describe(self, key: Any) -> tuple[str, str]:
        return str(key), ""

    @cached_property
    def _own(self) -> Mapping[Any, Any]:
        return _with_zeros(self.observed, self._drawn)

    def _family(self, key: Any) -> Family:
        return Family(False) if key == self._main else Family(True, "all")

    def _key(self, key: Any) -> Any:
        if key is None:
            return self._main if self._main in self._own else super()._key(None)
        return key

    def _shown(self) -> list[Any]:
        return self.ranking if self.needs_q else list(self.scores)

    def _svg(self, key: Any) -> str:
        return ""

    def _scores_to_dict(self) -> dict[str, Any]:
        if list(self.scores) == [VALUE]:
            return {VALUE: asdict(self.score)}
        return {"statistics": {str(key): asdict(score) for key, score in self.scores.items()}}


class CountSignificance(NumberSignificance):
    """A test of one pattern's `Count`.

    The keys are `TOTAL`, then any kinds such as "balanced" that gather several rows, then each
    row's values.
    """

    _main = TOTAL

    @cached_property
    def scores(self) -> Mapping[Any, PatternScore]:
        scores = _ByRow(super().scores)
        scores.split = self.observed.by
        return scores

    def describe(self, key: Any) -> tuple[str, str]:
        if isinstance(key, tuple):
            return self._row(key).label, self._row(key).name
        return ("all", self.observed.pattern.name) if key == TOTAL else (key, "in all")

    @cached_property
    def _rows(self) -> Mapping[Any, int]:
        """Those of the graph, the largest first, and then those that only samples have."""
        if (split := self.observed.by) is None:
            return {}
        rows = _with_zeros({row.values: row.count for row in split}, self.samples)
        return {key: count for key, count in rows.items() if key != TOTAL}

    @cached_property
    def _kinds(self) -> Mapping[str, list[Any]]:
        kinds: dict[str, list[Any]] = {}
        for key in self._rows:
            kinds.setdefault(self._row(key).kind, []).append(key)
        kinds.pop("", None)
        return kinds if any(len(rows) > 1 for rows in kinds.values()) else {}

    def _with_kinds(self, counts: Mapping[Any, int]) -> Mapping[Any, int]:
        sums = {kind: sum(counts.get(r, 0) for r in rows) for kind, rows in self._kinds.items()}
        return {**sums, **counts} if sums else counts

    @cached_property
    def _own(self) -> Mapping[Any, Any]:
        return {TOTAL: self.observed.count, **self._with_kinds(self._rows)}

    @cached_property
    def _drawn(self) -> Sequence[Mapping[Any, Any]]:
        return list(map(self._with_kinds, self.samples))

    def _row(self, key: Any) -> Row:
        return Row(self.observed.by, key, self._rows[key])

    def _family(self, key: Any) -> Family:
        return Family(True, "rows") if isinstance(key, tuple) else Family(False)

    def _key(self, key: Any) -> Any:
        if key is None or key in self._own or self.observed.by is None:
            return super()._key(key)
        return self.observed.by[key].values

    def _shown(self) -> list[Any]:
        return sorted(super()._shown(), key=lambda key: (key != TOTAL, isinstance(key, tuple)))

    def _svg(self, key: Any) -> str:
        return self._row(key).svg() if isinstance(key, tuple) else self.observed.pattern.svg()

    def _scores_to_dict(self) -> dict[str, Any]:
        counted, scores = self.observed, self.scores
        about = {"written": str(counted.pattern), "induced": counted.induced}
        if counted.by is None:
            return {TOTAL: asdict(self.score), **about}
        rows = [self._row(key).to_dict() | vars(scores[key]) for key in self._rows]
        for row in rows:
            del row["count"]  # It is "observed".
        kinds = {kind: asdict(scores[kind]) for kind in self._kinds}
        about |= {"split_by": counted.by.by, "alike": counted.by.alike, "parts": counted.by.parts}
        return {
            TOTAL: asdict(self.score),
            "by": rows,
            **({"kinds": kinds} if kinds else {}),
            **about,
        }


class _ByRow(dict[Any, PatternScore]):
    """It also finds a row by whatever its `Split` does."""

    split: Split | None = None

    def __missing__(self, key: Any) -> PatternScore:
        if self.split is None or (values := self.split[key].values) not in self:
            raise KeyError(key)
        return self[values]


def result_type(statistic: Statistic) -> type[Significance]:
    kinds = {Function: NumberSignificance, PatternCount: CountSignificance}
    return kinds.get(type(statistic), Significance)


def _with_zeros(own: Mapping[Any, Any], samples: Sequence[Mapping[Any, Any]]) -> dict[Any, Any]:
    return {key: own.get(key, 0) for key in dict.fromkeys(chain(own, *samples))}
