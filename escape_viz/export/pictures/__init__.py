"""Our Bokeh figures as PNG, SVG and PDF files, with no browser.

Each chart is written once, for Bokeh. This package reads the figure's models and redraws them with
Matplotlib, one CSS pixel to the point. It covers what our charts use, and refuses the rest.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escape_core.errors import InputError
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
    """Write a chart of `escape_viz.plots`, legends included, to a path or a binary stream.

    `format` is "png", "svg" or "pdf"; by default it is the path's suffix. `width` and `height` are
    the plotting area's, from 100 to 4,000 points. A PNG has two pixels to the point.
    """
    from bokeh.models import Plot

    from escape_viz.export.pictures.canvas import render

    kind = choose_format(destination, format, PICTURE_FORMATS)
    if not isinstance(figure, Plot):
        raise InputError(f"Only a chart can be saved as a picture, not {type(figure).__name__}.")
    if any(side is not None and side not in _SIDES for side in (width, height)):
        raise InputError("A picture's width and height must be whole numbers from 100 to 4,000.")
    with writing(destination) as stream:
        render(figure, stream, kind, title, width, height)
