"""The network as a figure that needs no server: for a notebook, or to be saved."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bokeh import plotting

from escape_core import InputError, Orbits, Role, orbits
from escape_core.catalogue.collection import PatternLike
from escape_core.catalogue.lookup import find_pattern
from escape_core.catalogue.misnames import resembles_name
from escape_core.graph.types import GraphLike
from escape_core.kernels.jit import Array
from escape_core.layouts import checked_positions
from escape_core.layouts.budget import DEFAULT_BUDGET
from escape_core.search.arguments import as_orbits
from escape_core.support.compat import released_keywords
from escape_viz.plots.network.any_pattern import pattern_measures
from escape_viz.plots.network.chart import NetworkChart
from escape_viz.plots.network.context import context_image
from escape_viz.plots.network.measures import ATTRIBUTES, Subject, find_key
from escape_viz.plots.network.scene import Picture, Scene
from escape_viz.plots.network.style import PRESETS, Style


@released_keywords(source="graph")
def network_plot(
    graph: GraphLike | Orbits,
    *,
    preset: str = "stars",
    colour: PatternLike | Role | None = None,
    size: PatternLike | Role | None = None,
    edges: PatternLike | Role | None = None,
    categorical: bool | None = None,
    induced: bool = True,
    positions: Array | Mapping[Any, Any] | None = None,
    budget: int = DEFAULT_BUDGET,
    seed: int = 0,
) -> plotting.figure:
    """The network, coloured and sized by its counts, with hover and zoom. It needs no server.

    Parameters
    ----------
    graph : GraphLike or Orbits
        The graph, or its orbits.
    preset : {"stars", "cliques"}
        What to colour by, unless the next three say otherwise.
    colour, size, edges : str, Pattern or Role, optional
        The measures of the vertices' colour, of their size and of the edges: any pattern, for
        its copies in any role; a `Role`, its name, or text such as "a-b-c-a, c-tip: tip";
        "lack_of_wheels", "degree" or an attribute. Size and edges follow the colour by default.
        `edges="plain"` draws them all alike, as they are beside an attribute of the vertices.
    categorical : bool, optional
        Whether an attribute's numbers name groups or are a quantity. By default its values decide.
    induced : bool
        Whether the counts are induced. A written pattern is so only if it says it is.
    positions : array of shape (n, 2), or mapping from labels, optional
        By default those of `layout`.
    budget : int
        The most edges to draw; the strongest are chosen.
    seed : int
        The seed of the layout.

    Returns
    -------
    bokeh.plotting.figure

    Notes
    -----
    Scales are log(1 + x), and the strongest are drawn on top. At size 5, the vertices or edges that
    together hold about 2% of the copies or less share the palest colour, and the colour bar starts
    with ≤. Text is drawn as groups, and so are whole numbers that look like codes or are a few
    years. A missing number has a colour of its own, at the start of the bar.

    "lack_of_wheels" is the induced hatted 4-cliques (5-19) over the induced wheels (5-18) at a
    vertex or an edge. Its scale runs from ⅛, blue, through chance at 2, grey, to 32, red. With
    under 30 of the two together, the colour is faint.

    At least four fifths of the budget go to the strongest edges. The best-connected vertices that
    those leave out each get their strongest edge.

    Examples
    --------
    >>> plot = network_plot([("hub", leaf) for leaf in "abcd"])
    >>> plot.select_one({"name": "vertices"}).data_source.data["label"][-1]
    'hub'
    >>> wheel = [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (2, 3), (3, 4), (4, 1)]
    >>> plot = network_plot(wheel, colour="wheel: centre")
    >>> plot.select_one({"name": "vertices"}).data_source.data["value"].tolist()
    [0.0, 0.0, 0.0, 0.0, 1.0]
    """
    if preset not in PRESETS:
        raise InputError(f"The preset must be 'stars' or 'cliques', not {preset!r}.")
    if budget < 1:
        raise InputError(f"The budget must be at least 1 edge, not {budget}.")
    counts = as_orbits(graph)
    five: dict[Subject, Orbits] = {}
    scene = Scene(counts, checked_positions(counts, positions, seed), five.get)
    style = Style(**PRESETS[preset], induced=induced, budget=budget)
    if colour is not None:
        key = _key(scene, "vertex", colour, induced)
        style = replace(style, colour=key, edges=scene.edges_like(key) or style.edges)
    if size is not None:
        style = replace(style, size=_key(scene, "vertex", size, induced))
    if edges is not None:
        style = replace(style, edges=_key(scene, "edge", edges, induced))
    if categorical is not None:
        style = _read_as(scene, style, categorical)
    if needed := scene.needs(style):
        five.update(dict.fromkeys(needed, orbits(counts, 5, edges="edge" in needed)))
    return still_figure(Picture(scene, style))


def still_figure(picture: Picture) -> plotting.figure:
    """Draw a picture. With a window, it has that size and the image of every edge there."""
    scene, style, focus, window = picture
    if window is None:
        chart = NetworkChart(height=600, sizing_mode="stretch_width")
    else:
        chart = NetworkChart(frame_width=window.width, frame_height=window.height)
    rendering = scene.render(style, window)
    chart.show(scene, rendering)
    chart.highlight(focus)
    if window is not None:
        chart.return_to(window)
        if rendering.needs_context:
            chart.show_context(window, context_image(scene, window))
    chart.place_labels()
    return chart.figure


def _read_as(scene: Scene, style: Style, categorical: bool) -> Style:
    """Read the attributes that colour the vertices and the edges as groups, or as quantities."""
    used = {"colour": scene.on_vertices[style.colour], "edges": scene.on_edges[style.edges]}
    attributes = {name: m for name, m in used.items() if m.group == ATTRIBUTES}
    if not attributes:
        raise InputError("`categorical` is about an attribute: name one as `colour` or `edges`.")
    others: dict[str, Any] = {
        k: m.twin for k, m in attributes.items() if m.is_number == categorical
    }
    if None in others.values():
        name = next(attributes[field].title for field, twin in others.items() if twin is None)
        raise InputError(f"The attribute {name!r} does not hold numbers, so it is no quantity.")
    return replace(style, **others)


def _key(scene: Scene, subject: Subject, wanted: PatternLike | Role, induced: bool) -> str:
    """The key of a measure, which is added to the scene if it is a pattern that has none."""
    if key := find_key(scene.measures(subject), wanted):
        return key
    try:
        named = None if isinstance(wanted, Role) else find_pattern(wanted)
        if named and named.id and (key := find_key(scene.measures(subject), named.id)):
            return key
        measures = pattern_measures(scene.graph, subject, wanted, induced)
    except InputError as error:
        if not (isinstance(wanted, str) and resembles_name(wanted)):
            raise
        raise InputError(
            f"There is no {subject} measure {wanted!r}. Give a pattern, one of its {subject} "
            f"roles, 'lack_of_wheels' or the name of an attribute. {error}"
        ) from None
    key = f"{subject} {measures[subject].title}"
    for each, measure in measures.items():
        scene.measures(each)[key] = measure
    return key
