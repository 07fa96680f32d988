"""How a measure's values become colours."""

from __future__ import annotations

from colorsys import hls_to_rgb
from dataclasses import dataclass, replace

import numpy as np
from bokeh.palettes import interp_palette

from escape_core.kernels.jit import Array
from escape_viz.plots.network.measures import NO_VALUE, Measure, Ratio, as_floats
from escape_viz.plots.theme import ACCENT, SERIES

PALE, GREY = "#b0b8c2", "#77828d"
"""The first is dark enough to show in the dark theme, which is this one inverted."""
# Each darkens steadily, so it reads the same with any kind of colour blindness.
PALETTES = {
    "warm": interp_palette((PALE, "#d2ab6e", "#ec8b32", "#d4443f", "#7d1158"), 256),
    "cool": interp_palette((PALE, "#79bba6", "#329fb8", "#2467b0", "#1a1f71"), 256),
}
_MISSING = {"warm": "#2fa8e8", "cool": "#ee7fb4"}
"""For a number that is missing, a hue that the palette lacks."""
_SWATCH, _GAP = 30, 34
"""The entries of a palette that are given to that hue, and to the blank that sets it apart."""
MOST_GROUPS = 48
_DIVERGING = interp_palette(("#12408f", "#3f97d0", "#b3b0ab", "#ee9a3a", "#a82a14"), 256)
_NEGLIGIBLE_SHARE = 0.02
_REACH = 16
"""The factor from chance to either end: fixed, so that a colour always means the same."""
_FAINTEST, _LESS_FAINT = 0.14, 0.36


@dataclass(frozen=True)
class Scale:
    """A map from the numbers between `low` and `high` to levels from 0 to 1."""

    low: float
    high: float
    log: bool
    has_lower: bool = False
    """Whether some values lie below `low`, and share its colour."""
    is_year: bool = False

    @classmethod
    def spanning(cls, values: Array, log: bool) -> Scale:
        low, high = (values.min(), values.max()) if len(values) else (0, 0)
        if low == high:
            low, high = min(low, 0), max(high, 0) or float(low == 0)
        return cls(float(low), float(high), log)

    @classmethod
    def of(cls, measure: Measure, values: Array, log: bool) -> Scale:
        """Make the scale for a measure's values.

        On a log scale, the counts of size 5 of a dense graph would nearly all be dark.
        So those that together hold next to none of the copies share the palest colour.
        """
        scale = replace(cls.spanning(values, log and not measure.is_year), is_year=measure.is_year)
        if not (log and measure.needs_size_five and len(values)):
            return scale
        ordered = np.sort(values)
        held = np.cumsum(ordered)
        low = min(ordered[held.searchsorted(_NEGLIGIBLE_SHARE * held[-1])], scale.high / 30)
        low = float(f"{low:.0e}")
        return replace(scale, low=low, has_lower=True) if low > max(scale.low, 9) else scale

    def levels(self, values: Array) -> Array:
        start, end = self._stretch(np.array([self.low, self.high]))
        return np.clip((self._stretch(values) - start) / (end - start or 1), 0, 1)

    def ticks(self) -> dict[float, str]:
        """Round values, by level, far enough apart to be read."""
        if self.log:
            powers = 10.0 ** np.arange(40)
            steps = (1, 2, 5) if self.high < 100 * max(self.low, 2) else (1,)
            rounds = np.outer(powers, steps).ravel()
            inner = np.concatenate([-rounds[::-1], [0], rounds])
        else:
            step = 10 ** np.floor(np.log10((self.high - self.low) / 2))
            inner = (np.ceil(self.low / step) + np.arange(21)) * step
        write = "{:g}".format if self.is_year else _short
        lowest = f"≤{write(self.low)}" if self.has_lower else write(self.low)
        ticks, last = {0.0: lowest, 1.0: write(self.high)}, 0.0
        first, final = 0.11 + 0.025 * len(ticks[0]), 0.89 - 0.025 * len(ticks[1])
        for value, level in zip(inner, self.levels(inner).tolist(), strict=True):
            if max(first, last + 0.19) <= level <= final:
                ticks[last := round(level, 4)] = write(value)
        return ticks

    def _stretch(self, values: Array) -> Array:
        return np.sign(values) * np.log1p(np.abs(values)) if self.log else values


