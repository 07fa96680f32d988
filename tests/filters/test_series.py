import random
from collections import defaultdict
from datetime import UTC, date, datetime, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from escape_core import (
    InputError,
    as_graph,
    compare,
    features,
    filter_graph,
    read_graph,
    split_graph,
)
from escape_core.filters.thresholds import suggest_threshold, threshold_stops
from escape_core.support.conditions import Term, all_of
from tests.shared_data import shared_graph

TABLE = b"""from,to,wave,n,day
a,b,wave 10,10,2020-12-31
b,a,wave 9,9,2021-01-03
b,c,wave 9,2.5,2021-01-04
c,d,,,
c,d,"x, or y",9,2021-03-01
"""


def sizes(parts):
    return [(part.name, part.n_edges) for part in parts]


def test_parts_come_in_order_and_keep_every_vertex():
    expected = {
        "wave": [("wave=wave 9", 2), ("wave=wave 10", 1), ("wave=x, or y", 1)],
        4: [("n=2.5", 1), ("n=9", 2), ("n=10", 1)],
        "n >= 10, 2,99": [("n>=10", 1), ("n>=2", 3), ("n>=99", 0)],
        "day:Month": [("2020-12", 1), ("2021-01", 2), ("2021-02", 0), ("2021-03", 1)],
        "5:year": [("2020", 1), ("2021", 3)],
    }
    for by, parts in expected.items():
        series = split_graph(TABLE, by)
        assert sizes(series) == parts
        for part in series:
            assert part.n_vertices == 4
            assert "left out 1 row with a missing value" in part.summary
            assert filter_graph(TABLE, part.filter).edges.tolist() == part.edges.tolist()


@pytest.mark.parametrize("period", ["day", "week"])
def test_periods_agree_with_the_calendar_around_1970(period):
    rng = random.Random(0)
    seconds = [rng.randint(-(10**7), 10**7) for _ in range(40)]
    frame = pd.DataFrame({"source": "hub", "target": list(map(str, seconds)), "t": seconds})
    days = [date(1970, 1, 1) + timedelta(days=second // 86400) for second in seconds]
    name = str if period == "day" else lambda day: day.strftime("%G-W%V")
    span = (min(days) + timedelta(days=k) for k in range((max(days) - min(days)).days + 1))
    expected = {name(day): list(map(name, days)).count(name(day)) for day in span}
    assert sizes(split_graph(frame, f"t:{period}")) == list(expected.items())
    assert 0 in expected.values()


def test_a_column_of_years_is_not_taken_for_seconds():
    parts = split_graph(b"from,to,year\na,b,1999\nb,c,2001\n", "year:year")
    assert sizes(parts) == [("1999", 1), ("2000", 0), ("2001", 1)]


@pytest.mark.parametrize(
    ("by", "where", "message"),
    [
        ("day:hour", None, "“hour” is no period; choose from day, week, month, year"),
        ("when:day", None, "no column “when”.*“wave”"),
        ("1", None, "no column “1”"),
        ("wave:day", None, "“wave 10”, which is not a date"),
        ("n>=1,,2", None, "needs a value"),
        ("day:day", "n>99", "no value is left"),
        ("wave", "n>99", "no value is left"),
    ],
)
def test_a_bad_split_is_explained(by, where, message):
    with pytest.raises(InputError, match=message):
        split_graph(TABLE, by, where=where)


def test_college_messages_by_month():
    path = shared_graph("CollegeMsg.txt")
    months = defaultdict(list)
    for line in path.read_text().splitlines():
        u, v, seconds = line.split()
        months[f"{datetime.fromtimestamp(int(seconds), UTC):%Y-%m}"].append((u, v))
    whole = read_graph(path)
    series = split_graph(whole, "3:month")
    table = features(series, 3)
    assert list(table.index) == sorted(months)
    for part, often in zip(series, split_graph(whole, "3:month", where="count()>=3"), strict=True):
        messages = nx.MultiDiGraph(months[part.name])
        triangles = sum(nx.triangles(simple := nx.Graph(messages)).values()) // 3
        found = table.loc[part.name, ["vertices", "edges", "3-2"]].tolist()
        assert found == [1899, simple.number_of_edges(), triangles]
        arcs = set(messages.edges())
        assert len(part.arcs) == len(arcs)
        assert len(often.arcs) == sum(messages.number_of_edges(*arc) >= 3 for arc in arcs)
    with pytest.raises(InputError, match=r"58,911 parts.*:month"):
        split_graph(whole, 3)


def test_a_series_with_an_empty_period_can_be_compared():
    assert compare(split_graph(TABLE, "day:month"), 3).names[2] == "2021-02"


@pytest.mark.parametrize("sign", [">=", "<="])
@pytest.mark.parametrize("where", [None, "k<3", "count()>=2"])
@pytest.mark.parametrize(
    "term", [Term("k"), Term("r", ("abs",)), Term("skewed"), Term("r", ("sum",))], ids=str
)
def test_every_stop_of_a_slider_has_its_exact_count(term, where, sign):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(0, 20, (300, 2)), columns=["source", "target"]).assign(
        k=rng.integers(0, 5, 300), r=rng.uniform(-1, 1, 300).round(2), skewed=rng.pareto(1, 300)
    )
    frame.loc[::9, "r"] = np.nan
    graph = as_graph(frame)
    stops = threshold_stops(graph, term, sign, where)
    assert 3 <= len(stops.values) <= 85
    assert list(map(float, stops.values)) == sorted(set(map(float, stops.values)))
    for value, edges in list(zip(stops.values, stops.edges, strict=True))[::4]:
        assert filter_graph(graph, all_of(where, f"{term}{sign}{value}")).n_edges == edges


def test_a_correlation_matrix_suggests_a_threshold():
    signals = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 60))).add_prefix("area ")
    matrix = signals.corr()
    graph = read_graph(matrix.to_csv().encode())
    cut = suggest_threshold(graph)
    assert str(cut) == f"abs(weight)>={float(cut.value):.2g}"
    strong = np.count_nonzero(np.triu(matrix.abs(), 1) >= float(cut.value))
    assert filter_graph(graph, str(cut)).n_edges == cut.edges == strong
    assert 0.08 < strong / graph.n_edges < 0.12
    for other in (filter_graph(graph, "weight>-1"), nx.complete_graph(30), nx.karate_club_graph()):
        assert suggest_threshold(as_graph(other)) is None


