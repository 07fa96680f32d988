"""One entry is all that a format needs, and the manual lists exactly those that there are."""

import gzip
import re
from pathlib import Path

import numpy as np
import pytest

import escape_core
from escape_core import InputError, read_graphs
from escape_core.io import FORMATS, registry
from escape_core.io.parsed import ParsedGraph
from tests.io.support import edges, edges_of, read, refusal, zipped


def test_the_manual_lists_every_format():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    table = re.search(r"^\| `format` \|.*?\n\n", manual, re.MULTILINE | re.DOTALL)[0]
    keys = [key for row in table.splitlines()[2:-1] for key in row.split("|")[1].split(",")]
    assert sorted(key.strip(" `") for key in keys) == sorted(FORMATS)


def paths(sizes):
    return {
        f"path {n}": ParsedGraph(
            n_vertices=n, pairs=np.array([(v, v + 1) for v in range(n - 1)]), labels="abcdef"[:n]
        )
        for n in sizes
    }


@pytest.fixture
def new_formats():
    before = registry.FILE_FORMATS[:]
    registry.FILE_FORMATS[:0] = [
        registry.Format("bytes", "", lambda file: paths(file.data[2:]), magic=(b"\xff\0",)),
        registry.Format("words", "", lambda file: paths([len(file.data) - 6]), signature="path"),
    ]
    yield
    registry.FILE_FORMATS[:] = before


def test_a_text_format_is_one_entry(new_formats):
    assert edges_of(read("PATH xxx".encode("utf-16"))) == edges("a-b|b-c")


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"g.bin": data})])
def test_a_binary_format_of_several_graphs_is_one_entry(new_formats, pack):
    assert edges_of(read(pack(b"\xff\0\3"))) == edges("a-b|b-c")
    assert read(pack(b"\0\0\3"), format="bytes").n_edges == 2
    graphs = read_graphs(pack(b"\xff\0\2\4"))
    assert [(graph.name, graph.n_edges) for graph in graphs] == [("path 2", 1), ("path 4", 3)]
    assert "it holds 2 graphs" in refusal(pack(b"\xff\0\2\4"))


def test_a_member_is_chosen_among_several_graphs(new_formats):
    assert read(b"\xff\0\2\4", member="path 4").n_edges == 3
    assert "no graph called “path 5”" in refusal(b"\xff\0\2\4", member="path 5")


def test_an_unknown_format_is_refused_before_the_file_is_opened():
    with pytest.raises(InputError, match="'xyz' is not one of edgelist, "):
        read_graphs("no such file", format="xyz")


def test_a_graph_that_carries_its_counts_is_no_saved_census():
    text = '{"graph": {"induced": {"3-1": 0}}, "nodes": [], "links": [["a", "b"]]}'
    assert edges_of(read(text)) == edges("a-b")


def test_no_pattern_repeats_a_group_possessively():
    """Before 3.11.5, Python loses its place when a last repeat fails. `(?>(?:...)*)` is safe."""
    sources = Path(escape_core.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if re.search(r"\)[*+?]\+", path.read_text())] == []
