"""Compared graphs: their frequency distributions, and a map on which alike ones lie close."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, CustomJS, DataRange1d
from bokeh.palettes import Viridis256
from bokeh.plotting import figure

from escape_core import Comparison
from escape_core.analysis.compare import Member
from escape_core.catalogue.lookup import ids_of
from escape_core.kernels.jit import Array
from escape_viz.plots import theme
from escape_viz.plots.common import MOST_BARS, LogScale, columns, note_sixes, short
from escape_viz.text.numbers import percent

_MOST_LINES = 400
_MOST_NAMED_LINES, _FEWEST_NAMED_LINES = 5, 3
_MOST_LABELS = 30
_MAP_PIXELS, _PHONE_PIXELS = np.array([340, 260]), np.array([250, 230])
"""The least that the dots span on a page and on a phone. Labels are placed for each."""
_CHOOSE_LABELS = "wide.visible = cb_obj.inner_width >= 380; narrow.visible = !wide.visible"


@dataclass(frozen=True)
class _Layer:
    """Members that share a legend entry."""

    label: str
    members: list[int]
    colours: list[str]

    @classmethod
    def plain(cls, label: str, members: list[int], colour: str) -> "_Layer":
        return cls(label, members, [colour] * len(members))


def distribution_plot(
    comparison: Comparison,
    *,
    size: int | None = None,
    connected: bool | None = True,
    focus: str | int = 0,
    series: bool = False,
) -> figure:
    """Each graph's graphlet frequency distribution as a line over the patterns, on a log scale.

    Past 400 graphs, the farthest from the focus are left out. An undefined one has no line.

    Parameters
    ----------
    comparison : Comparison
        The result of `compare`.
    size : int, optional
        The number of vertices of the patterns; by default the largest counted.
    connected : bool or None
        Whether to show the connected patterns or the others; None shows all.
    focus : str or int
        The name or place of the graph that stands out.
    series : bool
        Whether the graphs are an ordered series, to be coloured by their place in it.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> from escape_core import compare
    >>> import networkx as nx
    >>> result = compare({"ring": nx.cycle_graph(6), "star": nx.star_graph(5)})
    >>> plot = distribution_plot(result, size=3)
    >>> plot.select_one({"name": "distribution"}).data["share"]
    ['100%', '0%', '100%', '0%']
    """
    members, own = comparison.members, comparison.index_of(focus)
    size = size or (3 if comparison.directed else comparison.size)  # 199 quads would not fit
    ids = ids_of(size, connected, comparison.directed)
    nearest = [own, *comparison.ranked_from(own)][:_MOST_LINES]
    shares = {i: row for i in nearest if (row := members[i].shares(size, connected))}
    if size == 6 and shares:
        totals = [sum(column) for column in zip(*shares.values(), strict=True)]
        kept = sorted((k for k, total in enumerate(totals) if total), key=lambda k: -totals[k])
        ids = [ids[k] for k in kept[:MOST_BARS]]
        shares = {i: [row[k] for k in kept[:MOST_BARS]] for i, row in shares.items()}
    scale = LogScale.covering(share for row in shares.values() for share in row)
    plot = theme.figure(
        x_range=ids, y_range=(-0.03 * scale.top, 1.03 * scale.top), y_axis_label="share, log scale"
    )
    others = [i for i in shares if i != own]
    named = [] if series or _classes(members) else _named_members(members, others)
    crowd = _layers(members, [i for i in others if i not in named], series, by_kind=False)
    lines = [
        _Layer.plain(short(members[i].name), [i], colour)
        for i, colour in zip([own, *named], [theme.ACCENT, *theme.SERIES], strict=False)
        if i in shares
    ]
    legend, dots = [], []
    for layer in [*crowd[::-1], *lines[::-1]]:
        rows = [
            (ids, [scale(share) for share in shares[i]], colour, members[i].name)
            for i, colour in zip(layer.members, layer.colours, strict=True)
        ]
        source = ColumnDataSource(columns(rows, "xs", "ys", "colour", "name"))
        width, alpha = (3 if layer.members == [own] else 1.6), 1.0
        if layer not in lines:
            width, alpha = 1, (0.4 if len(rows) < 40 or series else 0.25)
        plot.multi_line(source=source, color="colour", line_width=width, alpha=alpha)
        legend.append((layer.label, theme.swatch(plot, layer.colours[0])))
        dots += [(i, c, layer in lines) for i, c in zip(layer.members, layer.colours, strict=True)]
    marked = [
        (members[i].name, id_, percent(share), scale(share), colour, 7 if bold else 4, float(bold))
        for i, colour, bold in dots
        if bold or len(dots) < 40
        for id_, share in zip(ids, shares[i], strict=True)
    ]
    data = columns(marked, "name", "id", "share", "y", "colour", "size", "alpha")
    points = ColumnDataSource({**data, **theme.pattern_columns(data["id"])}, name="distribution")
    marks = plot.scatter("id", "y", size="size", source=points, color="colour", alpha="alpha")
    scale.label(plot.yaxis, plot.ygrid)
    theme.add_pattern_axis(plot, ids)
    note_sixes(plot, ids)
    theme.add_pattern_hover(plot, [marks], "@share of @name")
    plot.hover.limit = 3
    theme.add_legend(plot, legend[::-1])
    return plot


def map_plot(comparison: Comparison, *, focus: str | int = 0, series: bool = False) -> figure:
    """The graphs as dots, placed so that alike ones lie close. The axes have no meaning.

    Colours show a collection's classes or else the kinds of the published networks.

    Parameters
    ----------
    comparison : Comparison
        The result of `compare`.
    focus : str or int
        The name or place of the graph that stands out.
    series : bool
        Whether to join the caller's graphs in order.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> from escape_core import compare
    >>> import networkx as nx
    >>> result = compare({"ring": nx.cycle_graph(6), "star": nx.star_graph(5)})
    >>> plot = map_plot(result)
    >>> plot.select_one({"name": "map"}).data["name"]
    ['ring', 'star']
    """
    members, own = comparison.members, comparison.index_of(focus)
    x, y = comparison.positions.T
    ranges = {axis: DataRange1d(range_padding=0.16) for axis in ("x_range", "y_range")}
    plot = theme.figure(tools="pan,wheel_zoom,reset,save", match_aspect=True, **ranges)
    plot.axis.visible = plot.grid.visible = False
    if series:
        loaded = [not member.published for member in members]
        plot.line(x[loaded], y[loaded], color=theme.CONTEXT)
    others = [i for i in range(len(members)) if i != own]
    layers = _layers(members, others, series, by_kind=not _classes(members))
    colours = {i: c for layer in layers for i, c in zip(layer.members, layer.colours, strict=True)}
    size = 11 if len(members) < 60 else 8
    data: dict[str, Any] = {
        "x": x,
        "y": y,
        "name": comparison.names,
        "about": [describe(member) for member in members],
        "distance": [f"{distance:.2f}" for distance in comparison.distances[own]],
        "colour": [colours.get(i, theme.ACCENT) for i in range(len(members))],
        "marker": [_marker(member) for member in members],
        "size": [size - 2 if member.published else size for member in members],
    }
    dots = plot.scatter(
        source=ColumnDataSource(data, name="map"),
        size="size",
        marker="marker",
        fill_color="colour",
        fill_alpha=0.85,
        line_color="white",
    )
    dots.nonselection_glyph = dots.selection_glyph = None
    plot.scatter([x[own]], [y[own]], size=15, fill_color=theme.ACCENT, line_color="white")
    wide, narrow = (_add_labels(plot, comparison, own, s) for s in (_MAP_PIXELS, _PHONE_PIXELS))
    narrow.visible = False
    choose = CustomJS(args={"wide": wide, "narrow": narrow}, code=_CHOOSE_LABELS)
    plot.js_on_change("inner_width", choose)
    theme.add_hover(plot, [dots], "<b>@name</b> @about<br>at distance @distance")
    plot.hover.limit = 3
    keys = [
        (layer.label, theme.swatch(plot, layer.colours[0], _marker(members[layer.members[0]])))
        for layer in layers
    ]
    if len(keys) > 1:
        theme.add_legend(plot, keys, ncols=3, spacing=6)
    return plot


def describe(member: Member) -> str:
    """A published network's kind, a graph's class, or nothing."""
    if member.group is None:
        return ""
    return member.group if member.published else f"class {member.group}"


def _marker(member: Member) -> str:
    return "square" if member.published else "circle"


def _classes(members: Sequence[Member]) -> list[str]:
    """A collection's classes, unless there are too many to colour."""
    found = {m.group for m in members if not m.published and m.group is not None}
    return sorted(found) if len(found) < len(theme.SERIES) else []


