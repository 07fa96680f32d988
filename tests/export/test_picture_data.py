"""The data is in the saved pixels, and in the right place."""

import io

import numpy as np
import pytest
from bokeh import models, plotting
from PIL import Image, ImageDraw
from scipy import ndimage

from escape_viz import plots
from escape_viz.export.pictures.canvas import redraw
from escape_viz.export.pictures.glyphs import _DRAWERS
from escape_viz.plots import theme
from tests.export.test_pictures import INPUTS, karate, saved

UNIT, MARGIN, SIZE = 40, 29, (600, 400)  # in pixels
FILLED, STROKED = {"color": "red", "line_color": None}, {"line_color": "red", "line_width": 4}
RED_IF_HIGH = models.LinearColorMapper(["white", "red"], low=0, high=1)


def blank(**ranges):
    ranges = {"x_range": (0, 15), "y_range": (0, 10)} | ranges
    return plotting.figure(x_axis_location=None, y_axis_location=None, **ranges)


def pixels(figure):
    png = saved(figure, "png", width=SIZE[0] // 2, height=SIZE[1] // 2)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), int)


def red(picture):
    return (picture[..., 0] > 200) & (picture[..., 1:] < 100).all(axis=2)


def frame(figure):
    return pixels(figure)[MARGIN:, MARGIN:][: SIZE[1], : SIZE[0]]


def sketch(shapes):
    """The same shapes by Pillow, each a method's name and its points as x, y, x, y..."""
    image = Image.new("1", SIZE)
    for shape, *numbers in shapes:
        points = [(x * UNIT, SIZE[1] - y * UNIT) for x, y in np.reshape(numbers, (-1, 2))]
        options = {"width": 8} if shape == "line" else {}
        getattr(ImageDraw.Draw(image), shape)(points, fill=1, **options)
    return np.asarray(image)


def covers(wide, narrow):
    return narrow.any() and ndimage.binary_dilation(wide, iterations=6)[narrow].all()


BOXES = [("rectangle", 1, 7, 3, 2), ("rectangle", 8, 4, 12, 1)]
STROKES = [("line", 1, 2, 5, 8), ("line", 7, 1, 13, 4)]
CASES = {
    "scatter": (
        {"x": [2, 9], "y": [7, 3], "size": [20, 40], "marker": ["square", "circle"]} | FILLED,
        [("rectangle", 1.5, 7.5, 2.5, 6.5), ("ellipse", 8, 4, 10, 2)],
    ),
    "line": ({"x": [1, 5, 13], "y": [2, 8, 4]} | STROKED, [("line", 1, 2, 5, 8, 13, 4)]),
    "segment": ({"x0": [1, 7], "y0": [2, 1], "x1": [5, 13], "y1": [8, 4]} | STROKED, STROKES),
    "multi_line": ({"xs": [[1, 5], [7, 13]], "ys": [[2, 8], [1, 4]]} | STROKED, STROKES),
    "vbar": ({"x": [2, 10], "width": [2, 4], "bottom": [2, 1], "top": [7, 4]} | FILLED, BOXES),
    "hbar": ({"y": [4.5, 2.5], "height": [5, 3], "left": [1, 8], "right": [3, 12]} | FILLED, BOXES),
    "quad": ({"left": [1, 8], "right": [3, 12], "bottom": [2, 1], "top": [7, 4]} | FILLED, BOXES),
    "rect": ({"x": [2, 10], "y": [4.5, 2.5], "width": [2, 4], "height": [5, 3]} | FILLED, BOXES),
    "varea": (
        {"x": [1, 6, 12], "y1": [1, 4, 2], "y2": [3, 9, 5], "color": "red"},
        [("polygon", 1, 1, 6, 4, 12, 2, 12, 5, 6, 9, 1, 3)],
    ),
    "image": (
        {"image": [np.array([[1, 0, 0], [0, 0, 1]])], "x": 2, "y": 1, "dw": 9, "dh": 6}
        | {"color_mapper": RED_IF_HIGH},
        [("rectangle", 2, 4, 5, 1), ("rectangle", 8, 7, 11, 4)],
    ),
    "text": (
        {"x": [2, 9], "y": [7, 3], "text": ["█", "█"], "x_offset": 20, "y_offset": 20}
        | {"color": "red", "text_font_size": "20px", "anchor": "center"},
        [("rectangle", 2.6, 6.55, 3.4, 5.45), ("rectangle", 9.6, 2.55, 10.4, 1.45)],
    ),
}


@pytest.mark.parametrize("glyph", CASES)
def test_a_glyph_is_where_its_data_says_and_nowhere_else(glyph):
    options, shapes = CASES[glyph]
    getattr(figure := blank(), glyph)(**options)
    drawn, expected = red(frame(figure)), sketch(shapes)
    assert covers(drawn, expected)
    assert covers(expected, drawn)


def test_every_drawer_has_a_case():
    assert {glyph.__name__.lower() for glyph in _DRAWERS} == {c.replace("_", "") for c in CASES}


def test_reference_lines():
    figure = blank()
    figure.add_layout(models.Span(location=3, dimension="width", **STROKED))
    figure.add_layout(models.Span(location=11, dimension="height", **STROKED))
    drawn, expected = red(frame(figure)), sketch([("line", 0, 3, 15, 3), ("line", 11, 0, 11, 10)])
    assert covers(drawn, expected)
    assert covers(expected, drawn)


def test_a_pattern_is_drawn_beside_its_category():
    figure = blank(x_range=["a", "b", "c"], y_range=(0, 2))
    theme.draw_patterns(figure, ["4-6"], ["c"], [1.5], size=40, offset=(-10, 30))
    rows, columns = np.nonzero(frame(figure).min(axis=2) < 200)
    assert (columns.min() + columns.max()) / 2 == pytest.approx(500 - 20, abs=4)
    assert (rows.min() + rows.max()) / 2 == pytest.approx(100 + 60, abs=4)
    assert 50 < np.ptp(rows) <= 80


def test_ticks_and_the_grid_are_at_their_values():
    figure = plotting.figure(x_range=(0, 15), y_range=(0, 10))
    figure.xaxis.update(ticker=[3, 12], major_label_overrides={3: "█", 12: "-"})
    figure.xaxis.major_label_text_color = "red"
    figure.yaxis.visible, figure.xgrid.grid_line_color = False, "red"
    drawn = red(pixels(figure))[MARGIN:, MARGIN:]
    assert set(np.round(np.nonzero(drawn[: SIZE[1] - 5])[1] / UNIT)) == {3, 12}
    assert np.median(np.nonzero(drawn[SIZE[1] + 5 :])[1]) == pytest.approx(3 * UNIT, abs=5)


@pytest.mark.parametrize("glyph", ["scatter", "line", "vbar"])
def test_a_legend_shows_its_glyphs_colour_outside_the_frame(glyph):
    getattr(figure := blank(), glyph)(**CASES[glyph][0], legend_label="label")
    figure.legend.location = "bottom_left"
    assert red(pixels(figure))[MARGIN + SIZE[1] :].any()


def test_a_colour_bar_has_its_high_values_on_top():
    figure = blank()
    figure.add_layout(models.ColorBar(color_mapper=RED_IF_HIGH), "right")
    rows, columns = np.nonzero(red(pixels(figure)))
    assert columns.min() > MARGIN + SIZE[0]
    assert np.ptp(rows) == pytest.approx(SIZE[1] / 2, abs=4)
    assert rows.min() < 2 * MARGIN


def data_points(figure, renderer):
    """Points that must have ink, read from Bokeh's models without the code under test."""
    glyph, data = renderer.glyph, renderer.data_source.data

    def column(name):
        spec = getattr(glyph, name)
        key = getattr(spec, "field", spec)
        values = (
            data[key] if isinstance(key, str) and key in data else [getattr(spec, "value", spec)]
        )
        values = np.concatenate(values) if name in ("xs", "ys") else values
        axis = figure.x_range if name[0] == "x" or name in ("left", "right") else figure.y_range
        return np.array(
            [axis.factors.index(v) + 0.5 if isinstance(v, str) else v for v in values], float
        )

    names = {
        models.Segment: ("x1", "y1"),
        models.MultiLine: ("xs", "ys"),
        models.VBar: ("x", "top"),
        models.HBar: ("right", "y"),
        models.Quad: ("right", "top"),
        models.VArea: ("x", "y2"),
    }.get(type(glyph), ("x", "y"))
    if not all(map(len, data.values())):
        return np.empty((0, 2))
    points = np.column_stack(np.broadcast_arrays(*map(column, names)))
    shown = np.isfinite(points).all(axis=1)
    if hasattr(glyph, "fill_alpha"):
        shown &= column("fill_alpha") > 0  # not a target for hovering
    if isinstance(glyph, models.Line):
        shown &= shown.sum() > 1
    if isinstance(glyph, models.VBar):
        shown &= column("top") != column("bottom")
    return points[shown]


@pytest.mark.parametrize("name", plots.__all__)
def test_every_public_chart_has_ink_at_its_data(name):
    figure = getattr(plots, name)(INPUTS.get(name, karate)())
    picture = redraw(figure)
    axes, checked = picture.axes[0], 0
    for layer, renderer in enumerate((r for r in figure.renderers if r.visible), 3):
        if isinstance(renderer.glyph, models.Text) or renderer.glyph.tags:
            continue  # set beside their points, and tested above
        places = axes.transData.transform(data_points(figure, renderer))
        places = places[((places > -1) & (places < axes.bbox.size + 1)).all(axis=1)]
        canvas = picture.canvas.get_renderer()
        canvas.clear()
        for artist in axes.get_children():
            if artist.get_zorder() == layer:
                artist.draw(canvas)
        ink = np.asarray(canvas.buffer_rgba())[::-1, :, 3] > 0
        near = ndimage.maximum_filter(ink, 15)
        columns, rows = np.clip(places, 0, np.array(ink.shape[::-1]) - 1).astype(int).T
        assert near[rows, columns].all(), renderer.glyph
        checked += len(places)
    assert checked > 0
