"""The Motifs and Compare views and their charts, in the cases that need no browser."""

import io
import math
from itertools import combinations
from threading import Event

import networkx as nx
import numpy as np
import panel as pn
import pytest

from escape_core.analysis.compare import compare
from escape_core.analysis.significance import significance
from escape_core.catalogue.lookup import patterns_of
from escape_core.counts.census import census
from escape_core.io.convert import as_graph
from escape_viz import save_picture
from escape_viz.app import counting
from escape_viz.app.store import Entry, Store
from escape_viz.plots import heatmap
from escape_viz.plots.compare import distribution_plot, map_plot
from escape_viz.plots.significance import significance_plot
from escape_viz.ui import components
from escape_viz.views.census import CensusView
from escape_viz.views.compare import CompareView
from escape_viz.views.compare.text import distribution_sentence, likeness
from escape_viz.views.motifs import MotifsView
from escape_viz.views.motifs import significance as significance_part
from escape_viz.views.motifs.text import verdict_sentence
from escape_viz.views.ratios import RatiosView

KARATE = nx.karate_club_graph()


def open_view(view_class, *sources, link=None):
    store = Store()
    store.link = link or {}
    for source in sources:
        if isinstance(source, Entry):
            store.add([source])
        else:
            store.add_graph(as_graph(source))
        store.wait()
    store.view = view_class.title
    view = view_class(store)
    view.refresh_if_stale()
    store.wait()
    return store, pn.panel(view)


def shown(component):
    if getattr(component, "visible", False):
        yield component
        for child in getattr(component, "objects", ()):
            yield from shown(child)


def words(page):
    texts = [part.object for part in shown(page) if isinstance(part, components.Text)]
    return " ".join(texts + [p.html for p in shown(page) if isinstance(p, components.Clickable)])


def saved(size=5):
    return Entry(name="saved", census=census(KARATE, size))


def test_hidden_motifs_do_no_work_and_a_result_is_kept_with_its_graph():
    store, page = open_view(MotifsView, KARATE, link={"motifs.samples": "20", "motifs.seed": "5"})
    first, result = store.current, store.significance
    assert result.scores == significance(KARATE, samples=20, seed=5).scores
    store.view = "Census"
    store.add_graph(as_graph(nx.star_graph(6)))
    store.wait()
    assert store.significance is None
    store.view = "Motifs"
    assert "seed 5" not in words(page)
    store.wait()
    assert "nothing can stand out" in words(page)
    store.choose(first)
    store.wait()
    assert store.significance is result


def test_a_test_that_was_left_half_way_starts_again():
    store, _ = open_view(MotifsView, KARATE, nx.star_graph(6))
    first, second = store.entries
    for entry in (first, second, first):
        store.choose(entry)
    store.wait()
    assert len(first.significance.samples) == 1000


def test_a_long_test_waits_to_be_asked_for(monkeypatch):
    monkeypatch.setattr(significance_part, "ASK_FIRST_SECONDS", 0)
    monkeypatch.setattr(significance_part, "_PATIENT_SECONDS", 0)
    store, page = open_view(MotifsView, KARATE)
    assert store.significance is None
    (go,) = [part for part in shown(page) if "Count 100 rewirings" in getattr(part, "label", "")]
    go.clicks += 1
    store.wait()
    assert len(store.significance.samples) == 100
    assert not go.visible


@pytest.mark.parametrize(
    ("view_class", "sources", "link", "message"),
    [
        (MotifsView, lambda: [saved()], {}, "no edges to rewire"),
        (MotifsView, lambda: [nx.empty_graph(2)], {"motifs.seed": "x"}, "nothing can stand out"),
        (MotifsView, lambda: [nx.DiGraph([(0, 1)])], {"motifs.part": "triads"}, "No three vert"),
        (MotifsView, lambda: [nx.davis_southern_women_graph()], {}, "keep its two sides"),
        (
            MotifsView,
            lambda: [KARATE],
            {"motifs.null": "triads", "motifs.samples": "20"},
            "and the number of triangles",
        ),
        (
            MotifsView,
            lambda: [nx.wheel_graph(7)],
            {"motifs.size": "6", "motifs.samples": "20"},
            "<small>6-",
        ),
        (CompareView, lambda: [saved()], {}, "most like"),
        (CompareView, lambda: [saved(4), KARATE], {}, "Only patterns on up to 4 vertices"),
        (CompareView, lambda: [saved(3)], {}, "Drop another graph"),
        (CompareView, lambda: [saved(3), KARATE], {}, "at distance 0 from <b>saved"),
        (CompareView, lambda: [KARATE, saved()], {"compare.distance": "gcd"}, "is a saved census"),
        (CompareView, lambda: [KARATE], {"compare.distance": "gcd"}, "Drop another graph"),
        (CompareView, lambda: [nx.empty_graph(0)], {}, "distribution is undefined"),
        (CompareView, lambda: [KARATE], {"compare.kind": "All"}, "have no distribution"),
    ],
)
def test_unusual_graphs_get_an_explanation(view_class, sources, link, message):
    assert message in words(open_view(view_class, *sources(), link=link)[1])


