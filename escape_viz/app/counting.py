"""How the page has graphs counted: something to see early, and no long count unasked."""

from collections.abc import Callable
from typing import Any

from escape_core import Census, Graph, Quads, census, census_many, estimate_seconds, quads
from escape_viz.app.jobs import Run

QUADS = "quads"
"""The key of a directed graph's `Quads` in `Entry.cache`."""
SHOW_FOUR_FIRST_SECONDS = 1.0
ASK_FIRST_SECONDS = 90.0
_SURELY_QUICK_EDGES = 5_000


def count_in_steps(
    graph: Graph,
    run: Run,
    *,
    have_four: bool,
    however_long: bool,
    deliver: Callable[[Census], None],
) -> float | None:
    """Deliver size 4, where size 5 is slow, then size 5. Returns its seconds if it must wait."""
    seconds = _estimate(graph, run)
    if seconds > SHOW_FOUR_FIRST_SECONDS and not have_four:
        run.post(deliver, census(graph, 4, **run.options))
    if seconds > ASK_FIRST_SECONDS and not however_long:
        return seconds
    run.post(deliver, census(graph, 5, **run.options))
    return None


def count_if_quick(graph: Graph, run: Run) -> Census | None:
    quick = _estimate(graph, run) <= SHOW_FOUR_FIRST_SECONDS
    return census(graph, 5, **run.options) if quick else None


def count_together(graphs: list[Graph], run: Run) -> list[Census]:
    """Count at size 5, or at size 4 those graphs that the visitor would be asked about."""
    sizes = [4 if _estimate(graph, run) > ASK_FIRST_SECONDS else 5 for graph in graphs]
    results: dict[int, Census] = {}
    for size in set(sizes):
        places = [place for place, own in enumerate(sizes) if own == size]
        counted = census_many([graphs[place] for place in places], size, **run.options)
        results.update(zip(places, counted, strict=True))
    return [results[place] for place in range(len(graphs))]


def quads_of(graph: Graph, cache: dict[str, Any], run: Run) -> Quads | None:
    """The triads and quads of a directed graph, counted once for all views."""
    if graph.arcs is not None and QUADS not in cache:
        cache[QUADS] = quads(graph, **run.options)
    return cache.get(QUADS)


def _estimate(graph: Graph, run: Run) -> float:
    if graph.n_edges <= _SURELY_QUICK_EDGES:
        return 0.0
    return estimate_seconds(graph, threads=run.options["threads"])
