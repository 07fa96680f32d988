"""`count --by`, a row's occurrences and `two-mode`. Expected values are worked out by hand."""

import json

import pytest

from tests.cli.test_patterns import run, table  # noqa: F401

# ruff: noqa: F811

FILES = {
    "genes.csv": "source,target,effect\na,b,1\nb,c,2\na,c,1\nb,d,1\na,d,1\n",
    "teams.csv": "id,team\na,x\nb,x\nc,y\nd,y\ne,y\n",
    "visits.csv": "source,target\nrose,bee\nrose,fly\nsage,bee\nsage,fly\nrose,ant\n",
}
LOOPS = "genes.csv 'x->y->z, x->z' --by effect --negative 2"
BROKERS = "kite.csv 'p->q->r, p!>r' --vertex-table teams.csv --by team --alike"


@pytest.fixture(autouse=True)
def files(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def test_rows_are_printed_with_their_names(run):
    assert json.loads(run(f"count {LOOPS} --json").out)["by"] == [
        {"values": [1, 1, 1], "count": 1, "name": "coherent type 1", "kind": "coherent"},
        {"values": [1, 2, 1], "count": 1, "name": "incoherent type 1", "kind": "incoherent"},
    ]
    assert "1     2     1         1  50.0%  incoherent type 1" in run(f"count {LOOPS}").out
    rows = json.loads(run(f"count {BROKERS} --json").out)["by"]
    assert {"".join(row["values"]): row["count"] for row in rows} == {"AAA": 1, "AAB": 1, "ABB": 2}


def test_a_rows_vertices_and_copies(run):
    assert table(run(f"count {BROKERS} --vertices"))["gatekeeper:q"].tolist() == [0, 0, 1, 1, 0]
    assert table(run(f"count {BROKERS} --vertices --row ABB"))["q"].tolist() == [0, 0, 1, 1, 0]
    assert run(f"occurrences {BROKERS} --row representative").out.split() == ["p,q,r", "a,b,d"]
    assert run(f"occurrences {LOOPS} --row 1,2,1 --sample 5").out.split() == ["x,y,z", "a,b,c"]


def test_each_part_of_a_series_has_every_rows_columns(run):
    asked = "kite.csv a-b --vertex-table teams.csv --by team --alike --split-by week --vertices"
    sums = table(run(f"count {asked}")).groupby("graph")[["AA:a", "AB:a"]].sum()
    assert sums.to_numpy().tolist() == [[2, 4], [4, 2]]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count kite.csv a-b --alike", "add --by"),
        (f"count {LOOPS} --positive 2", "both --positive and --negative"),
        (f"count {LOOPS} --edges", "by vertex only"),
        (f"count {LOOPS} --row 1,1,1", "--row is for --vertices"),
        (f"occurrences {LOOPS}", "with --row"),
        (f"occurrences {LOOPS} --row 1,1", "The largest rows are “1,1,1”, “1,2,1”"),
        ("two-mode kite.csv", "cycle of odd length"),
    ],
)
def test_mistakes_are_explained(run, command, cause):
    assert cause in run(command, status=1).err


def test_two_mode(run):
    printed = run("two-mode visits.csv --json")
    motifs = json.loads(printed.out)["motifs"]
    assert list(motifs) == [str(k) for k in range(1, 45)]
    occurring = {"1": 5, "2": 4, "3": 2, "5": 2, "6": 1, "7": 1, "15": 1}
    assert {number: count for number, count in motifs.items() if count} == occurring
    assert "the rows are the edges' first ends" in printed.err
    assert "2 rows, 3 columns" in run("two-mode visits.csv").out
    turned = "two-mode visits.csv --sides 'label in (bee, fly, ant)' --vertices"
    assert table(run(turned)).set_index("vertex")["np1"]["rose"] == 3
    assert len(json.loads(run("two-mode visits.csv visits.csv --size 3 --json").out)) == 2


def test_the_census_of_two_sides_prints_only_what_can_occur(run):
    printed = run("census visits.csv").out
    assert "4-cycle" in printed
    assert "triangle" not in printed
    assert "3-2" in json.loads(run("census visits.csv --json").out)["induced"]
