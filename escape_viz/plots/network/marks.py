"""The colours, sizes and opacities of the vertices and edges that are drawn."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from escape_core.kernels.jit import Array
from escape_viz.plots.network.colours import (
    Colouring,
    Scale,
    colour_categories,
    colour_numbers,
    colour_ratios,
)
from escape_viz.plots.network.measures import (
    Measure,
    Ratio,
    as_floats,
)
from escape_viz.plots.network.style import Style

Columns = dict[str, Any]
_PAGE_AREA = 900 * 560
"""Sizes are chosen for a picture of about this many pixels."""
_FAINT = 0.07
"""The opacity of an edge outside the backbone, on a page that is not crowded."""


def colour_marks(
    measure: Measure, style: Style, drawn: Array, scale: Scale | None = None
) -> tuple[Colouring, Columns]:
    """The colouring of those drawn, and their columns: levels, and values for the tooltip."""
    if isinstance(measure, Ratio):
        colouring, texts = colour_ratios(measure, drawn), measure.texts(drawn)
        return colouring, {"level": colouring.levels.astype(np.float32), "value": texts}
    values = measure.values(style.induced)
    own = values[drawn]
    if measure.is_number:
        scale = scale or Scale.of(measure, as_floats(values), style.log)
        scale = replace(scale, is_year=measure.is_year)
        colouring = colour_numbers(
            measure.caption(style.induced), values, drawn, scale, style.palette
        )
    else:
        colouring = colour_categories(measure, drawn)
    is_count = measure.is_number and own.dtype.kind in "iu"
    survives_the_browser = is_count and np.abs(own).max(initial=0) < 2**53
    exact = own.astype(float) if survives_the_browser else list(map(measure.text, own))
    return colouring, {"level": colouring.levels.astype(np.float32), "value": exact}


def size_dots(levels: Array, in_view: int) -> Columns:
    """Size the vertices, in pixels. The strongest stand out, unless they would merge."""
    least = np.clip(130 / np.sqrt(in_view or 1), 1.2, 10)
    extra = levels ** (4 if len(levels) > 150 else 3)
    room = np.sqrt(0.012 * _PAGE_AREA / max((extra**2).sum(), 1))
    most = max(9, 18 - np.count_nonzero(levels > 0.9) / 2)
    sizes = (least + min(most, room) * extra).astype(np.float32)
    return {"size": sizes, "rim": (sizes > 4.5).astype(np.uint8)}


def size_strokes(levels: Array, lengths: Array, faint: Array, opacity: Array | float) -> Columns:
    """Give the edges widths and opacities. On a crowded page, weak and long ones fade."""
    pixels = lengths * ~faint
    crowding = max(1.0, pixels.sum() / (0.06 * _PAGE_AREA))
    weight, presence = levels**3, np.minimum(1, 40 / (pixels + 1))
    alphas = 0.95 * ((0.15 + 0.85 * weight) * presence) ** (0.85 * (1 - crowding**-0.5))
    alphas *= min(1.0, np.sqrt(0.08 * _PAGE_AREA / ((alphas * pixels).sum() or 1)))
    alphas[faint] = _FAINT * np.clip(0.5 * _PAGE_AREA / (lengths[faint].sum() or 1), 0.25, 3)
    # Up to a pixel wide, a canvas draws lines several times faster.
    widths = np.where(faint | (len(levels) > 5_000), 1, 1 + 1.5 * weight / crowding)
    return {"width": widths.astype(np.float32), "alpha": (alphas * opacity).astype(np.float32)}
