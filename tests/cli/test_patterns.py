"""The commands that take any pattern. Expected values are worked out by hand."""

import io
import json
import shlex

import pandas as pd
import pytest

from escape_core.counts.general import counting
from escape_viz.cli import main

# A kite: the triangles abc and bcd, and a tail from d to e.
KITE = "source,target,week\na,b,1\na,c,1\nb,c,1\nb,d,2\nc,d,2\nd,e,2\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kite.csv").write_text(KITE)

    def run(arguments, status=0):
        assert main(shlex.split(arguments)) == status
        return capsys.readouterr()

    return run


def table(printed):
    return pd.read_csv(io.StringIO(printed.out))


@pytest.mark.parametrize(
    ("asked", "copies", "induced", "symmetries"),
    [
        ("a-b-c-d-a", 1, False, 8),
        ("a-b-c-d-a --induced", 0, True, 8),
        ("4-cycle", 0, True, 8),
        ("--non-induced 4-cycle", 1, False, 8),
        ("'x->y->z, x->z'", 2, False, 1),
        ("'x-[week=2]-y-z-x'", 2, False, 2),
    ],
)
def test_json_has_the_count_and_its_kind(run, asked, copies, induced, symmetries):
    record = json.loads(run(f"count kite.csv {asked} --json").out)
    wanted = {"count": copies, "exact": True, "induced": induced, "symmetries": symmetries}
    assert wanted.items() <= record.items()


def test_a_count_is_read_back(run):
    first, second = run("count kite.csv x-y-z-x").out.splitlines()
    assert first == "triangle in kite.csv: 2 non-induced copies"
    assert "x, y and z form a triangle" in second


def test_roles_are_csv_with_the_words_beside_them(run):
    printed = run("count kite.csv 'x-y-z-x, z-tip' --vertices")
    assert list(table(printed)) == ["vertex", "x", "z", "tip"]
    assert table(printed)["tip"].tolist() == [2, 0, 0, 2, 1]
    assert "tailed triangle, non-induced: " in printed.err
    edges = table(run("count kite.csv x-y-z-x --edges"))
    assert edges.set_index(["source", "target"])["x-y"].tolist() == [1, 1, 2, 1, 1, 0]


def test_a_series_has_a_result_for_each_part(run):
    records = json.loads(run("count kite.csv x-y-z --split-by week --json").out)
    assert [record["count"] for record in records] == [3, 3]
    rows = table(run("count kite.csv triangle --split-by week --vertices"))
    assert rows.groupby("graph")["v0"].sum().tolist() == [3, 0]


def test_a_value_need_be_in_only_one_part(run):
    asked = "count kite.csv 'x-[week=2]-y-z' --split-by week"
    assert [record["count"] for record in json.loads(run(f"{asked} --json").out)] == [0, 6]
    assert table(run(f"{asked} --edges"))["y-z"].tolist() == [0, 0, 0, 2, 2, 2]
    assert table(run(f"{asked} --vertices"))["y"].tolist() == [0] * 8 + [6, 0]


def test_an_estimate_does_not_pass_for_a_count(run):
    record = json.loads(run("count kite.csv x-y-z-x --estimate --seconds .05 --seed 1 --json").out)
    assert not record["exact"]
    assert record["low"] <= 2 <= record["high"]
    assert "an estimate" in run("count kite.csv x-y-z-x --estimate --seconds .05").out


def test_a_long_count_is_announced_in_a_plain_line(run, monkeypatch):
    monkeypatch.setattr(counting, "LONG_SECONDS", -1)
    line = run("count kite.csv x-y-z-x").err.splitlines()[-1]
    assert line.startswith("The exact count will take about")
    assert "--estimate" in line


@pytest.mark.parametrize("command", ["count", "occurrences"])
def test_a_mistake_is_marked_before_the_file_is_read(run, command):
    assert run(f"{command} absent.csv 'a-b, b=>c'", 1).err.endswith("  a-b, b=>c\n        ^^\n")


@pytest.mark.parametrize(
    "asked", ["count --seed 1", "count --estimate --edges", "occurrences --seed 1"]
)
def test_options_that_would_be_ignored_are_refused(run, asked):
    assert asked.split()[1] in run(f"{asked} absent.csv triangle", 1).err


def test_features_and_exports_take_patterns(run, tmp_path):
    printed = run("features kite.csv --size 3 --pattern a-b-c-d-a --pattern 4-cycle")
    assert table(printed).iloc[0, -2:].to_dict() == {"a-b-c-d-a": 1, "4-cycle": 0}
    assert "4-cycle, non-induced: " in printed.err
    rows = table(run("features kite.csv --vertices --non-induced --pattern 4-cycle"))
    assert rows["4-cycle, non-induced"].tolist() == [1, 1, 1, 1, 0]
    outputs = "--vertices v.csv --edges e.csv --picture network n.svg --colour 'x->y->z: y'"
    run(f"export kite.csv --pattern 'x->y->z' {outputs}")
    assert pd.read_csv("v.csv")["x->y->z: y"].tolist() == [0, 2, 2, 2, 0]
    assert pd.read_csv("e.csv")["x->y->z: x->y"].tolist() == [2, 1, 1, 1, 1, 0]
    assert "x-&gt;y-&gt;z, non-induced as y" in (tmp_path / "n.svg").read_text()
    assert "use --colour" in run("export kite.csv --pattern a-b --census c.csv", 1).err


def test_copies_are_listed_under_the_written_names(run):
    printed = run("occurrences kite.csv 'x-y-z-x, z-tip' --induced")
    assert table(printed)[["z", "tip"]].to_numpy().tolist() == [["d", "e"]]
    assert "tailed triangle, induced: " in printed.err
    for role in ("tip", "3"):
        rows = table(run(f"occurrences kite.csv 'x-y-z-x, z-tip' --vertex a --at {role}"))
        assert sorted(rows["z"] + rows["tip"]) == ["ba", "ca"]


def test_a_sample_follows_its_seed_and_says_when_it_is_everything(run):
    samples = [run(f"occurrences kite.csv x-y-z --sample 3 --seed {n}").out for n in (1, 1, 2)]
    assert samples[0] == samples[1] != samples[2]
    assert len(set(samples[0].splitlines())) == 4
    printed = run("occurrences kite.csv x-y-z --sample 50")
    assert len(table(printed)) == 10
    assert "That is all: 10 copies." in printed.err
