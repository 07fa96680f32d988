"""The building blocks that give every view the same look.

Use plain Panel widgets and containers, with no icons, colours or fonts of their own: `styles` gives
everything in the page `assets/styles/page.css`, whose variables and classes are listed at its top.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import JSComponent

from escape_core.support.resources import ASSETS
from escape_viz.app.jobs import batched_updates
from escape_viz.text.html import Content, join, tag

GAP = "14px"


@cache
def style_sheet(name: str) -> str:
    """The text of `assets/styles/NAME.css`, for a component's own `stylesheets`."""
    return (ASSETS / "styles" / f"{name}.css").read_text(encoding="utf-8")


class Component(pn.viewable.Viewer):
    """A part of the page. It is shown as the `_root` that its `__init__` builds."""

    _root: Any

    def __panel__(self) -> Any:
        return self._root


class Text(pn.pane.HTML):
    """A block of text in one of the style sheet's classes. Plain text is escaped.

    Change it with `set_text`. It takes no room while it is empty.
    """

    priority: ClassVar[bool] = False

    def __init__(self, text: str = "", kind: str = "sentence", **params: Any) -> None:
        defaults = {"margin": 0, "sizing_mode": "stretch_width", "disable_math": True}
        super().__init__(**(defaults | params))
        self.kind = kind
        self.set_text(text)

    def set_text(self, text: str) -> None:
        self.param.update(object=str(tag(f"div.{self.kind}", text)), visible=bool(text))


def sentence(text: str = "") -> Text:
    """What a chart shows about this graph, computed from its numbers. It goes above the chart."""
    return Text(text, "sentence")


def note(text: str = "") -> Text:
    """Small grey print: a definition, a credit, a hint. It goes below the chart."""
    return Text(text, "note")


def placeholder(text: str = "") -> Text:
    """A centred message in the place of what cannot be shown yet."""
    return Text(text, "placeholder")


def column(*objects: Any, **params: Any) -> pn.Column:
    """Things one above another, evenly spaced. A view's root is one of these."""
    styles = {"gap": GAP, "min-width": "0"} | params.pop("styles", {})
    return pn.Column(*objects, styles=styles, **(_stretch(params) | params))


def row(*objects: Any, **params: Any) -> pn.Row:
    """Things side by side, evenly spaced; those with no width of their own share the room."""
    styles = {"gap": GAP, "min-width": "0"} | params.pop("styles", {})
    return pn.Row(*objects, styles=styles, **(_stretch(params) | params))


def controls(*widgets: Any) -> pn.Row:
    """A wrapping row of widgets, with their own margins taken off."""
    for widget in widgets:
        if isinstance(widget, pn.viewable.Viewable):
            widget.param.update(margin=0, align="end")
    return row(*widgets, styles={"flex-wrap": "wrap", "gap": "8px 12px"})


def card(title: str, *objects: Any, flex: str = "", **params: Any) -> pn.Column:
    """A panel under a heading (or none, for ""). In a `row`, cards are equally tall."""
    styles = {"gap": "8px"} | ({"flex": flex} if flex else {}) | params.pop("styles", {})
    heading = [Text(title, "heading")] if title else []
    fixed = "height" in params or params.get("sizing_mode") in ("stretch_both", "stretch_height")
    classes = ["card"] if fixed else ["card", "stretched"]
    return column(*heading, *map(scrolling, objects), css_classes=classes, styles=styles, **params)


def scrolling(part: Any) -> Any:
    """A chart, scrolled sideways where it lacks the width; anything else as it is."""
    return column(part, css_classes=["scrolling"]) if isinstance(part, pn.pane.Bokeh) else part


def cards(*objects: Any, **params: Any) -> pn.Row:
    """A `row` that wraps by its parts' `flex` styles, and is a column on a phone."""
    return row(*objects, css_classes=["cards"], styles={"flex-wrap": "wrap"}, **params)


def chart(**params: Any) -> pn.pane.Bokeh:
    """A place for a Bokeh figure: set its `object`."""
    pane = pn.pane.Bokeh()
    # Only what is set after construction is passed on to each new figure.
    classes = {"css_classes": [*params.get("css_classes", ()), "chart"]}
    pane.param.update(**({"margin": (0, 0)} | _stretch(params) | params | classes))
    return pane


def tall_chart(*, least: int, page_less: int, most: int) -> pn.pane.Bokeh:
    """A `chart` that grows with the window: it has the page's height less `page_less` pixels."""
    wanted = f"min(var(--page-height) - {page_less}px, 100cqw)"
    return chart(styles={"height": f"clamp({least}px, {wanted}, {most}px)", "flex": "none"})


def headline(text: Text, *widgets: Any) -> pn.Row:
    """A sentence or a heading, with the widgets that steer it on its right."""
    for part in (text, *widgets):
        part.param.update(margin=0, align="center")
    text.styles = {"flex": "1 1 160px" if text.kind == "heading" else "1 1 340px"}
    styles = {"flex-wrap": "wrap", "gap": "6px 10px"}
    return row(text, *widgets, css_classes=["crowded"] if len(widgets) > 2 else [], styles=styles)


def switch(options: Sequence[Any] | Mapping[str, Any], value: Any) -> pn.widgets.RadioButtonGroup:
    """A choice among a few short options, all in sight."""
    choices = dict(options) if isinstance(options, Mapping) else list(options)
    return pn.widgets.RadioButtonGroup(options=choices, value=value, margin=0)


def _stretch(params: Mapping[str, Any]) -> dict[str, Any]:
    return {} if "width" in params else {"sizing_mode": "stretch_width"}


class Clickable(JSComponent):
    """Our own HTML, in which a click on `<button data-action="x">` calls `on_action("x")`.

    Fill it with `set_html`. The action comes from the browser, so check it.
    """

    html = param.String(default="")

    _esm = ASSETS / "scripts" / "clickable.js"

    def __init__(self, on_action: Callable[[str], object], *sheets: str, **params: Any) -> None:
        """`sheets` are names for `style_sheet`."""
        defaults = {"margin": 0, "sizing_mode": "stretch_width"}
        super().__init__(**(defaults | {"stylesheets": list(map(style_sheet, sheets))} | params))
        self._on_action = on_action

    def set_html(self, *content: Content) -> None:
        """Replace what is shown. Plain text is escaped."""
        self.html = str(join(*content))

    def _handle_msg(self, data: Any) -> None:
        with batched_updates():
            self._on_action(str(data))
