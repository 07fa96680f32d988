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

from escape_core.analysis.published import CREDIT
from escape_core.analysis.trends import TRENDS, trends
from escape_core.catalogue.drawing import pattern_svg
from escape_core.catalogue.patterns import check_size, patterns_of
from escape_core.counts.census import Census
from escape_core.counts.orbits import Orbits
from escape_core.execution.progress import ProgressCallback
from escape_core.io.convert import as_graph
from escape_core.io.writers import save_census
from escape_core.io.writers.destinations import Destination, writing_text
from escape_core.plurals import counted
from escape_core.resources import ASSETS
from escape_core.search.cliques import largest_cliques
from escape_core.search.stars import largest_stars
from escape_viz.export.registry import CHARTS, Subject
from escape_viz.text import captions, numbers

_SENTENCES: dict[str, Callable[[Census], str]] = {
    "census": captions.census_sentence,
    "ratios": captions.ratios_sentence,
    "wheels": captions.wheel_sentence,
    "extra-edge": captions.extra_edge_sentence,
    "transitivity": captions.transitivity_sentence,
    "closure": captions.closure_sentence,
}
_LISTED, _CLIQUE_SECONDS = 5, 3


class _Card(NamedTuple):
    title: str
    sentence: str
    chart: str


def save_report(
    source: Any,
    destination: Destination,
    *,
    size: int = 5,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> None:
    """Write the report of a graph, counted up to `size`, to a path or a binary stream.

    `source` may also be its `Orbits`, or a `Census`, whose report has no network. The charts keep
    their hover and zoom, since the file carries Bokeh's script.
    """
    check_size(size)
    if isinstance(source, Census):
        subject = Subject(source.name, None, source)
    else:
        known = source if isinstance(source, Orbits) else None
        graph = known.graph if known else as_graph(source)
        running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
        subject = Subject(graph.name, graph, known_orbits=known, size=size, running=running)
    write_report(subject, destination)


def write_report(subject: Subject, destination: Destination) -> None:
    census = subject.census
    keys = [key for key in _SENTENCES if CHARTS[key].least_size <= census.size]
    groups = {}
    if subject.graph is not None and subject.graph.n_edges:
        keys += ["stars", "cliques"]
        counts, cancel = subject.orbits, subject.running.get("cancel")
        groups = {
            "stars": largest_stars(counts, _LISTED, cancel=cancel),
            "cliques": largest_cliques(counts, _LISTED, seconds=_CLIQUE_SECONDS, cancel=cancel),
        }
    script, charts = components({key: CHARTS[key].draw(subject) for key in keys})
    said = {key: _SENTENCES[key](census) for key in keys if key in _SENTENCES}
    save_census(census, saved := BytesIO())
    page = _template().render(
        name=subject.name,
        summary=subject.graph.summary if subject.graph else "",
        census=census,
        trends=trends(census),
        cards={key: _Card(CHARTS[key].title, said.get(key, ""), charts[key]) for key in keys},
        groups=groups,
        saved=b64encode(saved.getvalue()).decode(),
        # Not `render_js`, which also links the scripts of whatever Panel models were imported.
        bokeh=Resources(mode="inline", components=["bokeh"]).js_raw,
        script=script,
    )
    with writing_text(destination) as text:
        text.write(page)


def _template() -> Any:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["whole"] = "{:,}".format
    environment.globals.update(
        TRENDS=TRENDS,
        CREDIT=CREDIT,
        patterns_of=patterns_of,
        pattern_svg=pattern_svg,
        numbers=numbers,
        counted=counted,
        version=version("escape-viz"),
        style=(ASSETS / "styles" / "report.css").read_text(encoding="utf-8"),
    )
    return environment.from_string((ASSETS / "report.html.jinja").read_text(encoding="utf-8"))
