"""What Bokeh would work out in the browser: a glyph's values, row by row, and their styles."""

from typing import Any

import numpy as np
from bokeh import models
from bokeh.core.property.vectorization import Field, Value
from matplotlib.colorizer import Colorizer
from matplotlib.colors import ListedColormap, Normalize, to_rgba

from escape_core import InputError
from escape_core.kernels.jit import Array

_DASHES = {"solid": [], "dashed": [6], "dotted": [2, 4], "dotdash": [2, 4, 6, 4]}
_UNITS = {"px": 1, "pt": 4 / 3, "rem": 16, "em": 13, "%": 0.13}


def unsupported(model: object) -> InputError:
    return InputError(f"This chart cannot be saved without a browser: it has a {_name(model)}.")


def _name(model: object) -> str:
    return model if isinstance(model, str) else type(model).__name__


class Rows:
    """The properties of a glyph, with one value for each row of its data."""

    def __init__(self, plot: models.Plot, renderer: Any) -> None:
        if not isinstance(renderer.view.filter, models.AllIndices):
            raise unsupported(renderer.view.filter)
        self.glyph, self.data = renderer.glyph, renderer.data_source.data
        self._ranges = {
            "x": plot.extra_x_ranges.get(renderer.x_range_name, plot.x_range),
            "y": plot.extra_y_ranges.get(renderer.y_range_name, plot.y_range),
        }
        self.length = max(map(len, self.data.values()), default=1)

    def __getitem__(self, name: str) -> Any:
        values, transform = self._untransformed(name)
        return values if transform is None else colour_scale(transform).to_rgba(np.asarray(values))

    def numbers(self, name: str) -> Array:
        return np.asarray(self[name], float)

    def along(self, axis: str, name: str) -> Array:
        """A property as places on the "x" or the "y" axis."""
        return self.placed(axis, self[name])

    def placed(self, axis: str, values: Any) -> Array:
        """Numbers as they are; the i-th factor of a categorical axis at i + 0.5."""
        if isinstance(self._ranges[axis], models.FactorRange):
            places = {factor: i + 0.5 for i, factor in enumerate(self._ranges[axis].factors)}
            values = [places.get(v, np.nan) if isinstance(v, str) else v for v in values]
        return np.asarray(values, float)

    def points(self, x: str = "x", y: str = "y") -> Array:
        return np.column_stack([self.along("x", x), self.along("y", y)])

    def colours(self, part: str) -> Array:
        """The RGBA rows of the glyph's "fill", "line" or "text"."""
        given = self[f"{part}_color"]
        if not isinstance(given, np.ndarray) or given.ndim == 1:
            names, places = np.unique([name or "none" for name in given], return_inverse=True)
            given = np.array([rgba(name) for name in names.tolist()])[places]
        colours = given.copy()
        colours[:, 3] *= self.numbers(f"{part}_alpha")
        return colours

    def stroke(self, row: int = 0) -> dict[str, Any]:
        """One row's line, as the keywords of a Matplotlib line."""
        return {
            "color": self.colours("line")[row],
            "linewidth": self["line_width"][row],
            "linestyle": dashes(self["line_dash"][row]),
        }

    def _untransformed(self, name: str) -> tuple[Any, Any]:
        """An empty glyph still has one row, of constants and defaults, for its legend entry."""
        spec, length = self.glyph.lookup(name).get_value(self.glyph), max(self.length, 1)
        if not isinstance(spec, Field | Value):
            return [spec] * length, None
        if isinstance(spec, Field) and self.length == 0:
            return [self.glyph.lookup(name).class_default(type(self.glyph))], None
        values = self.data[spec.field] if isinstance(spec, Field) else [spec.value] * length
        return values, spec.transform if isinstance(spec.transform, models.Model) else None


def rgba(colour: str | None, alpha: float = 1) -> tuple[float, float, float, float]:
    """A CSS colour, or None for none. Bokeh writes a tuple as "rgb(...)"."""
    if colour and colour.startswith("rgb"):
        red, green, blue, *own = map(float, colour.partition("(")[2].rstrip(") ").split(","))
        return red / 255, green / 255, blue / 255, alpha * (own[0] if own else 1)
    red, green, blue, opacity = to_rgba(colour or "none")
    return red, green, blue, alpha * opacity


def dashes(pattern: Any) -> Any:
    if isinstance(pattern, str):
        pattern = _DASHES[pattern] if pattern in _DASHES else list(map(int, pattern.split()))
    return (0, [*pattern, *pattern]) if len(pattern) else "solid"


def pixels(font_size: str) -> float:
    """A CSS size such as "12px", "9pt" or "1.2em"."""
    for unit, size in _UNITS.items():
        if font_size.endswith(unit):
            return float(font_size.removesuffix(unit)) * size
    raise unsupported(f"font size of {font_size}")


def font(model: Any, prefix: str) -> dict[str, Any]:
    """The size, colour and style of an axis's, a legend's or a label's text."""
    return {
        "fontsize": pixels(getattr(model, f"{prefix}text_font_size")),
        "color": rgba(getattr(model, f"{prefix}text_color")),
        **font_style(getattr(model, f"{prefix}text_font_style")),
    }


def font_style(name: str) -> dict[str, Any]:
    return {
        "fontweight": "bold" if "bold" in name else "normal",
        "fontstyle": "italic" if "italic" in name else "normal",
    }


def colour_scale(mapper: Any) -> Colorizer:
    if not isinstance(mapper, models.LinearColorMapper):
        raise unsupported(mapper)
    return Colorizer(
        ListedColormap(list(map(rgba, mapper.palette))), Normalize(mapper.low, mapper.high)
    )
