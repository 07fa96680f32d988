"""Reading patterns: written ones, names and graphs; their mistakes; and what they print."""

from contextlib import nullcontext, suppress
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import escape_core as ec
from escape_core import Clause, InputError, Pattern, as_pattern
from escape_core.catalogue.families import EXAMPLE_NAMES
from escape_core.catalogue.lookup import CATALOGUES
from escape_core.catalogue.syntax import check_countable
from escape_core.errors import PatternError
from escape_core.support import conditions

quick = settings(max_examples=50, deadline=None, derandomize=True)


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("a-b;b - c\n\n c–a,", [("edge", (0, 1)), ("edge", (1, 2)), ("edge", (2, 0))]),
        ("a->b<-c", [("arc", (0, 1)), ("arc", (2, 1))]),
        ("a<->b→c", [("arc", (0, 1)), ("arc", (1, 0)), ("arc", (1, 2))]),
        ("a!-b!>c<!a", [("no edge", (0, 1)), ("no arc", (1, 2)), ("no arc", (0, 2))]),
        ("a[x = 1 AND y>2]", [("vertex", (0,), "x=1"), ("vertex", (0,), "y>2")]),
        ("a-[w >= 5]-b<-[s<0]-c", [("edge", (0, 1), "w>=5"), ("arc", (2, 1), "s<0")]),
        ("a[x='],;']", [("vertex", (0,), 'x="],;"')]),
        ('a[x="a""]"]', [("vertex", (0,), 'x="a""]"')]),
        ("a[x=o'neil]-b[x=d'arc]", [("vertex", (0,), "x=o'neil"), ("vertex", (1,), "x=d'arc"),
                                   ("edge", (0, 1))]),
        ("ген-蛋白", [("edge", (0, 1))]),
    ],
)  # fmt: skip
def test_clauses_mean_what_the_manual_says(text, clauses):
    pattern = as_pattern(text)
    assert pattern.clauses == tuple(Clause(*clause) for clause in clauses)
    assert not pattern.induced


