import pickle
from itertools import combinations, permutations
from math import factorial
from random import Random

import networkx as nx
import pytest

from escape_core import PATTERNS, QUAD_ROLES, QUADS, TRIADS, Clause, InputError, Pattern, Role
from escape_core.catalogue.collection import Catalogue
from escape_core.catalogue.lookup import as_pattern
from tests.catalogue.writing import written

ON_A_PAIR = ["", "", "", "{}{}", "{}{}", "{}{}:w>1", "{}!{}", "{}>{}", "{0}>{1} {1}>{0}", "{}!>{}"]


def random_pattern(random):
    """One clause or a mutual pair on each pair, so that no two spellings mean the same."""
    size, kinds = random.randint(2, 6), random.sample(ON_A_PAIR, random.randint(1, 3))
    pairs = (random.sample(pair, 2) for pair in combinations(range(size), 2))
    words = [random.choice(kinds).format(*pair) for pair in pairs]
    words += [f"{v}:x=1" for v in range(size) if random.random() < 0.1]
    return written(" ".join([*words, f"{size - 1}"]))


def moved(pattern, to):
    return {
        (kind, (frozenset if "edge" in kind else tuple)(to[v] for v in at), condition)
        for kind, at, condition in pattern.clauses
        if condition or kind != "vertex"
    }


def test_symmetries_roles_and_canonical_forms_agree_with_trying_every_permutation():
    random = Random(1)
    for _ in range(150):
        pattern = random_pattern(random)
        vertices = range(pattern.size)
        own = moved(pattern, vertices)
        expected = [to for to in permutations(vertices) if moved(pattern, to) == own]
        assert list(pattern.symmetries) == expected
        orbits = {tuple(sorted({(to[v],) for to in expected})) for v in vertices}
        assert [role.members for role in pattern.vertex_roles] == sorted(orbits)
        links = [
            tuple(sorted(at)) if k == "edge" else at for k, at, _ in own if k in ("edge", "arc")
        ]
        assert sorted(at for role in pattern.edge_roles for at in role.members) == sorted(links)
        other = pattern.renumbered(random.sample(vertices, pattern.size))
        assert other.canonical == pattern.canonical
        assert hash(other.canonical) == hash(pattern.canonical)
        assert (other == pattern) == (moved(other, vertices) == own)


def test_every_graph_on_six_vertices_has_its_own_canonical_form():
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 6]
    patterns = [Pattern.of(6, [Clause("edge", edge) for edge in graph.edges]) for graph in graphs]
    assert len({pattern.canonical for pattern in patterns}) == 156
    assert [pattern.connected for pattern in patterns] == list(map(nx.is_connected, graphs))
    assert sum(factorial(6) // len(pattern.symmetries) for pattern in patterns) == 2**15


def test_the_symmetries_of_eight_vertices():
    clique = Pattern.of(8, [Clause("edge", pair) for pair in combinations(range(8), 2)])
    cube = written("01 12 23 30 45 56 67 74 04 15 26 37")
    assert (len(set(clique.symmetries)), len(cube.symmetries)) == (factorial(8), 48)


def test_the_quads_roles_are_those_of_their_patterns():
    own = [(q.id, role.at) for q in QUADS.values() if q.connected for role in q.vertex_roles]
    assert own == [(role.pattern, role.at) for role in QUAD_ROLES]


@pytest.mark.parametrize(
    ("one", "other", "equal"),
    [
        ("01 12", "21 10", True),
        ("01 12", "01 02", False),
        ("0>1 01 1>2", "0>1 1>2", True),
        ("01:w>1 01", "10:w>1", True),
        ("0>1 1>2 0!2", "0>1 1>2 0!>2 2!>0", True),
        ("0>1 1>2 0!2", "0>1 1>2 0!>2", False),
        ("0>1 1>0", "01", False),
        ("01 0:x=1", "01 0:x==1", True),
    ],
)
def test_equality_goes_by_what_is_said(one, other, equal):
    assert (len({written(one), written(other)}) == 1) is equal


def test_an_induced_pattern_forbids_what_it_does_not_mention():
    pattern = written("1>0 12 2>3 3>2 3!0", "abcd")
    implied = [("no arc", (0, 1), ""), ("no edge", (0, 2), ""), ("no edge", (1, 3), "")]
    assert pattern.all_clauses == pattern.clauses
    assert list(pattern.as_induced().all_clauses) == [*pattern.clauses, *implied]
    assert pattern.as_induced().as_non_induced() == pattern != pattern.as_induced()
    assert (pattern.edges, pattern.arcs) == (((1, 0), (1, 2), (2, 3)), ((1, 0), (2, 3), (3, 2)))
    assert [role.column for role in pattern.edge_roles] == ["b->a", "b-c", "c->d", "d->c"]


def test_a_catalogue_knows_its_patterns_in_any_numbering():
    for catalogue in (PATTERNS, TRIADS, QUADS):
        for id_, pattern in catalogue.items():
            other = pattern.renumbered(Random(id_).sample(range(pattern.size), pattern.size))
            assert (other.id, other.name, other.przulj) == (id_, pattern.name, pattern.przulj)
            assert catalogue[other] is catalogue[other.as_non_induced()] is as_pattern(id_)
            assert pickle.loads(pickle.dumps(pattern)) == pattern
    assert written("01 12 0!2").id == "3-1"
    assert TRIADS["003"] not in PATTERNS


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("0>1 1>2 0>2", "feed-forward loop"),
        ("0>1 1>2 0!>2", "chain with forbidden pairs"),
        ("01 12 20 0:x=1", "triangle with conditions"),
        ("01 12 23 34 45 56 62", "7 vertices, 7 edges"),
    ],
)
def test_a_pattern_outside_the_catalogues_has_a_name_and_no_id(text, name):
    assert (written(text).name, written(text).id) == (name, "")


def test_a_catalogue_is_made_when_first_needed():
    made = []
    catalogue = Catalogue("wedges", (3,), lambda: made.append(1) or [PATTERNS["3-1"]])
    assert not made
    assert (list(catalogue), len(catalogue), made) == (["3-1"], 1, [1])


def test_the_released_constructors():
    mine = Pattern("4-x", "mine", ((0, 1), (0, 2)), None)
    assert (mine.id, mine.name, mine.size, mine.connected) == ("4-x", "mine", 4, False)
    assert mine == PATTERNS["4-d4"]
    assert Role(0, "end", "4-2", (1, 0)).members == ((0, 1), (2, 3))
    with pytest.raises(AttributeError):
        mine.name = "other"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((9, []), "1 to 8 vertices, not 9"),
        ((2, [("line", (0, 1))]), "not 'line'"),
        ((2, [("edge", (0, 2))]), "two different vertices of 0 to 1"),
        ((2, [("arc", (1, 1))]), "two different vertices"),
        ((2, [("vertex", 0)]), "one vertex"),
        ((2, [], "aa"), "2 different labels"),
    ],
)
def test_a_faulty_pattern_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Pattern.of(*arguments)