def test_removing_the_odd_one_out_compares_the_rest():
    store, page = open_view(CompareView, nx.path_graph(40), KARATE, nx.les_miserables_graph())
    (table,) = [p for p in shown(page) if "Odd one out" in getattr(p, "html", "")]
    table._handle_msg("remove")
    store.wait()
    assert [entry.census.vertices for entry in store.entries] == [34, 77]
    assert "most like" in words(page)
    assert "Odd one out" not in words(page)


def test_a_count_with_no_z_score_is_an_arrow_and_not_a_bar():
    graph = nx.cycle_graph(500)
    graph.add_edges_from(combinations(range(0, 50, 10), 2))
    result = significance(graph, samples=20)
    data = significance_plot(result).select_one({"name": "significance"}).data
    clique, wheel = (data["id"].index(id_) for id_ in ("5-21", "5-18"))
    assert (data["height"][clique], data["z"][clique]) == (0, "undefined")
    assert data["beyond"][clique] > max(data["height"])
    assert math.isnan(data["beyond"][wheel])


def test_the_charts_of_a_large_collection_keep_the_focus(monkeypatch):
    monkeypatch.setattr(heatmap, "_MOST_ROWS", 10)
    result = compare({f"g{i}": nx.gnp_random_graph(12, 0.4, seed=i) for i in range(70)})
    plot = heatmap.heatmap_plot(result, focus="g33", series=True)
    (cells,) = plot.select_one({"name": "heatmap"}).data_source.data["image"]
    np.testing.assert_allclose(cells, result.distances[5::7, 5::7], rtol=1e-6)
    assert plot.yaxis[0].major_label_overrides[4.5].text == "g33"
    dots = distribution_plot(result, focus=33).select_one({"name": "distribution"}).data
    assert set(dots["name"]) == {"g33", *dict(result.nearest(33))}
    np.testing.assert_array_equal(
        map_plot(result).select_one({"name": "map"}).data["x"], result.positions[:, 0]
    )


def test_a_graph_with_no_edges_is_not_said_to_be_like_a_published_network():
    assert "no connected pattern" in likeness(compare([nx.empty_graph(6)], published=True), 0)


def test_features_are_not_offered_with_graphs_left_out(monkeypatch):
    store, page = open_view(CompareView, KARATE)
    gate, count = Event(), counting.census_many
    monkeypatch.setattr(counting, "census_many", lambda *a, **k: gate.wait(60) and count(*a, **k))
    (download,) = page.select(pn.widgets.FileDownload)
    assert not download.disabled
    store.add(
        [store.current, Entry(name="star", graph=as_graph(nx.star_graph(6)))],
        replace=[store.current],
    )
    assert download.disabled
    gate.set()
    store.wait()
    assert not download.disabled


def test_the_pattern_that_stands_out_most_may_be_an_anti_motif():
    result = significance(KARATE)
    scores = {p.name: result.scores[p.id] for p in patterns_of(5, True)}
    name = max(scores, key=lambda name: abs(scores[name].z or 0))
    assert scores[name].z < 0
    assert any(score.verdict == "motif" for score in scores.values())
    assert f"{name}</span> stands out most" in verdict_sentence(result, 5)


def test_the_widest_gap_is_the_widest_on_a_log_scale():
    # The shares of wedges differ by as much as those of triangles, but are both near 1.
    small, large = (nx.star_graph(leaves) for leaves in (6, 19))
    for graph in (small, large):
        graph.add_edge(1, 2)
    assert "triangle</span>" in distribution_sentence(compare([small, large]), 0, 3, True)


def test_two_tiny_shares_are_told_apart_by_their_ratio():
    small, large = (nx.star_graph(leaves) for leaves in (1000, 2000))
    for graph in (small, large):
        graph.add_edge(1, 2)
    # One triangle among about 1000² / 2 wedges, and among four times as many.
    for own, where in enumerate(("here", "there")):
        sentence = distribution_sentence(compare([small, large]), own, 3, True)
        assert sentence.endswith(f"4 times as large {where}.")


def test_a_saved_map_has_one_of_its_two_sets_of_labels():
    plot = map_plot(compare({"club": KARATE, "path": nx.path_graph(9), "star": nx.star_graph(9)}))
    save_picture(plot, saved := io.BytesIO(), format="svg")
    assert saved.getvalue().count(b">path<") == 1


@pytest.mark.parametrize("view", [CensusView, RatiosView, MotifsView])
def test_tables_leave_out_what_two_sides_rule_out(view):
    visits = b"plant,Bee,Fly,Moth,Wasp\nAsh,1,1,0,1\nElm,1,1,1,0\nOak,0,1,1,0\nYew,1,0,0,1\n"
    two_sided, ordinary = (words(open_view(view, source)[1]) for source in (visits, KARATE))
    assert "cricket" in ordinary  # it has a triangle
    assert "cricket" not in two_sided
    assert "tailed 4-cycle" in two_sided
