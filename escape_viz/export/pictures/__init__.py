"""Our Bokeh figures as PNG, SVG and PDF files, with no browser.

Each chart is written once, for Bokeh. This package reads the figure's models and redraws them with
Matplotlib, one CSS pixel to the point. It covers what our charts use, and refuses the rest.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escape_core import InputError
from escape_core.io.writers.destinations import Destination, choose_format, writing

if TYPE_CHECKING:
    from bokeh.models import Plot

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
    """Write a chart, legends included, as a picture.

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
    from bokeh.models import Plot

    from escape_viz.export.pictures.canvas import render

    kind = choose_format(destination, format, PICTURE_FORMATS)
    if not isinstance(figure, Plot):
        raise InputError(f"Only a chart can be saved as a picture, not {type(figure).__name__}.")
    if any(side is not None and side not in _SIDES for side in (width, height)):
        raise InputError("A picture's width and height must be whole numbers from 100 to 4,000.")
    with writing(destination) as stream:
        stream.write(render(figure, kind, title, width, height))
