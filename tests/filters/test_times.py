"""Every way of writing a time means the same moment, whatever was filtered out before."""

from datetime import date, datetime, timedelta

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from escape_core import Graph, InputError, filter_graph, split_graph
from escape_core.filters.columns import find_column
from escape_core.filters.masks import edge_mask
from escape_core.graph import rows_of

MOMENTS = [datetime(2004, 6, 30, 23, 30), datetime(2004, 7, 1, 9, 5), datetime(2004, 12, 13)]
SECONDS = [31220, 40000, 62300, 120000, 148120]


def column_of(graph, name):
    return find_column(graph, rows_of(graph), name)


def path(values, name="t"):
    pairs = [(v, v + 1) for v in range(len(values))]
    return Graph.from_pairs(len(values) + 1, pairs, edge_attributes={name: values})


def sizes(parts):
    return {part.name: part.n_edges for part in parts if part.n_edges}


@pytest.mark.parametrize(
    "written",
    [
        lambda t: int(f"{t:%Y%m%d%H%M%S}"),
        lambda t: float(f"{t:%Y%m%d%H%M}"),
        lambda t: int(f"{t:%Y%m%d%H%M%S}000"),
        lambda t: f"{t:%Y%m%d%H%M%S}",
        lambda t: f"{t.year}/{t.month}/{t.day} {t.hour}:{t:%M}",
        lambda t: f"{t:%Y-%m-%d %I:%M:%S %p}",
        lambda t: f"{t:%m/%d/%Y %I:%M:%S %p} GMT",
        lambda t: f"{t:%Y.%m.%d %H:%M:%S} GMT",
        lambda t: f"{t:%Y%m%dT%H%M%SZ}",
        lambda t: f"{t + timedelta(hours=2):%Y-%m-%d %H:%M} GMT+2",
        lambda t: f"{t - timedelta(hours=7):%a, %d %b %Y %H:%M:%S} -0700 (PDT)",
        lambda t: f"{t + timedelta(hours=9):%a %b %d %Y %H:%M:%S} GMT+0900 (Japan Standard Time)",
        lambda t: f"{t:%a %b %d %H:%M:%S +0000 %Y}",
        lambda t: pd.Period(t, "min"),
    ],
)
def test_forms_of_a_moment(written):
    graph = path(list(map(written, MOMENTS)))
    assert column_of(graph, "t").times().tolist() == MOMENTS
    assert sizes(split_graph(graph, "t:month")) == {"2004-06": 1, "2004-07": 1, "2004-12": 1}
    assert filter_graph(graph, "t in (2004-12, 2004-06-30, 2004-06)").n_edges == 2


@pytest.mark.parametrize(
    "text", ["2004-13-01", "2004-06-30 25:00", "2004-06-30 9:05 CST", "30 June", "2004-06-30 7.5"]
)
def test_a_time_that_would_be_a_guess_is_refused(text):
    with pytest.raises(InputError, match=f"“{text}”, which is not a date"):
        split_graph(path(["2004-01-01", text]), "t:year")


def test_a_unit_is_settled_before_any_filter():
    graph, first_day = path(SECONDS), {"1970": 3}
    assert sizes(split_graph(graph, "t:year", where="t<=1970-01-01")) == first_day
    assert sizes(split_graph(filter_graph(graph, "t<70000"), "t:year")) == first_day
    assert sizes(split_graph(graph.subgraph(range(4)), "t:year")) == first_day
    assert filter_graph(graph, "t<70000 and max(t)<=1970-01-01").n_edges == 3
    part = split_graph(graph, "t:day")[0]
    assert filter_graph(part, part.filter).n_edges == 3

    people = Graph.from_pairs(5, [], vertex_attributes={"t": SECONDS})
    for parts in (
        split_graph(people, "t:year", where="t<70000"),
        split_graph(people.subgraph([0, 1, 2]).with_attributes({"x": [1, 2, 3]}, {}), "t:year"),
    ):
        assert [(part.name, part.n_vertices) for part in parts] == [("1970", 3)]

    days = filter_graph(path(["1/2/2004", "13/2/2004"]), "t=1/2/2004")
    assert sizes(split_graph(days, "t:month")) == {"2004-02": 1}


@pytest.mark.parametrize("unknown", [0, -1, 9999])
@pytest.mark.parametrize("known", [(2005, 2007), (20050901, 20070901), (38596, 39326)])
def test_a_code_for_unknown_is_a_missing_value(known, unknown):
    graph = path([known[0], unknown, known[1], known[1]])
    parts = split_graph(graph, "t:year")
    assert sizes(parts) == {"2005": 1, "2007": 2}
    assert f"{unknown} for unknown; left out 1 row with a missing value" in parts[0].summary
    assert filter_graph(graph, "t<2006-01").n_edges == 1


def test_a_column_named_year_can_be_mediaeval():
    assert sizes(split_graph(path([1434, 1436], "Year"), "Year:year")) == {"1434": 1, "1436": 1}


def test_a_column_of_dates_can_start_at_the_epoch():
    assert filter_graph(path(["1970-01-01", "1970-01-20", "1971-01-01"]), "t=1970").n_edges == 2


def test_the_parts_of_a_column_of_periods_or_names_can_be_asked_for_again():
    for values in (list(pd.period_range("2004Q1", periods=2, freq="Q")), ["June 2004", "pilot"]):
        for part in split_graph(graph := path(values), "t"):
            assert filter_graph(graph, part.filter).edges.tolist() == part.edges.tolist()


def test_other_libraries_dates_are_kept():
    days = [date(2004, 6, 30), date(2004, 7, 1)]
    theirs = igraph.Graph([(0, 1), (1, 2)], edge_attrs={"t": days})
    theirs.vs["born"] = [*days, None]
    triples = [(0, 1, {"t": days[0]}), (1, 2, {"t": days[1]})]
    for graph in (theirs, theirs.to_networkx(), triples):
        assert sizes(split_graph(graph, "t:month")) == {"2004-06": 1, "2004-07": 1}
    for graph in (theirs, theirs.to_networkx()):
        assert filter_graph(graph, "born>=2004-07").n_vertices == 1
    later = filter_graph(nx.DiGraph(triples), "t>2004-06")
    assert column_of(later, "t").values.tolist() == days[1:]


def test_spelt_dates_agree_with_the_calendar():
    days = [date(1999, 12, 25) + timedelta(k) for k in range(800)]
    column = column_of(path(np.array([f"{day:%Y%m%d}" for day in days], np.uint32)), "t")
    assert [moment.date() for moment in column.times().tolist()] == days
    assert "Unix seconds" in split_graph(path([20010228, 20010229]), "t:day")[0].summary


def test_a_bare_year_beside_unix_times_gets_a_note():
    graph = path([1_088_638_200, 1_098_638_200, 1_108_638_200])
    assert "write 2005-01" in filter_graph(graph, "t<2005").summary
    assert filter_graph(graph, "t<2005-01").n_edges == 2
    assert "2005-01" not in filter_graph(path([1999, 2010]), "t<2005").summary
    with pytest.raises(InputError, match="write 2005-01"):
        edge_mask(graph, "t<2005")
