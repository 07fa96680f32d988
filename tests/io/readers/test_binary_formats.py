"""MATLAB, NumPy, SciPy, Parquet, `.xls` and OGB files, written by other libraries."""

import gzip
import pickle
import struct
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from escape_core import AmbiguousColumns, InputError, read_collection, read_graph, read_graphs
from escape_core.io import limits
from escape_core.io.options import Options
from escape_core.io.readers import matlab
from escape_core.io.text import Document
from tests.io.readers.samples import OGB, mat, npz, ogb, parquet, saved, xls
from tests.io.support import arcs_of, edges, edges_of, read, refusal, zipped
from tests.shared_data import shared_graph

ARCS = np.array([[0, 2, 0, 0], [0, 0, 0.5, 0], [0, 0, 0, 0], [0, 0, 0, 0]])
NAMES = np.array(["Zoë", "b", "c", "lone"], object)
MATLAB_SAMPLES = Path(scipy.io.matlab.__file__).parent / "tests" / "data"


@pytest.mark.parametrize(
    "data",
    [
        mat(A=ARCS, names=NAMES, age=[7, 8, 9, 10], note="text"),
        mat(True, A=sparse.csc_array(ARCS), names=NAMES.astype(str), age=[[7], [8], [9], [10]]),
        npz(A=np.asfortranarray(ARCS, ">f4"), names=NAMES.astype(str), age=np.arange(7, 11)),
        npz(
            edge_index=[[0, 1], [1, 2]],
            num_nodes=4,
            weight=[2, 0.5],
            names=NAMES.astype(str),
            age=np.arange(7, 11),
        ),
        npz(
            adj_data=[2, 0.5],
            adj_indices=[1, 2],
            adj_indptr=[0, 1, 2, 2, 2],
            adj_shape=[4, 4],
            node_names=NAMES.astype(str),
            age=np.arange(7, 11),
            extra=np.array([{}]),
        ),
    ],
    ids=["dense mat", "sparse mat", "npz", "edge_index", "prefixed sparse"],
)
def test_arrays_beside_a_graph_describe_it(data):
    graph = read(data, directed=True)
    assert (graph.name, graph.labels.tolist()) == ("g.txt", NAMES.tolist())
    assert arcs_of(graph) == {("Zoë", "b"), ("b", "c")}
    assert graph.edge_attributes["weight"].tolist() == [2, 0.5]
    assert {k: a.tolist() for k, a in graph.vertex_attributes.items()} == {"age": [7, 8, 9, 10]}


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_every_layout_that_scipy_saves(layout):
    graph = read(saved(sparse.save_npz, sparse.coo_array(ARCS).asformat(layout)))
    assert (graph.n_vertices, arcs_of(graph)) == (4, {("0", "1"), ("1", "2")})


@pytest.mark.parametrize(
    "array",
    [
        np.array([[5, 7], [7, 9], [9, 11]]),
        np.array([[5, 7, 9], [7, 9, 11]], np.uint8),
        np.array([["5", "7"], ["7", "9"], ["9", "11"]]),
        np.array([[5, 7, 0.5], [7, 9, 1], [9, 11, 2], [7, 5, 1]]),
        np.rec.fromarrays([[1, 1, 2], [5, 7, 9], [7, 9, 11]], names="day,source,target"),
    ],
)
def test_arrays_of_edges(array):
    assert edges_of(read(saved(np.save, array))) == edges("5-7|7-9|9-11")


def test_a_structure_as_suitesparse_has_it():
    problem = {"name": "toy", "A": sparse.csc_array(ARCS > 0), "aux": {"nodename": NAMES}}
    graph = read(mat(Problem=problem))
    assert edges_of(graph) == edges("Zoë-b|b-c")
    assert "took “Problem.A”" in graph.summary


@pytest.mark.parametrize(("shape", "n"), [((4, 4), 4), ((3, 4), 7)])
def test_only_a_is_the_graph_of_a_suitesparse_problem(shape, n):
    a, other = sparse.csc_array(ARCS[: shape[0]]), sparse.csc_array(np.ones(shape))
    data = mat(Problem={"A": a, "Zeros": other, "aux": {"M": sparse.csc_array(1 - np.eye(4))}})
    assert (read(data).n_vertices, read(data).n_edges) == (n, 2)
    assert read(data, member="Problem.aux.M").n_edges == 6


