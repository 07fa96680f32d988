"""The menus above the picture and the line below it, and the changes of style that they ask for."""

from collections.abc import Collection
from html import escape
from typing import Any

from escape_core import PATTERNS, pattern_svg
from escape_core.catalogue.directed import DIGRAPHS, any_pattern, any_svg
from escape_core.layouts import own_positions
from escape_core.support.plurals import counted
from escape_viz.plots.network.arrows import MOST_ARROWS
from escape_viz.plots.network.colours import PALETTES
from escape_viz.plots.network.measures import Measure, Ratio
from escape_viz.plots.network.scene import PRESETS, Rendering, Scene, Style
from escape_viz.views.explore.markup import button
from escape_viz.views.explore.picker import choice, measure_picker

_MOST_DIRECTED = 21
_BUDGETS = (1_000, 5_000, 20_000, 50_000, 100_000, 250_000)
_SHARES = range(0, 101, 5)
_AFRESH = {"size": None, "edges_follow": True, "induced": True, "threshold": 0}
_SWITCHES = {
    "induced": ("Counts", "Induced", "Non-induced"),
    "log": ("Scale", "Log(1 + x)", "Linear"),
    "labels": ("Labels", "Shown", "Hidden"),
    "own_positions": ("Positions", "From the file", "Computed"),
}


def findable(scene: Scene, style: Style) -> list[str]:
    """The connected patterns, after the triads and the commonest quads of a directed graph."""
    counts = scene.directed.induced if scene.directed and style.directed else {}
    directed = [id_ for id_, count in counts.items() if count and DIGRAPHS[id_].connected]
    directed.sort(key=lambda id_: (DIGRAPHS[id_].size, -counts[id_]))
    return directed[:_MOST_DIRECTED] + [id_ for id_, p in PATTERNS.items() if p.connected]


def changes(scene: Scene, style: Style, verb: str, argument: str) -> dict[str, Any]:
    """The fields of the style that an action sets; none, for one that the menus do not offer."""
    if verb == "preset" and argument in PRESETS:
        return PRESETS[argument] | _AFRESH
    if verb == "show" and argument in scene.on_vertices:
        return {"colour": argument} | _follow(scene, argument, style) | _AFRESH
    if verb == "colour" and argument in scene.on_vertices:
        # Categories have no size, so the vertices keep the ones that they have.
        keep = style.size is None and not scene.on_vertices[argument].is_number
        size = {"size": style.colour if keep else style.size}
        return (
            {"colour": argument}
            | size
            | (_follow(scene, argument, style) if style.edges_follow else {})
        )
    if verb == "size" and (argument in scene.on_vertices or not argument):
        return {"size": argument or None}
    if verb == "edges" and argument in scene.on_edges:
        return {"edges": argument, "edges_follow": False, "threshold": 0}
    if verb == "edges" and not argument:
        return {"edges_follow": True} | _follow(scene, style.colour, style)
    if verb == "palette" and argument in PALETTES:
        return {"palette": argument}
    if verb == "budget" and argument in map(str, _BUDGETS):
        return {"budget": int(argument)}
    if verb == "keep" and argument in map(str, _SHARES):
        return {"keep": int(argument) / 100}
    if verb == "untangle":
        return {"untangled": argument == "on"}
    if verb == "own_positions":
        return {"own_positions": argument == "on", "untangled": False}
    return {verb: argument == "on"} if verb in _SWITCHES else {}


def for_direction(scene: Scene, style: Style, on: bool) -> dict[str, Any]:
    """The fields that the direction switch sets. Without it, directed measures give way."""
    if scene.directed is None:
        return {}
    fields: dict[str, Any] = {"directed": on} if on != style.directed else {}
    if not on and style.size and scene.on_vertices[style.size].is_directed:
        fields["size"] = None
    if not on and scene.on_vertices[style.colour].is_directed:
        fields |= PRESETS["stars"] | _AFRESH
    return fields


def _follow(scene: Scene, colour: str, style: Style) -> dict[str, Any]:
    edges = scene.edges_like(colour)
    return {} if edges in (None, style.edges) else {"edges": edges, "threshold": 0}


