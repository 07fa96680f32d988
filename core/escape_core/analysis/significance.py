"""Which patterns are motifs: a statistic of a graph against that of a null model's samples."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain
from threading import Event
from time import monotonic
from typing import Any, NamedTuple

from escape_core.analysis.null_models import NULL_MODELS, Sampler
from escape_core.analysis.significance_result import Significance
from escape_core.catalogue.patterns import check_size
from escape_core.counts.census import census
from escape_core.counts.directions import as_digraph
from escape_core.counts.quads import directed_counts
from escape_core.errors import InputError
from escape_core.execution.monitor import watched
from escape_core.execution.progress import Progress, ProgressCallback
from escape_core.execution.runner import run_tasks
from escape_core.graph.types import GraphLike
from escape_core.io.convert import as_graph
from escape_core.support.arguments import check_whole_numbers, chosen
from escape_core.support.compat import Default, released_keywords

SAMPLES, DIRECTED_SAMPLES = Default(100), 1000
DIRECTION_IGNORED = "Direction was ignored in the scores of the undirected patterns."
_EDGES_PER_BATCH, _FEWEST_BATCHES = 10_000, 100
_STAGE = "Counting the rewirings"


class Statistic(NamedTuple):
    """What is counted, in the graph and in each sample."""

    measure: Callable[..., Any]
    """It takes a graph and the options of `census`, and gives a `Census` or counts by pattern."""
    directed: bool
    samples: int
    """How many it takes unless the caller chooses."""


def _statistics(size: int) -> Mapping[str, Statistic]:
    return {
        "census": Statistic(partial(census, size=size), False, SAMPLES),
        "triads": Statistic(partial(directed_counts, size=3), True, DIRECTED_SAMPLES),
        "quads": Statistic(partial(directed_counts, size=4), True, DIRECTED_SAMPLES),
    }


class _Test(NamedTuple):
    """One statistic against one null model. It is all that a cluster's worker needs."""

    statistic: Statistic
    null: str
    sampler: Sampler
    samples: int


