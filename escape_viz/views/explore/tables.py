"""A page of a ranked table, and its HTML. `searches` fills them."""

from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from escape_core import Graph
from escape_viz.app.choices import StarSearch
from escape_viz.plots.network.scene import Focus
from escape_viz.text.html import button, join, note, switch, tag
from escape_viz.views.explore import markup

TITLES = {key: key.title() for key in ("stars", "cliques", "vertices", "edges", "missing")}
_PAGE = 20
_STAR_RANKINGS = {"three_stars": "By 3-stars", "leaves": "By leaves"}
STAR_CHANGES: dict[str, dict[str, Any]] = {
    **{by: {"by": by} for by in _STAR_RANKINGS},
    "disjoint": {"disjoint": True},
    "overlapping": {"disjoint": False},
}


@dataclass(frozen=True)
class Line:
    """A row. It either sends `action`, or unfolds into `focus` and a sentence about it."""

    cells: tuple[str, ...]
    action: str = ""
    focus: Focus | None = None
    about: str = ""


@dataclass(frozen=True)
class Table:
    """One page of a ranking. `focus` is what the picture shows while no row is unfolded."""

    heading: tuple[str, ...]
    lines: list[Line]
    more: bool
    note: str
    empty: str
    focus: Focus = field(default_factory=Focus)
    lead: str = ""
    """How to read the picture, said above the table."""


def page_rows(page: int) -> slice:
    return slice(page * _PAGE, (page + 1) * _PAGE)


def tabs(current: str | None) -> Markup:
    return switch("table", TITLES, current, "tabs", "Tables")


def rank_by(search: StarSearch, by: str, heading: str) -> Markup:
    """A column's heading, which ranks the stars by that column."""
    hints = {"title": _STAR_RANKINGS[by], "aria_label": _STAR_RANKINGS[by]}
    return button(f"stars:{by}", heading, kind="sort", pressed=by == search.by, **hints)


def overlap_switch(search: StarSearch) -> Markup:
    action = "stars:overlapping" if search.disjoint else "stars:disjoint"
    hint = "Seek each star with the earlier ones removed"
    return button(action, "No overlap", kind="toggle.overlap", pressed=search.disjoint, title=hint)


def render(graph: Graph, table: Table, page: int, unfolded: int | None) -> Markup:
    lead = note(table.lead) if table.lead else ""
    if not table.lines:
        return lead + note(table.empty)
    parts, first = [markup.columns(*table.heading)], page * _PAGE + 1
    for i, line in enumerate(table.lines):
        pressed = None if line.action else i == unfolded
        parts.append(
            markup.row(line.action or f"unfold:{i}", first + i, *line.cells, pressed=pressed)
        )
        if i == unfolded and line.focus is not None:
            members = markup.chips(graph, line.focus.vertices.tolist())
            census = button("census", "Census of these vertices")
            parts.append(tag("div.unfolded", note(line.about), members, census))
    words = f"{first:,} to {first + len(table.lines) - 1:,}"
    pager = markup.stepper("page", page, table.more, words) if page or table.more else ""
    lines = tag("div.table", parts, style=f"--values:{len(table.heading) - 1}")
    return join(lead, lines, pager, note(table.note))