def menus(scene: Scene, style: Style, absent: Collection[str]) -> str:
    """`absent` holds the patterns that the graph is known to have no induced copy of."""
    presets = "".join(
        button(
            f"preset:{key}",
            pattern_svg(pattern, size=18) + key.title(),
            "",
            pressed=style.preset == key,
        )
        for key, pattern in (("stars", "4-1"), ("cliques", "4-6"))
    )
    on_edges = scene.on_edges
    on_vertices = {
        k: m for k, m in scene.on_vertices.items() if style.directed or not m.is_directed
    }
    sizes = {k: m for k, m in on_vertices.items() if m.is_number and not isinstance(m, Ratio)}
    patterns = "".join(
        choice(f"find:{i}", any_svg(i, size=32), any_pattern(i).name, is_absent=i in absent)
        for i in findable(scene, style)
    )
    dimmed = absent if style.induced else ()
    parts = (
        f'<div class="switch" role="group" aria-label="Presets">{presets}</div>',
        menu(
            "Colour",
            _current(scene.on_vertices[style.colour]),
            measure_picker("colour", on_vertices, style.colour, dimmed),
        ),
        menu(
            "Size",
            _current(scene.vertex_strength(style)),
            measure_picker("size", sizes, style.size, dimmed, follows=style.size is None),
        ),
        menu(
            "Edges",
            _current(scene.on_edges[style.edges]),
            measure_picker("edges", on_edges, style.edges, dimmed, follows=style.edges_follow),
        ),
        menu(
            "Find a pattern",
            "",
            f'<h4>Colour by, rank and step through</h4><div class="choices">{patterns}</div>',
            "last",
        ),
        menu("Options", "", _options(scene, style), "last narrow"),
    )
    return f'<div class="toolbar">{"".join(parts)}</div>'


def picture_controls(scene: Scene, style: Style) -> str:
    """Untangle, with its slider for the share kept, and a directed graph's switch."""
    hint = "Lay the graph out on its backbone, the edges that lie deepest inside groups"
    is_on, share = bool(style.untangled), round(100 * style.keep)
    html = button(
        f"untangle:{'off' if is_on else 'on'}", "Untangle", "toggle", pressed=is_on, hint=hint
    )
    if is_on:
        html += (
            f'<input type="range" data-action="keep" aria-label="Share of the edges kept" '
            f'step="{_SHARES.step}" value="{share}"><span>Keep <output>{share}</output>%</span>'
        )
    if is_on and scene.backbone is not None:
        why = "Edges that tie, or that hold the graph together, are kept too"
        html += (
            f'<small title="{why}">{counted(len(scene.backbone), "edge")} in the backbone</small>'
        )
    if scene.directed:
        action = f"direction:{'off' if style.directed else 'on'}"
        hint = "Draw arrowheads, and offer the directed patterns"
        html += button(action, "Directed", "toggle direction", pressed=style.directed, hint=hint)
    return f'<div class="untangle">{html}</div>'


def what_is_drawn(scene: Scene, rendering: Rendering) -> str:
    """How much of the graph is in the picture, with the budget's menu where it could matter."""
    drawn, total, style = len(rendering.edge_rows), scene.graph.n_edges, rendering.style
    in_view, where = rendering.edges_in_view, " in view" * (rendering.window is not None)
    if drawn == in_view:
        words = f"{'All ' * (drawn > 1)}{counted(drawn, 'edge')}{where} drawn."
    else:
        rest = " drawn: the strongest" if style.threshold else " in colour; zoom in for the rest"
        words = f"<b>{drawn:,} of {in_view:,} edges</b>{where}{rest}."
    if len(rendering.vertex_numbers) < scene.graph.n_vertices and drawn == total:
        words += f" {len(rendering.vertex_numbers):,} of {scene.graph.n_vertices:,} vertices."
    if scene.directed and style.directed and drawn > MOST_ARROWS:
        words += " Too many for arrowheads."
    budget_menu = ""
    if total > min(style.budget, _BUDGETS[1]):
        budgets = [b for i, b in enumerate(_BUDGETS) if i == 0 or _BUDGETS[i - 1] < total]
        choices = "".join(
            button(
                f"budget:{b}",
                f"{b:,}" if b < total else "All",
                "",
                pressed=min(b, total) == min(style.budget, total),
            )
            for b in budgets
        )
        budget_menu = menu(
            "Draw more or fewer",
            "",
            f'<h4>Edges to draw</h4><div class="switch">{choices}</div>',
            "up",
        )
    slider = f"Edges from {rendering.weakest_shown} up" if style.threshold else "Hide weak edges"
    return f'<div class="drawn"><span>{words}</span>{budget_menu}<label>{slider}</label></div>'


def menu(name: str, value: str, body: str, kind: str = "") -> str:
    title = f"<small>{name}</small>{value}" if value else name
    return (
        f'<details class="menu {kind}"><summary role="button" aria-label="{name}">{title}</summary>'
        f'<div class="sheet" data-arrows>{body}</div></details>'
    )


def _current(measure: Measure) -> str:
    drawing = measure.drawing(size=20) if measure.drawing else ""
    return f"{drawing}<span>{escape(measure.title)}</span>"


def _options(scene: Scene, style: Style) -> str:
    lines = {
        title: button(f"{key}:on", on, "", pressed=getattr(style, key))
        + button(f"{key}:off", off, "", pressed=not getattr(style, key))
        for key, (title, on, off) in _SWITCHES.items()
        if key != "own_positions" or own_positions(scene.graph) is not None
    }
    lines["Colours"] = "".join(
        button(f"palette:{key}", key.title(), "", pressed=style.palette == key) for key in PALETTES
    )
    return "".join(
        f'<div class="option">{title}<div class="switch">{buttons}</div></div>'
        for title, buttons in lines.items()
    )