PATH = [[0, 1, 2], [1, 2, 3]]


@pytest.mark.parametrize(
    ("save", "arrays", "n"),
    [
        (npz, {"y": np.ones((1, 19))}, 4),
        (npz, {"y": np.arange(19)[None]}, 4),
        (npz, {"y": [1]}, 4),
        (npz, {"y": [1, 0, 1]}, 4),
        (npz, {"y": np.ones(19), "x": np.ones((5, 9))}, 5),
        (npz, {"y": [1, 0, 1, 0, 0, 1]}, 6),
        (npz, {"num_nodes": 7.0}, 7),
        (mat, {"y": np.linspace(0, 1, 19)}, 4),
        (mat, {"y": [1, 0, 1, 0, 0, 1.0]}, 6),
        (mat, {"num_nodes": 7.0}, 7),
        (lambda **arrays: mat(data=arrays), {"numNodes": 7.0}, 7),
    ],
)
def test_what_gives_an_edge_index_its_lone_vertices(save, arrays, n):
    graph = read(save(edge_index=PATH, **arrays))
    assert (graph.n_vertices, graph.n_edges) == (n, 3)


def test_a_stored_false_is_no_edge():
    matrix = sparse.csc_array(ARCS > 0)
    matrix.data[0] = False
    assert edges_of(read(mat(A=matrix))) == edges("2-3")
    path = MATLAB_SAMPLES / "logical_sparse.mat"  # its bytes are called doubles
    assert read_graph(path).n_edges == scipy.io.loadmat(path)["sp_log_5_4"].nnz


def cell_of(*members):
    cell = np.empty(len(members), object)
    for place, member in enumerate(members):
        cell[place] = np.array(member, object)
    return cell


PAIRS = [["Zoë", "bo"], ["bo", "c"], ["c", "d"]]


@pytest.mark.parametrize(
    "cell",
    [
        np.array(PAIRS, object),
        np.array(PAIRS, object).T,
        np.array([["source", "target"], *PAIRS], object),
        np.array(PAIRS),
        cell_of(*PAIRS),
    ],
    ids=["columns", "rows", "header", "characters", "cells"],
)
def test_a_cell_of_name_pairs(cell):
    for data in (mat(ties=cell), mat(edges=cell, year=2020.0, num_nodes=4)):
        assert edges_of(read(data)) == edges("Zoë-bo|bo-c|c-d")


def test_a_cell_of_names_and_weights():
    graph = read(mat(E=np.array([["a", "b", 0.5], ["b", "c", 2.0]], object)))
    assert edges_of(graph) == edges("a-b|b-c")
    assert graph.edge_attributes["weight"].tolist() == [0.5, 2]


def test_bytes_are_text():
    ends = {"source": [b"Zo\xc3\xab", b"\xfe"], "target": [b"\xfe", b"\xff"]}
    table = pd.DataFrame(ends | {"kind": [b"x", b"y"]})
    records = np.rec.fromarrays([*ends.values(), [b"x", b"y"]], names=list(table))
    plain = parquet(table, use_dictionary=False, column_encoding="DELTA_BYTE_ARRAY")
    expected = edges(r"Zoë-\xfe|\xfe-\xff")
    for data in (parquet(table), plain, saved(np.save, records)):
        assert edges_of(read(data)) == expected
        assert read(data).edge_attributes["kind"].tolist() == ["x", "y"]
    assert edges_of(read(saved(np.save, np.array([*ends.values()]).T))) == expected


