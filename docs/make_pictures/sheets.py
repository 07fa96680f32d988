"""Sheets of the catalogue's drawings, with their numbers and names, as SVG."""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import NamedTuple

from escape_core import (
    EDGE_ROLES,
    ORCA_EDGE_ROLES,
    ORCA_VERTEX_ROLES,
    QUADS,
    TRIADS,
    VERTEX_ROLES,
    Role,
    pattern_svg,
)
from escape_core.catalogue.drawing import BOX, INK
from escape_core.catalogue.lookup import patterns_of
from escape_core.catalogue.pattern import Pattern
from escape_core.catalogue.patterns import SIZES

_WIDTH, _MARGIN, _LINE, _LETTER = 800, 16, 14, 5.8
_SCALE = 1.4
# The sheet has a white ground of its own, so that it is legible on a dark page too.
_STYLE = (
    "text{font:12px Helvetica,Arial,sans-serif;fill:#5a6774;text-anchor:middle}"
    ".number,.title{font-weight:700;fill:#1c2733}.number{font-size:13px}"
    ".title{font-size:15px;text-anchor:start}.key{text-anchor:end}"
    f"g{{fill:{INK};stroke:{INK};stroke-width:1.4}}circle,polygon{{stroke:none}}"
)


class Cell(NamedTuple):
    drawing: str
    number: str
    notes: Sequence[str]


class Section(NamedTuple):
    title: str
    key: str
    """What the lines under a drawing are."""
    cells: Sequence[Cell]
    columns: int = 7


def patterns() -> str:
    def cells(sizes: Iterable[int], connected: bool) -> list[Cell]:
        return [
            Cell(pattern_svg(p.id), f"{p.id} · G{p.przulj}" if connected else p.id, [p.name])
            for size in sizes
            for p in patterns_of(size, connected)
        ]

    key = "id · Pržulj’s graphlet number"
    return _sheet(
        Section("Connected, on 3 and 4 vertices", key, cells((3, 4), True), columns=8),
        Section("Connected, on 5 vertices", key, cells((5,), True)),
        Section("Disconnected", "", cells(SIZES, False)),
    )


def vertex_orbits() -> str:
    return _orbits("vertex", ORCA_VERTEX_ROLES, VERTEX_ROLES)


def edge_orbits() -> str:
    return _orbits("edge", ORCA_EDGE_ROLES, EDGE_ROLES)


def _orbits(kind: str, orca: Sequence[Role], of_four: Sequence[Role]) -> str:
    in_orca = {(role.pattern, role.members): f"(ORCA’s {role.number})" for role in orca}

    def cell(role: Role, number: str, *notes: str) -> Cell:
        return Cell(pattern_svg(role.pattern, mark=role.at), number, notes)

    return _sheet(
        Section(
            f"The {len(orca)} {kind} orbits, by ORCA’s numbers",
            f"the {kind} in orange plays the role",
            [cell(role, str(role.number), *re.split("(?<=:) ", role.name)) for role in orca],
        ),
        Section(
            f"The {len(of_four)} on four vertices, by Ortmann and Brandes’ numbers",
            "as in the vertex and edge tables",
            [
                cell(role, role.column, role.name, in_orca.get((role.pattern, role.members), ""))
                for role in of_four
            ],
        ),
    )


def triads() -> str:
    cells = [
        Cell(pattern_svg(t.id), t.id, [f"mfinder {t.mfinder}", f"igraph {t.igraph}", t.name])
        for t in TRIADS.values()
    ]
    key = "a code counts the mutual, one-way and null pairs"
    return _sheet(Section(f"The {len(cells)} triads", key, cells, columns=8))


def quads() -> str:
    def section(title: str, members: Iterable[Pattern]) -> Section:
        cells = [Cell(pattern_svg(q.id), q.id, [str(q.igraph)]) for q in members]
        return Section(f"{title} ({len(cells)})", "mfinder’s id, over igraph’s class", cells, 12)

    named = [Cell(pattern_svg(q.id), q.id, [q.name]) for q in QUADS.values() if _has_name(q)]
    return _sheet(
        Section("Quads with a name", "mfinder’s id", named, columns=len(named)),
        *(
            section(f"Shaped as a {shape.name}", (q for q in QUADS.values() if q.shape == shape))
            for shape in patterns_of(4, connected=True)
        ),
        section("Disconnected", (q for q in QUADS.values() if not q.connected)),
    )


def _has_name(quad: Pattern) -> bool:
    """Whether a quad has a name of its own, and is not called after its shape."""
    return not quad.name.startswith(quad.shape.name)


SHEETS: dict[str, Callable[[], str]] = {
    "patterns.svg": patterns,
    "vertex-orbits.svg": vertex_orbits,
    "edge-orbits.svg": edge_orbits,
    "triads.svg": triads,
    "quads.svg": quads,
}


def _sheet(*sections: Section) -> str:
    parts, top = [], 0
    for title, key, cells, columns in sections:
        top += 36
        parts.append(_text(title, _MARGIN, top, "title") + _text(key, _WIDTH - _MARGIN, top, "key"))
        parts.append(f'<path d="M{_MARGIN} {top + 8}H{_WIDTH - _MARGIN}" stroke="#d5dbe1"/>')
        top += 4
        width = (_WIDTH - 2 * _MARGIN) // columns
        for first in range(0, len(cells), columns):
            row = [
                _cell(cell, _MARGIN + place * width + width // 2, top + 16, width)
                for place, cell in enumerate(cells[first : first + columns])
            ]
            parts += [markup for markup, _ in row]
            top = max(bottom for _, bottom in row)
    height = top + _MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
            f'viewBox="0 0 {_WIDTH} {height}">',
            f"<style>{_STYLE}</style>",
            f'<rect width="{_WIDTH}" height="{height}" rx="8" fill="#fff"/>',
            *parts,
            "</svg>\n",
        ]
    )


def _cell(cell: Cell, middle: int, top: int, width: int) -> tuple[str, int]:
    """Draw a cell, and return its markup and the height at which it ends."""
    side = round(BOX * _SCALE)
    # The sheet's style says once what each drawing would repeat.
    shapes = re.sub(r'</?svg[^>]*>| stroke="none"|\.0\b', "", cell.drawing)
    markup = f'<g transform="translate({middle - side // 2} {top})scale({_SCALE})">{shapes}</g>'
    y = top + side + _LINE
    markup += _text(cell.number, middle, y, "number")
    for note in cell.notes:
        for line in textwrap.wrap(note, int(width / _LETTER)):
            y += _LINE
            markup += _text(line, middle, y)
    return markup, y


def _text(words: str, x: int, y: int, kind: str = "") -> str:
    attributes = f'x="{x}" y="{y}"' + (f' class="{kind}"' if kind else "")
    return f"<text {attributes}>{escape(words)}</text>"
