from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from escape_core import InputError
from escape_viz.plots.density import edge_density
from escape_viz.plots.viewport import Viewport

STEPS = [Fraction(a, b) for b in range(1, 9) for a in range(b + 1)]
"""Every place at which a line between points of the grid below can meet a side of the view."""


@settings(deadline=None, max_examples=40)
@given(st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8)), min_size=2, max_size=7))
def test_what_is_in_view_matches_walking_along_each_edge(points):
    def inside(x, y):
        return 2 <= x <= 6 and 3 <= y <= 5

    def part_inside(u, v):
        (x0, y0), (x1, y1) = points[u], points[v]
        walk = [(x0 + t * (x1 - x0), y0 + t * (y1 - y0)) for t in sorted(STEPS)]
        return [point for point in walk if inside(*point)]

    edges = list(combinations(range(len(points)), 2))
    view = Viewport(np.array(points, float), np.array(edges), (2, 6), (5, 3))
    parts = {row: part for row, edge in enumerate(edges) if (part := part_inside(*edge))}
    assert view.vertices.tolist() == [v for v, point in enumerate(points) if inside(*point)]
    assert view.edge_rows.tolist() == list(parts)
    expected = np.array([[*part[0], *part[-1]] for part in parts.values()], float).reshape(-1, 4)
    assert pytest.approx(expected) == view.segments(view.edge_rows).T


def test_the_budget_goes_to_what_is_in_view_until_all_of_it_is_drawn():
    inside, outside = [(1, 1), (2, 2), (3, 1), (3, 3)], [(-5, 2), (9, 2), (9, 9)]
    edges = np.array([(0, 1), (1, 2), (2, 5), (4, 5), (5, 6)])
    view = Viewport(np.array(inside + outside, float), edges, (0, 4), (0, 4))

    def choose(budget):
        edges, vertices, complete = view.choose(np.arange(5), np.arange(7), budget)
        return edges.tolist(), vertices.tolist(), complete

    assert choose(1) == ([1], [1, 2], False)
    assert choose(3) == ([2, 0, 1], [0, 1, 2], False)
    assert choose(4) == ([3, 2, 0, 1], [0, 1, 2, 3], True)


@pytest.mark.slow
def test_each_pixel_counts_its_edges_even_far_into_a_zoom():
    points = np.array([(-1e3, 0.5), (1e3, 0.5), (4.5, -1e3), (4.5, 2.5), (9, 9)])
    view = Viewport(7 + 1e-7 * points, np.array([(0, 1), (2, 3)]), (7, 7 + 6e-7), (7, 7 + 4e-7))
    expected = np.zeros((4, 6))
    expected[0, :] += 1
    expected[:3, 4] += 1
    density = edge_density(view, 6, 4)
    assert (density.counts.tolist(), density.share) == (expected.tolist(), 1)
    assert density.levels()[[3, 1, 0], 4].tolist() == [0, 161, 255]  # 255 log 2 / log 3


@pytest.mark.slow
def test_over_budget_short_edges_are_all_drawn_and_long_ones_estimated():
    rng = np.random.default_rng(0)
    long = rng.random((40_000, 2)) * (100, 50)
    short = (rng.random((500, 2)) * (95, 40) + (0, 55)).repeat(2, axis=0) + rng.random((1000, 2))
    view = Viewport(np.vstack([long, short]), np.arange(41_000).reshape(-1, 2), (0, 100), (0, 100))
    whole, sampled = edge_density(view, 100, 100), edge_density(view, 100, 100, budget=150_000)
    assert whole.share == 1
    assert 0.1 < sampled.share < 0.4
    assert np.array_equal(sampled.counts[52:], whole.counts[52:])
    blocks = [d.counts[:50].reshape(2, 25, 4, 25).sum(axis=(1, 3)) for d in (whole, sampled)]
    assert blocks[1] == pytest.approx(blocks[0], rel=0.1)


def test_an_empty_view_is_blank_and_a_flat_one_is_refused():
    view = Viewport(np.eye(2), np.array([(0, 1)]), (5, 6), (5, 6))
    assert edge_density(view, 3, 2).levels().tolist() == [[0] * 3] * 2
    assert view.choose(np.ones(1), np.ones(2), 5).complete
    with pytest.raises(InputError, match="two finite ranges"):
        Viewport(np.eye(2), np.array([(0, 1)]), (1, 1), (0, np.nan))