@released_keywords(source="graph")
def significance(
    graph: GraphLike,
    size: int = 5,
    *,
    statistic: str = "census",
    null: str | None = None,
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
    """Test induced counts against those of random graphs, which by default keep every degree.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    size : {3, 4, 5, 6}
        The vertices in the largest pattern of the census.
    statistic : {"census", "triads", "quads"}
        What to count. The quads come with the triads.
    null : {"degrees", "directed-degrees"}, optional
        How to randomise: by rewirings that keep each vertex's degree, or its in-, out- and mutual
        degree. For a directed statistic, both mean the second. If either needs direction, the
        graph is read as by `triads`.
    directed : bool
        Add a second test, of the quads or, if `size` is 3, of the triads alone.
    samples : int
        If it is left out, there are 100 for the census and 1,000 for directed patterns. Each
        costs a random graph and a count.
    seed, swaps_per_edge, bipartite : optional
        As for `rewire`. The seed fixes the result, whatever the threads or cluster.
    threads, client, progress, cancel : optional
        As for `census`.
    on_sample : callable, optional
        Called with the result so far, on the caller's thread, as each sample arrives.

    Returns
    -------
    Significance
        A z-score, p- and q-values and a verdict for each pattern. A second test is in `directed`.

    Notes
    -----
    A verdict needs p ≤ 0.01. With 19 to 98 samples the count must lie beyond them all, and with
    fewer there is no verdict. `q` is Benjamini and Hochberg's, from twice the smaller one-sided p,
    among the connected (or the disconnected) patterns whose count varies. It is approximate, since
    their counts depend on each other.

    Where all samples agree, `z` and `profile` are None, never 0 or infinite. The p-values still
    hold: a planted clique that no sample has is a motif. If the graph agrees too, the verdict is
    "same in every sample".

    In `to_dict`, and so in JSON, a second test's scores are under "directed", and its samples and
    notes under "directed_rewiring".

    Examples
    --------
    >>> two_triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    >>> significance(two_triangles, 3, samples=20).scores["3-2"].observed
    2
    >>> significance(two_triangles, statistic="triads", samples=20).scores["030C"].observed
    2
    """
    check_size(size)
    check_whole_numbers(0, seed=seed)
    check_whole_numbers(1, samples=samples, swaps_per_edge=swaps_per_edge)
    if directed and statistic != "census":
        raise InputError(f"`directed` adds a test to that of the census, not to {statistic!r}.")
    names = [statistic, "triads" if size == 3 else "quads"] if directed else [statistic]
    statistics = [chosen("statistic", name, _statistics(size)) for name in names]
    nulls = [_null_for(each, null) for each in statistics]
    simple = as_digraph(graph) if any(NULL_MODELS[n].directed for n in nulls) else as_graph(graph)
    wanted = [int(each.samples if isinstance(samples, Default) else samples) for each in statistics]
    running: dict[str, Any] = {"threads": threads, "client": client, "cancel": cancel}

    def report(stage: str, done: float, seconds_left: float | None = None) -> None:
        """The graph's own counts are taken as one sample's work."""
        if progress:
            progress(Progress(stage, done / (sum(wanted) + 1), seconds_left))

    def report_count(place: int, step: Progress) -> None:
        report(step.stage, (place + step.fraction) / len(statistics))

    def prepare(_: object) -> list[_Test]:
        samplers = (NULL_MODELS[n].prepare(simple, swaps_per_edge, bipartite) for n in nulls)
        return list(map(_Test, statistics, nulls, samplers, wanted))

    observed = [
        each.measure(simple, progress=partial(report_count, place), **running)
        for place, each in enumerate(statistics)
    ]
    tests = watched(prepare, lambda _: report(_STAGE, 1), cancel)
    arrived: list[dict[int, Any]] = [{} for _ in tests]

    def so_far(place: int = 0) -> Significance:
        (statistic, null, sampler, _), found = tests[place], arrived[place]
        ignored = [DIRECTION_IGNORED] if simple.arcs is not None and not statistic.directed else []
        return Significance(
            observed[place],
            tuple(found[sample] for sample in sorted(found)),
            int(seed),
            int(swaps_per_edge),
            sampler.tries_per_edge,
            sampler.mixed,
            (*ignored, *sampler.notes),
            so_far(1) if directed and place == 0 else None,
            null=null,
            name=simple.name,
            filter=simple.filter,
        )

    # Samples of a small graph take about as long as handing one over, so several go together.
    each = max(min(_EDGES_PER_BATCH // (simple.n_edges + 1), max(wanted) // _FEWEST_BATCHES), 1)
    batches = (range(first, first + each) for first in range(0, max(wanted), each))
    started, finished = (
        monotonic(),
        run_tasks(_count_samples, (tests, int(seed)), batches, **running),
    )
    for done, (place, sample, counts) in enumerate(chain.from_iterable(b for _, b in finished), 1):
        arrived[place][sample] = counts
        report(_STAGE, 1 + done, (monotonic() - started) * (sum(wanted) - done) / done)
        if on_sample and all(arrived):
            on_sample(so_far())
    return so_far()


def _null_for(statistic: Statistic, null: str | None) -> str:
    """Name the null model that is meant. The degrees of directed patterns are directed."""
    if null is None or null == "degrees":
        return "directed-degrees" if statistic.directed else "degrees"
    chosen("null model", null, NULL_MODELS)
    return null


def _count_samples(shared: tuple[list[_Test], int], batch: range) -> list[tuple[int, int, Any]]:
    """Count some samples. The tests take turns, so that all fill in from the start."""
    tests, seed = shared
    return [
        (place, sample, test.statistic.measure(test.sampler.graph(seed, sample), threads=1))
        for sample in batch
        for place, test in enumerate(tests)
        if sample < test.samples
    ]
