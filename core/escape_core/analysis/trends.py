"""Ratios of counts that say how a graph closes up: transitivity, near cliques and wheels."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from escape_core.analysis.published import PublishedNetwork
from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.drawing import Html, html_table
from escape_core.catalogue.lookup import pattern_svg
from escape_core.counts.census import Census, census
from escape_core.graph import filter_field
from escape_core.graph.types import GraphLike
from escape_core.support.arguments import chosen
from escape_core.support.compat import released_keywords

if TYPE_CHECKING:
    import pandas as pd

CHANCE_WHEEL_RATIO = 2
"""Of the ways to take two edges from a 5-clique, 30 leave pattern 5-19 and 15 leave a wheel."""


@dataclass(frozen=True)
class Trend:
    """One ratio. In its definition, C is an induced count and N a non-induced one."""

    title: str
    definition: str
    patterns: tuple[str, ...]
    """The patterns that it is about, to draw beside it."""
    terms: Callable[[Mapping[str, int], Mapping[str, int]], tuple[int, int]] = field(repr=False)
    """The numerator and denominator, from the induced and the non-induced counts."""
    is_share: bool = True

    def of(self, *counted: Census | PublishedNetwork) -> float | None:
        """Its value for one graph, or the summed numerators over the summed denominators."""
        if not all(id_ in counts.induced for counts in counted for id_ in self.patterns):
            return None
        terms = [self.terms(counts.induced, counts.non_induced) for counts in counted]
        return _ratio(*map(sum, zip(*terms, strict=True)))


TRENDS: Mapping[str, Trend] = MappingProxyType(
    {
        "transitivity_1": Trend(
            "Adjacent, given 1 common neighbour",
            "3·N(3-2) / N(3-1)",
            ("3-1", "3-2"),
            lambda c, n: (3 * n["3-2"], n["3-1"]),
        ),
        "transitivity_2": Trend(
            "Adjacent, given 2 common neighbours",
            "N(4-5) / 2·N(4-4)",
            ("4-4", "4-5"),
            lambda c, n: (n["4-5"], 2 * n["4-4"]),
        ),
        "transitivity_3": Trend(
            "Adjacent, given 3 common neighbours",
            "N(5-14) / N(5-13)",
            ("5-13", "5-14"),
            lambda c, n: (n["5-14"], n["5-13"]),
        ),
        "near_clique_closure": Trend(
            "Near 5-cliques that are complete",
            "10·N(5-21) / N(5-20)",
            ("5-20", "5-21"),
            lambda c, n: (10 * n["5-21"], n["5-20"]),
        ),
        "lack_of_wheels": Trend(
            "Hatted 4-cliques per wheel",
            "C(5-19) / C(5-18)",
            ("5-19", "5-18"),
            lambda c, n: (c["5-19"], c["5-18"]),
            is_share=False,
        ),
        "wheel_more_edges": Trend(
            "Wheels that have another edge",
            "1 − C(5-18) / N(5-18)",
            ("5-18",),
            lambda c, n: (n["5-18"] - c["5-18"], n["5-18"]),
        ),
        "hatted_more_edges": Trend(
            "Hatted 4-cliques that have another edge",
            "1 − C(5-19) / N(5-19)",
            ("5-19",),
            lambda c, n: (n["5-19"] - c["5-19"], n["5-19"]),
        ),
        "wheel_one_more_edge": Trend(
            "Wheels that have exactly one more edge",
            "3·C(5-20) / N(5-18)",
            ("5-18", "5-20"),
            lambda c, n: (3 * c["5-20"], n["5-18"]),
        ),
        "hatted_one_more_edge": Trend(
            "Hatted 4-cliques that have exactly one more edge",
            "6·C(5-20) / N(5-19)",
            ("5-19", "5-20"),
            lambda c, n: (6 * c["5-20"], n["5-19"]),
        ),
    }
)
"""Each trend by key, with its `title`, its `definition` and the `patterns` that it is about."""


@dataclass(frozen=True)
class Trends:
    """A graph's ratios. None stands for one that is undefined, or whose counts are not at hand."""

    name: str
    values: Mapping[str, float | None]
    """By key of `TRENDS`; `trends[key]` is short for this."""
    induced_ratio: Mapping[str, float | None]
    """By pattern: the share of its copies that have no further edge."""
    filter: str = field(default="", compare=False, repr=False)
    """The condition that chose the part that was counted."""

    def __getitem__(self, key: str) -> float | None:
        return self.values[key]

    def to_dict(self) -> dict[str, Any]:
        ratios = {"trends": dict(self.values), "induced_ratio": dict(self.induced_ratio)}
        return ratios | filter_field(self.filter)

    def to_frame(self) -> pd.DataFrame:
        """One row for each trend, with `pandas.NA` where it is undefined."""
        import pandas as pd

        columns = {
            "title": [trend.title for trend in TRENDS.values()],
            "definition": [trend.definition for trend in TRENDS.values()],
            "value": pd.array([self[key] for key in TRENDS], dtype="Float64"),
        }
        return pd.DataFrame(columns, index=pd.Index(list(TRENDS), name="trend"))

    def _repr_html_(self) -> str:
        rows = [
            (Html(" ".join(pattern_svg(p, size=28) for p in t.patterns)), t.title, self[key])
            for key, t in TRENDS.items()
        ]
        return html_table(["", "Trend", "Value"], rows, caption=f"Trends of {self.name}")


@released_keywords(source="graph")
def trends(graph: GraphLike | Census | PublishedNetwork) -> Trends:
    """The ratios that tell kinds of network apart, such as the lack of wheels.

    Parameters
    ----------
    graph : graph-like, Census or PublishedNetwork
        A graph is counted first, at size 5.

    Returns
    -------
    Trends
        Each of `TRENDS`, and each pattern's induced ratio.

    Examples
    --------
    >>> trends([(0, 1), (1, 2), (2, 0), (2, 3)])["transitivity_1"]
    0.6
    """
    counts = graph if isinstance(graph, Census | PublishedNetwork) else census(graph)
    induced, non_induced = counts.induced, counts.non_induced
    values = {key: trend.of(counts) for key, trend in TRENDS.items()}
    ratios = ByPattern({i: _ratio(count, non_induced[i]) for i, count in induced.items()})
    return Trends(counts.name, values, ratios, getattr(counts, "filter", ""))


def trend_named(key: str) -> Trend:
    return chosen("trend", key, TRENDS)


def _ratio(numerator: int, denominator: int) -> float | None:
    return numerator / denominator if denominator else None