def _named_members(members: Sequence[Member], nearest: list[int]) -> list[int]:
    loaded = [i for i in nearest if not members[i].published][:_MOST_NAMED_LINES]
    published = [i for i in nearest if members[i].published]
    return loaded + published[: max(_FEWEST_NAMED_LINES - len(loaded), 0)]


def _layers(
    members: Sequence[Member], shown: list[int], series: bool, by_kind: bool
) -> list[_Layer]:
    loaded = [i for i in shown if not members[i].published]
    published = [i for i in shown if members[i].published]

    def coloured(indices: list[int], groups: list[str]) -> list[_Layer]:
        parts = [[i for i in indices if members[i].group == group] for group in groups]
        return [
            _Layer.plain(short(describe(members[part[0]])), part, colour)
            for part, colour in zip(parts, theme.SERIES, strict=False)
            if part
        ]

    if series:
        last = max(sum(not member.published for member in members) - 1, 1)
        shades = [Viridis256[round(230 * i / last)] for i in loaded]
        layers = [_Layer("in order, purple to green", loaded, shades)]
    else:
        classes = _classes(members)
        rest = [i for i in loaded if members[i].group not in classes]
        layers = [*coloured(loaded, classes), _Layer.plain("other graphs", rest, theme.SERIES[-1])]
    if by_kind and not series:
        layers += coloured(published, sorted({str(m.group) for m in members if m.published}))
    else:
        layers.append(_Layer.plain("published networks", published, theme.CONTEXT))
    return [layer for layer in layers if layer.members]


