import io
import math
from functools import cache

import networkx as nx
import numpy as np
import pytest
from bokeh import plotting
from bokeh.models import ColorBar, Legend
from defusedxml import ElementTree
from matplotlib.offsetbox import AnnotationBbox
from PIL import Image, ImageColor

import escape_core as ec
from escape_viz import plots, save_picture
from escape_viz.export.pictures.canvas import redraw
from escape_viz.plots import theme
from tests.export.support import VERSION_1, awkward_graph


@cache
def karate():
    return ec.census(nx.karate_club_graph())


def comparison():
    return ec.compare(
        [nx.karate_club_graph(), nx.wheel_graph(8), nx.lollipop_graph(6, 3)], published=True
    )


INPUTS = {
    "distribution_plot": comparison,
    "heatmap_plot": comparison,
    "map_plot": comparison,
    "network_plot": nx.karate_club_graph,
    "series_plot": lambda: [karate(), nx.wheel_graph(8)],
    "significance_plot": lambda: ec.significance(nx.karate_club_graph(), samples=20),
    "sweep_plot": lambda: ec.sweep("small-world", values=[0, 0.2], fixed={"vertices": 50}),
    "triads_plot": lambda: nx.gnp_random_graph(9, 0.4, seed=1, directed=True),
}


def saved(figure, format, **options):
    save_picture(figure, stream := io.BytesIO(), format=format, **options)
    return stream.getvalue()


def texts(figure, **options):
    root = ElementTree.fromstring(saved(figure, "svg", **options))
    return {element.text for element in root.iter("{http://www.w3.org/2000/svg}text")}


@pytest.mark.parametrize("name", plots.__all__)
def test_every_public_chart_is_saved_with_its_legend(name):
    figure = getattr(plots, name)(INPUTS.get(name, karate)())
    legends = [legend for legend in figure.select(Legend) if legend.visible]
    bars = [bar for bar in figure.select(ColorBar) if bar.visible]
    labels = {item.label.value for legend in legends for item in legend.items}
    assert labels or bars
    assert labels | {bar.title for bar in bars if bar.title} <= texts(figure)


def test_bars_have_the_heights_of_their_counts_and_a_drawing_each():
    axes = redraw(plots.census_plot(nx.complete_graph(7), size=4)).axes[0]
    labels = [label.get_text() for label in axes.get_yticklabels()]
    height_of = dict(zip(labels, axes.get_yticks(), strict=True))
    non_induced, induced = (
        [path.vertices[:, 1].max() for path in bars.get_paths()] for bars in axes.collections[:2]
    )
    copies_in_a_4_clique = (4, 12, 12, 3, 6, 1)
    expected = [height_of["100"] + math.log10(35 * copies / 100) for copies in copies_in_a_4_clique]
    assert non_induced == pytest.approx(expected)
    assert induced == pytest.approx([0] * 5 + expected[-1:])
    drawings = [artist for artist in axes.artists if isinstance(artist, AnnotationBbox)]
    assert [len(box.offsetbox.get_children()) - 4 for box in drawings] == [3, 3, 4, 4, 5, 6]


def test_the_network_is_whole_and_not_stretched():
    graph = nx.karate_club_graph()
    axes = redraw(plots.network_plot(graph), width=800, height=300).axes[0]
    edges, vertices = axes.collections[:2]
    assert (len(edges.get_segments()), len(vertices.get_offsets())) == (78, 34)
    assert axes.viewLim.width / axes.viewLim.height == pytest.approx(800 / 300)
    assert all(axes.viewLim.contains(*point) for point in vertices.get_offsets())


def test_a_png_has_the_bars_colours_and_the_size_asked_for():
    figure = plots.census_plot(ec.load_census(VERSION_1), connected=None)
    image = Image.open(io.BytesIO(saved(figure, "png", width=1000, height=200)))
    assert 2000 < image.width < 2300
    pixels = np.asarray(image.convert("RGB"))
    for colour in (theme.ACCENT, theme.PALE):
        assert (pixels == ImageColor.getrgb(colour)).all(axis=2).mean() > 0.005


def test_labels_and_titles_stay_text():
    found = texts(plots.network_plot(awkward_graph()), title="$x^$ <i>y</i>")
    assert {"<b>x</b>", "$x^$ <i>y</i>"} <= found


def test_the_same_chart_gives_the_same_file():
    first, second = (saved(plots.closure_plot(karate()), "pdf") for _ in range(2))
    assert first.startswith(b"%PDF")
    assert first == second


def test_what_cannot_be_drawn_is_refused_and_not_left_out(tmp_path):
    figure = plotting.figure()
    figure.wedge([0], [0], 1, 0, 1)
    with pytest.raises(ec.InputError, match="it has a Wedge"):
        save_picture(figure, tmp_path / "pie.png")
    with pytest.raises(ec.InputError, match="not Census"):
        save_picture(karate(), tmp_path / "census.png")
    with pytest.raises(ec.InputError, match="from 100 to 4,000"):
        save_picture(figure, tmp_path / "huge.png", width=10**6)
    assert list(tmp_path.iterdir()) == []
