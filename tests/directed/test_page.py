"""Direction in the page, in the cases that need no browser."""

import io

import networkx as nx
import pytest

from escape_core import filter_graph, read_graph
from escape_core.graph import with_arcs_reversed
from escape_viz import save_picture
from escape_viz.app.examples import Example
from escape_viz.app.loading import Origin
from escape_viz.plots import network_plot
from escape_viz.views.census import CensusView
from escape_viz.views.motifs import MotifsView
from tests.analysis.test_views import open_view, words


@pytest.mark.parametrize(
    ("text", "in_census", "in_motifs"),
    [
        ("1 2\n3 2\n3 4\n4 1\n", True, True),
        ("1 2\n2 10\n1 10\n", False, True),
        ("1 2\n2 1\n3 2\n2 3\n", False, False),
        ("% sym unweighted\n1 2\n3 2\n3 4\n4 1\n", False, False),
    ],
    ids=["unsorted", "sorted", "both ways", "declared undirected"],
)
def test_which_lists_are_offered_a_direction(tmp_path, text, in_census, in_motifs):
    path = tmp_path / "pairs.txt"
    path.write_text(text)
    for view, offered in ((CensusView, in_census), (MotifsView, in_motifs)):
        _, page = open_view(view, *Origin(path).entries(), link={"motifs.samples": "20"})
        assert ("have a direction?" in words(page)) == offered


def test_reversed_arcs_stay_reversed_under_a_filter():
    graph = with_arcs_reversed(read_graph(b"from,to,w\na,b,1\nb,c,5\nb,c,6\n", directed=True))
    part = filter_graph(graph, "w>=5")
    assert part.labels[part.arcs].tolist() == [["c", "b"]]


def test_the_directed_example_has_the_feed_forward_loop_as_a_motif():
    graph = Example("regulatory").build()
    loops = nx.triadic_census(nx.DiGraph(graph.arcs.tolist()))["030T"]
    _, page = open_view(MotifsView, graph, link={"motifs.samples": "100"})
    assert f"feed-forward loop</span> occurs <b>{loops:,} times" in words(page)


def test_a_saved_picture_shows_which_way_an_arc_runs():
    def picture(arc):
        plot = network_plot(nx.DiGraph([arc]), positions={0: (0, 0), 1: (1, 1)})
        heads = plot.select_one({"name": "arrows"}).data_source
        heads.data.update(x=[0], y=[0])
        plot.renderers = [r for r in plot.renderers if r.name == "arrows"]
        save_picture(plot, saved := io.BytesIO(), format="png")
        return saved.getvalue()

    assert picture((0, 1)) == picture((0, 1)) != picture((1, 0))
