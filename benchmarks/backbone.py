"""The backbone: its speed, and how well a layout on it shows known groups."""

from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np
from scipy.io import loadmat
from scipy.spatial import cKDTree

from benchmarks.measure import Measurement, Options, median_seconds
from escape_core import Backbone, Graph, as_graph, backbone, layout, orbits, read_graph
from escape_core.kernels.jit import Array
from escape_core.layouts import backbone_helps


def run(options: Options) -> list[Measurement]:
    return [*_speed(options), *_departments(options), *_gains(options)]


def nearest_alike(positions: Array, groups: Array) -> float:
    """The percentage of each vertex's ten nearest that are in its group."""
    nearest = cKDTree(positions).query(positions, 11)[1][:, 1:]
    return 100 * float(np.mean(groups[nearest] == groups[:, None]))


def _speed(options: Options) -> Iterator[Measurement]:
    def timed(graph: Graph | Backbone) -> float:
        return median_seconds(lambda: backbone(graph, threads=2).kept, options.repeats)

    graph = read_graph(options.graphs / "soc-brightkite.mtx")
    yield Measurement("Backbone of soc-brightkite, with its counts", timed(graph), "s", at_most=1)
    yield Measurement("Cutting it again", 1000 * timed(backbone(graph)), "ms")
    growth = timed(_two_hubs(400_000)) / timed(_two_hubs(100_000))
    yield Measurement("Time for two hubs of four times the degree", growth, "×", at_most=8)


def _two_hubs(degree: int) -> Graph:
    return Graph.from_pairs(degree + 1, [(hub, v) for hub in (0, 1) for v in range(degree + 1)])


def _email(options: Options) -> tuple[Graph, Array]:
    graph = read_graph(options.graphs / "email-Eu-core.txt")
    rows = np.loadtxt(options.graphs / "email-Eu-core-department-labels.txt", int, skiprows=1)
    departments = dict(rows.tolist())
    return graph, np.array([departments[int(label)] for label in graph.labels])


def _departments(options: Options) -> Iterator[Measurement]:
    graph, groups = _email(options)
    found = backbone(graph)
    within = 100 * float(np.equal(*groups[graph.edges[found.kept].T]).mean())
    yield Measurement("email-Eu-core: kept edges within a department", within, "%", at_least=70)
    draw = partial(layout, graph, backbone=found)
    worst = min(nearest_alike(draw(seed=seed), groups) for seed in range(10))
    yield Measurement("Ten nearest in the department, worst of ten seeds", worst, "%", at_least=60)


def _gains(options: Options) -> Iterator[Measurement]:
    for name, graph, groups in _grouped_graphs(options):
        counts = orbits(graph)
        plain, opened = (
            nearest_alike(layout(counts, use_own=False, backbone=on), groups)
            for on in (False, True)
        )
        what = f"{name} ({'on' if backbone_helps(counts) else 'off'} by default), from {plain:.0f}%"
        yield Measurement(f"Ten nearest in the group: {what}", opened, "%")


def _grouped_graphs(options: Options) -> Iterator[tuple[str, Graph, Array]]:
    yield "email-Eu-core", *_email(options)
    reed = loadmat(options.graphs / "Reed98.mat")
    yield "Reed98", as_graph(reed["A"]), reed["local_info"][:, 5]
    blogs = read_graph(options.graphs / "polblogs.gml")
    yield "polblogs", blogs, blogs.vertex_attributes["value"]
    for file in ("socfb-Caltech36.mtx", "facebook_combined.txt", "celegansneural.gml",
                 "bio-diseasome.mtx", "CollegeMsg.txt"):  # fmt: skip
        graph = read_graph(options.graphs / file)
        groups = np.full(graph.n_vertices, -1)
        communities = nx.community.louvain_communities(nx.Graph(graph.edges.tolist()), seed=0)
        for number, members in enumerate(communities):
            groups[list(members)] = number
        yield file, graph, groups
