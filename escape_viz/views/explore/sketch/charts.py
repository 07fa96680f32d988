"""The side card's two small charts. They are plain SVG, which is quick to replace."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from escape_core import Count
from escape_viz.plots import theme
from escape_viz.plots.common import short
from escape_viz.text.html import Content, tag

_WIDTH, _TOP, _BASE, _BINS = 320, 20, 100, 40


def histogram(samples: Sequence[int], observed: int, caption: str) -> Markup:
    """The samples' counts as bars, and the graph's own as a line across them."""
    low, high = min(*samples, observed), max(*samples, observed)
    step = (high - low) // _BINS + 1
    tally = np.bincount([(s - low) // step for s in samples], minlength=(high - low) // step + 1)
    width = min(_WIDTH / len(tally), 32)
    left, heights = (_WIDTH - width * len(tally)) / 2, (_BASE - _TOP) * tally / tally.max()
    bars = (
        tag(
            "rect",
            tag("title", f"{tally[i]:,} from {low + i * step:,}"),
            **_rounded(x=left + i * width, y=_BASE - height, width=width - 1, height=height),
            fill=theme.CONTEXT,
        )
        for i, height in enumerate(heights.tolist())
        if height
    )
    x = left + width * ((observed - low) // step + 0.5)
    side = "start" if x < _WIDTH / 3 else "end" if x > 2 * _WIDTH / 3 else "middle"
    own = tag("line.own", **_rounded(x1=x, x2=x, y1=_TOP - 5, y2=_BASE), stroke=theme.HIGHLIGHT)
    label = _text(x, 10, f"this network: {observed:,}", side, "own", theme.HIGHLIGHT)
    ends = (f"{low:,}", f"{high:,}") if high > low else ("", "")
    return _chart(caption, ends, left, bars, own, label)


def line(names: Sequence[str], counts: Sequence[Count | None], current: int, text: str) -> Markup:
    """A count across a series. A click on a point sends `graph:PLACE`."""
    most = max([1, *(each.count for each in counts if each)])
    across = np.linspace(6, _WIDTH - 6, len(counts)).tolist()
    path, dots = "", []
    for i, each in enumerate(counts):
        if each is not None:
            x, y = across[i], _BASE - (_BASE - _TOP) * each.count / most
            path += f"{'L' if i and counts[i - 1] else 'M'}{x:.1f} {y:.1f}"
            look = _rounded(cx=x, cy=y, r=4.5 if i == current else min(3.5, 150 / len(counts)))
            colour = theme.HIGHLIGHT if i == current else theme.ACCENT
            hint = tag("title", f"{names[i]}: {each.headline}")
            kind = "circle.own" if i == current else "circle"
            dots.append(tag(kind, hint, **look, fill=colour, data_action=f"graph:{i}"))
    trace = tag("path.trace", d=path, fill="none", stroke=theme.ACCENT)
    scale = _text(0, 10, f"0 to {most:,} copies", "start")
    return _chart(short(text, 52), (short(names[0]), short(names[-1])), 0, trace, dots, scale)


def _chart(caption: str, ends: tuple[str, str], margin: float, *marks: Content) -> Markup:
    axis = tag("line.axis", x1=0, x2=_WIDTH, y1=_BASE, y2=_BASE, stroke=theme.CONTEXT)
    labels = (
        _text(margin, _BASE + 14, ends[0], "start"),
        _text(_WIDTH - margin, _BASE + 14, ends[1], "end"),
        _text(_WIDTH / 2, _BASE + 29, caption, "middle"),
    )
    frame = {"xmlns": "http://www.w3.org/2000/svg", "viewBox": f"0 0 {_WIDTH} {_BASE + 34}"}
    font = {"font_size": 11, "font_family": "sans-serif"}
    return tag(
        "svg.small-chart", axis, marks, labels, **frame, **font, role="img", aria_label=caption
    )


def _text(x: float, y: int, words: str, side: str, kind: str = "", fill: str = theme.INK) -> Markup:
    return tag(f"text.{kind}", words, **_rounded(x=x, y=y), text_anchor=side, fill=fill)


def _rounded(**numbers: float) -> dict[str, str]:
    return {name: f"{number:.1f}" for name, number in numbers.items()}
