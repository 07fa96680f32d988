"""Each pattern's z-score, or the significance profile."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from bokeh.models import ColumnDataSource, DataRange1d
from bokeh.models.annotations.geometry import Span
from bokeh.plotting import figure

from escape_core import Census, InputError, Significance
from escape_core.analysis.scores import ANTI_MOTIF, FIXED, MOTIF, PatternScore
from escape_core.catalogue.lookup import as_pattern, ids_of
from escape_core.catalogue.six import SIXES
from escape_viz.plots import theme
from escape_viz.plots.common import bar_width, pattern_ids
from escape_viz.plots.profile import add_score_axis, labels_of, profile_plot, z_text
from escape_viz.plots.samples import samples_plot
from escape_viz.text.numbers import ratio

SOURCE = "significance"
COLOURS = {MOTIF: theme.HIGHLIGHT, ANTI_MOTIF: theme.ACCENT}
MOST_BARS = 21
_ROOMY_SPAN = 10
"""On a longer axis, the labels of ±1 would touch that of 0."""
_Z_TICKS = (0, *(sign * 10**power for power in range(10) for sign in (1, -1)))


def significance_plot(
    result: Significance | Sequence[Significance], *, size: int | None = None, profile: bool = False
) -> figure:
    """Draw the z-scores as bars, on an axis that is logarithmic both ways.

    A count that differs from samples that all agree has no z-score, and gets an arrowhead. A test
    of just one number is drawn on the histogram of its samples instead.

    Parameters
    ----------
    result : Significance or a list of them
        The result of `significance`. Several make one significance profile, with a line for each
        graph over the same patterns: by default the triads, if directed patterns were tested.
    size : int, optional
        The number of vertices of the patterns; by default the largest counted or, if directed
        patterns were tested, the strongest of those. At size 6 too, only the strongest are shown.
    profile : bool
        Scale the scores to length one, so that graphs of different sizes can be compared.

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> from escape_core import significance
    >>> import networkx as nx
    >>> plot = significance_plot(significance(nx.karate_club_graph(), 3, samples=10))
    >>> plot.select_one({"name": "significance"}).data["count"]
    ['393', '45']
    """
    if not isinstance(result, Significance):
        return profile_plot(list(result), size)
    if not result.is_catalogue:
        return _numbers_plot(result, profile)
    if result.is_directed:
        scores = directed_scores(result, (size,) if size else (3, 4))
    elif result.directed and size is None:
        scores = directed_scores(result.directed, (3, 4))
    elif not isinstance(result.observed, Census):
        ids = [id_ for id_ in result.ranking if size in (None, as_pattern(id_).size)]
        ids = [id_ for id_ in ids if result.verdict(id_) != FIXED]
        scores = {id_: result.scores[id_] for id_ in ids or result.scores}
    else:
        scores = undirected_scores(result, size)
    return scores_plot(scores, profile)


def _numbers_plot(result: Significance, profile: bool) -> figure:
    """Draw a split's rows or a function's numbers: of too many, the strongest."""
    if not result.scores:
        raise InputError("The statistic gave no numbers to draw.")
    if len(result.scores) == 1:
        return samples_plot(result, *result.scores)
    keys = result.ranking if len(result.scores) > MOST_BARS else list(result.scores)
    keys = [key for key in keys if result.pattern is None or isinstance(key, tuple)][:MOST_BARS]
    scores = dict(zip(labels_of([result], keys), map(result.scores.__getitem__, keys), strict=True))
    return scores_plot(scores, profile, drawn=False, done=result.participle)


def undirected_scores(result: Significance, size: int | None) -> dict[str, PatternScore]:
    """Pick the scores of one size in their usual order or, on six vertices, the strongest first."""
    ids = pattern_ids(result.observed, size, True)
    if ids[0] in SIXES:
        ids = [id_ for id_ in result.ranking if id_ in SIXES] or ids
    return {id_: result.scores[id_] for id_ in ids}


def directed_scores(result: Significance, sizes: Sequence[int]) -> dict[str, PatternScore]:
    """Pick the scores worth showing, strongest first or, if there are none, the triads'."""
    ids = [id_ for id_ in result.ranking if as_pattern(id_).size in sizes]
    return {id_: result.scores[id_] for id_ in ids or ids_of(3, True, directed=True)}


