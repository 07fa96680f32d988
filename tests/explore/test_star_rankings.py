import json
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings

from escape_core import InputError, largest_stars
from escape_viz.cli import main
from tests.explore.graphs import random_graphs


def apart(graph, vertices):
    return not any(graph.has_edge(u, v) for u, v in combinations(vertices, 2))


@settings(deadline=None, max_examples=50)
@given(random_graphs(25))
def test_ranking_by_leaves_passes_over_no_centre(graph):
    ranked = sorted(largest_stars(graph, k=99), key=lambda star: -len(star.leaves))
    for k in (0, 1, 3, 99):
        assert largest_stars(graph, k, by="leaves") == ranked[:k]


@pytest.mark.parametrize("by", ["three_stars", "leaves"])
@settings(deadline=None, max_examples=30)
@given(random_graphs(20))
def test_disjoint_stars_are_the_largest_of_what_is_left(by, graph):
    def three_stars():
        return {v: sum(apart(left, three) for three in combinations(left[v], 3)) for v in left}

    left = graph.copy()
    for star in largest_stars(graph, k=99, by=by, disjoint=True):
        assert star.vertices == star.labels
        assert set(star.leaves) <= set(left[star.centre])
        assert apart(left, star.leaves)
        assert star.three_stars == three_stars()[star.centre]
        if by == "leaves":
            assert len(star.leaves) == max(len(other.leaves) for other in largest_stars(left, 99))
        else:
            assert star.three_stars == max(three_stars().values())
        left.remove_nodes_from(star.labels)
    assert not any(three_stars().values())


def test_the_command_ranks_and_removes(tmp_path, capsys):
    # a and b share six leaves; c has five triangles: 80 3-stars, but five leaves.
    graph = nx.Graph([(hub, f"leaf{i}") for hub in "ab" for i in range(6)] + [("a", "own")])
    for i in range(5):
        nx.add_cycle(graph, ["c", f"x{i}", f"y{i}"])
    nx.write_edgelist(graph, path := tmp_path / "stars.txt", data=False)

    def centres(*options):
        assert main(["top", str(path), "--stars", "--json", *options]) == 0
        return "".join(star["center"] for star in json.loads(capsys.readouterr().out))

    assert centres() == "cab"
    assert centres("--by", "leaves") == "abc"
    assert centres("--disjoint") == "ca"
    assert centres("--by", "leaves", "--disjoint", "-k", "1") == "a"
    assert main(["top", str(path), "--cliques", "--by", "leaves"]) == 1
    with pytest.raises(InputError, match="not 'size'"):
        largest_stars(graph, by="size")
