"""Tests against the null models that do more than keep the degrees, with all their scores."""

from collections.abc import Callable
from functools import partial

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import Significance, read_graph, significance


def run(options: Options) -> list[Measurement]:
    def timed(what: str, name: str, test: Callable[..., Significance]) -> Measurement:
        graph = read_graph(options.graphs / name, directed=True)
        taken = median_seconds(lambda: _scores(test(graph, threads=2)), options.repeats)
        return Measurement(what, taken, "s", at_most=5)

    shuffles = partial(significance, pattern="a->b, b->c, a->c", by="rating<0", samples=1000)
    annealed = partial(significance, statistic="quads", null="triads", samples=100)
    bitcoin, coli = "soc-sign-bitcoinalpha.csv", "coliInterNoAutoRegVec.txt"
    return [
        timed("1,000 shuffles of bitcoinalpha's signed loops", bitcoin, shuffles),
        timed("100 samples of E. coli's quads, with triads fixed", coli, annealed),
    ]


def _scores(result: Significance) -> object:
    if result.missed:
        raise AssertionError(f"Some samples of {result.name} missed its triad census.")
    return result.to_dict()
