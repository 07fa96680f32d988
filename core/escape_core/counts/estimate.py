"""How long a count will take."""

from typing import Literal

from escape_core.catalogue.patterns import check_size
from escape_core.counts.orbits.counting import methods_for, stages_of
from escape_core.counts.passes import CENSUS_STAGES, ORBIT_STAGES
from escape_core.counts.plan import UNPLANNED_EDGES, make_plan
from escape_core.counts.preparation import preparation_of
from escape_core.errors import InputError
from escape_core.execution.runner import thread_count
from escape_core.io.convert import as_graph
from escape_core.types import GraphLike


def estimate_seconds(
    graph: GraphLike,
    size: int = 5,
    *,
    threads: int | None = None,
    of: Literal["census", "orbits", "edge orbits"] = "census",
) -> float:
    """Predict, in O(n + m) time, how long a count will take.

    Parameters
    ----------
    graph : graph-like
        Anything that `as_graph` takes.
    size, threads : int
        As for `census`.
    of : {"census", "orbits", "edge orbits"}
        The last is `orbits` with `edges=True`.

    Returns
    -------
    float
        Seconds on a recent and otherwise idle computer; 0 for under 1,000 edges.

    Notes
    -----
    The steps that each pass would take are counted at up to 4,096 sampled vertices, and priced. The
    same prediction cuts each pass into chunks of at most 50 ms. Chunks run in mixed order, so the
    pace of those done corrects the time left in a `Progress`. While a graph is being read and
    renumbered there is no time left to report.

    Examples
    --------
    >>> estimate_seconds([(0, 1), (1, 2)])
    0.0
    """
    check_size(size)
    if of not in ("census", "orbits", "edge orbits"):
        raise InputError(f"The count must be 'census', 'orbits' or 'edge orbits', not {of!r}.")
    methods = [] if of == "census" else methods_for(size, True, edges=of == "edge orbits")
    stages = CENSUS_STAGES[size] if of == "census" else ORBIT_STAGES + stages_of(methods)
    simple, workers = as_graph(graph), thread_count(threads)
    if simple.n_edges < UNPLANNED_EDGES:
        return 0.0
    ranked, _ = preparation_of(simple).ranking()
    outside_passes = sum(method.seconds(simple) for method in methods)
    return make_plan(ranked, stages, workers).seconds / workers + outside_passes
