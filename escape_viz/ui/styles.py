"""Gives the page's style sheet to every component, with no request to any server.

Each component has a shadow DOM, which no outer rule reaches. Panel's own remedy, a Design, is
global to the process or needs a template, and neither suits a notebook. In a notebook, too, Panel
points components that are added later at its CDN. So this uses the hook that templates use.
"""

from functools import cache, partial
from typing import Any

import panel as pn
from bokeh.models import ImportedStyleSheet, InlineStyleSheet, UIElement
from panel.io.resources import CDN_DIST, DIST_DIR, LOCAL_DIST
from panel.pane.markup import HTMLBasePane

from escape_viz.ui.components import style_sheet


def apply_styles(root: pn.viewable.Viewable) -> None:
    """Style all that is, or will be, inside `root`."""
    sheets: dict[tuple[str, str], InlineStyleSheet] = {}

    def add_sheets(_: Any, root_model: Any, changed: Any = None, old_models: Any = None) -> None:
        ref = root_model.ref["id"]

        def shared(css: str) -> InlineStyleSheet:
            """One model for each text, so that it is sent to the browser once."""
            if (ref, css) not in sheets:
                sheets[ref, css] = InlineStyleSheet(css=css)
            return sheets[ref, css]

        ours = shared(style_sheet("page"))
        for component in (root if changed is None else changed).select():
            if isinstance(component, pn.pane.Bokeh):
                continue  # It copies its figure's style sheets back, and takes only text.
            model = component._models.get(ref, (None,))[0]
            if isinstance(model, UIElement) and ours not in model.stylesheets:
                own = [shared(css) if (css := _text(s)) else s for s in model.stylesheets]
                place = max(len(own) - len(component.stylesheets), 0)
                model.stylesheets = [*own[:place], ours, *own[place:]]
                if isinstance(component, HTMLBasePane):
                    vars(component)["_update"] = partial(_update_but_not_sheets, component)

    root._hooks.append(add_sheets)


def _update_but_not_sheets(pane: HTMLBasePane, ref: str, model: Any) -> None:
    """Panel would set a pane's style sheets anew with every change of its text."""
    properties = pane._get_properties(model.document)
    model.update(**{key: value for key, value in properties.items() if key != "stylesheets"})


def _text(sheet: Any) -> str | None:
    if isinstance(sheet, ImportedStyleSheet):
        return _panel_sheet(sheet.url)
    return sheet if isinstance(sheet, str) else None


@cache
def _panel_sheet(url: str) -> str | None:
    for prefix in (CDN_DIST, LOCAL_DIST):
        path = DIST_DIR / url.partition(prefix)[2].partition("?")[0]
        if path.is_file():
            return path.read_text(encoding="utf-8")
    return None
