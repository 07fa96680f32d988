"""A filtered graph is the graph of the rows that pass, whatever held the rows."""

import io
import pickle
import random
import tracemalloc
from collections import Counter
from dataclasses import astuple
from datetime import date

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from escape_core import Graph, as_graph, filter_graph, read_graph, read_graphs, triads
from tests.shared_data import shared_graph

NAMES = list("abcdefg")


def random_rows(seed, count=60):
    rng = random.Random(seed)
    return [(*rng.choices(NAMES, k=2), rng.randint(1, 9)) for _ in range(count)]


def labelled(graph, pairs):
    return [tuple(map(str, graph.labels[pair])) for pair in pairs]


def check(graph, rows, directed):
    """Against the rows merged one by one."""
    firsts = {}
    for u, v, weight in rows:
        if u != v:
            firsts.setdefault(frozenset((u, v)), (u, v, weight))
    arcs = {(u, v) for u, v, _ in rows if u != v}
    loops = sum(u == v for u, v, _ in rows)
    found = zip(labelled(graph, graph.edges), graph.edge_attributes["weight"], strict=True)
    assert [(*ends, weight) for ends, weight in found] == list(firsts.values())
    assert (set(labelled(graph, graph.arcs)) == arcs) if directed else graph.arcs is None
    repeats = len(rows) - loops - len(firsts)
    assert astuple(graph.dropped) == (loops, repeats, len(arcs) * directed, len(rows))


def text(line, rows, before="", after=""):
    return (before + "".join(line.format(*row) for row in rows) + after).encode()


def gml(rows, directed):
    nodes = "".join(f'node [ id {ord(name)} label "{name}" ]\n' for name in NAMES)
    numbered = [(ord(u), ord(v), weight) for u, v, weight in rows]
    top = f"graph [ directed {directed:d}\n{nodes}"
    return read_graph(text("edge [ source {} target {} weight {} ]\n", numbered, top, "]"))


def graphml(rows, directed):
    top = '<graphml><key id="w" for="edge" attr.name="weight" attr.type="int"/>'
    top += f'<graph edgedefault="{"directed" if directed else "undirected"}">'
    top += "".join(f'<node id="{name}"/>' for name in NAMES)
    edge = '<edge source="{}" target="{}"><data key="w">{}</data></edge>'
    return read_graph(text(edge, rows, top, "</graph></graphml>"))