def scores_plot(
    scores: Mapping[str, PatternScore], profile: bool, drawn: bool = True, done: str = "rewired"
) -> figure:
    """`drawn` says that the keys are patterns' ids, and `done` how the samples were made."""
    data = significance_columns(scores, profile, drawn)
    bars = ColumnDataSource(data, name=SOURCE)
    plot = theme.figure(
        x_range=data["id"],
        y_range=DataRange1d(range_padding=0.08),
        y_axis_label="significance profile" if profile else "z-score, log scale",
    )
    plot.vbar("id", bar_width(len(data["id"])), "height", source=bars, color="colour")
    plot.scatter("id", "beyond", marker="arrow", size=13, source=bars, color="colour")
    columns = plot.vbar("id", 1, "top", "bottom", source=bars, alpha=0)
    plot.add_layout(Span(location=0, dimension="width", line_color=theme.MUTED))
    if not profile:
        labels = {math.asinh(z): f"{z:+,}".replace("-", "−") if z else "0" for z in _Z_TICKS}
        if data["top"][0] - data["bottom"][0] > _ROOMY_SPAN:
            del labels[math.asinh(1)], labels[math.asinh(-1)]
        theme.label_ticks(plot.yaxis, plot.ygrid, labels)
    add_score_axis(plot, data["id"], drawn)
    numbers = f"@count here, @mean {done}<br>z @z, p @p, q @q"
    if drawn:
        theme.add_pattern_hover(plot, [columns], numbers)
    else:
        theme.add_hover(plot, [columns], f"<b>@id</b><br>{numbers}")
    keys = [
        ("motif: more than chance", "square", COLOURS[MOTIF]),
        ("anti-motif: fewer", "square", COLOURS[ANTI_MOTIF]),
        ("no verdict", "square", theme.CONTEXT),
    ]
    if has_arrowheads(scores):
        keys.append(("no z-score: the samples all agree", "triangle", theme.MUTED))
    swatches = [(text, theme.swatch(plot, c, m)) for text, m, c in keys]
    theme.add_legend(plot, swatches)
    return plot


def has_arrowheads(scores: Mapping[str, PatternScore]) -> bool:
    return any(map(_side_beyond, list(scores.values())[:MOST_BARS]))


def significance_columns(
    by_id: Mapping[str, PatternScore], profile: bool, drawn: bool = True
) -> dict[str, Any]:
    """The chart's data. It is all that has to be replaced when new samples arrive."""
    ids, scores = list(by_id)[:MOST_BARS], list(by_id.values())[:MOST_BARS]
    heights = [(s.profile or 0) if profile else math.asinh(s.z or 0) for s in scores]
    sides = [_side_beyond(score) for score in scores]
    least = 0.1 if profile else math.asinh(3)
    top, bottom = 1.08 * max(least, *heights), 1.08 * min(-least, *heights)
    return (theme.pattern_columns(ids) if drawn else {"id": ids}) | {
        "height": heights,
        "beyond": [{1: top, 0: math.nan, -1: bottom}[side] for side in sides],
        "arrow": ["triangle" if side > 0 else "inverted_triangle" for side in sides],
        "top": [top] * len(ids),
        "bottom": [bottom] * len(ids),
        "colour": [COLOURS.get(score.verdict, theme.CONTEXT) for score in scores],
        "count": [f"{score.observed:,}" for score in scores],
        "mean": [ratio(score.mean) for score in scores],
        "z": [z_text(score) for score in scores],
        "p": [f"{score.p:.2g}" for score in scores],
        "q": ["undefined" if score.q is None else f"{score.q:.2g}" for score in scores],
    }


def _side_beyond(score: PatternScore) -> int:
    """Whether a count with no z-score is above (1) or below (-1) its samples."""
    if score.z is not None:
        return 0
    return (score.p_over < 1) - (score.p_under < 1)
