"""Charts in notebooks, as HoloViews elements and as Matplotlib figures."""

import io
import subprocess
import sys
import warnings
from itertools import combinations

import holoviews as hv
import networkx as nx
import numpy as np
import pytest
from bokeh import plotting
from bokeh.document import Document
from bokeh.embed import json_item
from matplotlib.collections import PathCollection
from matplotlib.transforms import Bbox

import escape_core as ec
from escape_viz import plots, save_picture, to_holoviews, to_matplotlib
from escape_viz.export.results import Results
from tests.export.support import awkward_graph
from tests.export.test_pictures import INPUTS, karate

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", plots.__all__)
def test_every_chart_displays_and_goes_whole_to_matplotlib(name):
    chart = getattr(plots, name)(INPUTS.get(name, karate)())
    assert type(chart) is plotting.figure
    assert chart._repr_html_().startswith("<iframe")
    Document().add_root(chart)  # refused, had displaying left it in a document
    with warnings.catch_warnings(action="error"):
        figure = to_matplotlib(chart, title="A title")
    page = Bbox.from_bounds(0, 0, *figure.get_size_inches())
    assert all(page.contains(*corner) for corner in figure.get_tightbbox().corners())


def test_the_matplotlib_figure_has_the_size_and_styling_asked_for():
    chart = plots.census_plot(karate())
    chart.background_fill_color = (255, 0, 0)
    chart.yaxis.update(axis_label="Copies", axis_label_text_font_style="bold")
    figure = to_matplotlib(chart, width=360, height=144)
    axes = figure.axes[0]
    assert axes.bbox.size / figure.dpi == pytest.approx([5, 2])
    assert axes.get_facecolor() == (1, 0, 0, 1)
    assert (axes.get_ylabel(), axes.yaxis.label.get_fontweight()) == ("Copies", "bold")
    assert len(axes.get_legend().get_texts()) == 2


@pytest.mark.parametrize(
    ("part", "style"),
    [
        (lambda chart: chart.renderers[0].glyph, {"hatch_pattern": "x"}),
        (lambda chart: chart.renderers[0].glyph, {"line_dash": "dashed"}),
        (lambda chart: chart.yaxis[0], {"axis_label_text_font": "Times"}),
        (lambda chart: chart.yaxis[0], {"major_tick_line_color": "black"}),
        (lambda chart: chart.ygrid[0], {"band_fill_color": "grey"}),
        (lambda chart: chart.legend[0], {"border_line_color": "red"}),
        (lambda chart: chart, {"border_fill_color": "black"}),
    ],
)
def test_styling_that_is_lost_is_named(part, style):
    chart = plots.census_plot(karate(), size=3)
    part(chart).update(**style)
    only = rf"Matplotlib: {type(part(chart)).__name__}\.{next(iter(style))}\.$"
    with pytest.warns(UserWarning, match=only) as caught:
        to_matplotlib(chart)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match=only):
        save_picture(chart, io.BytesIO(), format="svg")


def test_the_holoviews_graph_has_positions_labels_and_counts():
    graph = nx.les_miserables_graph()
    positions = nx.circular_layout(graph)
    network = to_holoviews(ec.orbits(graph), positions=positions)
    assert type(network) is hv.Graph
    nodes = network.nodes.dframe()
    assert dict(zip(nodes["label"], nodes["triangles"], strict=True)) == nx.triangles(graph)
    assert np.array_equal(nodes[["x", "y"]], [positions[label] for label in nodes["label"]])
    names = dict(zip(nodes["index"], nodes["label"], strict=True))
    assert len(network) == graph.number_of_edges()
    for edge in network.dframe().itertuples():
        u, v = names[edge.source], names[edge.target]
        assert edge.triangles == len(nx.common_neighbors(graph, u, v))
        assert edge.weight == graph[u][v]["weight"]


@pytest.mark.parametrize("make", [awkward_graph, nx.null_graph, lambda: nx.empty_graph(3)])
def test_it_composes_and_renders_with_both_backends(make):
    network = to_holoviews(make())
    labelled = network * hv.Labels(network.nodes, ["x", "y"], "degree")
    both = labelled + hv.Scatter(network.nodes.data, "stars", "cliques")
    assert json_item(hv.render(both, backend="bokeh"))["doc"]["roots"]
    assert len(hv.render(both, backend="matplotlib").axes) == 2


def test_the_page_and_the_commands_start_without_holoviews():
    code = (
        "import sys, escape_viz.cli, escape_viz.plots, escape_viz.app.dashboard\n"
        "escape_viz.cli.build_parser()\n"
        "print(sorted({'holoviews', 'datashader'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_long_labels_do_not_cover_one_another():
    graph = nx.relabel_nodes(nx.path_graph(4), lambda v: f"{v}" * 90)
    places = [(-1, 0), (-0.5, 0), (0.5, 0), (1, 0.9)]
    chart = plots.network_plot(graph, positions=places)
    boxes = [text.get_window_extent() for text in to_matplotlib(chart).axes[0].texts]
    assert 2 <= len(boxes) < len(chart.select_one({"name": "labels"}).data_source.data["text"])
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_exports_untangle_a_ball_as_the_page_does():
    ball = ec.as_graph(nx.planted_partition_graph(5, 30, 0.5, 0.05, seed=1))
    np.testing.assert_array_equal(Results("", ball).positions, ec.layout(ball, backbone=True))


@pytest.mark.parametrize("name", ["network_plot", "ratios_plot"])
def test_at_a_column_s_width_marks_shrink_and_no_text_overprints(name):
    chart = getattr(plots, name)(nx.karate_club_graph())
    whole, small = (to_matplotlib(chart, **size) for size in ({}, {"width": 240, "height": 180}))
    largest = [
        max(max(c.get_sizes()) for c in figure.axes[0].collections if type(c) is PathCollection)
        for figure in (whole, small)
    ]
    assert largest[1] < largest[0] / 3
    small.draw_without_rendering()
    axes = small.axes[0]
    ticks = axes.get_xticklabels() if axes.xaxis.get_visible() else []
    boxes = [part.get_tightbbox() for part in (*axes.child_axes, *ticks)]
    assert len(boxes) > 1
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
