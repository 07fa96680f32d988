"""The menus above the picture and the line below it, and the changes of style that they ask for."""

from collections.abc import Mapping
from html import escape
from typing import Any

from escape_core import PATTERNS, pattern_svg
from escape_core.layouts import own_positions
from escape_core.plurals import counted
from escape_viz.plots.network import measures
from escape_viz.plots.network.measures import Measure
from escape_viz.plots.network.scene import PRESETS, Rendering, Scene, Style
from escape_viz.views.explore.markup import button

FINDABLE = tuple(id_ for id_, pattern in PATTERNS.items() if pattern.connected)
_BUDGETS = (1_000, 5_000, 20_000, 50_000, 100_000, 250_000)
_GROUPS = (
    measures.CONNECTED,
    measures.BASICS,
    measures.ATTRIBUTES,
    measures.TRIADS,
    measures.DISCONNECTED,
)
_SWITCHES = {
    "induced": ("Counts", "Induced", "Non-induced"),
    "log": ("Scale", "Log(1 + x)", "Linear"),
    "labels": ("Labels", "Shown", "Hidden"),
    "own_positions": ("Positions", "From the file", "Computed"),
}


def changes(scene: Scene, style: Style, verb: str, argument: str) -> dict[str, Any]:
    """The fields of the style that an action sets; none, for one that the menus do not offer."""
    if verb == "preset" and argument in PRESETS:
        return PRESETS[argument] | {"size": None, "induced": True, "threshold": 0}
    if verb == "colour" and argument in scene.on_vertices:
        # Categories have no size, so the vertices keep the ones that they have.
        keep = style.size is None and not scene.on_vertices[argument].is_number
        return {"colour": argument, "size": style.colour if keep else style.size}
    if verb == "size" and (argument in scene.on_vertices or not argument):
        return {"size": argument or None}
    if verb == "edges" and argument in scene.on_edges:
        return {"edges": argument, "threshold": 0}
    if verb == "palette" and argument in measures.PALETTES:
        return {"palette": argument}
    if verb == "budget" and argument in map(str, _BUDGETS):
        return {"budget": int(argument)}
    return {verb: argument == "on"} if verb in _SWITCHES else {}


def menus(scene: Scene, style: Style) -> str:
    presets = "".join(
        button(
            f"preset:{key}",
            pattern_svg(pattern, size=18) + key.title(),
            "",
            pressed=style.preset == key,
        )
        for key, pattern in (("stars", "4-1"), ("cliques", "4-6"))
    )
    sizes = {key: measure for key, measure in scene.on_vertices.items() if measure.is_number}
    follow = button("size:", "Follow the colour", "choice", pressed=style.size is None)
    patterns = "".join(
        _choice(f"find:{id_}", pattern_svg(id_, size=34), PATTERNS[id_].name) for id_ in FINDABLE
    )
    parts = (
        f'<div class="switch" role="group" aria-label="Presets">{presets}</div>',
        _menu(
            "Colour",
            _current(scene.on_vertices[style.colour]),
            _picker("colour", scene.on_vertices, style.colour),
        ),
        _menu(
            "Size",
            _current(scene.vertex_strength(style)),
            _picker("size", sizes, style.size) + follow,
        ),
        _menu(
            "Edges",
            _current(scene.on_edges[style.edges]),
            _picker("edges", scene.on_edges, style.edges),
        ),
        '<span class="gap"></span>',
        _menu(
            "Find a pattern",
            "",
            f'<h4>Step through examples of</h4><div class="choices">{patterns}</div>',
            "last",
        ),
        _menu("Options", "", _options(scene, style), "last narrow"),
    )
    return f'<div class="toolbar">{"".join(parts)}</div>'


def what_is_drawn(scene: Scene, rendering: Rendering) -> str:
    """How much of the graph is in the picture, with the budget's menu where it could matter."""
    drawn, total, style = len(rendering.edge_rows), scene.graph.n_edges, rendering.style
    if drawn == total:
        words = f"All {total:,} edges drawn." if total > 1 else f"{counted(total, 'edge')} drawn."
    else:
        context = "" if style.threshold else ", with their context"
        words = f"<b>{drawn:,} of {total:,} edges</b> drawn: the strongest{context}."
    if len(rendering.vertex_numbers) < scene.graph.n_vertices and drawn == total:
        words += f" {len(rendering.vertex_numbers):,} of {scene.graph.n_vertices:,} vertices."
    menu = ""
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
        menu = _menu(
            "Draw more or fewer",
            "",
            f'<h4>Edges to draw</h4><div class="switch">{choices}</div>',
            "up",
        )
    slider = f"Edges from {rendering.weakest_shown} up" if style.threshold else "Hide weak edges"
    return f'<div class="drawn"><span>{words}</span>{menu}<label>{slider}</label></div>'


def _menu(name: str, value: str, body: str, kind: str = "") -> str:
    title = f"<small>{name}</small>{value}" if value else name
    return (
        f'<details class="menu {kind}"><summary role="button" aria-label="{name}">{title}</summary>'
        f'<div class="sheet">{body}</div></details>'
    )


def _current(measure: Measure) -> str:
    drawing = measure.drawing(size=20) if measure.drawing else ""
    return f"{drawing}<span>{escape(measure.title)}</span>"


def _picker(verb: str, offered: Mapping[str, Measure], chosen: str | None) -> str:
    sections = []
    for group in _GROUPS:
        choices = "".join(
            _choice(
                f"{verb}:{key}",
                m.drawing(size=34) if m.drawing else "",
                m.title.removeprefix("triad ") if group == measures.TRIADS else m.title,
                key == chosen,
                key if m.drawing else "",
            )
            for key, m in offered.items()
            if m.group == group
        )
        if choices:
            sections.append(f'<h4>{group}</h4><div class="choices">{choices}</div>')
    return "".join(sections)


def _choice(
    action: str, drawing: str, name: str, pressed: bool | None = None, hint: str = ""
) -> str:
    return button(
        action, f"{drawing}<span>{escape(name)}</span>", "choice", pressed=pressed, hint=hint
    )


def _options(scene: Scene, style: Style) -> str:
    lines = {
        title: button(f"{key}:on", on, "", pressed=getattr(style, key))
        + button(f"{key}:off", off, "", pressed=not getattr(style, key))
        for key, (title, on, off) in _SWITCHES.items()
        if key != "own_positions" or own_positions(scene.graph) is not None
    }
    lines["Colours"] = "".join(
        button(f"palette:{key}", key.title(), "", pressed=style.palette == key)
        for key in measures.PALETTES
    )
    return "".join(
        f'<div class="option">{title}<div class="switch">{buttons}</div></div>'
        for title, buttons in lines.items()
    )
