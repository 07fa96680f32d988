"""Which patterns are motifs: a statistic of a graph against that of a null model's samples."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain
from threading import Event
from time import monotonic
from typing import Any, NamedTuple

from escape_core.analysis.null_models import MISSED, Null, NullRequest, NullSampler
from escape_core.analysis.significance_kinds import result_type
from escape_core.analysis.significance_result import Significance
from escape_core.analysis.statistics import (
    SAMPLES,
    Function,
    PatternCount,
    Statistic,
    named_statistics,
)
from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.patterns import check_size
from escape_core.counts.directions import as_digraph
from escape_core.counts.general.query import countable
from escape_core.counts.splits.signs import Signs
from escape_core.errors import InputError
from escape_core.execution.monitor import watched
from escape_core.execution.progress import Progress, ProgressCallback
from escape_core.execution.runner import run_tasks
from escape_core.graph.types import GraphLike
from escape_core.support.arguments import check_whole_numbers, chosen
from escape_core.support.compat import Default, released_keywords

DIRECTION_IGNORED = "Direction was ignored in the scores of the undirected patterns."
_EDGES_PER_BATCH, _FEWEST_BATCHES = 10_000, 100
_HOPELESS_SAMPLES = 2
"""Where no verdict can come, these show how near the samples get."""


class _Test(NamedTuple):
    """One statistic against one null model. It is all that a cluster's worker needs."""

    statistic: Statistic
    sampler: NullSampler
    samples: int
    shortcut: Callable[[int, int], Any] | None

    def measure(self, seed: int, sample: int) -> tuple[Any, bool]:
        """Measure one sample, and say whether it missed what its model promises."""
        if self.shortcut:
            return self.shortcut(seed, sample), False
        graph = self.sampler.graph(seed, sample)
        return self.statistic.measure(graph), MISSED in graph.notes