def test_several_matrices_are_a_collection():
    full = 1 - np.eye(4)
    cells = np.empty(2, object)
    cells[:] = ARCS, full
    records = np.array([(ARCS, NAMES), (full, NAMES[::-1])], [("am", object), ("label", object)])
    for data, second in [
        (mat(A=ARCS, B=full), "B"),
        (mat(c=cells), "c{2}"),
        (mat(s=np.dstack([ARCS, full])), "s 2"),
        (saved(np.save, np.stack([ARCS, full])), "array 2"),
        (mat(r=records), "r(2).am"),
    ]:
        assert [graph.n_edges for graph in read_graphs(data)] == [2, 6]
        assert read(data, member=second).n_edges == 6
    assert [graph.labels[0] for graph in read_graphs(data)] == ["Zoë", "lone"]


def test_reed_college():
    path = shared_graph("Reed98.mat")
    graph, info = read_graph(path), scipy.io.loadmat(path)["local_info"]
    assert (graph.n_vertices, graph.n_edges, graph.arcs) == (962, 18_812, None)
    assert list(graph.vertex_attributes) == [f"local_info_{c}" for c in range(1, 8)]
    assert np.array_equal(np.column_stack(list(graph.vertex_attributes.values())), info)


@pytest.mark.parametrize("kind", ["matrix", "3dmatrix", "sparse", "stringarray"])
@pytest.mark.parametrize("version", ["6.1_SOL2", "6.5.1_GLNX86", "7.4_GLNX86"])
def test_files_that_matlab_itself_wrote(kind, version):
    """SciPy's own samples: big-endian, plain and compressed."""
    path = MATLAB_SAMPLES / f"test{kind}_{version}.mat"
    document = Document(path.name, path.read_bytes(), Options(), binary=True)
    [(name, ours)] = matlab._File(document).variables()
    theirs = scipy.io.loadmat(path)[name]
    if kind == "sparse":
        ours, theirs = ours.toarray(), theirs.toarray()
    expected = [row.rstrip() for row in theirs] if kind == "stringarray" else theirs.tolist()
    assert ours.tolist() == expected


class Trap:
    def __reduce__(self):
        return pytest.fail, ("it was unpickled",)


def declaring(shape):
    return saved(np.save, ARCS).replace(b"(4, 4), }" + b" " * 20, f"{shape}, }}".encode().ljust(29))


def circular_workbook():
    """Header, then one sector each: sector table, directory, short streams and their table."""
    head = bytearray(xls(A=[])[:512])
    head[44:80] = struct.pack("<9i", 1, 1, 0, 4096, 3, 1, -2, 0, 0)

    def entry(name, kind, child, first):
        fields = (name.encode("utf-16-le"), 2 * len(name) + 2, kind, 0, -1, -1, child, first, 64)
        return struct.pack("<64sHBB3i36x2i4x", *fields)

    directory = entry("Root Entry", 5, 1, 2) + entry("Workbook", 2, -1, 0)
    sectors = [struct.pack("<4i", -3, -2, -2, -2), directory, b"", struct.pack("<i", 0)]
    return bytes(head) + b"".join(sector.ljust(512, b"\0") for sector in sectors)


CSR = {"format": "csr", "data": [1], "indices": [1], "indptr": [0, 1, 1], "shape": [2, 2]}
REFUSED = {
    "pickled array": (saved(np.save, np.array([Trap()])), "pickled objects"),
    "pickle": (pickle.dumps(Trap()), "a pickle"),
    "declared shape": (declaring((10**6, 10**6)), "damaged or cut short"),
    "declared vertices": (saved(sparse.save_npz, sparse.coo_array((10**9, 10**9))), "past the lim"),
    "declared rows": (mat(A=sparse.csc_array((10**9, 1))), "past the limit"),
    "num_nodes": (npz(edge_index=[[0], [1]], num_nodes=10**9), "past the limit"),
    "half a vertex": (mat(edge_index=PATH, num_nodes=4.5), "must be a whole number"),
    "index outside": (npz(**CSR | {"indices": [7]}), "damaged"),
    "falling pointers": (npz(**CSR | {"indptr": [0, 9, 0]}), "damaged"),
    "no matrix": (mat(x=[1, 2, 3], y="text"), "“x”, “y”, but no square matrix"),
    "features": (saved(np.save, np.full((9, 5), 0.5)), "neither edges"),
    "cut": (mat(True, A=ARCS)[:-9], "damaged or cut short"),
    "type that crashes SciPy": (
        mat(A=ARCS).replace(struct.pack("<II", 9, 128), struct.pack("<II", 8, 128)),
        "damaged",
    ),
    "MATLAB 7.3": (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "-v7"),
    "cut Parquet": (parquet(pd.DataFrame({"a": [1], "b": [2]}))[:-9], "damaged or cut short"),
    "empty end": (parquet(pd.DataFrame({"a": ["x", None], "b": ["y", "z"]})), "lacks a vertex"),
    "circle that holds xlrd": (circular_workbook(), "damaged"),
    "cut workbook": (xls(A=[[1, 2]])[:900], "damaged"),
}


