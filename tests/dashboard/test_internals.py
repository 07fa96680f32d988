"""Each of Panel's and Bokeh's internals in `ui.internals` is still there, and none is elsewhere."""

import ast
import asyncio
from pathlib import Path

import panel as pn
from bokeh.document import Document
from bokeh.models import ImportedStyleSheet
from panel.io import document as panel_document

import escape_viz
from escape_viz.app.server import listen
from escape_viz.plots import theme
from escape_viz.ui import components, internals
from escape_viz.ui.styles import apply_styles


def test_the_hook_sees_a_component_that_is_added_later():
    root, late, seen = pn.Column(), pn.pane.HTML("late"), {}
    internals.on_models_made(root, lambda ref, component, model: seen.update({component: model}))
    model = root.get_root(Document())
    root.append(late)
    assert seen[late] is model.children[0]


def test_a_pane_keeps_its_style_sheets_when_its_text_changes():
    pane = pn.pane.HTML("before")
    model = pn.Column(pane).get_root(Document()).children[0]
    model.stylesheets = ["b {}"]
    internals.keep_stylesheets(pane)
    pane.object = "after"
    assert (model.text, model.stylesheets) == ("after", ["b {}"])


def test_panel_s_own_style_sheets_are_found_on_disk():
    sheets = pn.widgets.Button().get_root(Document()).stylesheets
    texts = [internals.bundled_stylesheet(s.url) for s in sheets if type(s) is ImportedStyleSheet]
    assert all(texts)
    assert any(".bk-btn" in text for text in texts)


def test_a_stranded_message_is_sent(monkeypatch):
    document, sent = Document(), []
    monkeypatch.setattr(panel_document, "schedule_write_events", lambda *args: sent.append(args))
    internals.send_stranded_messages(document)
    assert sent == []
    monkeypatch.setitem(panel_document._WRITE_MSGS, document, {})
    internals.send_stranded_messages(document)
    assert sent == [(document, [], [])]


def test_a_server_tells_its_origins():
    async def check():
        server, _ = listen([], address="127.0.0.1", port=0, origins=["proxy:80"])
        server.unlisten()
        assert {"proxy:80", f"127.0.0.1:{server.port}"} <= internals.allowed_origins(server)

    asyncio.run(check())


def test_no_other_module_uses_another_object_s_private_attributes():
    found = {
        (path.name, node.attr)
        for path in Path(escape_viz.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and not node.attr.endswith(("__", "_asdict", "_replace", "_fields", "_repr_html_"))
        and ast.unparse(node.value) not in ("self", "cls", "os")
        and path.parts[-2] != "cli"
    }
    assert {name for name, _ in found} == {"internals.py"}, found


def test_a_chart_that_is_replaced_at_once_sends_no_change_of_its_own():
    """The browser never gets such a figure, and a change to it would stop the page."""
    chart, document = components.chart(), Document()
    root = pn.Column(chart)
    apply_styles(root)
    document.add_root(root.get_root(document))
    changed, first, last = [], theme.figure(), theme.figure()
    document.on_change(lambda event: changed.append(getattr(event, "model", None)))
    chart.object = first
    chart.object = last
    assert "chart" in last.css_classes
    assert first not in changed
