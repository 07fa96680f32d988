"""Small SVG drawings of patterns, and the HTML tables that results show in a notebook."""

import math
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from numbers import Integral, Real

Point = tuple[float, float]

INK, MARK = "#33424f", "#d95f1e"
_CONDITION, _FORBIDDEN = "#1f78b4", "#c0392b"
BOX, _REACH, _DOT, _LABEL_ROOM = 40, 15.5, 3.0, 5


class Html(str):
    """Markup that `html_table` passes through. Any other text is escaped."""

    def __html__(self) -> str:
        """Tells MarkupSafe and Jinja not to escape it."""
        return str(self)


def graph_svg(
    positions: Sequence[Point],
    clauses: Iterable[tuple[str, tuple[int, ...], str]],
    *,
    labels: Sequence[str] = (),
    mark: Sequence[int] = (),
    size: int = 40,
    colours: Mapping[tuple[int, ...], str] | None = None,
) -> Html:
    """Draw a pattern's clauses, with its vertices at positions within -1 to 1.

    Marked vertices and their edges stand out, a forbidden pair is dashed, and whatever has a
    condition is drawn in a colour of its own, or in the one that `colours` has for its place.
    """
    points = [(BOX / 2 + _REACH * x, BOX / 2 - _REACH * y) for x, y in positions]
    parts, fills = [], {}
    beside = any(len(label) > 3 for label in labels)
    for kind, at, condition in sorted(clauses, key=lambda clause: set(clause[1]) <= set(mark)):
        forbidden = kind.startswith("no ")
        colour = _FORBIDDEN if forbidden else _CONDITION if condition else ""
        colour = colours.get(at, colour) if colours and not forbidden else colour
        fill = f' fill="{colour}"' if colour else ""
        if kind == "vertex":
            fills[at[0]] = fill
            continue
        (x1, y1), (x2, y2) = tail, head = points[at[0]], points[at[1]]
        style = f' stroke="{colour}"' if colour else ""
        if forbidden:
            style += ' stroke-dasharray="2 1.6" stroke-width="1"'
        elif set(at) <= set(mark):
            style = f' stroke="{MARK}" stroke-width="3"'
        parts.append(f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"{style}/>')
        if kind in ("arc", "no arc"):
            # Heads shrink on short arcs, so that those of a mutual pair do not meet.
            scale = 0.6 if labels or len(points) > 4 else 1
            parts.append(f'<polygon points="{_arrowhead(tail, head, scale)}" stroke="none"{fill}/>')
    for vertex, (x, y) in enumerate(points):
        marked = vertex in mark and len(mark) != 2
        style = (
            f'r="{_DOT + 1.3}" fill="{MARK}"' if marked else f'r="{_DOT}"{fills.get(vertex, "")}'
        )
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" {style} stroke="none"/>')
        if labels:
            parts.append(_label(labels[vertex], x, y, beside))
    margin = _LABEL_ROOM if beside else 0
    return Html(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" '
        f'viewBox="{-margin} {-margin} {BOX + 2 * margin} {BOX + 2 * margin}" '
        f'fill="{INK}" stroke="{INK}" '
        f'stroke-width="{0.8 if labels else 1.4}" '
        f'aria-hidden="true" style="vertical-align:middle;flex:none">{"".join(parts)}</svg>'
    )


def _label(name: str, x: float, y: float, beside: bool) -> str:
    """Write a name in its dot or, where names are too long for that, over or under it."""
    height, look = min(3.6, 8.5 / max(len(name), 1)), 'fill="#fff" stroke="none"'
    if beside:
        name = name if len(name) <= 10 else f"{name[:9]}…"
        height, look = 3.4, 'stroke="#fff" stroke-width="0.9" paint-order="stroke"'
        y += (_DOT + 2.2) * (1 if y > BOX / 2 else -1)
    return (
        f'<text x="{x:.1f}" y="{y + height / 3:.1f}" font-size="{height:.1f}" {look} '
        f'font-family="sans-serif" text-anchor="middle">{escape(name)}</text>'
    )


def _arrowhead(tail: Point, head: Point, scale: float) -> str:
    length = math.dist(tail, head)
    dx, dy = (head[0] - tail[0]) / length, (head[1] - tail[1]) / length
    base, half = _DOT + 6.5 * scale, 3 * scale
    return " ".join(
        f"{head[0] - back * dx - side * dy:.1f},{head[1] - back * dy + side * dx:.1f}"
        for back, side in ((_DOT, 0), (base, half), (base, -half))
    )


def data_uri(svg: str) -> str:
    """A drawing as an address for `<img>` or Bokeh's `image_url`."""
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


def html_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, caption: str = ""
) -> Html:
    """A table of `Html` cells, text (escaped), numbers (set right) and None ("undefined").

    >>> "<td style='text-align:right'>12,345</td>" in html_table(["count"], [[12345]])
    True
    """
    body = [list(row) for row in rows]
    sides = [
        "right" if any(row[i] is None or isinstance(row[i], Real) for row in body) else "left"
        for i in range(len(header))
    ]

    def line(tag: str, cells: Sequence[object]) -> str:
        pairs = zip(sides, cells, strict=True)
        return "".join(f"<{tag} style='text-align:{s}'>{_cell(c)}</{tag}>" for s, c in pairs)

    title = f"<caption style='text-align:left'>{_cell(caption)}</caption>" if caption else ""
    return Html(
        f"<table style='font-variant-numeric:tabular-nums'>{title}"
        f"<thead><tr>{line('th', header)}</tr></thead>"
        f"<tbody>{''.join(f'<tr>{row}</tr>' for row in (line('td', row) for row in body))}</tbody>"
        "</table>"
    )


def _cell(value: object) -> str:
    if isinstance(value, Html):
        return value
    if value is None:
        return "undefined"
    if isinstance(value, Integral):
        return f"{value:,}"
    return f"{value:.4g}" if isinstance(value, Real) else escape(str(value))
