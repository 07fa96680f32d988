"""Compared graphs: their frequency distributions, and a map on which alike ones lie close."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, CustomJS, DataRange1d
from bokeh.plotting import figure

from escape_core import Comparison
from escape_core.analysis.compare import Member
from escape_core.catalogue.lookup import ids_of
from escape_core.kernels.jit import Array
from escape_viz.plots import theme
from escape_viz.plots.common import (
    MOST_BARS,
    RING,
    LogScale,
    columns,
    graph_colours,
    legend_entries,
    note_sixes,
    short,
)
from escape_viz.text.numbers import percent

_MOST_LINES = 400
_MOST_NAMED_LINES, _FEWEST_NAMED_LINES = 5, 3
_MOST_LABELS, _ALWAYS_LABELLED = 30, 12
_DASHES = ("solid", "dashed", "dotted", "dotdash", "12 4")
_ROUGH_MAP = 0.1
_FURTHER_OFF = [side * pixels for pixels in range(28, 99, 14) for side in (1, -1)]
_Box = tuple[float, ...]
_MAP_PIXELS, _PHONE_PIXELS = np.array([340, 260]), np.array([250, 230])
"""The least that the dots span on a page and on a phone. Labels are placed for each."""
_CHOOSE_LABELS = "wide.visible = cb_obj.inner_width >= 380; narrow.visible = !wide.visible"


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
        Whether the graphs are an ordered series. A long one is shaded from purple to green.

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
    colours, groups = _colouring(comparison, own, series)
    named = [i for i in _named_lines(comparison, own, series) if i in shares]
    crowd = [i for i in shares if i not in named]

    def lines(indices: list[int], **style: Any) -> Any:
        rows = [(ids, list(map(scale, shares[i])), colours[i], members[i].name) for i in indices]
        source = ColumnDataSource(columns(rows, "xs", "ys", "colour", "name"))
        return plot.multi_line(source=source, color="colour", **style)

    published = [i for i in crowd if members[i].published]
    for i in published:
        colours[i] = theme.CONTEXT
    if crowd:
        lines(crowd[::-1], line_width=1, alpha=0.4 if len(crowd) < 40 or series else 0.25)
    legend = []
    for place, i in reversed(list(enumerate(named))):
        # Lines that have to share a colour differ in their dashes.
        dash = _DASHES[[colours[j] for j in named[:place]].count(colours[i]) % len(_DASHES)]
        line = lines([i], line_width=3.5 if i == own else 1.6, line_dash=dash)
        legend.append((short(members[i].name), line))
    legend.reverse()
    groups = [group for group in groups if not members[group[1][0]].published]
    for label, indices in [*groups, ("published networks", published)]:
        if faint := [i for i in indices if i in crowd]:
            legend.append((label, theme.swatch(plot, colours[faint[0]])))
    marked = [
        (members[i].name, id_, percent(share), scale(share), colours[i], *look)
        for indices, look in ((crowd if len(shares) < 40 else [], (4, 0)), (named[::-1], (7, 1)))
        for i in indices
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
    theme.add_legend(plot, legend)
    return plot


def map_plot(comparison: Comparison, *, focus: str | int = 0, series: bool = False) -> figure:
    """The graphs as dots, placed so that alike ones lie close. The axes have no meaning.

    A colour stands for a graph, a collection's class or a kind of published network. If a plane
    cannot hold the distances well, the map says by how much they are off.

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
    if (error := comparison.map_error) > _ROUGH_MAP:
        caution = f"A rough fit: distances here are typically {error:.0%} off."
        plot.xaxis[0].update(visible=True, ticker=[], axis_line_color=None, axis_label=caution)
    if series:
        loaded = [not member.published for member in members]
        plot.line(x[loaded], y[loaded], color=theme.CONTEXT)
    colours, groups = _colouring(comparison, own, series)
    size = 11 if len(members) < 60 else 8
    data: dict[str, Any] = {
        "x": x,
        "y": y,
        "name": comparison.names,
        "about": [describe(member) for member in members],
        "distance": [f"{distance:.2f}" for distance in comparison.distances[own]],
        "colour": colours,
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
    plot.scatter([x[own]], [y[own]], size=15, fill_color=colours[own], **RING)
    wide, narrow = (_add_labels(plot, comparison, own, s) for s in (_MAP_PIXELS, _PHONE_PIXELS))
    narrow.visible = False
    choose = CustomJS(args={"wide": wide, "narrow": narrow}, code=_CHOOSE_LABELS)
    plot.js_on_change("inner_width", choose)
    theme.add_hover(plot, [dots], "<b>@name</b> @about<br>at distance @distance")
    plot.hover.limit = 3
    keys = [
        (label, theme.swatch(plot, colours[first], _marker(members[first])))
        for label, (first, *_) in groups
        if label != short(members[first].name)  # That dot is named on the map.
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
    """List a collection's classes, unless there are too many to colour."""
    found = {m.group for m in members if not m.published and m.group is not None}
    return sorted(found) if len(found) < len(theme.SERIES) else []


def _named_lines(comparison: Comparison, own: int, series: bool) -> list[int]:
    """Choose the lines to name: the focus, then all of a few graphs or the nearest of many."""
    members, nearest = comparison.members, comparison.ranked_from(own)
    loaded = [i for i in nearest if not members[i].published]
    is_crowd = len(loaded) >= len(theme.GRAPHS)
    if is_crowd if series else _classes(members):
        return [own]
    loaded = loaded[:_MOST_NAMED_LINES] if is_crowd else sorted(loaded)
    published = [i for i in nearest if members[i].published]
    return [own, *loaded, *published[: max(_FEWEST_NAMED_LINES - len(loaded), 0)]]


def _colouring(
    comparison: Comparison, own: int, series: bool
) -> tuple[list[str], list[tuple[str, list[int]]]]:
    """Give each member a colour, and group all but the focus under the labels of a legend."""
    members = comparison.members
    names = [member.name for member in members if not member.published]
    published = range(len(names), len(members))
    colours = graph_colours(len(names), own, series) + [theme.CONTEXT] * len(published)

    def by_group(indices: Sequence[int], palette: Sequence[str]) -> list[tuple[str, list[int]]]:
        parts = []
        labels = sorted({describe(members[i]) for i in indices})
        for label, colour in zip(labels, palette, strict=False):
            if part := [i for i in indices if describe(members[i]) == label and i != own]:
                parts.append((short(label) or "other graphs", part))
            for i in part:
                colours[i] = colour
        return parts

    if classes := not series and _classes(members):
        colours[own] = theme.ACCENT
        groups = by_group(range(len(names)), theme.SERIES)
    else:
        groups = legend_entries(names, own, series)
    if classes or series:
        groups += [("published networks", list(published))] if published else []
    else:  # The kinds take their colours from the far end, which few loaded graphs reach.
        groups += by_group(published, theme.GRAPHS[::-1])
    return colours, groups


def _add_labels(plot: figure, comparison: Comparison, own: int, span: Array) -> Any:
    """Name the focus, the odd one out, then the nearest while there is room; or all of a few."""
    members, points = comparison.members, comparison.positions
    odd = [comparison.index_of(comparison.odd_one_out)] if comparison.odd_one_out else []
    rest = sorted(comparison.ranked_from(own), key=lambda i: members[i].published)
    wanted = dict.fromkeys([own, *odd, *(rest if len(members) <= 2 * _MOST_LABELS else ())])
    n_loaded = sum(not member.published for member in members)
    pixels = points / (max(np.ptp(points, axis=0) / span) or 1)
    middle = (pixels[:, 0].min() + pixels[:, 0].max()) / 2
    dots = [(*(pixel - 4), *(pixel + 4)) for pixel in pixels]
    taken: list[_Box] = []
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
        boxes = {place: _box(x + place[0], y + place[1], width) for place in places}
        free = _free(boxes, [*taken, *dots])
        if not free and (i == own or (n_loaded <= _ALWAYS_LABELLED and i < n_loaded)):
            # Better over a published network's dot, or else further off, than not there at all.
            boxes |= {(lean, dy): _box(x + lean, y + dy, width) for dy in _FURTHER_OFF}
            free = _free(boxes, [*taken, *dots[:n_loaded][:_ALWAYS_LABELLED]]) or [(lean, 14)]
        if not free:
            continue
        dx, dy = free[0]
        taken.append(boxes[dx, dy])
        align = "center" if not dx else "left" if dx > 0 else "right"
        colour = theme.INK if i == own else theme.MUTED
        style = "bold" if i == own else "normal"
        gap = np.sign(dx) * (abs(dx) - width / 2)
        rows.append((*points[i], name, gap, -dy, align, colour, style))
    fields = ("x_offset", "y_offset", "text_align", "text_color", "text_font_style")
    source = ColumnDataSource(
        columns(rows[:_MOST_LABELS], "x", "y", "name", *fields), name="map labels"
    )
    styles: dict[str, Any] = {name: {"field": name} for name in fields}
    styles |= {"background_fill_color": "white", "background_fill_alpha": 0.7}
    return theme.add_text(plot, "x", "y", "name", source, text_baseline="middle", **styles)


def _box(x: float, y: float, width: float) -> _Box:
    return x - width / 2, y - 7, x + width / 2, y + 7


def _free(boxes: dict[Any, _Box], obstacles: list[_Box]) -> list[Any]:
    return [key for key, box in boxes.items() if not any(_overlap(box, o) for o in obstacles)]


def _overlap(a: _Box, b: _Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
