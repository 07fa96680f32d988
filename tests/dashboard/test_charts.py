import re
from types import SimpleNamespace

import networkx as nx
import pytest
from bokeh.embed import json_item

from escape_core import InputError
from escape_core.counts.census import census
from escape_viz import plots
from escape_viz.text import captions
from escape_viz.text.numbers import duration, percent, ratio

GRAPHS = {
    "empty": nx.empty_graph(0),
    "lone": nx.empty_graph(6),
    "edge": nx.path_graph(2),
    "star": nx.star_graph(6),
    "wheel": nx.wheel_graph(5),
    "clique": nx.complete_graph(7),
}
CHARTS = ("census", "ratios", "wheel", "extra_edge", "transitivity", "closure")


def words(html):
    return " ".join(re.sub("<[^>]*>", "", html).split())


def data(figure, name):
    return figure.select_one({"name": name}).data


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_graphs_with_undefined_ratios_get_charts_and_whole_sentences(graph):
    counted = census(graph)
    for chart in CHARTS:
        assert json_item(getattr(plots, f"{chart}_plot")(counted))["doc"]["roots"]
        for result in (counted, census(graph, 4)):
            sentence = words(getattr(captions, f"{chart}_sentence")(result))
            assert sentence.endswith(".")
            assert not re.search(r"\bnan\b|None|\binf\b", sentence)


def test_a_zero_is_written_and_a_one_has_a_bar():
    bars = data(plots.census_plot(nx.wheel_graph(5)), "census")
    rows = dict(
        zip(bars["id"], zip(bars["zero"], bars["induced_height"], strict=True), strict=True)
    )
    assert rows["5-21"] == ("0", 0)
    assert rows["5-18"][0] == ""
    assert rows["5-18"][1] > 0


def test_an_undefined_ratio_has_no_dot_and_a_zero_has_one():
    for log in (False, True):
        dots = data(plots.ratios_plot(nx.cycle_graph(4), size=4, log=log), "ratios")
        assert dict(zip(dots["id"], dots["text"], strict=True)) == {"4-2": "0%", "4-4": "100%"}


def test_the_null_band_lies_between_its_two_ratios():
    rewired = SimpleNamespace(band=lambda key: (1, 100))
    band = data(plots.wheel_plot(nx.wheel_graph(5), significance=rewired), "null band")
    assert band["low"] == pytest.approx(band["x"])
    assert band["high"] == pytest.approx([x + 2 for x in band["x"]])
    sentence = captions.wheel_sentence(census(nx.wheel_graph(5)), rewired)
    assert "rewired copies of this graph give 1 to 100" in sentence


def test_a_series_is_drawn_in_its_order_and_breaks_where_undefined():
    series = [census(GRAPHS[name]) for name in ("clique", "lone", "star")]
    line = data(plots.series_plot(series), "series transitivity_1")
    assert line["text"] == ["100%", "undefined", "0%"]
    assert "starts at 100% and ends at 0%, where it is defined" in words(
        captions.series_sentence(series, "transitivity_1")
    )


def test_a_chart_of_what_was_not_counted_is_refused():
    with pytest.raises(InputError, match="counted up to size 4"):
        plots.wheel_plot(census(nx.complete_graph(6), 4))


@pytest.mark.parametrize(
    ("graph", "verdict"),
    [
        (nx.les_miserables_graph(), "wheels are comparatively scarce"),
        (nx.gnp_random_graph(60, 0.5, seed=1), "about as common as expected"),
        (nx.complete_multipartite_graph(3, 3, 3), "wheels are comparatively plentiful"),
        (nx.wheel_graph(5), "too few to say much"),
    ],
)
def test_the_wheel_sentence_follows_the_numbers(graph, verdict):
    assert verdict in captions.wheel_sentence(census(graph))


def test_absent_patterns_are_not_said_to_be_full():
    assert "has no copy" in captions.ratios_sentence(census(GRAPHS["lone"]))


def test_a_sentence_that_opens_with_a_share_has_a_capital():
    graph = nx.disjoint_union_all([nx.complete_graph(20), nx.wheel_graph(5), nx.complete_graph(5)])
    graph.remove_edge(25, 26)
    for sentence in (captions.extra_edge_sentence, captions.closure_sentence):
        assert words(sentence(census(graph))).startswith("Over 99.9% of")


def test_rounding_never_claims_none_or_all():
    shares = (0, 1e-9, 0.0234, 0.9996, 1, None)
    assert list(map(percent, shares)) == [
        "0%",
        "under 0.001%",
        "2.34%",
        "over 99.9%",
        "100%",
        "undefined",
    ]
    assert (ratio(12.06), ratio(123456.7)) == ("12.1", "123,457")
    assert (duration(0.2), duration(600), duration(9000)) == ("1 s", "10 minutes", "2.5 hours")


def test_what_was_not_counted_is_not_called_undefined():
    small, whole = (census(nx.star_graph(5), size) for size in (3, 5))
    texts = [captions.trend_text(own, "transitivity_2") for own in (small, whole)]
    assert texts == ["not counted", "undefined"]
    assert "no pair" not in captions.transitivity_sentence(small)
    assert "no pair" in captions.transitivity_sentence(whole)