@dataclass(frozen=True)
class DivergingScale(Scale):
    """Logarithmic, with the geometric mean of `low` and `high` in the middle."""

    def levels(self, values: Array) -> Array:
        clipped = np.clip(values, self.low, self.high)
        return np.nan_to_num(np.log(clipped / self.low) / np.log(self.high / self.low), nan=0.5)

    def ticks(self) -> dict[float, str]:
        middle = f"{_short(np.sqrt(self.low * self.high))} (chance)"
        return {0.0: f"≤{_short(self.low)}", 0.5: middle, 1.0: f"≥{_short(self.high)}"}


def _short(value: float) -> str:
    if abs(value) < 1e6:
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    digits, power = f"{value:.1e}".split("e")
    raised = str(int(power)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"10{raised}" if digits == "1.0" else f"{digits}×10{raised}"


@dataclass(frozen=True)
class Colouring:
    """Levels from 0 to 1 into a palette, with the `scale` or the `categories` that explain them."""

    title: str
    levels: Array
    palette: tuple[str, ...]
    scale: Scale | None = None
    categories: tuple[str, ...] = ()
    opacity: Array | float = 1.0
    start: float = 0
    """The level at which the scale begins. Those below it are for missing numbers."""

    def ticks(self) -> dict[float, str]:
        """The labels of a colour bar, by level."""
        own = self.scale.ticks() if self.scale else {}
        ticks = {round(self.start + (1 - self.start) * at, 4): text for at, text in own.items()}
        return ticks | ({_SWATCH / 2 / len(self.palette): NO_VALUE} if self.start else {})


def colour_numbers(
    title: str, values: Array, drawn: Array, scale: Scale, palette: str
) -> Colouring:
    """Colour the `drawn` ones of the values. Missing ones get a swatch before the palette."""
    if values.dtype.kind in "iu":
        return Colouring(title, scale.levels(values[drawn].astype(float)), PALETTES[palette], scale)
    levels, missing = scale.levels(as_floats(values)[drawn]), ~np.isfinite(values.astype(float))
    if not missing.any():
        return Colouring(title, levels, PALETTES[palette], scale)
    colours = (*[_MISSING[palette]] * _SWATCH, *["#ffffff"] * _GAP, *PALETTES[palette])
    start = (_SWATCH + _GAP + 0.5) / len(colours)
    levels = np.where(missing[drawn], 0, start + (1 - start) * levels)
    return Colouring(title, levels, colours, scale, start=start)


def colour_categories(measure: Measure, drawn: Array) -> Colouring:
    """Give each of the commonest categories a colour, and grey to the rest."""
    entries, places = legend_entries(measure)
    levels = (places[measure.codes[drawn]] + 0.5) / len(entries)
    return Colouring(measure.title, levels, tuple(entries.values()), categories=tuple(entries))


def legend_entries(measure: Measure) -> tuple[dict[str, str], Array]:
    """The names in a legend with their colours, and the entry of each of `measure.categories`."""
    named = [name for name in measure.categories if name != NO_VALUE]
    entries = {name: _group_colour(i) for i, name in enumerate(named[:MOST_GROUPS])}
    if all(name.removeprefix("-").isdecimal() for name in entries):
        entries = dict(sorted(entries.items(), key=lambda entry: float(entry[0])))
    rest = len(entries)
    if len(named) > rest:
        entries[f"{len(named) - rest:,} more"] = GREY
    if len(named) < len(measure.categories) or not entries:
        entries[NO_VALUE] = PALE
    places = {name: i for i, name in enumerate(entries)}
    return entries, np.array([places.get(name, rest) for name in measure.categories], int)


def _group_colour(rank: int) -> str:
    """The theme's colours, and then hues a golden angle apart, in three shades by turns."""
    first = (*SERIES[:-1], ACCENT)
    if rank < len(first):
        return first[rank]
    lightness, saturation = ((0.42, 0.8), (0.66, 0.75), (0.27, 0.7))[(rank + 1) % 3]
    channels = hls_to_rgb((0.2 + 0.381966 * (rank - len(first))) % 1, lightness, saturation)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()


def colour_ratios(measure: Ratio, drawn: Array) -> Colouring:
    """A scale around chance. Ratios of too few copies are faint."""
    ratios, copies = measure.values(True)[drawn], measure.weight.values(True)[drawn].astype(float)
    telling = copies >= measure.enough
    scale = DivergingScale(measure.chance / _REACH, measure.chance * _REACH, log=True)
    faint = np.interp(copies, (0, measure.enough), (_FAINTEST, _LESS_FAINT))
    opacity = np.where(telling, 1, faint)
    return Colouring(measure.title, scale.levels(ratios), _DIVERGING, scale, opacity=opacity)
