import math
from itertools import combinations
from xml.etree import ElementTree

import pytest

from escape_core.catalogue.drawing import (
    MARK,
    Html,
    graph_svg,
    html_table,
    pattern_positions,
    pattern_svg,
)
from escape_core.catalogue.patterns import PATTERNS


def shapes(svg, tag):
    return [e.attrib for e in ElementTree.fromstring(svg) if e.tag.endswith(tag)]


@pytest.mark.parametrize("pattern", PATTERNS.values(), ids=PATTERNS)
def test_a_drawing_cannot_be_mistaken_for_another_pattern(pattern):
    svg, at = pattern_svg(pattern.id), pattern_positions(pattern.id)
    assert len(shapes(svg, "circle")) == pattern.size
    assert len(shapes(svg, "path")) == len(pattern.edges)
    assert all(abs(coordinate) <= 1 for point in at for coordinate in point)
    assert min(math.dist(a, b) for a, b in combinations(at, 2)) > 0.55
    for u, v in pattern.edges:
        for other in set(range(pattern.size)) - {u, v}:
            detour = math.dist(at[u], at[other]) + math.dist(at[other], at[v])
            assert detour > math.dist(at[u], at[v]) + 0.1, "an edge runs through a vertex"


def test_a_role_marks_its_vertex_or_its_edge():
    def marked(at):
        svg = pattern_svg("4-3", mark=at)
        return [sum(MARK in s.values() for s in shapes(svg, tag)) for tag in ("circle", "path")]

    assert (marked(()), marked((3,)), marked((1, 2))) == ([0, 0], [1, 0], [0, 1])


def test_an_arc_has_its_head_at_its_target():
    (head,) = shapes(graph_svg([(-1, 0), (1, 0)], [(0, 1)], directed=True), "polygon")
    assert all(float(corner.split(",")[0]) > 20 for corner in head["points"].split())


def test_a_table_keeps_text_as_text_and_counts_exact():
    table = html_table(["<i>"], [["<b>x</b>"], [Html("<hr>")], [2**70 + 1]], caption="<u>")
    assert not any(tag in table for tag in ("<i>", "<b>", "<u>"))
    assert "<hr>" in table
    assert "1,180,591,620,717,411,303,425" in table
