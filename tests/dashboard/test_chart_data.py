"""What each chart draws, read back through its glyphs and axis labels, against enumeration."""

import math
from dataclasses import replace
from itertools import combinations
from statistics import mean, median, stdev
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import escape_core as ec
from escape_viz import plots
from escape_viz.plots import theme
from tests import naive

approx = pytest.approx
GRAPHS = {f"g{seed}": nx.gnp_random_graph(11, 0.5 + seed / 20, seed=seed) for seed in (1, 2, 3)}
GRAPH, OTHER, _ = GRAPHS.values()
COUNTS = {name: naive.census(11, graph.edges) for name, graph in GRAPHS.items()}
(INDUCED, NON_INDUCED), (OTHER_INDUCED, OTHER_NON_INDUCED), _ = COUNTS.values()
FOURS = [f"4-{k}" for k in range(1, 7)]


def drawn(renderer, attribute):
    """The values that a glyph's attribute takes from its source."""
    column = getattr(renderer.glyph, attribute)
    return list(renderer.data_source.data[getattr(column, "field", column)])


def keyed(plot, label):
    """The renderer that the legend explains with these first words."""
    (item,) = [item for item in plot.legend.items if item.label.value.startswith(label)]
    return item.renderers[0]


def showing(plot, source):
    return next(r for r in plot.renderers if r.data_source.name == source)


def of_kind(plot, glyph):
    return [r for r in plot.renderers if type(r.glyph).__name__ == glyph]


def on_log_axis(axis, heights):
    """The numbers that a reader takes from these heights, going by two of the axis's labels."""
    raised = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", ",")
    (a, low), (b, high) = [
        (
            place,
            math.log10(float(text.replace(",", "")))
            if text.isascii()
            else int(text[2:].translate(raised)),
        )
        for place, text in axis[0].major_label_overrides.items()
        if text != "0"
    ][:2]
    return [h and 10 ** (low + (h - a) * (high - low) / (b - a)) for h in heights]


def transitivity(graph, common):
    """Over every pair and every choice of so many common neighbours, the share that is adjacent."""
    ways = {
        p: math.comb(len(set(graph[p[0]]) & set(graph[p[1]])), common)
        for p in combinations(graph, 2)
    }
    return sum(n for pair, n in ways.items() if graph.has_edge(*pair)) / sum(ways.values())


def test_census_bars():
    plot = plots.census_plot(source=GRAPH, size=4)
    for label, counts in (("induced", INDUCED), ("non-induced", NON_INDUCED)):
        bars = keyed(plot, label)
        assert drawn(bars, "x") == FOURS
        assert on_log_axis(plot.yaxis, drawn(bars, "top")) == approx([counts[i] for i in FOURS])


def test_triad_bars():
    graph = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)
    plot = plots.triads_plot(graph)
    induced, non_induced = (
        dict(zip(drawn(bars, "x"), on_log_axis(plot.yaxis, drawn(bars, "top")), strict=True))
        for bars in (keyed(plot, "induced"), keyed(plot, "non-induced"))
    )
    assert induced == approx(nx.triadic_census(graph))
    assert non_induced["012"] == approx(10 * len(graph.edges))


def test_counts_beside_chance():
    graph = nx.star_graph(59)
    graph.add_edges_from(combinations(range(1, 20), 2))
    plot, (induced, _) = (
        plots.chance_plot(graph, size=3),
        naive.blow_up_census([1, 19, 40], {(0, 1), (0, 2), (1, 1)}),
    )
    bars, dashes = drawn(keyed(plot, "this graph"), "top"), drawn(keyed(plot, "by chance"), "y")
    assert on_log_axis(plot.yaxis, bars) == approx([induced["3-1"], induced["3-2"]])
    p, triples = nx.density(graph), math.comb(60, 3)
    expected = [3 * p**2 * (1 - p) * triples, p**3 * triples]
    assert on_log_axis(plot.yaxis, dashes) == approx(expected, rel=0.02)  # m is fixed, not p.


@pytest.mark.parametrize("log", [False, True])
def test_ratio_dots(log):
    plot = plots.ratios_plot(GRAPH, others=[OTHER], size=4, log=log)
    *_, other, own = [r for r in of_kind(plot, "Scatter") if "ratio" in r.data_source.data]
    for dots, (induced, non_induced) in ((own, COUNTS["g1"]), (other, COUNTS["g2"])):
        heights = on_log_axis(plot.yaxis, drawn(dots, "y")) if log else drawn(dots, "y")
        assert drawn(dots, "x") == FOURS
        assert heights == approx([induced[i] / non_induced[i] for i in FOURS])
    cycles = [n.induced for n in ec.published_networks()]
    middle = median(c["4-4"] / (c["4-4"] + c["4-5"] + 3 * c["4-6"]) for c in cycles)
    heights = drawn(keyed(plot, "their median"), "y")
    assert (on_log_axis(plot.yaxis, heights) if log else heights)[3] == approx(middle)


