"""One HTML file with a graph's census, trends and network, that needs no server and no internet."""

from base64 import b64encode
from collections.abc import Callable
from importlib.metadata import version
from io import BytesIO
from threading import Event
from typing import Any, NamedTuple

from bokeh.embed import components
from bokeh.resources import Resources
from jinja2 import Environment, StrictUndefined

from escape_core import (
    TRENDS,
    Census,
    Orbits,
    Pattern,
    as_graph,
    largest_cliques,
    largest_stars,
    pattern_svg,
    save_census,
    trends,
)
from escape_core.analysis.published import CREDIT
from escape_core.catalogue.lookup import as_pattern, patterns_of
from escape_core.catalogue.patterns import check_size
from escape_core.execution.progress import ProgressCallback
from escape_core.graph import filter_note
from escape_core.graph.types import GraphLike
from escape_core.support.compat import released_keywords
from escape_core.support.plurals import counted
from escape_core.support.resources import ASSETS
from escape_core.writers.destinations import Destination, writing_text
from escape_viz.export.charts import ANALYSIS_CHARTS, CHARTS
from escape_viz.export.results import Results
from escape_viz.text import captions, numbers

_SENTENCES: dict[str, Callable[[Census], str]] = {
    "census": captions.census_sentence,
    "ratios": captions.ratios_sentence,
    "wheels": captions.wheel_sentence,
    "extra-edge": captions.extra_edge_sentence,
    "transitivity": captions.transitivity_sentence,
    "closure": captions.closure_sentence,
}
_CHARTS = {**CHARTS, **ANALYSIS_CHARTS}
_LISTED, _CLIQUE_SECONDS = 5, 3


class _Card(NamedTuple):
    title: str
    sentence: str
    chart: str


@released_keywords(source="graph")
def save_report(
    graph: GraphLike | Orbits | Census,
    destination: Destination,
    *,
    size: int = 5,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> None:
    """Write one HTML page of counts, trends and the network, whose charts work offline.

    Parameters
    ----------
    graph : graph-like, Orbits or Census
        The report of a `Census` has no network.
    destination : path or binary stream
    size : {3, 4, 5, 6}
        Vertices in the largest pattern. A `Census` keeps its own.
    threads, client, progress, cancel
        As for `escape_core.census`.

    Examples
    --------
    >>> save_report([(0, 1), (1, 2), (2, 0)], page := BytesIO(), size=3)
    >>> b"3 vertices, 3 edges" in page.getvalue()
    True
    """
    check_size(size)
    if isinstance(graph, Census):
        results = Results(graph.name, None, graph)
    else:
        known = graph if isinstance(graph, Orbits) else None
        simple = graph.graph if isinstance(graph, Orbits) else as_graph(graph)
        running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
        results = Results(simple.name, simple, known_orbits=known, size=size, running=running)
    write_report(results, destination)


def write_report(results: Results, destination: Destination) -> None:
    census = results.census
    keys = [key for key in _SENTENCES if CHARTS[key].least_size <= census.size]
    groups = {}
    if results.graph is not None and results.graph.arcs is not None:
        keys.append("triads")
    if results.graph is not None and results.graph.n_edges:
        keys += ["stars", "cliques"]
        counts, cancel = results.orbits, results.running.get("cancel")
        groups = {
            "stars": largest_stars(counts, _LISTED, cancel=cancel),
            "cliques": largest_cliques(counts, _LISTED, seconds=_CLIQUE_SECONDS, cancel=cancel),
        }
    script, charts = components({key: _CHARTS[key].draw(results) for key in keys})
    said = {key: _SENTENCES[key](census) for key in keys if key in _SENTENCES}
    save_census(results.named_census, saved := BytesIO())
    page = _template().render(
        name=results.title,
        summary=results.graph.summary if results.graph else filter_note(census.filter),
        census=census,
        trends=trends(census),
        cards={key: _Card(_CHARTS[key].title, said.get(key, ""), charts[key]) for key in keys},
        groups=groups,
        saved=b64encode(saved.getvalue()).decode(),
        # Not `render_js`, which also links the scripts of whatever Panel models were imported.
        bokeh=Resources(mode="inline", components=["bokeh"]).js_raw,
        script=script,
    )
    with writing_text(destination) as text:
        text.write(page)


def _listed(census: Census, size: int, connected: bool) -> list[Pattern]:
    """The patterns of a table: those that can occur or, on six vertices, those that do."""
    if size < 6:
        possible = census.possible()
        return [pattern for pattern in patterns_of(size, connected) if pattern.id in possible]
    return list(map(as_pattern, census.occurring(size, connected)))


def _template() -> Any:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["whole"] = "{:,}".format
    environment.globals.update(
        TRENDS=TRENDS,
        CREDIT=CREDIT,
        listed=_listed,
        pattern_svg=pattern_svg,
        numbers=numbers,
        counted=counted,
        version=version("escape-viz"),
        style=(ASSETS / "styles" / "report.css").read_text(encoding="utf-8"),
    )
    return environment.from_string((ASSETS / "report.html.jinja").read_text(encoding="utf-8"))
