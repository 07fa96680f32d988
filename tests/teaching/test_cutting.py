"""The worked count by cutting, against trying every assignment of vertices."""

from collections import Counter
from itertools import product

import networkx as nx
import pytest

from escape_core import as_graph, as_pattern
from escape_core.teaching.cutting import worked_cutting
from escape_viz.app.store import Store
from escape_viz.views.learn.cutting import CuttingLesson

UNDIRECTED, DIRECTED = (nx.gnp_random_graph(7, 0.6, seed=2, directed=d) for d in (False, True))


def placements(graph, edges, vertices):
    for images in product(graph, repeat=len(vertices)):
        at = dict(zip(vertices, images, strict=True))
        if all(graph.has_edge(at[u], at[v]) for u, v in edges if u in at and v in at):
            yield at


@pytest.mark.parametrize(
    "text",
    ["a-b-c-a, c-d-e", "a-b-c-d-a", "a-b-c-d-a-e-b, a!-c", "a-b-c-d, induced", "a->b->c->d, d->b"],
)
def test_every_figure_equals_enumeration(text):
    pattern = as_pattern(text)
    graph, vertices = DIRECTED if pattern.directed else UNDIRECTED, range(pattern.size)
    worked = worked_cutting(read := as_graph(graph), pattern, threads=1)
    every = list(placements(graph, pattern.edges, vertices))
    apart = [at for at in every if len(set(at.values())) == pattern.size]
    gaps = [clause.at for clause in pattern.all_clauses if clause.forbids]
    copies = [at for at in apart if not any(graph.has_edge(at[u], at[v]) for u, v in gaps)]
    assert worked.placements == len(every)
    assert worked.forbidden == len(apart) - len(copies)
    assert worked.copies * worked.symmetries == len(copies)
    for block_of, _, number in worked.overlaps:
        edges = [(block_of[u], block_of[v]) for u, v in pattern.edges]
        assert number == len(list(placements(graph, edges, sorted(set(block_of)))))
    assert bool(worked.pieces) == (text != "a-b-c-d-a")
    for cut, inside, most, busiest in worked.pieces:
        ways = placements(graph, pattern.edges, cut + inside)
        tally = Counter(tuple(at[v] for v in cut) for at in ways)
        assert most == max(tally.values()) == tally[tuple(read.labels[list(busiest)])]


def test_the_lesson_works_through_the_sketch():
    store = Store(threads=1)
    store.add_graph(as_graph(nx.star_graph(5)))
    store.pattern = "x-hub-y"
    lesson = CuttingLesson(store)
    lesson.refresh()
    store.wait()
    for words in ("Cut at hub", "<b>30</b> placements", "x = y", "− 10", "÷ 2", "<b>10</b>"):
        assert words in lesson._steps.html
