import random
import time
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

from escape_core import Graph, InputError, filter_graph, read_graph

TABLE = b"""from,to,n,r,kind,combined score,day,code,size (m),junk
hub,0,1,-0.9,gap,150,2004-05-31T23:59:59,007,1,3
hub,1,5,0.7,chemical,700,2004-06-01,7,2,n.d.
hub,2,NA,0.1,,900,2004-06-30 23:30,x,3,4
hub,3,10,,Gap junction,400,2004-07-01T01:00+02:00,x,4,5
hub,4,5,-0.2,or,999,,x,5,6
"""


def passing(where, source=TABLE):
    graph = filter_graph(source, where)
    return "".join(map(str, graph.labels[graph.edges[:, 1]]))


def star(values):
    pairs = [(len(values), v) for v in range(len(values))]
    return Graph.from_pairs(len(values) + 1, pairs, edge_attributes={"x": values})


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("n>=5", "134"),
        (" N > 5 ", "3"),
        ("3≤5", "014"),
        ("n=5.0", "14"),
        ("n=='5'", "14"),
        ("n!=5", "03"),
        ("not n>=5", "0"),
        ("n is missing", "2"),
        ("n IS NOT missing AND r is missing", "3"),
        ("n>5 or r>0", "123"),
        ("not (n>5 or r>0)", "04"),
        ("n=1 or n=5 and r>0", "01"),
        ("(n=1 || n=5) && r<0", "04"),
        ("r<-0.5", "0"),
        ("abs(r)>=7e-1", "01"),
        ("kind=gap", "0"),
        ("kind!=gap", "134"),
        ("kind=Gap junction", "3"),
        ("kind in (gap, 'or')", "04"),
        ("kind not in (gap, chemical)", "34"),
        ("combined score>=700", "124"),
        ('"size (m)"<3', "01"),
        ("code=007", "0"),
        ("day>=2004-06", "123"),
        ("day=2004-06", "123"),
        ("day<=2004-06-30", "0123"),
        ("day>2004-06-01", "23"),
        ("day<2004-06-30T23:15", "013"),
        ("day<2004-06-01T01:00+01:00", "0"),
        ("day=2004", "0123"),
        ("label!=1", "0234"),
        ("n>99", ""),
    ],
)
def test_conditions(where, expected):
    assert passing(where) == expected


def test_the_summary_counts_what_missing_values_cost():
    summary = read_graph(TABLE, where="n>1 and r<1").summary
    assert "left out 2 rows with a missing value; filtered by n>1 and r<1" in summary
    assert "missing" not in read_graph(TABLE, where="n>1 and r<1 and 6=150").summary


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("wieght>1", r"no column “wieght”.*“n” \(column 3\), “r” \(column 4\), “kind”"),
        ("count>1", r"count\(\) is the number"),
        ("n>=high", "“n” holds numbers, and “high” is not a number"),
        ("kind>=5", "“kind” holds “gap”, which is not a number"),
        ("junk>=4", "“junk” holds “n.d.”, which is not a number"),
        ("day>=31/05/2004", "“day” holds dates, and “31/05/2004” is not a date"),
        ("day>=2004-02-30", "is not a date"),
        ("kind>=2004-05", "“gap”, which is not a date"),
        ("", "needs a column at its end"),
        ("n", "needs a comparison"),
        ("n=>5", "needs a comparison .* in place of “=>”"),
        ("n>=", "needs a value"),
        ("1<n<5", "in place of “<”"),
        ("r>0,5", "in place of “,”"),
        ("(n>1", r"needs “\)”"),
        ("kind='gap", "quote is not closed"),
        ("size (m)>1", "in quotes"),
        ("sum(max(n))>1", "only once"),
        ("n>1 or count()>1", "only “and” can join"),
        ("n>1 or label=hub", "“n” is about a row and “label” is about a vertex"),
        ("(" * 5000 + "n>1", "nested too deeply"),
        (5, "is text"),
    ],
)
def test_a_bad_condition_is_explained(where, message):
    with pytest.raises(InputError, match=message):
        filter_graph(TABLE, where)


def test_a_condition_is_never_run(tmp_path):
    mark = tmp_path / "mark"
    for where in (f"open('{mark}', 'w')", f"n>open('{mark}', 'w').write('1')", "n>1+1"):
        with pytest.raises(InputError):
            filter_graph(TABLE, where)
    assert not mark.exists()


def test_any_run_of_tokens_gives_a_graph_or_an_input_error():
    rng, graph = random.Random(0), read_graph(TABLE)
    terms = ["n", "r", "kind", "day", "junk", "label", "count()", "sum(n)", "max(day)", "abs(r)"]
    signs = [">=", "<", "=", "!=", "in (", "is"]
    values = ["5", "-1e999", "9" * 200, "gap", "2004-06", "9999-12-31", "0000", "missing", "true"]
    rest = ["and", "or", "and not", ")", "(", ",", "'"]
    outcomes = set()
    for _ in range(3000):
        slots = [terms, signs, values, rest] * 2
        words = [rng.choice(slot) for slot in slots[: rng.choice([3, 3, 4, 7, 7])]]
        try:
            outcomes.add(type(filter_graph(graph, " ".join(words))))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {Graph, InputError}


@pytest.mark.parametrize(
    ("values", "where", "expected"),
    [
        (np.array([2**62, 2**62 + 1]), f"x>{2**62}", "1"),
        (np.array([0.7, 0.6], np.float32), "x>=0.7", "0"),
        (np.array([3, 200], np.uint8), "x>-1 and x<1000", "01"),
        (np.array([True, False]), "x=true", "0"),
        (np.array([True, None, False], object), "x=false", "2"),
        (np.array(["10", "9", "NA"]), "x>=10", "0"),
        (np.array([1, "1", "a", 1.0, None], object), "x=1", "013"),
        (pd.array([5, None, 1], "Int64").to_numpy(object), "x<9", "02"),
        (np.array(["NA", "US"], object), "x=NA", "0"),
    ],
)
def test_kinds_of_column(values, where, expected):
    assert passing(where, star(values)) == expected


MOMENTS = [datetime(2004, 5, 31, 23, 59, 59, tzinfo=UTC), datetime(2004, 6, 1, tzinfo=UTC)]
SECONDS = np.array([int(moment.timestamp()) for moment in MOMENTS])


@pytest.mark.parametrize(
    "values",
    [
        SECONDS,
        SECONDS + 0.5,
        SECONDS.astype(np.int32),
        *(SECONDS * 1000**power for power in (1, 2, 3)),
        SECONDS.astype("datetime64[s]"),
        np.array([20040531, 20040601]),
        np.array([200405, 200406]),
        np.array([moment.date() for moment in MOMENTS]),
        pd.Series(MOMENTS).dt.tz_convert("Asia/Tokyo").to_numpy(),
        np.array(["2004-06-01T08:59:59+09:00", "2004-06-01T00:00:00Z"]),
        np.array(["2004/5/31", "2004-06-01 00:00:00 UTC"]),
    ],
)
def test_times_are_in_utc_wherever_the_computer_is(values, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EST5")
        getattr(time, "tzset", int)()
        found = passing("x>=2004-06-01", star(values)), passing("x=2004-05", star(values))
    getattr(time, "tzset", int)()
    assert found == ("1", "0")
