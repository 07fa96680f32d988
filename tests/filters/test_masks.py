"""Conditions as masks on a graph's own vertices, edges and arcs."""

import pytest

from escape_core import Graph, InputError
from escape_core.filters.masks import edge_mask, vertex_mask, vertex_values


def graph(directed=True):
    return Graph.from_pairs(
        4,
        [(0, 1), (1, 0), (0, 1), (2, 2), (1, 2), (2, 3)],
        directed=directed,
        labels=["marR", "marA", "crp", "lacZ"],
        edge_attributes={"sign": [-1, 1, 5, 1, 1, -1], "kind": list("aabbca")},
        vertex_attributes={"kind": ["gene", "gene", "factor", None], "size": [1.0, 2.0, 3.0, 4.0]},
    )


@pytest.mark.parametrize(
    ("text", "passing"),
    [
        ("label=crp", [0, 0, 1, 0]),
        ("kind=gene and size>1", [0, 1, 0, 0]),
        ("kind!=gene", [0, 0, 1, 0]),
        ("kind is missing or size in (1, 2.0)", [1, 1, 0, 1]),
    ],
)
def test_vertices(text, passing):
    assert vertex_mask(graph(), text).tolist() == passing


@pytest.mark.parametrize(
    ("text", "arcs", "edges"),
    [
        ("sign<0", [1, 0, 0, 1], [1, 0, 1]),
        ("sign=1", [0, 1, 1, 0], [1, 1, 0]),
        ("kind=b", [1, 0, 0, 0], [1, 0, 0]),
        ("sum(sign)=5", [0, 0, 0, 0], [1, 0, 0]),
        ("count()>=2", [1, 0, 0, 0], [1, 0, 0]),
    ],
)
def test_an_arc_or_edge_passes_if_any_of_its_rows_does(text, arcs, edges):
    assert edge_mask(graph(), text).tolist() == arcs
    assert edge_mask(graph(False), text).tolist() == edges


def test_a_name_that_the_edges_have_too_finds_the_vertices_column():
    assert vertex_values(graph(), "kind").values.tolist() == ["gene", "gene", "factor", None]


@pytest.mark.parametrize(
    ("function", "text", "told"),
    [
        (vertex_mask, "colour=red", "no column “colour”.*edges have “sign”.*vertices have “kind”"),
        (vertex_mask, "sign<0", "“sign” belongs to the edges, so use it on an edge"),
        (vertex_mask, "count()>1", "belongs to the edges"),
        (edge_mask, "size>1", "“size” belongs to the vertices, so use it on a vertex"),
        (vertex_mask, "label in (crp, LACZ)", "No vertex has “LACZ”.*did you mean “lacZ”"),
        (edge_mask, "sign=7", "No edge has “7”.*the values are “-1”, “1”, “5”"),
    ],
)
def test_mistakes_come_with_a_remedy(function, text, told):
    with pytest.raises(InputError, match=told):
        function(graph(), text)
