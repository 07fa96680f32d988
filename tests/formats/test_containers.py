"""Archives, workbooks, collections, streams and limits."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile

import openpyxl
import pytest

from escape_core import InputError
from escape_core.io.readers import limits, preview, read_collection, read_graph, read_graphs
from tests.formats.support import INPUTS, edges, edges_of, read, refusal

PATH = b"1 2\n2 3\n"
TU = {
    "T/T_A.txt": b"1, 2\n2, 1\n4, 5\n5, 6\n",
    "T/T_graph_indicator.txt": b"1\n1\n2\n3\n3\n3\n",
    "T/T_graph_labels.txt": b"1\n-1\n1\n",
    "T/T_node_labels.txt": b"0\n0\n0\n4\n5\n6\n",
    "T/README.txt": b"About",
}


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def tarred(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:bz2") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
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


def test_workbook_cells_keep_their_meaning():
    rows = [
        ["Ties"],
        [],
        [None, "From", "To"],
        [None, 7, "007"],
        [None, 7.0, '#a "b"'],
        [None, "7", 1.5],
    ]
    data = workbook(Nodes=[["Id", "Label"], [7, "x"]], Data=rows)
    graph = read(data)
    assert edges_of(graph) == edges('7-007|7-#a "b"|7-1.5')
    assert "took the sheet “Data” and left out" in graph.summary
    assert edges_of(read(data, member="nodes")) == edges("7-x")


def test_table_of_vertices_adds_lone_ones_labels_and_attributes():
    vertices = [["Id", "Label", "age"], [3, "Cy", 30], [9, "Di", 40], [1, "Ann", 10], [2, "Bo", 20]]
    ties = [["Source", "Target"], [1, 2], [2, 3]]
    files = {
        name: "".join(",".join(map(str, row)) + "\n" for row in rows)
        for name, rows in (("nodes.csv", vertices), ("edges.csv", ties))
    }
    commented = {name: "# " + text for name, text in files.items()}
    for data in (workbook(Nodes=vertices, Edges=ties), zipped(files), zipped(commented)):
        for graph in (read(data), *read_graphs(data)):
            assert edges_of(graph) == edges("Ann-Bo|Bo-Cy")
            assert graph.vertex_attributes["age"].tolist() == [10, 20, 30, 40]
            assert "adding 1 lone vertex" in graph.summary
    graph = read(workbook(Nodes=vertices[:-1], Edges=ties))
    assert graph.labels.tolist() == ["1", "2", "3"]
    assert "left out “Nodes”, which does not list every vertex" in graph.summary


@pytest.mark.parametrize(
    ("nodes", "labels"),
    [
        (",Id,Label\n0,2,C\n1,1,B\n2,0,A\n", ["A", "B", "C"]),
        ("9,x\n0,y\n1,y\n2,y\n", ["0", "1", "2", "9"]),
    ],
    ids=["under pandas' index", "without a header"],
)
def test_table_of_vertices_is_joined_on_its_ids(nodes, labels):
    files = {"edges.csv": "Source,Target\n0,1\n0,2\n", "nodes.csv": nodes}
    assert read(zipped(files)).labels.tolist() == labels


def test_workbook_matrix_with_empty_cells():
    data = workbook(M=[[None, "a", "b", "c"], ["a", None, 1], ["b", 1, None, 1], ["c", None, 1]])
    assert edges_of(read(data)) == edges("a-b|b-c")


def ladder_with(cells, dimension=None, header=True):
    """300 edges in columns A and B. A cell of None has a format and nothing in it."""
    book = openpyxl.Workbook()
    for row in [["From", "To"]] * header + [[i, i + 2] for i in range(300)]:
        book.active.append(row)
    for place, value in cells.items():
        book.active[place].value, book.active[place].number_format = value, "0.0"
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    if dimension:
        sheet = "xl/worksheets/sheet1.xml"
        files[sheet] = re.sub(rb'(<dimension ref=")[^"]*', rb"\1" + dimension, files[sheet])
    return zipped(files)


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    ("cells", "dimension", "note"),
    [
        ({"XFD1": "x"}, None, "1 cell far from the table, first XFD1"),
        ({"XFD200": 5, "ZZ7": "x"}, None, "2 cells far from the table, first ZZ7"),
        ({"A1048576": "x"}, None, "1 cell far from the table, first A1048576"),
        ({"XFD1048576": 1, "B9000": 2}, None, "2 cells far from the table, first B9000"),
        ({f"XFD{row}": None for row in range(1, 300)}, None, ""),
        ({"XFD1": "note", "XFD9": 7}, None, ""),
        ({}, b"A1:XFD1048576", ""),
        ({}, b"A1:A1", ""),
    ],
)
def test_stray_cells_and_false_dimensions(monkeypatch, cells, dimension, note, header):
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 1_100_000)
    graph = read(ladder_with(cells, dimension, header))
    assert edges_of(graph) == {frozenset([str(i), str(i + 2)]) for i in range(300)}
    assert note in graph.summary if note else "left out" not in graph.summary


def test_a_far_edge_is_kept_and_a_near_half_edge_is_refused():
    assert read(ladder_with({"A900000": 0, "B900000": 1})).n_edges == 301
    assert "row 305: only one vertex" in refusal(ladder_with({"A305": 0}))


def test_sheet_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 1000)
    assert "past the limit of 1,000 cells" in refusal(ladder_with({}))


def test_broken_workbooks():
    assert "row 3: only one vertex" in refusal(workbook(A=[["From", "To"], [1, 2], [3]]))
    assert "row 2: a spreadsheet has rounded" in refusal(workbook(A=[[1, 2], [3, 1.2345678e17]]))
    assert "name it as the member" in refusal(workbook(A=[[1, 2]], B=[[3, 4]]))
    assert "is empty" in refusal(workbook())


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