@pytest.mark.parametrize(
    ("written", "reading"),
    [
        (lambda t: (t - datetime(1899, 12, 30)) / timedelta(1), "a spreadsheet's dates"),
        (lambda t: (t - datetime(1899, 12, 30)).days, "a spreadsheet's dates"),
        (lambda t: f"{t.month}/{t.day}/{t:%Y %I:%M %p}", "month, day and year"),
        (lambda t: f"{t:%d.%m.%Y %H:%M:%S}", "day, month and year"),
    ],
)
def test_dates_as_spreadsheets_write_them(written, reading):
    moments = datetime(2004, 1, 31, 23, 59), datetime(2004, 2, 1), datetime(2004, 2, 3, 12, 30)
    table = pd.DataFrame({"from": list("abc"), "to": list("bcd"), "t": map(written, moments)})
    parts = split_graph(table, "t:month", where="t>=2004-01")
    assert sizes(parts) == [("2004-01", 1), ("2004-02", 2)]
    february = filter_graph(table, "t=2004-02")
    assert february.n_edges == 2
    assert sizes(split_graph(table, "t:month", where="t>=2004-02")) == [("2004-02", 2)]
    for graph in (parts[0], february, split_graph(table, "t:day")[0]):
        assert graph.notes.count(f"took t as {reading}") == 1
    if not isinstance(written(moments[0]), int):
        assert filter_graph(table, 't in ("2004-02-01 00:00", "2004-02-03 12:30")').n_edges == 2


@pytest.mark.parametrize(
    ("dates", "by", "words"),
    [
        (["1/2/2004", "3/4/2004"], "t:day", "either order of day and month fits"),
        (["13/2/2004", "2/13/2004"], "t:day", "no one order fits"),
        (["2004-01-01", "2004-01-09"], "week", "as in COLUMN:week"),
    ],
)
def test_times_that_would_be_a_guess_are_refused(dates, by, words):
    with pytest.raises(InputError, match=words):
        split_graph(pd.DataFrame({"from": list("ab"), "to": list("bc"), "t": dates}), by)


def test_dates_with_the_year_last_are_never_ordered_as_text():
    table = pd.DataFrame({"from": list("ab"), "to": list("bc"), "t": ["9/13/2004", "10/1/2005"]})
    assert filter_graph(table, "t>=2005").n_edges == filter_graph(table, "t=9/13/2004").n_edges == 1
    with pytest.raises(InputError, match="not a date such as 2004-06-30"):
        filter_graph(table, "t>9/13/2004")
