"""Every format, written by NetworkX, pandas, NumPy and SciPy where they can and by hand if not."""

import io
import json
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io

from tests.io.readers import samples


class Writer(NamedTuple):
    write: Callable
    name: str = "graph"
    labels: str = "any"
    """Which it can hold: "any", "words" (no spaces), or numbers "from 0" or "from 1"."""
    lone: bool = True
    """Whether it keeps lone vertices."""


def _saved(save):
    def write(graph):
        stream = io.BytesIO()
        save(graph, stream)
        return stream.getvalue()

    return write


def _lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def _table(**options):
    return _saved(lambda g, out: nx.to_pandas_edgelist(g).to_csv(out, **options))


def _json(convert):
    return lambda graph: json.dumps(convert(graph)).encode()


def _size(graph):
    return len(graph), graph.number_of_edges()


def _konect(graph):
    n, m = _size(graph)
    return _lines([("% sym unweighted",), ("%", m, n, n), *graph.edges])


def _dimacs(graph):
    return _lines([("p edge", *_size(graph)), *(("e", *edge) for edge in graph.edges)])


def _metis(graph):
    return _lines([_size(graph), *(graph[vertex] for vertex in sorted(graph))])


def _sif(graph):
    rows = [[v, "pp", *graph[v]] if graph[v] else [v] for v in graph]
    return "".join("\t".join(row) + "\n" for row in rows).encode()


def _excel(graph, stream):
    with pd.ExcelWriter(stream, engine="openpyxl") as book:
        nx.to_pandas_edgelist(graph).to_excel(book)
        for row in book.sheets["Sheet1"]:
            for cell in row:
                if cell.data_type == "f":  # pandas would save the label =1+1 as a formula
                    cell.data_type = "s"


def _sparse(graph):
    return nx.to_scipy_sparse_array(graph, sorted(graph))


def _dense(graph):
    return nx.to_numpy_array(graph, sorted(graph))


def _dot(graph):
    vertices = [(f'"{v}";',) for v in graph]
    return _lines([("graph {",), *vertices, *((f'"{u}" -- "{v}"',) for u, v in graph.edges), "}"])


def _numbered_edges(graph):
    return nx.convert_node_labels_to_integers(graph, 1).edges


def _leda(graph):
    edges = [(*edge, "0 |{}|") for edge in _numbered_edges(graph)]
    top = ["LEDA.GRAPH", "string", "void", -2, len(graph), *(f"|{{{v}}}|" for v in graph)]
    return _lines([*zip(top), (len(edges),), *edges])


def _dl(graph):
    top = [(f"DL N={len(graph)}",), ("LABELS:", *(f'"{v}"' for v in graph)), ("DATA:",)]
    return _lines([*top, *nx.to_numpy_array(graph)])


def _lgl(graph):
    lists = ([("#", u), *((v, graph[u][v].get("weight", "")) for v in graph[u])] for u in graph)
    return b"".join(map(_lines, lists))


def _tve(graph):
    vertices = [("v", v, 0) for v in graph]
    return _lines([("t", *_size(graph)), *vertices, *(("e", *edge) for edge in graph.edges)])


def _cx2(graph):
    nodes = [{"id": i, "v": {"name": v}} for i, v in enumerate(graph, 1)]
    edges = [{"id": i, "s": u, "t": v} for i, (u, v) in enumerate(_numbered_edges(graph))]
    return [{"CXVersion": "2.0"}, {"nodes": nodes}, {"edges": edges}]


