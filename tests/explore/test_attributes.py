"""Colouring the network by the graph's own columns."""

import networkx as nx
import numpy as np
import pytest

from escape_core import Graph, InputError
from escape_viz.plots import network_plot
from tests.explore.test_picture import columns

RNG = np.random.default_rng(0)


def plot_of(values, name="x", **options):
    n = len(values)
    graph = Graph.from_pairs(n, [(0, v) for v in range(1, n)], vertex_attributes={name: values})
    return network_plot(graph, colour=name, positions=RNG.random((n, 2)), **options)


def listed(plot):
    legend = plot.select_one({"name": "Vertices list"})
    return [item.label.value for item in legend.items] if legend.visible else None


def colours(plot):
    """Each vertex's colour, by its number."""
    data, palette = (
        columns(plot, "vertices"),
        plot.select_one({"name": "Vertices bar"}).color_mapper.palette,
    )
    places = np.minimum(data["level"] * len(palette), len(palette) - 1).astype(int)
    return {int(label): palette[i] for label, i in zip(data["label"], places, strict=True)}


@pytest.mark.parametrize(
    ("name", "values", "are_groups"),
    [
        ("department", RNG.integers(0, 42, 400), True),
        ("year", [0, 1979, *RNG.integers(2005, 2010, 60)], True),
        ("dormitory", [0, *RNG.integers(86, 107, 200)], True),
        ("with gaps", [np.nan, 1.0, 2.0, 3.0] * 5, True),
        ("value", [0, 1, 1], True),
        ("modularity_class", [4, 0, 2], True),
        ("age", RNG.integers(18, 70, 400), False),
        ("papers", RNG.geometric(0.3, 2000), False),
        ("born", RNG.integers(1900, 2000, 400), False),
        ("rank", np.arange(30), False),
        ("share", [0.25, 0.5] * 9, False),
    ],
)
def test_the_values_decide_and_either_reading_can_be_asked_for(name, values, are_groups):
    assert (listed(plot_of(values, name)) is not None) == are_groups
    assert (listed(plot_of(values, name, categorical=not are_groups)) is None) == are_groups


def test_years_have_no_comma_and_0_is_not_one():
    years = [2009, 0, 2005, 2007, 2009]
    assert listed(plot_of(years)) == ["0", "2005", "2007", "2009"]
    plot = plot_of(years, categorical=False)
    ticks = plot.select_one({"name": "Vertices bar"}).major_label_overrides
    assert [ticks[at].strip() for at in sorted(ticks)] == ["none", *map(str, range(2005, 2010))]
    assert sorted(columns(plot, "vertices")["value"]) == ["2005", "2007", "2009", "2009", "none"]
    assert len(set(colours(plot).values())) == 4


def test_a_missing_number_has_a_colour_that_no_number_has():
    own = colours(plot_of([None, *np.linspace(-4, 7, 600).tolist()]))
    assert own.pop(0) not in {*own.values(), "#ffffff"}
    assert "#ffffff" not in own.values()


def test_48_groups_have_a_colour_each_and_the_rest_share_one():
    plot = plot_of([*(f"g{i:02}" for i in range(51)), None])
    assert listed(plot)[-3:] == ["g47", "3 more", "none"]
    own = colours(plot)
    assert len(set(own.values())) == 50
    assert own[48] == own[50] != own[51]
    with pytest.raises(InputError, match="'x' does not hold numbers"):
        plot_of(["a", "b"], categorical=False)


def test_edges_are_plain_beside_an_attribute_or_on_request():
    graph = nx.karate_club_graph()
    for options, is_plain in (({"colour": "club"}, True), ({"edges": "plain"}, True), ({}, False)):
        plot = network_plot(graph, **options)
        bar = plot.select_one({"name": "Edges bar"})
        assert (len(bar.color_mapper.palette) == 1, bar.visible) == (is_plain, not is_plain)


@pytest.mark.parametrize("values", [(5, 2, 9, 9, 1), ("for", "against", "both", "both", "alone")])
def test_each_arc_of_a_mutual_pair_is_drawn_with_its_own_value(values):
    arcs = dict(zip(["ab", "ba", "bc", "cb", "dc"], values, strict=True))
    graph = nx.DiGraph([(*arc, {"w": value}) for arc, value in arcs.items()])
    plot = network_plot(graph, edges="w")
    strokes, vertices, heads = (columns(plot, name) for name in ("edges", "vertices", "arrows"))
    labels, at = vertices["label"], vertices["x"] + 1j * vertices["y"]
    drawn = [labels[u] + labels[v] for u, v in zip(strokes["u"], strokes["v"], strict=True)]
    assert dict(zip(drawn, strokes["value"], strict=True)) == {
        k: v for k, v in arcs.items() if k != "cb"
    }
    for arc in ("ab", "ba"):
        i, (tail, head) = drawn.index(arc), (at[labels.index(end)] for end in arc)
        assert strokes["x0"][i] + 1j * strokes["y0"][i] == pytest.approx(
            (tail + head) / 2, abs=1e-5
        )
        nearest = np.abs(heads["x"] + 1j * heads["y"] - (0.36 * tail + 0.64 * head)).argmin()
        assert heads["level"][nearest] == strokes["level"][i]
