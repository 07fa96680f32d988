"""The pieces of HTML that Explore's side panels share."""

from collections.abc import Sequence

from markupsafe import Markup

from escape_core import Graph
from escape_viz.plots.network.measures import Subject
from escape_viz.text.html import Content, button, join, small, tag

_MOST_CHIPS = 80


def label(graph: Graph, vertex: int) -> str:
    return str(graph.labels[vertex])


def pair_label(graph: Graph, pair: Sequence[int]) -> Markup:
    return join((tag("span.end", label(graph, vertex)) for vertex in pair), by=" – ")


def name_of(graph: Graph, subject: Subject, number: int) -> str:
    return label(graph, number) if subject == "vertex" else pair_label(graph, graph.edges[number])


def chips(graph: Graph, vertices: Sequence[int], most: int = _MOST_CHIPS) -> Markup:
    """Vertices as buttons that open them."""
    shown = (button(f"vertex:{v}", label(graph, v), kind="chip") for v in vertices[:most])
    rest = small(f"and {len(vertices) - most:,} more") if len(vertices) > most else ""
    return tag("div.chips", shown, rest)


def row(action: str, rank: Content, *cells: str, pressed: bool | None = None) -> Markup:
    """A line of a ranked table: a name, and then its numbers."""
    return button(action, _cells(rank, *cells), kind="row", pressed=pressed)


def columns(*cells: str) -> Markup:
    """The heading over lines made by `row`."""
    return tag("div.row.columns", _cells("", *cells))


def _cells(rank: Content, name: str, *values: str) -> Markup:
    return join(small(rank), tag("span.name", name), (tag("span.number", v) for v in values))


def stepper(verb: str, at: int, more: bool, words: str, *, first: int = 0) -> Markup:
    """Previous and Next, around some words."""
    previous = button(f"{verb}:{at - 1}", "Previous", kind="quiet", disabled=at <= first)
    following = button(f"{verb}:{at + 1}", "Next", kind="quiet", disabled=not more)
    return tag("div.stepper", previous, tag("span", words), following)


def sheet(title: Content, subtitle: Content, *body: Content) -> Markup:
    """The frame of a panel about one thing, with its Close button."""
    head = tag("div", tag("h3", title), small(subtitle)), button("close", "Close", kind="quiet")
    return tag("section.detail", tag("header", head), body)
