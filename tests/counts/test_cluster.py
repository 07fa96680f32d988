"""On a real Dask cluster of separate processes."""

import json
import os
import signal
import socket
import threading

import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster

from escape_core import (
    Cancelled,
    EscapeError,
    Graph,
    census,
    census_many,
    count,
    estimate_census,
    orbits,
)
from escape_core.counts import engine
from escape_core.execution import cluster
from escape_viz.cli import main
from tests import naive
from tests.counts.graphs import blow_up, clustered

pytestmark = pytest.mark.slow

PARTS = [5, 120, 90, 3000], {(0, 0), (0, 1), (1, 1), (1, 2), (0, 3)}


@pytest.fixture(scope="module")
def client():
    census(clustered())  # the workers then find the kernels cached
    options = {"threads_per_worker": 1, "dashboard_address": "127.0.0.1:0", "host": "127.0.0.1"}
    with (
        LocalCluster(n_workers=2, processes=True, scheduler_port=0, **options) as local,
        Client(local, set_as_default=False) as connected,
    ):
        yield connected


def test_census_is_exact_and_the_graph_goes_once_to_each_worker(client, monkeypatch):
    keys, learn, share = [], engine.Engine.known, cluster.Cluster._share

    def note_key(self, value):
        keys.append(share(self, value).key)
        return share(self, value)

    def tidy_between_stages(*args, **fields):
        client.amm.run_once()
        return learn(*args, **fields)

    def fetches(dask_worker):
        return sum(keys[0] in entry["keys"] for entry in dask_worker.transfer_incoming_log)

    monkeypatch.setattr(cluster.Cluster, "_share", note_key)
    monkeypatch.setattr(engine.Engine, "known", tidy_between_stages)
    assert census(blow_up(*PARTS), client=client).induced == naive.blow_up_census(*PARTS)[0]
    assert sorted(client.run(fetches).values()) == [0, 1]  # the first got it from the scheduler


@pytest.mark.parametrize("size", [3, 4, 5])
@pytest.mark.parametrize("graph", [Graph.from_pairs(0, []), Graph.from_pairs(6, [(0, 1)])])
def test_tiny_graphs(client, graph, size):
    assert census(graph, size, client=client) == census(graph, size)


def test_any_pattern_is_counted_and_estimated(client):
    graph = clustered()
    for pattern in ("a-b-c-d-e-f-a", "5-clique"):  # one is cut into pieces, and one is matched
        here, there = (count(graph, pattern, edges=True, client=c) for c in (None, client))
        assert there.count == here.count > 0
        assert there.edges().equals(here.edges())
    guess = count(graph, "a-b-c-a", estimate=True, seconds=0.2, client=client)
    assert guess.count == pytest.approx(census(graph, 3).induced["3-2"], rel=0.5)


def test_six_vertices_are_counted_and_estimated(client):
    graph = nx.gnp_random_graph(40, 0.2, seed=1)
    exact = census(graph, 6)
    assert census(graph, 6, client=client) == exact
    guess = estimate_census(graph, seconds=0.2, client=client).induced["6-5"]
    assert guess.estimate == pytest.approx(exact.induced["6-5"], rel=0.3)


def test_orbits_and_collections(client):
    alone = orbits(clustered(400), 5, edges=True)  # the workers then find the kernels cached
    spread = orbits(clustered(400), 5, edges=True, client=client)
    assert spread.orca().equals(alone.orca())
    assert spread.orca_edges().equals(alone.orca_edges())
    graph = clustered()
    assert np.array_equal(orbits(graph, client=client).edge_counts(), orbits(graph).edge_counts())
    sizes = [[k, 70] for k in range(1, 60)]
    results = census_many([blow_up(parts, {(0, 1)}) for parts in sizes], client=client)
    assert [r.induced for r in results] == [naive.blow_up_census(s, {(0, 1)})[0] for s in sizes]


def test_the_command(client, tmp_path, capsys):
    np.savetxt(tmp_path / "g.txt", blow_up(*PARTS).edges, "%d")
    address = client.scheduler.address
    assert main(["census", str(tmp_path / "g.txt"), "--json", "--scheduler", address]) == 0
    assert json.loads(capsys.readouterr().out)["induced"] == naive.blow_up_census(*PARTS)[0]


def test_cancelling(client):
    cancel = threading.Event()

    def progress(report):
        if report.fraction > 0:
            cancel.set()

    with pytest.raises(Cancelled):
        census(blow_up([350], {(0, 0)}), client=client, progress=progress, cancel=cancel)


@pytest.mark.parametrize("victim", [0, 1])
def test_killing_a_worker_mid_count(client, monkeypatch, victim):
    client.wait_for_workers(2)
    pid, killed_at = sorted(client.run(os.getpid).values())[victim], []
    advance = engine.Monitor.advance

    def kill_once(self, seconds):
        advance(self, seconds)
        if not killed_at and self.report().fraction > 0.15:
            os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
            killed_at.append(self.report().fraction)

    monkeypatch.setattr(engine.Monitor, "advance", kill_once)
    parts = [260, 40], {(0, 0), (0, 1)}
    assert census(blow_up(*parts), client=client).induced == naive.blow_up_census(*parts)[0]
    assert killed_at[0] < 0.9
    client.wait_for_workers(2)
    assert pid not in client.run(os.getpid).values()


def test_no_scheduler(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(EscapeError, match="No Dask scheduler answers"):
            cluster.connect(f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
