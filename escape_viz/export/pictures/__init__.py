"""Our Bokeh figures as Matplotlib figures and as PNG, SVG and PDF files, with no browser.

Each chart is written once, for Bokeh. This package reads the figure's models and redraws them with
Matplotlib, one CSS pixel to the point. It covers what our charts use, refuses other kinds of
marks, and warns of other styling.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from escape_core import InputError
from escape_core.writers.destinations import Destination, choose_format, writing

if TYPE_CHECKING:
    from bokeh.models import Plot
    from matplotlib.figure import Figure

PICTURE_FORMATS = ("png", "svg", "pdf")
_SIDES = range(100, 4001)


def save_picture(
    figure: Plot,
    destination: Destination,
    *,
    format: str | None = None,
    title: str | None = None,
    width: int | None = None,
    height: int | None = None,
) -> None:
    """Write a chart, legends included, as a picture. It warns as `to_matplotlib` does.

    Parameters
    ----------
    figure : Bokeh figure
        From any function of `escape_viz.plots`.
    destination : path or binary stream
    format : {"png", "svg", "pdf"}, optional
        By default, the path's suffix.
    title : str, optional
        By default, the figure's own.
    width, height : int, optional
        Of the plotting area, from 100 to 4,000 points. A PNG has two pixels to the point.

    Examples
    --------
    >>> from io import BytesIO
    >>> from escape_viz.plots import census_plot
    >>> chart = census_plot([(0, 1), (1, 2)], size=3)
    >>> save_picture(chart, svg := BytesIO(), format="svg", title="Path")
    >>> b">Path</text>" in svg.getvalue()
    True
    """
    from escape_viz.export.pictures.canvas import render

    kind = choose_format(destination, format, PICTURE_FORMATS)
    _check(figure, width, height)
    with writing(destination) as stream:
        stream.write(render(figure, kind, title, width, height))
    _warn_of_losses(figure)


def to_matplotlib(
    figure: Plot, *, title: str | None = None, width: int | None = None, height: int | None = None
) -> Figure:
    """Redraw a chart as a Matplotlib figure, to adjust for a paper.

    Styling that cannot be carried over, such as hatching, is named in a `UserWarning`. A kind of
    mark or axis that our charts never use is an `InputError`.

    Parameters
    ----------
    figure : Bokeh figure
        From any function of `escape_viz.plots`. It is not changed.
    title, width, height : optional
        As for `save_picture`.

    Returns
    -------
    matplotlib.figure.Figure
        The chart is its `axes[0]`. Pyplot does not hold it, so it needs no closing. Where the
        chart's axis is logarithmic, the data are exponents on a linear axis with fixed labels.

    Examples
    --------
    >>> from escape_viz.plots import census_plot
    >>> paper = to_matplotlib(census_plot([(0, 1), (1, 2)], size=3), width=240, height=160)
    >>> paper.axes[0].set_ylabel("Copies").get_text()
    'Copies'
    """
    from escape_viz.export.pictures.canvas import whole_figure

    _check(figure, width, height)
    redrawn = whole_figure(figure, title, width, height)
    _warn_of_losses(figure)
    return redrawn


def _check(figure: Plot, width: int | None, height: int | None) -> None:
    from bokeh.models import Plot

    if not isinstance(figure, Plot):
        raise InputError(f"Only a chart can be made into a picture, not {type(figure).__name__}.")
    if any(side is not None and side not in _SIDES for side in (width, height)):
        raise InputError("A picture's width and height must be whole numbers from 100 to 4,000.")


def _warn_of_losses(figure: Plot) -> None:
    from escape_viz.export.pictures.losses import lost_styling

    if lost := lost_styling(figure):
        message = f"This styling is not carried over to Matplotlib: {', '.join(lost)}."
        warnings.warn(message, stacklevel=3)