def test_wheel_dots_and_the_line_of_chance():
    plot = plots.wheel_plot(GRAPH, others=[GRAPH, OTHER], series=True)

    def points(renderer):
        return np.transpose([on_log_axis(plot.xaxis, drawn(renderer, axis)) for axis in "xy"])

    def expected(*counts):
        return approx(np.array([(own["5-18"], own["5-19"]) for own in counts]))

    assert points(showing(plot, "wheel")) == expected(INDUCED)
    assert points(plot.select_one({"name": "series path"})) == expected(INDUCED, OTHER_INDUCED)
    published = [network.induced for network in ec.published_networks()]
    assert points(keyed(plot, "published")) == expected(*published)
    assert [y / x for x, y in points(keyed(plot, "chance"))] == approx([2, 2])


def test_trend_strips_and_lines():
    rewired = SimpleNamespace(band=lambda key: (0.2, 0.3))
    plot = plots.transitivity_plot(GRAPH, significance=rewired)
    dots, rows = showing(plot, "transitivity"), plot.yaxis[0].major_label_overrides
    shown = {int(rows[y][0]): x for x, y in zip(drawn(dots, "x"), drawn(dots, "y"), strict=True)}
    assert shown == approx({common: transitivity(GRAPH, common) for common in (1, 2, 3)})
    band = keyed(plot, "rewired")
    assert (drawn(band, "left"), drawn(band, "right")) == ([0.2] * 3, [0.3] * 3)

    closed = 10 * OTHER_INDUCED["5-21"] / OTHER_NON_INDUCED["5-20"]
    assert drawn(showing(plots.closure_plot(OTHER), "closure"), "x") == approx([closed])
    more = [1 - INDUCED[i] / NON_INDUCED[i] for i in ("5-18", "5-19")]
    assert drawn(showing(plots.extra_edge_plot(GRAPH), "extra edge"), "x")[:2] == approx(more)

    line = keyed(plots.series_plot(GRAPHS.values()), "Adjacent, given 2")
    assert drawn(line, "x") == [1, 2, 3]
    assert drawn(line, "y") == approx([transitivity(graph, 2) for graph in GRAPHS.values()])


def test_z_score_bars():
    result = ec.significance(GRAPH, 4, samples=20)
    nulls = [[sample.induced[i] for sample in result.samples] for i in FOURS]
    scores = np.array(
        [(INDUCED[i] - mean(n)) / stdev(n) for i, n in zip(FOURS, nulls, strict=True)]
    )
    plot = plots.significance_plot(result)
    assert np.sinh(drawn(showing(plot, "significance"), "top")) == approx(scores)
    assert plot.yaxis[0].major_label_overrides[math.asinh(-10)] == "−10"
    profile = drawn(showing(plots.significance_plot(result, profile=True), "significance"), "top")
    assert profile == approx(scores / np.linalg.norm(scores))


def test_sweep_line_and_dots():
    result = ec.sweep(
        "small-world", values=[0.5, 0], fixed={"vertices": 30, "degree": 6}, samples=2
    )
    plot = plots.sweep_plot(result, trend="transitivity_1")
    terms = np.array(
        [[(3 * c.induced["3-2"], c.non_induced["3-1"]) for c in row] for row in result.censuses]
    )
    line, dots = keyed(plot, "all graphs"), keyed(plot, "one graph")
    assert (drawn(line, "x"), drawn(dots, "x")) == ([0, 0.5], [0.5, 0.5, 0, 0])
    assert drawn(line, "y") == approx([0.6, np.divide(*terms[0].sum(axis=0))])  # A ring lattice's.
    assert drawn(dots, "y") == approx(np.divide(*terms.reshape(-1, 2).T))


