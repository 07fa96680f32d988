from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

from escape_core import PATTERNS, Atlas, InputError, census, pattern_atlas
from tests import naive

GRAPH = nx.gnp_random_graph(10, 0.65, seed=3)


def test_transitions_match_removing_each_edge_of_each_vertex_set():
    removed, added = Counter(), Counter()
    for size in (3, 4, 5):
        for vertices in combinations(GRAPH, size):
            pairs = set(combinations(range(size), 2))
            edges = {(u, v) for u, v in pairs if GRAPH.has_edge(vertices[u], vertices[v])}
            own = naive.shape_name(size, edges)
            removed.update((naive.shape_name(size, edges - {edge}), own) for edge in edges)
            added.update((own, naive.shape_name(size, edges | {pair})) for pair in pairs - edges)
    induced, non_induced = naive.census(len(GRAPH), GRAPH.edges)
    transitions = pattern_atlas(GRAPH).transitions
    assert Counter({(t.sparser, t.denser): t.copies for t in transitions}) == removed
    assert (
        Counter({(t.sparser, t.denser): t.ways_to_add * induced[t.sparser] for t in transitions})
        == added
    )
    for t in transitions:
        total = non_induced[t.sparser]
        assert t.share == (removed[t.sparser, t.denser] / total if total else None)


def test_a_wheel_gains_a_chord_or_loses_a_spoke_or_a_rim():
    atlas = pattern_atlas(nx.wheel_graph(5))
    assert [(t.denser, t.ways_to_add, t.share) for t in atlas.additions("5-18")] == [("5-20", 2, 0)]
    assert [(t.sparser, t.copies) for t in atlas.removals("5-18")] == [("5-16", 4), ("5-17", 4)]
    assert atlas.additions("5-20")[0].share is None
    assert atlas.additions("5-21") == atlas.removals("5-d1") == []


def test_orbits_have_their_published_numbers():
    connected = [p.id for p in PATTERNS.values() if p.connected]
    # Pržulj has 73 vertex orbits, and Solava et al. 68 edge orbits, from three vertices up.
    assert sum(len(Atlas.vertex_orbits(id_)) for id_ in connected) == 73 - 1
    assert sum(len(Atlas.edge_orbits(id_)) for id_ in connected) == 68
    fours = [id_ for id_ in PATTERNS if id_[0] == "4"]
    for orbits_of, number in ((Atlas.vertex_orbits, 20), (Atlas.edge_orbits, 14)):
        roles = [orbit.role.number for id_ in fours for orbit in orbits_of(id_)]
        assert sorted(roles) == list(range(number))


def test_a_smaller_census_has_a_smaller_atlas():
    frame = pattern_atlas(census(GRAPH, 3)).to_frame()
    assert frame[["sparser", "denser"]].to_numpy().tolist() == [
        ["3-1", "3-2"],
        ["3-d1", "3-d2"],
        ["3-d2", "3-1"],
    ]


def test_an_unknown_pattern_is_refused():
    with pytest.raises(InputError, match="no pattern 'spiral'"):
        pattern_atlas(GRAPH).additions("spiral")


def test_the_roles_on_five_vertices_are_named():
    assert [o.role.name for o in Atlas.vertex_orbits("5-18")] == ["wheel: centre", "wheel: rim"]
    assert [o.role.column for o in Atlas.edge_orbits("5-18")] == ["orca64", "orca63"]
