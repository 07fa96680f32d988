"""Small pieces of Explore's HTML. Whatever came from a file is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

from escape_core import Graph

_MOST_CHIPS = 80


def button(
    action: str,
    html: str,
    kind: str = "link",
    *,
    pressed: bool | None = None,
    hint: str = "",
    attributes: str = "",
) -> str:
    state = "" if pressed is None else f' aria-pressed="{str(pressed).lower()}"'
    title = f' title="{escape(hint)}"' if hint else ""
    rest = f"{state}{title} {attributes}".rstrip()
    return f'<button class="{kind}" data-action="{escape(action)}"{rest}>{html}</button>'


def label(graph: Graph, vertex: int) -> str:
    return escape(str(graph.labels[vertex]))


def pair_label(graph: Graph, pair: Iterable[int]) -> str:
    return " – ".join(f'<span class="end">{label(graph, vertex)}</span>' for vertex in pair)


def chips(graph: Graph, vertices: Sequence[int], most: int = _MOST_CHIPS) -> str:
    """Vertices as buttons that open them."""
    shown = "".join(button(f"vertex:{v}", label(graph, v), "chip") for v in vertices[:most])
    rest = f"<small>and {len(vertices) - most:,} more</small>" * (len(vertices) > most)
    return f'<div class="chips">{shown}{rest}</div>'


def row(action: str, rank: object, name: str, *values: str, pressed: bool | None = None) -> str:
    """A line of a ranked table."""
    cells = "".join(f'<span class="number">{value}</span>' for value in values)
    html = f'<small>{rank}</small><span class="name">{name}</span>{cells}'
    return button(action, html, "row", pressed=pressed)


def columns(name: str, *values: str) -> str:
    """The heading over lines made by `row`."""
    cells = "".join(f'<span class="number">{value}</span>' for value in values)
    return f'<div class="row columns"><small></small><span class="name">{name}</span>{cells}</div>'


def note(html: str) -> str:
    return f'<p class="note">{html}</p>'


def stepper(verb: str, at: int, more: bool, words: str, *, first: int = 0) -> str:
    """Previous and Next, around some words."""

    def step(to: int, name: str, possible: bool) -> str:
        html = button(f"{verb}:{to}", name, "quiet")
        return html if possible else html.replace("<button", "<button disabled")

    previous, following = step(at - 1, "Previous", at > first), step(at + 1, "Next", more)
    return f'<div class="stepper">{previous}<span>{words}</span>{following}</div>'
