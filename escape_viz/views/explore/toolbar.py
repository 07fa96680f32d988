"""The menus above the picture and the line below it, and the changes of style that they ask for."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

from escape_core import pattern_svg
from escape_core.layouts import own_positions
from escape_core.support.plurals import counted
from escape_viz.app import answers
from escape_viz.plots.network.arrows import MOST_ARROWS
from escape_viz.plots.network.colours import PALETTES
from escape_viz.plots.network.measures import PLAIN, Measure, Ratio
from escape_viz.plots.network.scene import Rendering, Scene
from escape_viz.plots.network.style import PRESETS, Style
from escape_viz.text import html
from escape_viz.text.html import bold, button, join, small, switch, tag
from escape_viz.text.numbers import duration
from escape_viz.views.explore.picker import measure_picker

_BUDGETS = (1_000, 5_000, 20_000, 50_000, 100_000, 250_000)
_SHARES = range(0, 101, 5)
_AFRESH = {"size": None, "edges_follow": True, "induced": True, "threshold": 0}
_SWITCHES = {
    "induced": ("Counts", "Induced", "Non-induced"),
    "log": ("Scale", "Log(1 + x)", "Linear"),
    "labels": ("Labels", "Shown", "Hidden"),
    "own_positions": ("Positions", "From the file", "Computed"),
}


def changes(scene: Scene, style: Style, verb: str, argument: str) -> dict[str, Any]:
    """The fields of the style that an action sets; none, for one that the menus do not offer."""
    if verb == "preset" and argument in PRESETS:
        return PRESETS[argument] | _AFRESH
    if verb == "show" and argument in scene.on_vertices:
        return {"colour": argument} | _follow(scene, argument, style) | _AFRESH
    if verb == "colour" and argument in scene.on_vertices:
        return {"colour": argument} | (
            _follow(scene, argument, style) if style.edges_follow else {}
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
    """Make the toolbar. `absent` holds the patterns known to have no induced copy."""
    drawn = {"stars": "4-1", "cliques": "4-6"}
    presets = {key: (pattern_svg(id_, size=18), key.title()) for key, id_ in drawn.items()}
    on_edges = scene.on_edges
    on_vertices = {
        k: m for k, m in scene.on_vertices.items() if style.directed or not m.is_directed
    }
    sizes = {
        k: replace(m, listed=True, twin=None) if m.twin else m
        for k, m in on_vertices.items()
        if m.is_number and not isinstance(m, Ratio)
    }
    picker = partial(measure_picker, absent=absent if style.induced else ())
    colours = picker("colour", on_vertices, style.colour)
    sizings = picker("size", sizes, style.size, follows=style.size is None)
    is_plain = style.edges == PLAIN and not style.edges_follow
    plain = button(f"edges:{PLAIN}", "Plain", kind="choice.follow", pressed=is_plain)
    strokes = plain + picker("edges", on_edges, style.edges, follows=style.edges_follow)
    return tag(
        "div.toolbar",
        switch("preset", presets, style.preset, label="Presets"),
        menu("Colour", colours, current=scene.on_vertices[style.colour]),
        menu("Size", sizings, current=scene.vertex_strength(style)),
        menu("Edges", strokes, current=on_edges[style.edges]),
        button("sketch", pattern_svg("4-3", size=18), "Draw a pattern", kind="quiet.last"),
        menu("Options", _options(scene, style), "last.narrow"),
    )


def picture_controls(scene: Scene, style: Style, offer: str) -> str:
    """Untangle with its slider, a directed graph's switch, and the `offer` to read arrows anew."""
    hint = "Lay the graph out on its backbone, the edges that lie deepest inside groups"
    parts, share = (
        [_toggle("untangle", "Untangle", bool(style.untangled), hint)],
        round(100 * style.keep),
    )
    if style.untangled:
        names = {"data_action": "keep", "aria_label": "Share of the edges kept"}
        parts.append(tag("input", type="range", step=_SHARES.step, value=share, **names))
        parts.append(tag("span", "Keep ", tag("output", share), "%"))
    if style.untangled and scene.backbone is not None:
        why = "Edges that tie, or that hold the graph together, are kept too"
        parts.append(
            tag("small", counted(len(scene.backbone), "edge"), " in the backbone", title=why)
        )
    if scene.directed:
        hint = "Draw arrowheads, and offer the directed patterns"
        parts.append(_toggle("direction", "Directed", style.directed, hint, "toggle.direction"))
    if offer:
        parts.append(
            menu("Reverse" if scene.directed else "Direction", html.note(offer), "narrow.direction")
        )
    return tag("div.untangle", parts)


