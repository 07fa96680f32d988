"""A file's first lines, beside the options that overrule the reader's guesses."""

from dataclasses import replace
from typing import Any

import panel as pn

from escape_core.io import FORMATS, SEPARATORS
from escape_viz.app.filtering import whole_of
from escape_viz.app.loading import join_as_vertex_data, open_files
from escape_viz.app.origins import Origin
from escape_viz.app.store import Store
from escape_viz.text.html import tag
from escape_viz.ui import components

_MOST_GRAPHS = 200
_GUESS = {"Work it out": ""}
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "format": ("Format", _GUESS | {title: key for key, title in FORMATS.items()}),
    "header": ("First row", _GUESS | {"Is a header": True, "Is data": False}),
    "separator": ("Separator", _GUESS | {key.capitalize(): key for key in SEPARATORS}),
    "directed": ("Pairs", _GUESS | {"Are arcs": True, "Have no direction": False}),
    "merge_case": ("Letter case", {"Tells labels apart": "", "Is ignored": True}),
}
_FIELDS = {
    "columns": ("Columns", "such as from,to or 1,3"),
    "encoding": ("Encoding", "such as cp1251"),
    "member": ("Member", "of an archive, or a sheet"),
}


class ReadingOptions(components.Component):
    """The card of a file's reading options. It is closed, and empty, until it is asked for."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._origin: Origin | None = None
        self._inputs: dict[str, pn.widgets.Widget] = {}
        self._previewing = store.job(per_graph=False)
        self._root = components.column(visible=False, css_classes=["reading"])
        store.param.watch(self._follow, ["current", "refused"])

    def open(self) -> None:
        """Open on the current graph's file."""
        self._open(self._store.current and self._store.current.origin)

    def open_refused(self) -> None:
        self._open(self._store.refused)

    def _open(self, origin: Origin | None) -> None:
        self._origin = origin
        if origin is None:
            self._previewing.reset()
            self._root.param.update(visible=False, objects=[])
            return
        self._outcome = components.note()
        self._preview = components.Text(
            _preview(""), "", stylesheets=[components.style_sheet("header")]
        )
        form = components.column(
            self._form(origin), *self._joining(origin), self._outcome, styles={"gap": "8px"}
        )
        card = components.card(f"Reading {origin.name}", components.cards(self._preview, form))
        self._root.param.update(visible=True, objects=[card])
        self._report(origin)

    def _form(self, origin: Origin) -> pn.Row:
        self._inputs = {
            key: pn.widgets.Select(
                label=label, options=choices, value=origin.options.get(key, ""), width=146
            )
            for key, (label, choices) in _CHOICES.items()
        } | {
            key: pn.widgets.TextInput(
                label=label, placeholder=hint, value=_text(origin.options.get(key, "")), width=198
            )
            for key, (label, hint) in _FIELDS.items()
        }
        again = pn.widgets.Button(label="Read again", color="primary", on_click=self._read)
        close = pn.widgets.Button(label="Close", on_click=lambda _: self._open(None))
        return components.controls(*self._inputs.values(), again, close)

    def _joining(self, table: Origin) -> list[pn.Row]:
        """Offer the file as vertex data for any graph that came from elsewhere."""
        graphs = {
            whole_of(entry).name: entry
            for entry in self._store.entries[:_MOST_GRAPHS]
            if entry.graph is not None and not (entry.origin and entry.origin.file is table.file)
        }
        if not graphs:
            return []
        name = pn.widgets.Select(label="Or it is vertex data of", options=list(graphs), width=198)

        def join(_: object) -> None:
            self._open(None)
            join_as_vertex_data(self._store, table, graphs[name.value])

        return [components.controls(name, pn.widgets.Button(label="Join it", on_click=join))]

    def _read(self, _: object) -> None:
        if self._origin is None:
            return
        chosen = {key: widget.value for key, widget in self._inputs.items()}
        options = {key: value for key, value in chosen.items() if value != ""}
        self._store.param.update(problems=[], refused=None)
        shown = self._store.current and self._store.current.origin
        latest = shown if shown and shown.file is self._origin.file else self._origin
        open_files(self._store, [replace(latest, options=options)])

    def _follow(self, *events: Any) -> None:
        """Stay open while the same file is tried one way and another; close for another graph."""
        store = self._store
        if self._origin is None or (events[-1].name == "refused" and store.refused is None):
            return
        newest = (
            store.refused
            if events[-1].name == "refused"
            else store.current and store.current.origin
        )
        if newest and newest.file is self._origin.file:
            self._report(newest)
        else:
            self._open(None)

    def _report(self, origin: Origin) -> None:
        entry = self._store.current
        self._outcome.set_text(entry.graph.summary if entry and entry.origin is origin else "")
        self._previewing.start(
            "Reading",
            lambda run: origin.preview(),
            lambda text: self._preview.set_text(_preview(text)),
        )


def _text(option: str | tuple[int, int]) -> str:
    return option if isinstance(option, str) else ",".join(map(str, option))


def _preview(text: str) -> str:
    return tag("ol.preview", (tag("li", line) for line in text.splitlines()))