WRITERS = {
    "edgelist": Writer(_saved(nx.write_edgelist), labels="words", lone=False),
    "weighted": Writer(_saved(nx.write_weighted_edgelist), "g.edgelist", "words", lone=False),
    "savetxt": Writer(_saved(lambda g, out: np.savetxt(out, g.edges)), labels="from 0", lone=False),
    "ESCAPE": Writer(lambda g: _lines([_size(g), *g.edges]), labels="from 0"),
    "KONECT": Writer(_konect, labels="from 1"),
    "csv": Writer(_table(index=False), lone=False),
    "csv with index": Writer(_table(), lone=False),
    "csv of numbers": Writer(_table(), labels="from 0", lone=False),
    "European csv": Writer(_table(sep=";", decimal=",", encoding="utf-8-sig"), lone=False),
    "quoted tsv": Writer(_table(sep="\t", index=False, quoting=1, encoding="utf-16"), lone=False),
    "xlsx": Writer(_saved(_excel), lone=False),
    "matrix": Writer(_saved(lambda g, out: nx.to_pandas_adjacency(g).to_csv(out))),
    "numbered matrix": Writer(
        _saved(lambda g, out: nx.to_pandas_adjacency(g).to_csv(out)), labels="from 0"
    ),
    "bare matrix": Writer(_saved(lambda g, out: np.savetxt(out, _dense(g))), labels="from 0"),
    "adjlist": Writer(_saved(nx.write_adjlist), labels="words"),
    "multiline adjlist": Writer(_saved(nx.write_multiline_adjlist), labels="words"),
    "mtx": Writer(_saved(lambda g, out: scipy.io.mmwrite(out, _sparse(g))), labels="from 1"),
    "dense mtx": Writer(_saved(lambda g, out: scipy.io.mmwrite(out, _dense(g))), labels="from 1"),
    "DIMACS": Writer(_dimacs, labels="from 1"),
    "METIS": Writer(_metis, labels="from 1"),
    "Pajek": Writer(_saved(nx.write_pajek)),
    "GML": Writer(_saved(nx.write_gml)),
    "GraphML": Writer(_saved(nx.write_graphml_xml)),
    "GEXF": Writer(_saved(nx.write_gexf)),
    "SIF": Writer(_sif, "g.sif"),
    "node-link": Writer(_json(lambda g: nx.node_link_data(g, edges="links"))),
    "adjacency JSON": Writer(_json(nx.adjacency_data)),
    "Cytoscape": Writer(_json(nx.cytoscape_data)),
    "DOT": Writer(_dot),
    "LEDA": Writer(_leda),
    "DL": Writer(_dl),
    "LGL": Writer(_lgl, labels="words"),
    "TGF": Writer(lambda g: _lines([*enumerate(g, 1), "#", *_numbered_edges(g)])),
    "t, v, e": Writer(_tve, labels="from 0"),
    "CX2": Writer(_json(_cx2)),
    "graph6": Writer(lambda g: nx.to_graph6_bytes(g, header=False), labels="from 0"),
    "sparse6": Writer(lambda g: nx.to_sparse6_bytes(g, header=False), labels="from 0"),
    "mat": Writer(lambda g: samples.mat(True, A=_sparse(g)), labels="from 1"),
    "npy": Writer(lambda g: samples.saved(np.save, _dense(g)), labels="from 0"),
    "Parquet": Writer(lambda g: samples.parquet(nx.to_pandas_edgelist(g)), lone=False),
    "xls": Writer(lambda g: samples.xls(A=[("source", "target"), *g.edges]), lone=False),
}

WORDS = "NA null nan 007 7 Zoë C# O'Neil TP53 x.y <b> a&b 日本 =1+1 -3 1e3 n1 n2".split()  # noqa: SIM905
PHRASES = ["São Paulo", "Lee, A", "a;b", "Flat 2", "50% off"]


def random_graph(writer, random):
    """Three or more vertices and at least one edge, in a form that the writer can hold."""
    n = random.randint(3, len(WORDS))
    pairs = [(u, v) for u in range(n) for v in range(u)]
    chosen = random.sample(pairs, random.randint(1, len(pairs)) // random.choice([1, 4]) or 1)
    labels = {
        "any": random.sample(WORDS + PHRASES, n),
        "words": random.sample(WORDS, n),
        "from 0": range(n),
        "from 1": range(1, n + 1),
    }[writer.labels]
    graph = nx.Graph()
    graph.add_nodes_from(labels)
    weighted = random.random() < 0.5
    for u, v in chosen:
        graph.add_edge(
            labels[u], labels[v], **{"weight": random.randint(1, 9) / 2} if weighted else {}
        )
    if not writer.lone:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph
