"""Ensembles, collections and the server, on a cluster of separate processes."""

import asyncio
import json
from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster

from benchmarks.visitor import Visitor
from escape_core.analysis.compare import compare
from escape_core.analysis.features import features
from escape_core.analysis.significance import significance
from escape_viz.cli import main
from tests.browser.driving import PATIENCE_MS, Server

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def client():
    options = {"threads_per_worker": 1, "dashboard_address": "127.0.0.1:0", "host": "127.0.0.1"}
    with (
        LocalCluster(n_workers=2, processes=True, scheduler_port=0, **options) as local,
        Client(local, set_as_default=False) as connected,
    ):
        yield connected


def tasks_run(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_an_ensemble(client, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("escape_core.execution.runner._TASKS_AT_ONCE", 16)
    path, before = tmp_path / "karate.txt", tasks_run(client)
    nx.write_edgelist(nx.karate_club_graph(), path, data=False)
    options = ["--samples", "30", "--seed", "2", "--json", "--scheduler", client.scheduler.address]
    assert main(["motifs", str(path), *options]) == 0
    here = significance(path, samples=30, seed=2, threads=1).to_dict()
    assert json.loads(capsys.readouterr().out) == json.loads(json.dumps(here))
    assert tasks_run(client) - before >= 30


def test_a_split_and_a_function_of_ones_own(client):
    karate = nx.karate_club_graph()
    for tested in (
        {"pattern": "triangle", "by": "club"},
        {"statistic": lambda graph: int(graph.edges[0].sum()), "null": "groups:club"},
    ):
        there = significance(karate, **tested, samples=4, client=client)
        assert there.samples == significance(karate, **tested, samples=4).samples


def test_a_collection(client):
    graphs, before = [nx.gnp_random_graph(20, 0.3, seed=i) for i in range(12)], tasks_run(client)
    assert features(graphs, client=client).equals(features(graphs, threads=1))
    np.testing.assert_allclose(
        compare(graphs, distance="gcd", client=client).distances,
        compare(graphs, distance="gcd", threads=1).distances,
    )
    assert tasks_run(client) - before > 12


def test_the_server_counts_on_the_cluster(client):
    async def upload(url):
        visitor = Visitor()
        await visitor.arrive(url)
        before = await asyncio.to_thread(tasks_run, client)
        edges = "".join(f"v{u} v{v}\n" for u, v in combinations(range(9), 2))
        await visitor.upload("clique.txt", edges.encode())
        counts = await visitor.counts()
        visitor.leave()
        return counts, before

    with Server.escape_viz("--scheduler", client.scheduler.address) as server:
        counts, before = asyncio.run(asyncio.wait_for(upload(server.url), PATIENCE_MS / 1000))
    assert counts["5-21"] == comb(9, 5)
    assert tasks_run(client) > before
