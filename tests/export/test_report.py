"""Each number and chart of the report is the right one, under the right heading."""

import io
import json
import re
from base64 import b64decode
from html import unescape
from math import comb

import networkx as nx
import numpy as np
import pytest
from bokeh.document import Document
from bokeh.models import GlyphRenderer

import escape_core as ec
from escape_viz import plots, save_report
from tests import naive

pytestmark = pytest.mark.slow

GRAPH = nx.lollipop_graph(5, 1)
GRAPH.add_edges_from((5, leaf) for leaf in range(6, 10))


@pytest.fixture(scope="module")
def page():
    save_report(GRAPH, stream := io.BytesIO())
    return stream.getvalue().decode()


def rows(html, attribute=""):
    """The text in the cells of each table row that has the attribute, after its value."""
    start = f'<tr {attribute}="(.*?)">' if attribute else "<tr>()"
    return [
        [
            key,
            *(
                re.sub("<.*?>", "", cell).strip()
                for cell in re.findall("<td.*?>(.*?)</td>", row, re.S)
            ),
        ]
        for key, row in re.findall(f"{start}(.*?)</tr>", html, re.S)
    ]


def card(page, key):
    return re.search(f'<div class="card" id="{key}">(.*?)<(div class="card"|h2)', page, re.S)[1]


def test_the_counts_in_the_tables_and_in_the_saved_census(page):
    induced, non_induced = naive.census(10, list(GRAPH.edges))
    listed = {row[0]: row[-2:] for row in rows(page, "data-pattern")}
    assert listed == {id_: [f"{induced[id_]:,}", f"{non_induced[id_]:,}"] for id_ in induced}
    saved = re.search('href="data:application/json;base64,(.*?)"', page)[1]
    assert ec.load_census(b64decode(saved)).induced == induced


def test_the_trends_stars_and_cliques(page):
    trends = {row[0]: row[-1] for row in rows(page, "data-trend")}
    share = float(trends["transitivity_1"].removesuffix("%")) / 100
    assert share == pytest.approx(nx.transitivity(GRAPH), abs=0.006)
    _, centre, count, leaves = rows(card(page, "stars"))[1]
    assert (centre, count, sorted(leaves.split(", "))) == ("5", str(comb(5, 3)), list("46789"))
    _, size, members = rows(card(page, "cliques"))[1]
    assert (size, sorted(members.split(", "))) == ("5", list("01234"))


def plotted(figure):
    return [
        {name: np.asarray(values, object).tolist() for name, values in r.data_source.data.items()}
        for r in figure.renderers
        if isinstance(r, GlyphRenderer)
    ]


def test_each_card_holds_its_own_chart_with_the_data(page):
    (document,) = json.loads(
        unescape(re.search("docs_json = '(.*)';", page)[1]).replace("\\\\", "\\")
    ).values()
    figures = {root.id: root for root in Document.from_json(document).roots}
    for key, expected in {
        "census": plots.census_plot(GRAPH),
        "ratios": plots.ratios_plot(GRAPH),
        "wheels": plots.wheel_plot(GRAPH),
        "extra-edge": plots.extra_edge_plot(GRAPH),
        "transitivity": plots.transitivity_plot(GRAPH),
        "closure": plots.closure_plot(GRAPH),
        "stars": plots.network_plot(GRAPH, preset="stars"),
        "cliques": plots.network_plot(GRAPH, preset="cliques"),
    }.items():
        found = figures[re.search('data-root-id="(.*?)"', card(page, key))[1]]
        assert plotted(found)
        np.testing.assert_equal(plotted(found), plotted(expected), key)


def test_a_directed_graph_has_its_triads(page):
    save_report(nx.DiGraph([(0, 1), (1, 2)]), stream := io.BytesIO(), size=3)
    assert "data-root-id" in card(stream.getvalue().decode(), "triads")
    assert 'id="triads"' not in page
