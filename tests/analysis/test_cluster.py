"""Ensembles and collections give the same results on a cluster of separate processes."""

import json

import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster

from escape_core.analysis.compare import compare
from escape_core.analysis.features import features
from escape_core.analysis.significance import significance
from escape_viz.cli import main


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


def test_an_ensemble(client, tmp_path, capsys):
    path, before = tmp_path / "karate.txt", tasks_run(client)
    nx.write_edgelist(nx.karate_club_graph(), path, data=False)
    options = ["--samples", "30", "--seed", "2", "--json", "--scheduler", client.scheduler.address]
    assert main(["motifs", str(path), *options]) == 0
    here = significance(path, samples=30, seed=2, threads=1).to_dict()
    assert json.loads(capsys.readouterr().out) == json.loads(json.dumps(here))
    assert tasks_run(client) - before >= 30


def test_a_collection(client):
    graphs, before = [nx.gnp_random_graph(20, 0.3, seed=i) for i in range(12)], tasks_run(client)
    assert features(graphs, client=client).equals(features(graphs, threads=1))
    np.testing.assert_allclose(
        compare(graphs, distance="gcd", client=client).distances,
        compare(graphs, distance="gcd", threads=1).distances,
    )
    assert tasks_run(client) - before > 12
