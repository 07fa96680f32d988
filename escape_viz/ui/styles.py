"""Gives the page's style sheet to every component, with no request to any server.

Each component has a shadow DOM, which no outer rule reaches.
"""

from functools import cache
from typing import Any

import panel as pn
from bokeh.models import GlobalInlineStyleSheet, ImportedStyleSheet, InlineStyleSheet, UIElement

from escape_viz.ui import internals
from escape_viz.ui.components import style_sheet


def apply_styles(root: pn.viewable.Viewable) -> None:
    """Style all that is, or will be, inside `root`."""

    @cache
    def shared(ref: str, css: str) -> InlineStyleSheet:
        """One model for each text, so that it is sent to the browser once."""
        return InlineStyleSheet(css=css)

    def add_sheets(ref: str, component: Any, model: Any) -> None:
        if isinstance(component, pn.pane.Bokeh):
            return  # It copies its figure's style sheets back, and takes only text.
        ours = shared(ref, style_sheet("page"))
        if isinstance(model, UIElement) and ours not in model.stylesheets:
            own = [shared(ref, css) if (css := _text(s)) else s for s in model.stylesheets]
            place = max(len(own) - len(component.stylesheets), 0)
            model.stylesheets = [*own[:place], ours, *own[place:]]
            if component is root:
                model.stylesheets.append(GlobalInlineStyleSheet(css=style_sheet("theme")))
            internals.keep_stylesheets(component)

    internals.on_models_made(root, add_sheets)


def _text(sheet: Any) -> str | None:
    if isinstance(sheet, ImportedStyleSheet):
        return internals.bundled_stylesheet(sheet.url)
    return sheet if isinstance(sheet, str) else None
