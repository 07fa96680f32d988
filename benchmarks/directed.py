"""The quad census beside igraph's enumeration, and directed rewiring.

igraph is under the GPL and is no dependency: without it, only our own times are reported.
"""

import sys
from functools import partial
from importlib.util import find_spec
from statistics import geometric_mean

from benchmarks.measure import Measurement, Options, median_seconds, seconds
from escape_core import QUADS, Graph, as_graph, quads, significance
from escape_core.counts.directions import arcs_of

_DENSE = ("polblogs.gml", "email-Eu-core.txt", "CollegeMsg.txt")
_SPARSE = "p2p-Gnutella31.txt"


def run(options: Options) -> list[Measurement]:
    rows, ratios = [], {}
    for name in (*_DENSE, _SPARSE):
        graph = as_graph(options.graphs / name, assume_directed=True)
        theirs = _igraph_seconds(graph) if find_spec("igraph") else None
        ours = median_seconds(partial(quads, graph, threads=2), options.repeats)
        rows.append(Measurement(f"Quads of {name}", ours, "s"))
        if theirs is not None:
            ratios[name] = theirs / ours
            target = 30 if name == _SPARSE else None
            rows.append(Measurement("... against igraph", ratios[name], "×", at_least=target))
    if ratios:
        mean = geometric_mean(ratios[name] for name in _DENSE)
        rows.append(Measurement("Geometric mean of the first three", mean, "×", at_least=500))
    else:
        print("igraph is not installed, so the quads are not compared with it.", file=sys.stderr)
    return [*rows, _rewirings(options)]


def _igraph_seconds(graph: Graph) -> float:
    """Of one run, whose counts must equal ours."""
    import igraph

    peer, answer = igraph.Graph(graph.n_vertices, arcs_of(graph).tolist(), directed=True), []
    taken = seconds(lambda: answer.extend(peer.motifs_randesu(4)))
    ours = quads(graph).induced
    if any(ours[id_] != answer[quad.igraph] for id_, quad in QUADS.items() if quad.connected):
        raise AssertionError(f"The quads of {graph.name} differ from igraph's.")
    return taken


def _rewirings(options: Options) -> Measurement:
    """With everything that `motifs --directed --size 4 --samples 1000` computes."""
    path = options.graphs / "coliInterNoAutoRegVec.txt"
    test = partial(significance, path, 4, directed=True, samples=1000, threads=2)
    taken = median_seconds(lambda: test().to_dict(), options.repeats)
    return Measurement("1,000 directed rewirings of E. coli, with quads", taken, "s", at_most=3)
