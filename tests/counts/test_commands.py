import csv
import io
import json
import subprocess
import sys
from importlib.metadata import version

import networkx as nx
import pytest
from tqdm import tqdm

from escape_core import Progress
from escape_viz.cli import main, running
from tests import naive
from tests.counts import naive_orca

EDGES = list(nx.gnm_random_graph(11, 28, seed=2).edges)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "friends.csv"
    path.write_text("source,target\nv0,v0\n" + "".join(f"v{u},v{v}\n" for u, v in EDGES))
    return str(path)


def test_census_as_json(file, capsys):
    assert main(["census", file, "--json", "--threads", "2"]) == 0
    out, err = capsys.readouterr()
    induced, non_induced = naive.census(11, EDGES)
    counts = {"induced": induced, "non_induced": non_induced}
    assert json.loads(out) == {"vertices": 11, "edges": 28, **counts}
    assert "1 self-loop" in err


def test_census_as_a_table(file, capsys):
    assert main(["census", file, "--size", "4"]) == 0
    rows = {line.split()[0]: line.split() for line in capsys.readouterr().out.splitlines() if line}
    induced, non_induced = naive.census(11, EDGES)
    assert rows["4-5"] == ["4-5", "diamond", str(induced["4-5"]), str(non_induced["4-5"])]
    assert "5-1" not in rows


@pytest.mark.parametrize("flags", [[], ["--non-induced"]])
def test_orbits(file, capsys, flags):
    at_vertex, at_edge = naive.orbits(11, EDGES, induced=not flags)
    assert main(["orbits", file, "--vertices", *flags]) == 0
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert header == ["vertex", *(f"o{k}" for k in range(20))]
    assert sorted(rows) == sorted([f"v{v}", *map(str, at_vertex[v])] for v in range(11))
    assert main(["orbits", file, "--edges", *flags]) == 0
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert header == ["source", "target", *(f"o{k}" for k in range(14))]
    assert rows == [[f"v{u}", f"v{v}", *map(str, at_edge[u, v])] for u, v in EDGES]


@pytest.mark.parametrize("flags", [[], ["--non-induced"]])
def test_orbits_of_size_five(file, capsys, flags):
    at_vertex, at_edge = naive_orca.orbits(11, EDGES, induced=not flags)
    wanted = sorted([f"v{v}", *map(str, at_vertex[v])] for v in range(11))
    assert main(["orbits", file, "--orca", "--size", "5", *flags]) == 0
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert (header, sorted(rows)) == (["vertex", *(f"o{k}" for k in range(73))], wanted)
    assert main(["features", file, "--vertices", *flags]) == 0
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert (header[:3], sorted(row[1:] for row in rows)) == (["graph", "vertex", "o0"], wanted)
    assert main(["orbits", file, "--orca-edges", "--size", "5", *flags]) == 0
    header, *rows = csv.reader(io.StringIO(capsys.readouterr().out))
    assert header == ["source", "target", *(f"o{k}" for k in range(68))]
    assert [list(map(int, row[2:])) for row in rows] == at_edge


def test_exports_can_hold_size_five(file, tmp_path):
    table, drawing = tmp_path / "edges.csv", tmp_path / "graph.graphml"
    outputs = ["--edges", str(table), "--graph", str(drawing)]
    assert main(["export", file, *outputs, "--orbit-size", "5"]) == 0
    at_vertex, at_edge = naive_orca.orbits(11, EDGES, induced=True)
    rows = csv.DictReader(io.StringIO(table.read_text("utf-8-sig")))
    assert [int(row["orca63"]) for row in rows] == [counts[63] for counts in at_edge]
    centres = {at["label"]: at["orca69"] for at in nx.read_graphml(drawing).nodes.values()}
    assert centres == {f"v{v}": at_vertex[v][69] for v in range(11)}


def test_every_column_is_named_and_drawn(capsys):
    assert main(["roles"]) == 0
    assert ["o69", "5-18", "wheel:", "centre"] in map(
        str.split, capsys.readouterr().out.split("\n")
    )
    assert main(["roles", "--html"]) == 0
    assert capsys.readouterr().out.count("<svg") == 20 + 14 + 73 + 68


def test_a_missing_file_is_one_line(tmp_path, capsys):
    assert main(["census", str(tmp_path / "absent.txt")]) == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert "absent.txt" in err


def test_census_imports_nothing_heavy(tmp_path):
    (tmp_path / "g.txt").write_text("1 2\n2 3\n3 1\n")
    script = "import sys; from escape_viz.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "census", tmp_path / "g.txt"]
    modules = set(subprocess.check_output(command, text=True).splitlines()[-1].split())
    assert "numba" in modules
    assert not modules & {"panel", "bokeh", "holoviews", "pandas", "networkx", "matplotlib"}


def test_the_progress_bar(monkeypatch, capsys):
    at_once = {"delay": 0, "mininterval": 0, "disable": False}
    monkeypatch.setattr(running, "tqdm", lambda **options: tqdm(**options | at_once))
    with running.progress_bar() as show:
        show(Progress("Counting cycles", 0.25, 12.2))
    out, err = capsys.readouterr()
    assert out == ""
    assert " 25% " in err
    assert "Counting cycles, about 12 s left" in err


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"escape-viz {version('escape-viz')}\n"