SOURCES = {
    "header": lambda rows, d: read_graph(text("{},{},{}\n", rows, "from,to,weight\n"), directed=d),
    "no header": lambda rows, d: read_graph(text("{} {} {}\n", rows), directed=d),
    "GML": gml,
    "GraphML": graphml,
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("source", SOURCES)
def test_a_file_keeps_every_row(source, directed):
    for seed in range(5):
        rows = random_rows(seed)
        whole = SOURCES[source](rows, directed)
        check(whole, rows, directed)
        part = filter_graph(whole, "weight>=6")
        check(part, [row for row in rows if row[2] >= 6], directed)
        assert part.labels.tolist() == whole.labels.tolist()
        again = filter_graph(pickle.loads(pickle.dumps(part)), "weight<9")
        check(again, [row for row in rows if 6 <= row[2] < 9], directed)
        assert again.filter == "weight>=6; then weight<9"


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_a_multigraph_keeps_every_edge_and_its_dates(kind):
    graph = kind()
    for u, v, weight in random_rows(1):
        graph.add_edge(u, v, weight=weight, met=date(2020, weight, 28))
    passing = [row for row in graph.edges(data="weight") if row[2] >= 6]
    for where in ("weight>=6", "met>2020-05"):
        check(filter_graph(graph, where), passing, graph.is_directed())
    assert list(as_graph(graph).edge_attributes) == ["weight"]


def test_a_frame_keeps_every_row_and_the_numbers_of_its_columns():
    rows = random_rows(2)
    frame = pd.DataFrame(rows, columns=["source", "target", "weight"])
    passing = [row for row in rows if row[2] >= 6]
    check(filter_graph(frame, "3>=6"), passing, True)
    turned = frame[["weight", "source", "target"]]
    check(filter_graph(turned, "1>=6"), passing, True)
    check(read_graph(turned.to_csv(index=False).encode(), where="1>=6"), passing, True)
    check(read_graphs(turned.to_csv(index=False).encode(), where="1>=6")[0], passing, True)


def matrix_market(cells):
    entries = [(i + 1, j + 1, value) for (i, j), value in np.ndenumerate(cells) if value]
    top = f"%%MatrixMarket matrix coordinate integer general\n7 7 {len(entries)}\n"
    return text("{} {} {}\n", entries, top)


MATRICES = {
    "frame": lambda cells: pd.DataFrame(cells, NAMES, NAMES),
    "text": lambda cells: pd.DataFrame(cells, NAMES, NAMES).to_csv().encode(),
    "sparse": sparse.csr_array,
    "mtx": matrix_market,
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_full_matrix_keeps_both_halves(form):
    cells = np.random.default_rng(0).integers(1, 10, (7, 7)) * (1 - np.eye(7, dtype=int))
    whole = as_graph(MATRICES[form](cells))
    assert whole.arcs is None
    assert whole.edge_attributes["weight"].tolist() == cells[np.triu_indices(7, 1)].tolist()
    arcs = filter_graph(whole, "weight>=7").arcs
    assert sorted(arcs.tolist()) == np.argwhere(cells >= 7).tolist()
    even = filter_graph(MATRICES[form](cells + cells.T), "weight>=12")
    assert even.arcs is None
    assert even.edges.tolist() == np.argwhere(np.triu(cells + cells.T) >= 12).tolist()


def test_the_stated_direction_of_a_matrix_holds_under_a_filter():
    cells = np.random.default_rng(0).integers(1, 10, (7, 7)) * (1 - np.eye(7, dtype=int))
    assert read_graph(MATRICES["text"](cells), directed=False, where="weight>=7").arcs is None
    for values in (cells, cells + cells.T):
        arcs = read_graph(MATRICES["text"](values), directed=True, where="weight>=7").arcs
        assert sorted(arcs.tolist()) == np.argwhere(values >= 7).tolist()


def test_plain_edges_among_arcs_still_go_both_ways():
    table = b"Source,Target,Type,Weight\na,b,Undirected,5\nb,c,Directed,5\nc,a,Undirected,1\n"
    part = read_graph(table, where="weight=5")
    assert set(labelled(part, part.arcs)) == {("a", "b"), ("b", "a"), ("b", "c")}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("function", ["sum", "mean", "min", "max"])
def test_rows_that_pass_are_merged_and_then_compared(function, directed):
    rows = random_rows(3, 120)
    merge = {"sum": sum, "mean": lambda w: sum(w) / len(w), "min": min, "max": max}[function]
    key = (lambda row: row[:2]) if directed else (lambda row: frozenset(row[:2]))
    early = [row for row in rows if row[2] != 4]
    merged = {key(row): merge([r[2] for r in early if key(r) == key(row)]) for row in early}
    limit = sorted(merged.values())[len(merged) // 2]
    where = f"{function}(weight) >= {limit:.3f} and weight != 4"
    part = filter_graph(SOURCES["header"](rows, directed), where)
    check(part, [row for row in early if merged[key(row)] >= round(limit, 3)], directed)
    shown = [merged[key(ends)] for ends in labelled(part, part.edges)]
    assert part.edge_attributes[f"{function}(weight)"].tolist() == pytest.approx(shown)


def test_sums_are_neither_wrapped_nor_a_hair_short():
    pairs = [(0, 1), (1, 0), (1, 2)]
    for values, where in (
        (np.array([200, 100, 250], np.uint8), "sum(w)>=300"),
        (np.array([0.7, 0.1, 0.75]), "sum(w)>=0.8"),
        (np.array([np.nan, 2, np.nan]), "sum(w)<5"),
    ):
        graph = Graph.from_pairs(3, pairs, edge_attributes={"w": values})
        assert filter_graph(graph, where).edges.tolist() == [[0, 1]]


@pytest.mark.parametrize("directed", [None, False, True])
@pytest.mark.parametrize("listing", ["repeats", "both ways", "once"])
def test_rows_without_values_can_be_counted(listing, directed):
    pairs = [row[:2] for row in random_rows(4)]
    if listing != "repeats":
        once = sorted({tuple(sorted(pair)) for pair in pairs})
        pairs = once + [(v, u) for u, v in once if u != v and listing == "both ways"]
    whole = read_graph(text("{} {}\n", pairs), directed=directed, header=False)
    key = frozenset if whole.arcs is None else tuple
    tally = Counter(key(pair) for pair in pairs if pair[0] != pair[1])
    for least in (1, 2, 3):
        part = filter_graph(whole, f"count()>={least}")
        found = labelled(part, part.edges if part.arcs is None else part.arcs)
        assert set(map(key, found)) == {pair for pair, count in tally.items() if count >= least}
    assert filter_graph(whole, "count()>0").dropped == whole.dropped


@pytest.mark.parametrize("listing", ["once", "both ways", "arcs"])
def test_a_graph_without_values_holds_no_more_than_its_edges_and_arcs(listing):
    once = np.column_stack([np.arange(50_000), np.arange(50_000) + 1])
    pairs = {"once": [once], "both ways": [once, once[:, ::-1]], "arcs": [once, once[::2, ::-1]]}
    np.savetxt(file := io.BytesIO(), np.concatenate(pairs[listing]), "%d")
    data = file.getvalue()
    read_graph(data)
    tracemalloc.start()
    graph = read_graph(data)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    arcs = 0 if graph.arcs is None else graph.arcs.nbytes
    assert held < graph.edges.nbytes + arcs + 8 * graph.n_vertices + 50_000


def test_vertex_conditions_subgraphs_and_new_attributes_follow_the_rows():
    rows = random_rows(5)
    whole = SOURCES["GML"](rows, True).with_attributes({"rank": np.arange(7)}, {})
    inside = [row for row in rows if row[2] >= 3 and min(row[:2]) >= "c"]
    part = filter_graph(whole, "rank>=2 and weight>=3")
    check(part, inside, True)
    assert part.vertex_attributes["rank"].tolist() == [2, 3, 4, 5, 6]
    check(filter_graph(whole.subgraph(range(2, 7)), "weight>=3"), inside, True)
    marked = whole.with_attributes({}, {"low": whole.edges.min(axis=1)})
    loopless = [row for row in inside if row[0] != row[1]]
    check(filter_graph(marked, "low>=2 and weight>=3"), loopless, True)


def test_c_elegans_at_weight_5_is_the_network_of_milo_et_al():
    path = shared_graph("celegansneural.gml")
    assert np.count_nonzero(read_graph(path).edge_attributes["weight"] >= 5) == 465
    graph = read_graph(path, directed=True, where="weight>=5")
    assert (graph.n_vertices, graph.n_edges, len(graph.arcs)) == (297, 495, 509)
    assert np.count_nonzero(graph.degrees) == 252
    assert triads(graph).induced["030T"] == 125
    assert graph.summary == "directed, with 509 arcs; read as GML; filtered by weight>=5"