def test_a_last_clause_says_whether_it_is_induced():
    assert as_pattern("a-b-c; Induced") == as_pattern("a-b-c, a!-c")
    assert as_pattern("6-cycle, non-induced") == as_pattern("a-b-c-d-e-f-a")


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        *((f"{k}-cycle", nx.cycle_graph(k)) for k in range(3, 9)),
        *((f"{k}-clique", nx.complete_graph(k)) for k in range(2, 9)),
        *((f"{k}-path", nx.path_graph(k + 1)) for k in range(1, 8)),
        *((f"{k}-star", nx.star_graph(k)) for k in range(1, 8)),
        *((f"{k}-wheel", nx.wheel_graph(k + 1)) for k in range(3, 8)),
        *((name, nx.cycle_graph(6)) for name in ("C6", "six-ring", "6 Cycle", "6–cycle;")),
        *((name, nx.complete_bipartite_graph(3, 3)) for name in ("K3,3", "k3, 3", "K_{3,3}")),
        ("K7", nx.complete_graph(7)),
        ("butterfly", nx.complete_bipartite_graph(2, 2)),
        ("prism", nx.circular_ladder_graph(3)),
        ("domino", nx.ladder_graph(3)),
        ("cube", nx.hypercube_graph(3)),
        ("octahedron", nx.octahedral_graph()),
        ("bridged-triangles", nx.barbell_graph(3, 0)),
        ("directed 5-cycle", nx.cycle_graph(5, nx.DiGraph)),
        ("feed forward loop", nx.DiGraph([(0, 1), (1, 2), (0, 2)])),
    ],
)
def test_a_name_is_the_graph_that_networkx_knows(name, graph):
    pattern = as_pattern(name)
    assert pattern.induced
    assert nx.is_isomorphic(type(graph)(pattern.arcs or pattern.edges), graph)


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("6-cycel", "did you mean '6-cycle'"),
        ("bi-fann", "did you mean 'bi-fan'"),
        ("bow-tie", "did you mean 'bowtie'"),
        ("cycle-6", "did you mean '6-cycle'"),
        ("4-cycle-tail", "did you mean '4-cycle'"),
        ("6—cycel", "did you mean '6-cycle'"),
        *((text, "write one") for text in ("K4-e", "K3-3", "5-22", "big-cyle", "cone", "two-hop")),
        *(
            (text, "takes no conditions")
            for text in ("6-cycle[atom=C]", "triangle[x=1]", "5-18[x=1]", "6-cycle, 6-x")
        ),
        ("9-cycle", "at most 8 vertices"),
        ("K5,5", "at most 8 vertices"),
        ("2-cycle", "too small"),
        ("a-" * 10**6, "at most 10,000 characters"),
        (" \n", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistyped_name_is_never_another_pattern(text, remedy):
    with pytest.raises(InputError, match=remedy):
        as_pattern(text)


@pytest.mark.parametrize(
    "text",
    ["hub-leaf", "left-right", "start-end", "p-a-w", "C1-C2", "1-2-3-1", "house-owner-car"],
)
def test_ordinary_words_and_numbers_name_vertices(text):
    assert as_pattern(text).labels == tuple(dict.fromkeys(text.split("-")))


@pytest.mark.parametrize(
    ("text", "place", "remedy"),
    [
        ("a[clubb=Officer]-b", "a[clubb=Officer]", "its vertices have “club”"),
        ("a-b[club=Oficer]", "b[club=Oficer]", "did you mean “Officer”"),
        ("a-b-[club=Officer]-c, induced", "b-[club=Officer]-c", "use it on a vertex"),
        ("a-b->c", "b->c", "write - for an edge"),
        ("a->b, b-c, b!-a", "b!-a", "remove one"),
        ("a-b, c-d", "c", "as in a-c"),
        ("a-b-c-d-e-f-g-h-i", "i", "at most 8 vertices"),
        ("a-b-b", "b-b", "itself"),
        ("a-->b", "-->", "a->b"),
        ("(a)->(b)", "(", "no round brackets"),
        ("a-b\na.x = 1", ".", "a[age>30]"),
        ("a-b c-d", "c", "a comma or a link"),
        ("a-", "", "in quotes"),
        ("a[x=1-b", "[", "not closed"),
        ("a[x='1]-b", "'", "not closed"),
        ("a[red]-b", "[red]", "needs a comparison"),
        ("a->[w>1]b", "->[w>1]", "inside its link"),
        ("a[__import__('os')=1]", "[__import__('os')=1]", "none of the functions"),
        ("a[" + "(" * 4000 + "]", "[" + "(" * 4000 + "]", "too deeply"),
        ("a" + "".join(f"[x>{i}]" for i in range(201)), None, "at most 200 clauses"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_mistake_is_shown_at_its_place_with_a_remedy(text, place, remedy):
    with pytest.raises(PatternError) as caught:
        ec.count(nx.karate_club_graph(), text)
    error = caught.value
    assert remedy in error.cause
    assert error.text[error.start : error.stop] == (text if place is None else place)
    assert len(str(error)) < 400


def test_the_mark_stands_under_its_place_after_wide_letters():
    with pytest.raises(PatternError) as caught:
        as_pattern("a-b\n甲-乙=>c")
    assert str(caught.value).splitlines()[1:] == ["  甲-乙=>c", "       ^^"]


@pytest.mark.parametrize(
    "keys", [(0, 1, 2), (-1, 1.5, (0, 1)), ("a b", "a-b", ""), (1, "v1", "1"), "xyz"]
)
def test_a_networkx_graph_may_have_any_keys(keys):
    graph = nx.path_graph(keys, nx.DiGraph)
    graph.nodes[keys[1]]["where"] = "x = 1"
    graph.edges[keys[0], keys[1]]["where"] = "w > 2"
    assert as_pattern(graph) == as_pattern("a-[w>2]->b[x=1]->c")


def test_a_networkx_graph_that_is_no_pattern_is_refused():
    for graph in (nx.Graph(), nx.path_graph(9), nx.Graph([(0, 0)])):
        with pytest.raises(InputError):
            as_pattern(graph)
    with pytest.raises(InputError, match="Cannot read the condition"):
        as_pattern(nx.Graph([(0, 1, {"where": "w=1]-c, d[x=2"})]))


@pytest.mark.parametrize(
    ("values", "text", "copies"),
    [
        ([4, 4], "a[dept=4]-b[Dept=4.0]", 1),
        (["4", "4.0"], "a[dept=4]-b[dept=4.0]", 1),
        ([4, 4], "a[dept=4]-b[dept>=4]", 2),
    ],
)
def test_spelling_does_not_change_the_symmetries(values, text, copies):
    graph = ec.Graph.from_pairs(2, [(0, 1)], vertex_attributes={"dept": values})
    assert ec.count(graph, text).count == len(ec.occurrences(graph, text)) == copies
    assert len(ec.occurrences(graph, text, sample=5)) == copies


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("K5", "5 different vertices: v0, v1, v2, v3 and v4 are all joined to each other."),
        ("a-b-c-d, a-d, induced", "a, b, c and d form a ring. No other pair is joined."),
        ("a-b-c-a, c-d", "a, b and c form a triangle; c is joined to d. Other pairs may be"),
        ("a-x-b-y-a, b-z-a", "a and b are each joined to x, y and z."),
        ("a-b, c-d, a-d, c-b", "a, b, c and d form a ring."),
        ("a->b->c, a!>c", "a points to b, b to c; a does not point to c. Other arcs may be"),
        ("a->b->c, a->c", "a points to b and c; b points to c."),
        ("a[x=1]-[w>2]-b[x=1]", "a is joined to b by an edge with w>2; a and b have x=1."),
    ],
)
def test_a_pattern_is_read_back_in_words(text, words):
    assert words in as_pattern(text).words


@pytest.mark.parametrize(
    "text", ["a<->b[x=1]->c, a!>c", "a-b-c-a, c-[w>2]-d, induced", "7-clique, non-induced"]
)
def test_tidy_text_prints_as_it_was_written(text):
    assert str(as_pattern(text)) == text


def test_every_known_pattern_prints_as_text_that_reads_back():
    patterns = [pattern for catalogue in CATALOGUES for pattern in catalogue.values()]
    for name in EXAMPLE_NAMES:
        with suppress(InputError):  # those of nine vertices
            patterns.append(as_pattern(name))
    for pattern in patterns:
        assert as_pattern(str(pattern)) == pattern, pattern.name


_odd = st.text("ab 1.,;[]()\"'`“”<>=!&|-\\\n\té漢", max_size=5) | st.sampled_from(
    ["and", "not", "in", "missing", "count", "abs"]
)
_quoted = _odd.map(lambda text: '"' + text.replace('"', '""') + '"')
_tests = st.builds("{}{}{}".format, _quoted, st.sampled_from(["=", "!=", "<", " ≥ "]), _quoted)
_tests |= st.builds("abs({}) not in ({}, {})".format, _quoted, _quoted, _quoted)
_tests |= st.builds("{} is missing".format, _quoted)
_conditions = st.recursive(
    _tests,
    lambda inner: (
        st.builds("not ({})".format, inner)
        | st.builds("({0}) {1} ({0})".format, inner, st.sampled_from(["and", "or"]))
        | st.builds("({}) {} {}".format, inner, st.sampled_from(["and", "or"]), inner)
    ),
    max_leaves=4,
)
_LABELS = [*"abcdé1", "5", "18", "bi", "fan", "cycle", "k3", "3", "induced", "a b", "wheel"]


@st.composite
def _patterns(draw):
    size = draw(st.integers(1, 8))
    labels = draw(st.lists(st.sampled_from(_LABELS), min_size=size, max_size=size, unique=True))
    some_condition = st.sampled_from(["", "", draw(_conditions), draw(_conditions)])
    clauses = [("vertex", (v,), draw(some_condition)) for v in range(size)]
    for pair in combinations(range(size), 2):
        kinds = draw(st.sampled_from([[], ["edge"], ["no edge"], ["arc"] * 2, ["arc", "no arc"]]))
        for kind, at in zip(kinds, draw(st.permutations([pair, pair[::-1]])), strict=False):
            clauses.append((kind, at, draw(some_condition)))
    pattern = Pattern.of(size, draw(st.permutations(clauses)), labels)
    return pattern.as_induced() if draw(st.booleans()) else pattern


@quick
@given(_patterns())
def test_any_pattern_prints_as_text_that_reads_back(pattern):
    again = as_pattern(str(pattern))
    assert (again, again.induced) == (pattern, pattern.induced)
    assert pattern.words.endswith(".")


@quick
@given(_odd, _odd)
def test_a_column_and_a_value_keep_every_character(column, value):
    text = f"a[{conditions.spelled(column)}={conditions.spelled(value)}]-b"
    test = conditions.parse(as_pattern(text).clauses[0].condition)
    assert (test.term.column, test.values) == (column, (value,))


_PIECES = [*"abk36-<>![](){},;\n \"'=", "->", "cycle", "x=1", " and ", "not ", ", induced", "{}"]


@quick
@given(st.lists(st.sampled_from(_PIECES), max_size=14).map("".join) | st.text())
def test_any_text_is_a_pattern_or_an_input_error(text):
    try:
        pattern = as_pattern(text)
    except InputError as error:
        message = str(error)
    else:
        message = pattern.words
        assert as_pattern(str(pattern)) == pattern
    assert message


@pytest.mark.parametrize(
    ("text", "is_refused"),
    [
        ("a[x>5 and x<2]-b", True),
        ("a[x>5]-b, a[x<=5.0]", True),
        ("a[x=3 and x>10]-b", True),
        ("a-[w<0 and w>=0]->b", True),
        ("a-[t>=2005-01 and t<2004-12]-b", True),
        ("a[x>=5 and x<=5]-b", False),
        ("a[x>9 and x<10]-b", False),
        ("a[x>5 or x<2]-b", False),
        ("a[x>5 and y<2]-b[x<2]", False),
        ("a-[w>5]-b, a-[w<2]-b", False),
        ("a-[t>=2004-06-15 and t<=2004-06]-b", False),
    ],
)
def test_ranges_that_do_not_meet_are_refused(text, is_refused):
    with pytest.raises(InputError, match="contradict") if is_refused else nullcontext():
        check_countable(as_pattern(text))
