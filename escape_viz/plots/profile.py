"""The significance profiles of several graphs in one chart, as in Milo et al. (2004)."""

import math
from collections.abc import Sequence
from typing import Any

from bokeh.models import ColumnDataSource
from bokeh.models.annotations.geometry import Span
from bokeh.palettes import Viridis256
from bokeh.plotting import figure

from escape_core import InputError, Significance
from escape_core.analysis.collection import distinct
from escape_core.analysis.scores import PatternScore
from escape_core.catalogue.lookup import as_pattern
from escape_viz.plots import theme
from escape_viz.plots.common import short

SOURCE = "profile"
_MOST_PATTERNS = 27
_COLOURS = (theme.ACCENT, *theme.SERIES)


def profile_plot(results: Sequence[Significance], size: int | None) -> figure:
    """Draw a line for each graph. A hollow dot on the axis stands for an undefined z-score."""
    if not results:
        raise InputError("There is no result to draw.")
    if size in (None, 3, 4) and all(result.directed for result in results):
        results = [result.directed or result for result in results]
    keys = _shared_keys(results, size)
    labels = labels_of(results, keys)
    plot = theme.figure(
        x_range=labels, y_range=(-1.08, 1.08), y_axis_label="significance profile", height=380
    )
    plot.add_layout(Span(location=0, dimension="width", line_color=theme.MUTED))
    names, legend, all_dots = distinct(result.name for result in results), [], []
    for place, (name, result) in enumerate(zip(names, results, strict=True)):
        colour = _colour(place, len(results))
        scores = [result.scores.get(key) for key in keys]
        data = {
            "id": labels,
            "graph": [name] * len(keys),
            "height": [(score.profile or 0) if score else 0 for score in scores],
            "fill": [colour if score and score.z is not None else "white" for score in scores],
            "z": list(map(z_text, scores)),
        }
        source = ColumnDataSource(data, name=f"{SOURCE} {place}")
        line = plot.line("id", "height", source=source, color=colour, line_width=2)
        dots = {"size": 8, "line_color": colour, "fill_color": "fill"}
        all_dots.append(plot.scatter("id", "height", source=source, **dots))
        legend.append((short(name), line))
    add_score_axis(plot, labels, drawn=results[0].is_catalogue)
    theme.add_hover(plot, all_dots, "<b>@graph</b><br>@id: z @z")
    if len(legend) > len(_COLOURS):
        legend = [legend[0], (f"… in order, to {legend[-1][0]}", legend[-1][1])]
    theme.add_legend(plot, legend, ncols=min(len(legend), 4))
    return plot


def labels_of(results: Sequence[Significance], keys: Sequence[Any]) -> list[str]:
    """Label each score by its pattern's id, or by its row's name where no other row has that."""
    if results[0].is_catalogue:
        return list(keys)
    described = [next(r for r in results if key in r.scores).describe(key) for key in keys]
    names = [name for _, name in described]
    return distinct(
        short(name if name and names.count(name) == 1 and isinstance(key, tuple) else label)
        for key, (label, name) in zip(keys, described, strict=True)
    )


def add_score_axis(plot: figure, labels: Sequence[str], drawn: bool) -> None:
    """Put the patterns' drawings under the plot, or else leave room for the labels."""
    if drawn:
        theme.add_pattern_axis(plot, labels)
        return
    plot.xgrid.visible = False
    if len(labels) * max(map(len, labels), default=0) > 60:
        plot.xaxis[0].major_label_orientation = math.pi / 5
        plot.min_border_left = 90
    theme.require_width(plot, 90 + 28 * len(labels))


def z_text(score: PatternScore | None) -> str:
    if score is None or score.z is None:
        return "undefined"
    return f"{score.z:+,.1f}".replace("-", "−")


def _shared_keys(results: Sequence[Significance], size: int | None) -> list[Any]:
    """Choose what to show of all the graphs. Of too many, those that weigh most in any are kept."""
    if len({(type(r), r.is_directed, r.pattern) for r in results}) > 1:
        raise InputError("The graphs of one profile must be tested on the same patterns.")
    if results[0].is_catalogue:
        keys = _shared_ids(results, size)
    else:
        keys = list(dict.fromkeys(key for result in results for key in result.scores))
        keys = [key for key in keys if isinstance(key, tuple)] or keys  # A split's rows, if any.
    if len(keys) <= _MOST_PATTERNS:
        return keys

    def weight(key: Any) -> float:
        return max(abs(r.scores[key].profile or 0) for r in results if key in r.scores)

    heaviest = set(sorted(keys, key=weight, reverse=True)[:_MOST_PATTERNS])
    return [key for key in keys if key in heaviest]


def _shared_ids(results: Sequence[Significance], size: int | None) -> list[str]:
    """List the connected patterns of one size. Of the triads, the open ones come first."""
    shared = (id_ for id_ in results[0].scores if all(id_ in result.scores for result in results))
    patterns = [pattern for pattern in map(as_pattern, shared) if pattern.connected]
    if size is None:
        size = 3 if results[0].is_directed else max((p.size for p in patterns), default=0)
    if not (patterns := [pattern for pattern in patterns if pattern.size == size]):
        which = f" on {size} vertices" if size else ""
        raise InputError(f"No patterns{which} were tested in all of these graphs.")
    if results[0].is_directed:
        patterns.sort(key=lambda pattern: len(pattern.edges))
    return [pattern.id for pattern in patterns]


def _colour(place: int, among: int) -> str:
    if among <= len(_COLOURS):
        return _COLOURS[place]
    return Viridis256[round(230 * place / (among - 1))]