@pytest.mark.parametrize(("data", "cause"), REFUSED.values(), ids=REFUSED)
def test_refused(data, cause):
    assert cause in refusal(data)


def test_nothing_unpacks_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 2**16)
    zeros = np.zeros((500, 500))
    table = pd.DataFrame(zeros.reshape(-1, 2), columns=["a", "b"])
    for data in (mat(True, A=zeros), npz(A=zeros), parquet(table)):
        assert "larger than the limit" in refusal(data)


def test_parquet():
    table = pd.DataFrame({"score": [0.5, 2], "target": [7, 8], "source": [8, 9], "l": [[1], []]})
    data = parquet(table, row_group_size=1)
    graph = read(gzip.compress(data), directed=True)
    assert arcs_of(graph) == {("8", "7"), ("9", "8")}
    assert {k: a.tolist() for k, a in graph.edge_attributes.items()} == {"score": [0.5, 2]}
    assert arcs_of(read(data, columns=("target", 3), directed=True)) == {("7", "8"), ("8", "9")}
    words = pd.DataFrame({"a": NAMES[:2], "b": NAMES[1:3]})
    data = parquet(words, use_dictionary=False, column_encoding="DELTA_BYTE_ARRAY")
    assert edges_of(read(data)) == edges("Zoë-b|b-c")
    matrix = pd.DataFrame(ARCS, NAMES, NAMES)
    assert arcs_of(read(parquet(matrix))) == {("Zoë", "b"), ("b", "c")}


def test_parquet_asks_for_its_columns_as_any_table_does():
    table = pd.DataFrame({"team": "red", "player": [*"ABC"], "passes_to": [*"BCA"]})
    with pytest.raises(AmbiguousColumns, match=r"^g\.txt: the ends could be"):
        read(parquet(table))
    assert "g.txt: there is no column “x”" in refusal(parquet(table), columns=("x", 2))


def test_xls():
    rows = [["From", "To", "Day"], [7, "007", datetime(2020, 1, 2)], [7.0, "Zoë", True]]
    graph = read(xls(Nodes=[["Id"], [7], ["007"], ["Zoë"], ["lone"]], Edges=rows))
    assert (graph.n_vertices, edges_of(graph)) == (4, edges("7-007|7-Zoë"))
    assert graph.edge_attributes["Day"].tolist() == ["2020-01-02", "True"]


def test_ogb():
    collection = read_collection(ogb(OGB))
    first, second = collection.graphs
    assert collection.classes == ["1", "0"]
    assert (first.n_vertices, first.edges.tolist()) == (4, [[0, 1], [1, 2]])
    assert second.vertex_attributes["node_year"].tolist() == [2005, 2006]
    assert second.edge_attributes["edge_weight"].tolist() == [7]
    assert arcs_of(read(ogb(OGB), directed=True)) == {("0", "1"), ("1", "2"), ("5", "4")}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"edge": "0,1\n1,2\n"}, "declares 3 edges but has 2"),
        ({"edge": "0,1\n1,2\n1,2\n"}, "other than a vertex of its graph"),
        ({"num-node-list": "4\n99999999999\n"}, "past the limit"),
    ],
)
def test_ogb_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        read(ogb(OGB | change))


def test_an_npz_inside_an_archive():
    assert read(zipped({"README": "x", "g.npz": npz(A=ARCS)})).n_edges == 2