@released_keywords(source="graph")
def significance(
    graph: GraphLike,
    size: int = 5,
    *,
    statistic: str | Callable[[Any], Any] = "census",
    pattern: PatternLike | None = None,
    induced: bool | None = None,
    by: str | None = None,
    alike: bool = False,
    signs: Signs | None = None,
    sides: str | None = None,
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
    """Test the census, one pattern or any function of a graph against random graphs.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes or, if direction is needed, that `triads` takes.
    size : {3, 4, 5, 6}
        The vertices in the largest pattern of the census.
    statistic : {"census", "triads", "quads", "two-mode"} or callable
        What to measure. The quads come with the triads. A function gives a number, or a dict of
        them, and is called on several threads. It gets a `Graph` or, if it fails on that for want
        of a method, a NetworkX graph.
    pattern, induced, by, alike, signs : optional
        Test this one pattern instead, whole and in any rows of a split, as `count` counts it.
    sides : str, optional
        For the two-mode motifs: as for `two_mode`.
    null : str, optional
        What to hold fixed: one of the models of `rewire`. The default is "shuffle:" with the column
        `by` for a split, and otherwise "degrees". A rewiring keeps direction if the statistic has
        any, and "directed-degrees" always does. It also keeps the degrees for each value on the
        edges that `by` or the pattern's conditions read.
    directed : bool
        Add to the census a second test, of the quads or, if `size` is 3, of the triads alone.
    samples : int
        If it is left out, there are 1,000 for directed patterns and for a split, and otherwise
        100. Each costs a random graph and a count.
    seed, swaps_per_edge, bipartite : optional
        As for `rewire`. The seed fixes the result, whatever the threads or cluster.
    threads, client, progress, cancel : optional
        As for `census`.
    on_sample : callable, optional
        Called with the result so far, on the caller's thread, as each sample arrives.

    Returns
    -------
    Significance
        A z-score, p- and q-values and a verdict for each count. A second test is in `directed`.

    Notes
    -----
    A verdict needs p ≤ 0.01. With 19 to 98 samples the count must lie beyond them all, and with
    fewer it is too early to tell. `q` is Benjamini and Hochberg's, from twice the smaller one-sided
    p, among the connected (or the disconnected) patterns, or the rows, whose count varies. It is
    approximate, since their counts depend on each other. The triads and quads, and any other test
    of over 50 counts, need q ≤ 0.05 too.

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
    >>> split = significance(two_triangles, pattern="triangle", by="label<3", alike=True)
    >>> split.scores["AAA"].observed, split.held_fixed
    (2, 'Each sample keeps the whole graph, and shuffles label among its vertices.')
    """
    check_size(size)
    check_whole_numbers(0, seed=seed)
    check_whole_numbers(1, samples=samples, swaps_per_edge=swaps_per_edge)
    if sides is not None and statistic != "two-mode":
        raise InputError('`sides` is for statistic="two-mode".')
    if statistic == "two-mode" and bipartite is False:
        raise InputError("The two-mode motifs need random graphs that keep the two sides apart.")
    named = named_statistics(size, sides)
    statistics = [_statistic(statistic, named, pattern, induced, by, alike, signs)]
    if directed and (statistic != "census" or pattern is not None):
        other = "a pattern's" if pattern is not None else repr(statistic)
        raise InputError(f"`directed` adds a test to that of the census, not to {other}.")
    if directed:
        statistics.append(named["triads" if size == 3 else "quads"])
    choice = Null.parse(("shuffle" if by else "degrees") if null is None else null, by)
    simple = statistics[-1].read(as_digraph(graph) if choice.model.directed else graph)
    wanted = [int(each.samples if isinstance(samples, Default) else samples) for each in statistics]
    running: dict[str, Any] = {"threads": threads, "client": client, "cancel": cancel}
    stage = f"Counting the {choice.model.noun}s"

    def report(stage: str, done: float, seconds_left: float | None = None) -> None:
        """The graph's own counts are taken as one sample's work."""
        if progress:
            progress(Progress(stage, done / (sum(wanted) + 1), seconds_left))

    def report_count(place: int, step: Progress) -> None:
        report(step.stage, (place + step.fraction) / len(statistics))

    def prepare(each: Statistic, number: int) -> _Test:
        options = swaps_per_edge, bipartite, each.reads, each.bare
        sampler = choice.prepare(NullRequest(simple, each.directed, *options))
        number = min(number, _HOPELESS_SAMPLES) if sampler.hopeless else number
        return _Test(each, sampler, number, each.shortcut(sampler))

    observed = [
        each.observe(simple, progress=partial(report_count, place), **running)
        for place, each in enumerate(statistics)
    ]
    tests = watched(
        lambda _: list(map(prepare, statistics, wanted)), lambda _: report(stage, 1), cancel
    )
    wanted = [test.samples for test in tests]
    arrived: list[dict[int, Any]] = [{} for _ in tests]
    misses = [0] * len(tests)

    def so_far(place: int = 0) -> Significance:
        (statistic, sampler, *_), found = tests[place], arrived[place]
        ignored = [DIRECTION_IGNORED] if simple.arcs is not None and not statistic.directed else []
        keeps_arcs = statistic.directed and choice.name == "degrees"
        return result_type(statistic)(
            observed[place],
            tuple(found[sample] for sample in sorted(found)),
            int(seed),
            int(swaps_per_edge),
            sampler.tries_per_edge,
            sampler.mixed,
            (*ignored, *sampler.notes),
            so_far(1) if directed and place == 0 else None,
            null=str(choice._replace(name="directed-degrees") if keeps_arcs else choice),
            held_fixed=sampler.held_fixed,
            missed=misses[place],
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
    measured = chain.from_iterable(batch for _, batch in finished)
    for done, (place, sample, counts, missed) in enumerate(measured, 1):
        arrived[place][sample] = counts
        misses[place] += missed
        report(stage, 1 + done, (monotonic() - started) * (sum(wanted) - done) / done)
        if on_sample and all(arrived):
            on_sample(so_far())
    return so_far()


def _statistic(
    statistic: str | Callable[[Any], Any],
    named: Mapping[str, Statistic],
    pattern: PatternLike | None,
    induced: bool | None,
    by: str | None,
    alike: bool,
    signs: Signs | None,
) -> Statistic:
    if pattern is not None:
        if statistic != "census":
            raise InputError("Test either a `statistic` or a `pattern`, not both.")
        return PatternCount(countable(pattern, induced), by, alike, signs)
    if induced is not None or by is not None or alike or signs:
        raise InputError("`induced`, `by`, `alike` and `signs` are about one `pattern`; give it.")
    if callable(statistic):
        return Function(statistic)
    return chosen("statistic", statistic, named)


def _count_samples(shared: tuple[list[_Test], int], batch: range) -> list[tuple[Any, ...]]:
    """Count some samples. The tests take turns, so that all fill in from the start."""
    tests, seed = shared
    return [
        (place, sample, *test.measure(seed, sample))
        for sample in batch
        for place, test in enumerate(tests)
        if sample < test.samples
    ]
