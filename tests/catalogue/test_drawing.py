import math
from itertools import combinations
from xml.etree import ElementTree

import pytest

from escape_core.catalogue.drawing import MARK, Html, graph_svg, html_table
from escape_core.catalogue.lookup import pattern_svg
from escape_core.catalogue.patterns import PATTERNS
from tests.catalogue.writing import written


def shapes(svg, tag):
    return [e.attrib for e in ElementTree.fromstring(svg) if e.tag.endswith(tag)]


OTHERS = {
    "prism": "01 12 20 34 45 53 03 14 25",
    "K3,3": "03 04 05 13 14 15 23 24 25",
    "7-path": "01 12 23 34 45 56 67",
    "cube": "01 12 23 30 45 56 67 74 04 15 26 37",
    "8-clique": " ".join(f"{u}{v}" for u, v in combinations(range(8), 2)),
    "renumbered house": "43 32 21 41 40 30",
    "two pieces": "01 12 34 45",
}
DRAWN = {**PATTERNS} | {name: written(text) for name, text in OTHERS.items()}


@pytest.mark.parametrize("pattern", DRAWN.values(), ids=DRAWN)
def test_a_drawing_cannot_be_mistaken_for_another_pattern(pattern):
    svg, at = pattern_svg(pattern), pattern.positions
    assert len(shapes(svg, "circle")) == pattern.size
    assert len(shapes(svg, "path")) == len(pattern.edges)
    assert all(abs(coordinate) <= 1 for point in at for coordinate in point)
    assert min(math.dist(a, b) for a, b in combinations(at, 2)) > 0.55
    for u, v in pattern.edges:
        for other in set(range(pattern.size)) - {u, v}:
            detour = math.dist(at[u], at[other]) + math.dist(at[other], at[v])
            assert detour > math.dist(at[u], at[v]) + 0.1, "an edge runs through a vertex"


def test_a_forbidden_pair_is_dashed_and_a_label_stays_text():
    pattern = written("0>1 1>2 0!>2", labels=["<b>", "y", "z"])
    assert ["stroke-dasharray" in path for path in shapes(pattern.svg(), "path")] == [0, 0, 1]
    assert "&lt;b&gt;</text>" in pattern._repr_html_()


def test_a_role_marks_its_vertex_or_its_edge():
    def marked(at):
        svg = pattern_svg("4-3", mark=at)
        return [sum(MARK in s.values() for s in shapes(svg, tag)) for tag in ("circle", "path")]

    assert (marked(()), marked((3,)), marked((1, 2))) == ([0, 0], [1, 0], [0, 1])


def test_an_arc_has_its_head_at_its_target():
    (head,) = shapes(graph_svg([(-1, 0), (1, 0)], [("arc", (0, 1), "")]), "polygon")
    assert all(float(corner.split(",")[0]) > 20 for corner in head["points"].split())


def test_a_table_keeps_text_as_text_and_counts_exact():
    table = html_table(["<i>"], [["<b>x</b>"], [Html("<hr>")], [2**70 + 1]], caption="<u>")
    assert not any(tag in table for tag in ("<i>", "<b>", "<u>"))
    assert "<hr>" in table
    assert "1,180,591,620,717,411,303,425" in table