def what_is_drawn(scene: Scene, rendering: Rendering) -> str:
    """How much of the graph is in the picture, with the budget's menu where it could matter."""
    drawn, total, style = len(rendering.edge_rows), scene.graph.n_edges, rendering.style
    in_view, where = rendering.edges_in_view, " in view" if rendering.window else ""
    if drawn == in_view:
        words = join("All " if drawn > 1 else "", f"{counted(drawn, 'edge')}{where} drawn.")
    else:
        rest = " drawn: the strongest" if style.threshold else " in colour; zoom in for the rest"
        words = bold(f"{drawn:,} of {in_view:,} edges") + f"{where}{rest}."
    if len(rendering.vertex_numbers) < scene.graph.n_vertices and drawn == total:
        words += f" {len(rendering.vertex_numbers):,} of {scene.graph.n_vertices:,} vertices."
    if scene.directed and style.directed and drawn > MOST_ARROWS:
        words += " Too many for arrowheads."
    budget_menu = ""
    if total > min(style.budget, _BUDGETS[1]):
        budgets = [b for i, b in enumerate(_BUDGETS) if i == 0 or _BUDGETS[i - 1] < total]
        titles = {b: f"{b:,}" if b < total else "All" for b in budgets}
        choices = (
            tag("h4", "Edges to draw"),
            switch("budget", titles, min(style.budget, budgets[-1])),
        )
        budget_menu = menu("Draw more or fewer", choices, "up")
    slider = f"Edges from {rendering.weakest_shown} up" if style.threshold else "Hide weak edges"
    return tag(
        "div.drawn", tag("span", words), budget_menu, tag("label", slider), aria_busy=scene.is_draft
    )


def size_five_question(question: Any, cost: answers.Cost) -> str:
    """Ask whether to start a large `SizeFiveOf`."""
    memory = (
        f" and {cost.memory / 1e9:.1f} GB" if cost.memory > answers.ASK_FIRST_BYTES / 10 else ""
    )
    words = f"Size 5 for every {question.subject} takes about {duration(cost.seconds)}{memory}."
    count = button("count", "Count", kind="primary")
    return tag("div.question", tag("span", words), count, role="status")


def menu(name: str, body: html.Content, kind: str = "", current: Measure | None = None) -> str:
    """A menu whose title may show the `current` measure. Arrow keys move among its buttons."""
    title = (small(name), current.picture(20), tag("span", current.title)) if current else name
    summary = tag("summary", title, role="button", aria_label=name)
    return html.menu(summary, body, kind=kind, data_arrows=True)


def _toggle(verb: str, name: str, is_on: bool, hint: str, kind: str = "toggle") -> str:
    return button(f"{verb}:{'off' if is_on else 'on'}", name, kind=kind, pressed=is_on, title=hint)


def _options(scene: Scene, style: Style) -> str:
    lines = {
        title: switch(key, {"on": on, "off": off}, "on" if getattr(style, key) else "off")
        for key, (title, on, off) in _SWITCHES.items()
        if key != "own_positions" or own_positions(scene.graph) is not None
    }
    lines["Colours"] = switch("palette", {key: key.title() for key in PALETTES}, style.palette)
    return join(tag("div.option", line) for line in lines.items())