def test_distributions_distances_and_the_map():
    result = ec.compare(GRAPHS)
    plot = plots.distribution_plot(result, size=4)
    lines = {r.data_source.data["name"][0]: drawn(r, "ys")[0] for r in of_kind(plot, "MultiLine")}
    for name, (induced, _) in COUNTS.items():
        counts = np.array([induced[i] for i in FOURS])
        assert on_log_axis(plot.yaxis, lines[name]) == approx(counts / counts.sum())

    for series in (False, True):
        plot = plots.heatmap_plot(result, focus="g3", series=series)
        names = [label.text for label in plot.yaxis[0].major_label_overrides.values()]
        (cells,) = drawn(of_kind(plot, "Image")[0], "image")
        assert cells == approx(result.to_frame().loc[names, names].to_numpy())
        assert names[of_kind(plot, "Quad")[0].glyph.top] == "g3"

    dots = showing(plots.map_plot(result), "map")
    assert dots.data_source.data["name"] == list(GRAPHS)
    points = np.transpose([drawn(dots, "x"), drawn(dots, "y")])
    # Any three distances can be drawn exactly.
    assert np.linalg.norm(points[:, None] - points, axis=2) == approx(result.distances)


def test_atlas_counts_and_line_widths():
    plot = plots.atlas_plot(GRAPH, pattern="3-2")
    discs = showing(plot, "atlas patterns")
    ids, counts = (discs.data_source.data[column] for column in ("id", "count"))
    assert counts == [str(INDUCED[i]) for i in ids]
    assert drawn(discs, "x") == [len(naive.SHAPES[i].split()) for i in ids]
    (closing,) = [r for r in of_kind(plot, "Segment") if r.glyph.line_color == theme.HIGHLIGHT]
    assert (drawn(closing, "x0"), drawn(closing, "x1")) == ([2], [3])
    assert drawn(closing, "line_width") == approx([1 + 11 * nx.transitivity(GRAPH)])


def test_the_network_s_places_colours_and_sizes():
    positions = {v: (math.cos(v), 2 * math.sin(v)) for v in GRAPH}
    plot = plots.network_plot(GRAPH, positions=positions)
    dots, lines = (plot.select_one({"name": name}) for name in ("vertices", "edges"))
    order = [int(label) for label in dots.data_source.data["label"]]
    points = list(zip(drawn(dots, "x"), drawn(dots, "y"), strict=True))
    given = np.array([positions[v] for v in order])
    given -= given.mean(axis=0)
    assert np.array(points) == approx(given / np.abs(given).max(), abs=1e-6)

    vertex_at = dict(zip(points, order, strict=True))
    ends = zip(*(drawn(lines, end) for end in ("x0", "y0", "x1", "y1")), strict=True)
    edges = [tuple(sorted([vertex_at[end[:2]], vertex_at[end[2:]]])) for end in ends]
    assert sorted(edges) == sorted(GRAPH.edges)

    at_vertex, at_edge = naive.orbits(11, GRAPH.edges, induced=True)
    for renderer, colour, stars in (
        (dots, dots.glyph.fill_color, [at_vertex[v][11] for v in order]),
        (lines, lines.glyph.line_color, [at_edge[edge][6] for edge in edges]),
    ):
        logs = np.log1p(stars)
        levels = renderer.data_source.data[colour.field]
        assert levels == approx((logs - logs.min()) / np.ptp(logs), abs=1e-6)
    sizes = drawn(dots, "size")
    assert sorted(sizes) == sizes
    assert sizes[0] < sizes[-1]


def test_a_map_names_all_of_a_few_graphs_and_admits_a_rough_fit():
    twins = plots.map_plot(ec.compare(dict.fromkeys("abcdefgh", GRAPH) | {"other": OTHER}))
    for labels in twins.select({"name": "map labels"}):
        assert sorted(labels.data["name"]) == [*"abcdefgh", "other"]
    assert not twins.xaxis[0].visible
    # Four points that are all equally far apart lie in no plane.
    result = replace(ec.compare([GRAPH] * 4), distances=1 - np.eye(4))
    assert plots.map_plot(result).xaxis[0].axis_label.endswith("typically 17% off.")
    heatmap = plots.heatmap_plot(result, series=True)
    assert [x.text for x in heatmap.xaxis[0].major_label_overrides.values()] == result.names


def test_a_long_series_has_its_dates_on_the_axis_and_in_the_legend():
    weeks = [replace(ec.census(GRAPH), name=f"2024-W{week}") for week in range(10, 40)]
    labels = plots.series_plot(weeks).xaxis[0].major_label_overrides
    assert 5 < len(labels) < 15
    assert all(label.text == f"2024-W{9 + place}" for place, label in labels.items())
    legend = plots.wheel_plot(weeks[0], others=weeks, series=True).legend[0]
    assert legend.items[-1].label.value == "from 2024-W36"
