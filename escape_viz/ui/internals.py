"""Every use of Panel's and Bokeh's internals from Python, each with its reason.

`assets/scripts/internals.js` is the same for the browser. tests/dashboard/test_internals.py and
tests/browser/test_internals.py fail when one is gone; for `is_connected`, test_classroom.py does.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from bokeh.document import Document
from panel.custom import JSComponent
from panel.io import document as panel_document
from panel.io.resources import CDN_DIST, DIST_DIR, LOCAL_DIST
from panel.io.server import Server
from panel.pane.markup import HTMLBasePane
from panel.viewable import Viewable


def on_models_made(root: Viewable, callback: Callable[[str, Viewable, Any], None]) -> None:
    """Call back with the root's id, a component and its Bokeh model, before the model is sent.

    This is the hook that templates use. The public one, a Design, is global to the process or needs
    a template, and neither suits a notebook.
    """

    def hook(_: Any, root_model: Any, changed: Any = None, old_models: Any = None) -> None:
        ref = root_model.ref["id"]
        for component in (root if changed is None else changed).select():
            if ref in component._models:
                callback(ref, component, component._models[ref][0])

    root._hooks.append(hook)


def keep_stylesheets(component: Viewable) -> None:
    """Stop Panel from resetting a text pane's style sheets whenever its text changes."""
    if not isinstance(component, HTMLBasePane):
        return

    def update(ref: str, model: Any) -> None:
        properties = component._get_properties(model.document)
        model.update(**{key: value for key, value in properties.items() if key != "stylesheets"})

    vars(component)["_update"] = update


@cache
def bundled_stylesheet(url: str) -> str | None:
    """The text of one of Panel's own sheets, which in a notebook it would fetch from its CDN."""
    for prefix in (CDN_DIST, LOCAL_DIST):
        path = DIST_DIR / url.partition(prefix)[2].partition("?")[0]
        if path.is_file():
            return path.read_text(encoding="utf-8")
    return None


def load_holoviews_scripts(extension: Any) -> None:
    """Call `hv.extension` unless the notebook has. Nothing public says whether it has."""
    if not getattr(extension, "_loaded", False):
        extension("bokeh", inline=True, logo=False)


def send_stranded_messages(document: Document) -> None:
    """Send a message that Panel 1.9 forgot, having queued it just as it finished others.

    It would wait for the next change to the page, and the last one, a result, has no next.
    """
    if document in panel_document._WRITE_MSGS and document not in panel_document._WRITE_BLOCK:
        panel_document.schedule_write_events(document, [], [])


def is_connected(document: Document) -> bool:
    """Whether a browser is attached. Bokeh itself tells only up to half a minute after it left."""
    context: Any = document.session_context
    return context.session is not None and context.session.connection_count > 0


def allowed_origins(server: Server) -> set[str]:
    """The server's live set of origins. The public option is fixed before a port is picked."""
    return server._tornado.websocket_origins


class ColourBarRepair(JSComponent):
    """Lets a colour bar be changed before it is first laid out. One in the page serves all.

    Bokeh marks a layout that is not there yet, throws, and drops the rest of the server's message.
    """

    _esm = """
    export function render() {
      const {BaseColorBarView} = Bokeh.require("models/annotations/base_color_bar")
      const {lazy_initialize} = BaseColorBarView.prototype
      if (lazy_initialize.isRepaired) return
      BaseColorBarView.prototype.lazy_initialize = Object.assign(function () {
        this.layout ??= {}
        return lazy_initialize.call(this)
      }, {isRepaired: true})
    }
    """

    def __init__(self) -> None:
        super().__init__(margin=0, styles={"position": "absolute"})
