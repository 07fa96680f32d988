from itertools import combinations

import networkx as nx
import pandas as pd
import pytest

from escape_core.analysis.published import published_networks
from escape_core.analysis.trends import TRENDS, trends
from escape_core.counts.census import census
from tests.shared_data import expected, shared_graph


def share(pairs):
    """The weighted share of true cases, from (weight, case) pairs."""
    pairs = list(pairs)
    return sum(weight for weight, case in pairs if case) / sum(weight for weight, _ in pairs)


def copies(graph, missing):
    """For each copy of a 5-clique less these edges, how many of them the graph has anyway."""
    for five in combinations(graph, 5):
        pairs = list(combinations(five, 2))
        absent = {pair for pair in pairs if not graph.has_edge(*pair)}
        for left_out in filter(missing, (c for k in (1, 2) for c in combinations(pairs, k))):
            if absent <= set(left_out):
                yield len(left_out) - len(absent)


@pytest.mark.parametrize("seed", range(3))
def test_every_trend_equals_its_meaning_in_words(seed):
    graph = nx.gnp_random_graph(11, 0.72, seed=seed)
    wheels = list(copies(graph, lambda e: len(e) == 2 and len({*e[0], *e[1]}) == 4))
    hatted = list(copies(graph, lambda e: len(e) == 2 and len({*e[0], *e[1]}) == 3))
    meant = {
        f"transitivity_{k}": share(
            (len(list(combinations(nx.common_neighbors(graph, u, v), k))), graph.has_edge(u, v))
            for u, v in combinations(graph, 2)
        )
        for k in (1, 2, 3)
    } | {
        "near_clique_closure": share((1, extra) for extra in copies(graph, lambda e: len(e) == 1)),
        "lack_of_wheels": hatted.count(0) / wheels.count(0),
        "wheel_more_edges": share((1, extra > 0) for extra in wheels),
        "hatted_more_edges": share((1, extra > 0) for extra in hatted),
        "wheel_one_more_edge": share((1, extra == 1) for extra in wheels),
        "hatted_one_more_edge": share((1, extra == 1) for extra in hatted),
    }
    result = trends(graph)
    assert dict(result.values) == pytest.approx(meant)
    assert result.induced_ratio["3-1"] == pytest.approx(1 - nx.transitivity(graph))


def test_a_zero_denominator_is_undefined_in_every_form():
    result = trends(nx.star_graph(6))
    assert result["transitivity_1"] == 0
    assert [key for key in TRENDS if result[key] is not None] == ["transitivity_1"]
    assert result.induced_ratio["5-18"] is None
    assert result.to_dict()["trends"]["lack_of_wheels"] is None
    assert result.to_frame().loc["lack_of_wheels", "value"] is pd.NA
    assert result._repr_html_().count("undefined") == len(TRENDS) - 1


def test_a_census_of_size_four_has_the_trends_that_it_can():
    result = trends(census(nx.complete_graph(6), 4))
    defined = {key: value for key, value in result.values.items() if value is not None}
    assert defined == {"transitivity_1": 1, "transitivity_2": 1}


def test_the_published_row_of_brightkite_agrees_with_its_exact_counts():
    exact = expected("soc-brightkite.mtx")
    (row,) = (network for network in published_networks() if network.name == "soc-brightkite")
    assert len(row.induced) == 28
    for id_, count in row.induced.items():
        assert count == float(f"{exact['induced'][id_]:.1e}")
        assert row.non_induced[id_] == pytest.approx(exact["non_induced"][id_], rel=0.05)
    own = trends(shared_graph("soc-brightkite.mtx"))
    assert own["lack_of_wheels"] == pytest.approx(12.06, abs=0.005)
    assert trends(row)["transitivity_3"] == pytest.approx(own["transitivity_3"], rel=0.05)


def test_counts_that_the_paper_lacks_stay_unknown():
    networks = {network.name: network for network in published_networks()}
    assert len(networks) == 21
    assert "5-1" not in networks["tech-ip"].induced
    assert trends(networks["orkut"])["transitivity_1"] is None
