"""The key to a network's colours. It is drawn on the canvas, so a saved picture has it."""

from typing import Any

from bokeh import models, plotting

from escape_viz.plots import theme
from escape_viz.plots.network.colours import Colouring


class NetworkLegend:
    """Explains one renderer's colours, with a bar for numbers or a list for categories."""

    def __init__(self, plot: plotting.figure, renderer: Any, subject: str, side: str) -> None:
        self._subject = subject
        glyph = renderer.glyph
        self._mapper = getattr(glyph, "fill_color", glyph.line_color).transform
        look = {
            "location": f"bottom_{side}",
            "level": "overlay",
            "visible": False,
            "margin": 14,
            "padding": 5,
            "title_standoff": 4,
            "border_line_color": None,
            "background_fill_alpha": 0.88,
            **theme.text_style("title_", colour=theme.INK),
        }
        self.bar = models.ColorBar(
            name=f"{subject} bar",
            color_mapper=self._mapper,
            orientation="horizontal",
            width=280,
            height=8,
            ticker=models.FixedTicker(),
            label_standoff=3,
            major_tick_line_color=None,
            **theme.text_style("major_label_", size=11),
            **look,
        )
        # A legend draws its swatches from a renderer's rows, so it gets one with a row for each.
        nowhere = float("nan")
        self._swatches = plot.scatter(
            nowhere, nowhere, source=models.ColumnDataSource({"colour": []}), color="colour"
        )
        self._list = models.Legend(
            name=f"{subject} list",
            spacing=0,
            glyph_height=17,
            glyph_width=17,
            label_height=17,
            **theme.text_style("label_", size=11),
            **look,
        )
        plot.add_layout(self.bar)
        plot.add_layout(self._list)

    def show(self, colouring: Colouring, note: str) -> None:
        title = f"{self._subject}: {colouring.title}{note}"
        self._mapper.palette = colouring.palette
        self.bar.visible, self._list.visible = bool(colouring.scale), not colouring.scale
        if colouring.scale:
            ticks = colouring.scale.ticks()
            # Labels are centred on their ticks: blanks as wide as digits tuck the outer two in.
            low, high = ("\N{FIGURE SPACE}" * (len(ticks[end]) * 2 // 3) for end in (0, 1))
            ticks |= {0: low + ticks[0], 1: ticks[1] + high}
            self.bar.ticker.ticks = sorted(ticks)
            self.bar.update(title=title, major_label_overrides=ticks)
        else:
            self._swatches.data_source.data = {"colour": list(colouring.palette)}
            items = [
                models.LegendItem(label={"value": name[:32]}, renderers=[self._swatches], index=i)
                for i, name in enumerate(colouring.categories)
            ]
            self._list.update(title=title, items=items)