def _add_labels(plot: figure, comparison: Comparison, own: int, span: Array) -> Any:
    """Name as many dots as can be read: the focus, the odd one out, then the nearest."""
    members, points = comparison.members, comparison.positions
    odd = [comparison.index_of(comparison.odd_one_out)] if comparison.odd_one_out else []
    rest = sorted(comparison.ranked_from(own), key=lambda i: members[i].published)
    wanted = dict.fromkeys([own, *odd, *(rest if len(members) <= 2 * _MOST_LABELS else ())])
    pixels = points / (max(np.ptp(points, axis=0) / span) or 1)
    middle = (pixels[:, 0].min() + pixels[:, 0].max()) / 2
    taken = [(*(pixel - 4), *(pixel + 4)) for pixel in pixels]
    rows = []
    for i in wanted:
        name, (x, y) = short(members[i].name, 26), pixels[i]
        width, inwards = 6.4 * len(name), 1 if x <= middle else -1
        # A name centred on a dot at the side of the map would be cut off.
        lean = inwards * width / 2 if abs(x - middle) + width / 2 > span[0] / 2 else 0
        beside = inwards * (width / 2 + 10)
        places = [(beside, 0), (lean, 14), (lean, -14), (beside, 12), (beside, -12)]
        if abs(x - middle) + width + 10 <= span[0] / 2:
            places += [(-beside, 0), (-beside, 12), (-beside, -12)]
        for dx, dy in places:
            box = (x + dx - width / 2, y + dy - 7, x + dx + width / 2, y + dy + 7)
            if not any(_overlap(box, other) for other in taken):
                break
        else:
            if i != own:
                continue
            dx, dy = lean, 14
            box = (x + dx - width / 2, y + 7, x + dx + width / 2, y + 21)
        taken.append(box)
        align = "center" if not dx else "left" if dx > 0 else "right"
        colour = theme.INK if i == own else theme.MUTED
        style = "bold" if i == own else "normal"
        gap = np.sign(dx) * (abs(dx) - width / 2)
        rows.append((*points[i], name, gap, -dy, align, colour, style))
    fields = ("x_offset", "y_offset", "text_align", "text_color", "text_font_style")
    source = ColumnDataSource(columns(rows[:_MOST_LABELS], "x", "y", "name", *fields))
    styles: dict[str, Any] = {name: {"field": name} for name in fields}
    styles |= {"background_fill_color": "white", "background_fill_alpha": 0.7}
    return theme.add_text(plot, "x", "y", "name", source, text_baseline="middle", **styles)


def _overlap(a: Sequence[float], b: Sequence[float]) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
