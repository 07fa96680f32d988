"""Two notices: a threshold for a nearly complete graph, and a table that was joined on."""

from functools import partial
from html import escape

import panel as pn

from escape_core.support.plurals import counted
from escape_viz.app.filtering import Filter, show_instead
from escape_viz.app.loading import open_files
from escape_viz.app.store import Store
from escape_viz.app.vertex_tables import JOIN, Join
from escape_viz.plots.common import short
from escape_viz.ui.components import Clickable, style_sheet
from escape_viz.views.filter import FilterControl, suggested_filter

_SUGGESTION = "suggestion"


class FilterNotices(pn.viewable.Viewer):
    def __init__(self, store: Store, control: FilterControl) -> None:
        super().__init__()
        self._store, self._control = store, control
        self._suggesting = store.job()
        self._notices = Clickable(
            self._on_action, sizing_mode="stretch_width", stylesheets=[style_sheet("header")]
        )
        store.param.watch(self._follow, "current")
        control.param.watch(self._on_open, "form")
        self._follow()

    def __panel__(self) -> Clickable:
        return self._notices

    def _follow(self, *_: object) -> None:
        entry = self._store.current
        is_whole = entry is not None and entry.graph is not None and entry.part is None
        if is_whole and entry.graph.edge_attributes and _SUGGESTION not in entry.cache:
            work = partial(suggested_filter, entry.graph)
            self._suggesting.start("Looking for a threshold", lambda run: work(), self._suggest)
        self._show()

    def _suggest(self, suggestion: tuple[Filter, int] | None) -> None:
        self._store.current.cache[_SUGGESTION] = None if self._control.form else suggestion
        self._show()

    def _on_open(self, *_: object) -> None:
        if self._control.form:
            self._suggest(None)

    def _show(self) -> None:
        entry, html = self._store.current, ""
        if entry and (join := entry.cache.get(JOIN)):
            told = f"{join.note[0].upper()}{join.note[1:]}."
            colour = _button("primary", "colour", f"Colour by {short(join.column or '')}")
            undo = _button("link", "undo", "Open it as a graph instead")
            html = _notice(told, colour * bool(join.column) + undo)
        elif entry and (suggestion := entry.cache.get(_SUGGESTION)):
            chosen, edges = suggestion
            told = (
                "Nearly every pair is joined, so the counts say little until the weak edges go: "
                f"{chosen.where} keeps {edges:,} of {counted(entry.graph.n_edges, 'edge')}."
            )
            html = _notice(told, _button("primary", "cut", "Cut there"))
        self._notices.html = html

    def _on_action(self, action: str) -> None:
        entry = self._store.current
        if entry is None:
            return
        if join := entry.cache.pop(JOIN, None):
            if action == "undo":
                self._undo(join)
            elif action == "colour" and join.column:
                self._store.show_measure(f"attribute {join.column}")
        elif suggestion := entry.cache.get(_SUGGESTION):
            entry.cache[_SUGGESTION] = None
            if action == "cut":
                self._control.open(suggestion[0])
        self._show()

    def _undo(self, join: Join) -> None:
        show_instead(self._store, self._store.current, [join.before.copy()])
        open_files(self._store, [join.table])


def _notice(text: str, buttons: str) -> str:
    return (
        f'<div class="notice wrapping"><span role="status">{escape(text)}</span>'
        f"{buttons}{_button('link', 'dismiss', 'Dismiss')}</div>"
    )


def _button(kind: str, action: str, label: str) -> str:
    return f'<button class="{kind}" data-action="{action}">{escape(label)}</button>'
