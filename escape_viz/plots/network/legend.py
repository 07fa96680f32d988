"""The key to a network's colours. It is drawn on the canvas, so a saved picture has it."""

from typing import Any

from bokeh import models, plotting

from escape_viz.plots import theme
from escape_viz.plots.network.colours import MOST_GROUPS, Colouring

# A list runs in lines along the picture's side. network.js says how much room it has.
_WRAPPED = """
:host { box-sizing: border-box; width: max-content; max-width: var(--room, 80%); }
.bk-grid { display: flex; width: auto; flex-wrap: wrap; gap: 0 7px !important;
  overflow: hidden auto; max-height: calc(var(--lines, 2) * 17px + 6px); scrollbar-width: thin; }
.bk-item { cursor: pointer; }
.bk-item:hover .bk-label { text-decoration: underline; }
"""


class NetworkLegend:
    """Explains one renderer's colours, with a bar for numbers or a list for categories."""

    def __init__(self, plot: plotting.figure, renderer: Any, subject: str, side: str) -> None:
        self._subject = subject
        self._listed: dict[str, str] = {}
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
        swatches = models.ColumnDataSource({"colour": _padded(())})
        self._swatches = plot.scatter(
            nowhere, nowhere, source=swatches, color="colour", level="overlay"
        )
        self.list = models.Legend(
            name=f"{subject} list",
            orientation="horizontal",
            stylesheets=[_WRAPPED],
            spacing=0,
            label_standoff=0,
            label_width=0,
            glyph_height=17,
            glyph_width=17,
            label_height=17,
            **theme.text_style("label_", size=11),
            **look | {"margin": 6, "title_standoff": 1},
        )
        plot.add_layout(self.bar)
        plot.add_layout(self.list)

    def show(self, colouring: Colouring, note: str) -> None:
        is_plain = not (colouring.scale or colouring.categories)
        title = f"{self._subject}{'' if is_plain else ': ' + colouring.title}{note}"
        self._mapper.palette = colouring.palette
        self.bar.visible = bool(colouring.scale)
        self.list.visible = bool(note) if is_plain else not colouring.scale
        if colouring.scale:
            ticks, first = colouring.ticks(), round(colouring.start, 4)
            # Labels are centred on their ticks: blanks as wide as digits tuck the outer two in.
            low, high = ("\N{FIGURE SPACE}" * (len(ticks[end]) * 2 // 3) for end in (first, 1))
            ticks |= {first: low + ticks[first], 1: ticks[1] + high}
            self.bar.ticker.ticks = sorted(ticks)
            self.bar.update(title=title, major_label_overrides=ticks)
            return
        self.list.title = title
        entries = dict(zip(colouring.categories or ("plain",), colouring.palette, strict=True))
        if list(entries.items()) != list(self._listed.items()):
            self._listed = entries
            self._swatches.data_source.data = {"colour": _padded(colouring.palette)}
            items = [
                models.LegendItem(label={"value": name[:32]}, renderers=[self._swatches], index=i)
                for i, name in enumerate(entries)
            ]
            widest = min(max(map(len, entries)), 32)
            self.list.update(items=items, ncols=max(1, min(len(items), 70 // (widest + 4))))


def _padded(palette: tuple[str, ...]) -> list[str]:
    """Fill up to the longest list. Bokeh may draw new entries before it has read their rows."""
    return [*palette, *["white"] * (MOST_GROUPS + 2 - len(palette))]
