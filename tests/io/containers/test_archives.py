"""Archives, collections, streams and limits."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from escape_core import InputError, read_collection, read_graph, read_graphs
from escape_core.io import limits, preview
from tests.io.support import INPUTS, edges, edges_of, read, refusal, workbook, zipped

PATH = b"1 2\n2 3\n"
TU = {
    "T/T_A.txt": b"1, 2\n2, 1\n4, 5\n5, 6\n",
    "T/T_graph_indicator.txt": b"1\n1\n2\n3\n3\n3\n",
    "T/T_graph_labels.txt": b"1\n-1\n1\n",
    "T/T_node_labels.txt": b"0\n0\n0\n4\n5\n6\n",
    "T/README.txt": b"About",
}


def tarred(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:bz2") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return stream.getvalue()


PACKED = {
    "gzip": gzip.compress(PATH),
    "joined gzip": gzip.compress(PATH[:4]) + gzip.compress(PATH[4:]),
    "bzip2": bz2.compress(PATH),
    "xz": lzma.compress(PATH),
    "Mac zip": zipped({"d/g.txt": PATH, "__MACOSX/d/._g.txt": b"\0", "d/.DS_Store": b"\0"}),
    "gzip in zip": zipped({"g.txt.gz": gzip.compress(PATH), "LICENSE": b"a b"}),
    "edges and nodes": zipped({"edges.csv": PATH, "nodes.csv": b"1,a", "gprops.csv": b"a,b"}),
    "KONECT": tarred({"k/out.k": PATH, "k/meta.k": b"a b", "k/README.k": b"a", "k/ent.k": b"a"}),
}


@pytest.mark.parametrize("data", PACKED.values(), ids=PACKED)
def test_packed(data):
    assert edges_of(read(data)) == edges_of(read_graph(io.BytesIO(data))) == edges("1-2|2-3")
    assert preview(data) == "1 2\n2 3"
    assert "damaged or cut short" in refusal(data[:-12])


def test_archive_of_several_graphs():
    data = zipped({"day10.txt": PATH, "day2.txt": b"1 2\n", "notes.md": b"x"})
    assert "“day2.txt”, “day10.txt”; name the member" in refusal(data)
    assert read(data, member="day10.txt").n_edges == 2
    assert "but no “day3”" in refusal(data, member="day3")
    assert [(g.name, g.n_edges) for g in read_graphs(data)] == [("day2.txt", 1), ("day10.txt", 2)]
    assert "day10.txt" in preview(data)


def test_tu_collection(tmp_path):
    zipfile.ZipFile(io.BytesIO(zipped(TU))).extractall(tmp_path)
    for source in (zipped(TU), tmp_path / "T", tmp_path / "T" / "T_A.txt"):
        collection = read_collection(source)
        assert [(g.n_vertices, g.n_edges) for g in collection.graphs] == [(2, 1), (1, 0), (3, 2)]
        assert collection.classes == ["1", "-1", "1"]
        assert edges_of(collection.graphs[2]) == edges("4-5|5-6")
        assert collection.graphs[2].vertex_attributes["node label"].tolist() == [4, 5, 6]
    assert "3 graphs side by side" in read(zipped(TU)).summary


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"T/T_A.txt": b"1, 2\n2, 3\n"}, "line 2: the edge joins vertices of two different graphs"),
        ({"T/T_A.txt": b"1, 7\n"}, "line 1: “7” is not a vertex"),
        ({"T/T_graph_labels.txt": b"1\n"}, "1 line for 3 graphs"),
    ],
)
def test_broken_tu_collection(change, cause):
    with pytest.raises(InputError, match=cause):
        read_collection(zipped(TU | change))


def test_missing_path(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_graph(tmp_path / "absent.txt")


def test_bytes_never_name_a_path(tmp_path):
    path = INPUTS / "snap.txt"
    assert edges_of(read_graph(PATH, name=str(path))) == edges("1-2|2-3")
    with pytest.raises(InputError):
        read_graph(str(path).encode())
    secret = tmp_path / "secret.txt"
    secret.write_text("hidden")
    entity = f'<!DOCTYPE g [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    message = refusal(entity + '<graphml><graph><node id="a">&e;</node></graph></graphml>')
    assert "entities are never expanded" in message


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern symmetric\n2000000000 2000000000 1\n2 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 2000000000 1\n2 1\n",
        "p edge 2000000000 1\ne 1 2\n",
        "*Vertices 2000000000\n*Edges\n1 2\n",
        "# Nodes: 2000000000 Edges: 1\n1 2\n",
        "graph [ " + "a [ " * 1000,
        "<graphml>" + "<a>" * 1000,
    ],
)
def test_declared_size_and_nesting_are_limited(text):
    assert "limit" in refusal(text)


def test_deep_json_and_deep_packing():
    assert "nested too deeply" in refusal("[" * 100_000)
    data = PATH
    for _ in range(limits.MAX_PACKING_DEPTH + 1):
        data = gzip.compress(data)
    assert "packed more than" in refusal(data)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lambda data: zipped({"g": data})])
def test_unpacked_size_is_limited(monkeypatch, pack):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 2**20)
    assert read(pack(PATH * 2**17)).n_edges == 2
    assert "unpacked, it is larger than the limit of 1 MiB" in refusal(pack(PATH * 2**18))


def test_upload_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", len(PATH) - 1)
    assert "larger than the limit" in refusal(PATH)


def test_preview():
    assert preview(INPUTS / "unicode.txt").splitlines()[:2] == ["source\ttarget", "Zoë\tSão Paulo"]
    assert preview("я".encode("cp1251"), encoding="cp1251") == "я"
    assert preview(workbook(A=[["a", 1]])) == "a\t1"
    assert preview(b"\x89PNG") == ""


def test_tu_edge_labels_follow_their_graphs():
    graphs = read_graphs(zipped(TU | {"T/T_edge_labels.txt": b"7\n7\n8\n9\n"}))
    assert [graph.edge_attributes["edge label"].tolist() for graph in graphs] == [[7], [], [8, 9]]


def test_the_members_of_an_archive_share_one_limit(monkeypatch):
    monkeypatch.setattr(limits, "unpacked_budget", lambda _: 3000)
    members = {f"{i}.gz": gzip.compress(PATH * 100) for i in range(4)}
    assert len(read_graphs(zipped(dict(list(members.items())[:3])))) == 3
    with pytest.raises(InputError, match="larger than the limit"):
        read_graphs(zipped(members))
