"""Small SVG drawings of patterns, and the HTML tables that results show in a notebook."""

import math
from base64 import b64encode
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from numbers import Integral, Real

from escape_core.catalogue.patterns import SHAPES, Edge

Point = tuple[float, float]

INK, MARK = "#33424f", "#d95f1e"
BOX, _REACH, _DOT = 40, 15.5, 3.0

# Either the vertices clockwise round a polygon, or each vertex's x,y on a grid from 0 to 12.
# A pattern that is not listed goes round the polygon in its own order.
_PLACES = {
    "2-1": "1,6 11,6",
    "3-d2": "201",
    "4-1": "6,5 6,12 0,0 12,0",
    "4-2": "0321",
    "4-3": "6,6 1,0 11,0 6,12",
    "4-5": "0213",
    "4-d2": "2310",
    "4-d3": "2310",
    "4-d4": "1320",
    "4-d5": "1320",
    "5-1": "6,6 1,11 11,11 11,1 1,1",
    "5-2": "6,8 1,12 11,12 6,4 6,0",
    "5-3": "23401",
    "5-4": "6,6 2,0 10,0 2,12 10,12",
    "5-5": "6,4.6 2,0 10,0 6,8.3 6,12",
    "5-6": "2,6 10,6 6,0 1,12 11,12",
    "5-7": "6,8 1,4 6,0 11,4 6,12",
    "5-9": "6,6 0,11 0,1 12,11 12,1",
    "5-10": "1,4 11,4 6,8 6,0 6,12",
    "5-11": "6,8 6,0 1,4 11,4 6,12",
    "5-12": "2,7 10,7 10,0 2,0 6,12",
    "5-13": "6,12 6,0 0,6 6,6 12,6",
    "5-14": "4,12 4,0 0,6 7.6,6 12,6",
    "5-15": "6,8 1,4 6,0 11,4 6,12",
    "5-16": "6,0 0,6 3,12 9,12 12,6",
    "5-17": "1,11 11,1 6,6 11,11 1,1",
    "5-18": "6,6 1,11 11,11 11,1 1,1",
    "5-19": "2,7.5 10,7.5 10,0 2,0 6,12",
    "5-20": "02341",
    "5-d2": "42103",
    "5-d3": "42310",
    "5-d4": "01342",
    "5-d5": "01342",
    "5-d6": "43201",
    "5-d7": "40123",
    "5-d8": "43012",
    "5-d9": "40123",
    "5-d10": "40213",
    "5-d11": "40123",
    "5-d12": "01342",
    "5-d13": "01342",
}


class Html(str):
    """Markup that `html_table` passes through. Any other text is escaped."""

    def __html__(self) -> str:
        """Tells MarkupSafe and Jinja not to escape it."""
        return str(self)


@cache
def pattern_positions(pattern_id: str) -> tuple[Point, ...]:
    """Where each of a pattern's vertices is drawn: within -1 to 1, with y upwards."""
    size = SHAPES[pattern_id].size
    shape = _PLACES.get(pattern_id, "01234"[:size])
    if "," in shape:
        cells = (cell.split(",") for cell in shape.split())
        return tuple((float(x) / 6 - 1, float(y) / 6 - 1) for x, y in cells)
    start, radius, drop = {3: (0, 1.1, 0.27), 4: (-0.5, 1.18, 0), 5: (0, 1.05, 0.1)}[size]
    angles = ((start + shape.index(str(v))) * math.tau / size for v in range(size))
    return tuple((radius * math.sin(a), radius * math.cos(a) - drop) for a in angles)


def pattern_svg(pattern_id: str, *, size: int = 40, mark: Sequence[int] = ()) -> Html:
    """A pattern's drawing.

    Parameters
    ----------
    pattern_id : str
        A key of `PATTERNS`.
    size : int
        The width and height, in pixels.
    mark : sequence of int
        A vertex or an edge to pick out, as in `Role.at`.

    Returns
    -------
    str
        An `<svg>` element.

    Examples
    --------
    >>> pattern_svg("5-18", mark=(0,)).count("<circle")
    5
    """
    edges = SHAPES[pattern_id].edges
    return graph_svg(pattern_positions(pattern_id), edges, mark=mark, size=size)


def graph_svg(
    positions: Sequence[Point],
    edges: Iterable[Edge],
    *,
    directed: bool = False,
    mark: Sequence[int] = (),
    size: int = 40,
) -> Html:
    """Draw a few vertices at positions within -1 to 1. Marked ones, and their edges, stand out."""
    points = [(BOX / 2 + _REACH * x, BOX / 2 - _REACH * y) for x, y in positions]
    parts = []
    for u, v in sorted(edges, key=lambda edge: set(edge) <= set(mark)):
        (x1, y1), (x2, y2) = points[u], points[v]
        style = f' stroke="{MARK}" stroke-width="3"' if u in mark and v in mark else ""
        parts.append(f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"{style}/>')
        if directed:
            parts.append(_arrowhead(points[u], points[v]))
    for vertex, (x, y) in enumerate(points):
        marked = vertex in mark and len(mark) != 2
        style = f'r="{_DOT + 1.3}" fill="{MARK}"' if marked else f'r="{_DOT}"'
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" {style} stroke="none"/>')
    return Html(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" '
        f'viewBox="0 0 {BOX} {BOX}" fill="{INK}" stroke="{INK}" stroke-width="1.4" '
        f'aria-hidden="true" style="vertical-align:middle;flex:none">{"".join(parts)}</svg>'
    )


def _arrowhead(tail: Point, head: Point) -> str:
    length = math.dist(tail, head)
    dx, dy = (head[0] - tail[0]) / length, (head[1] - tail[1]) / length
    corners = " ".join(
        f"{head[0] - back * dx - side * dy:.1f},{head[1] - back * dy + side * dx:.1f}"
        for back, side in ((_DOT, 0), (_DOT + 6.5, 3), (_DOT + 6.5, -3))
    )
    return f'<polygon points="{corners}" stroke="none"/>'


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
