"""The line that says which graph is on show, and the menu of the others."""

from collections.abc import Callable
from html import escape

import panel as pn

from escape_core import MODELS
from escape_core.filters.choices import has_choices
from escape_core.graph import filter_note
from escape_core.support.plurals import counted
from escape_viz.app.examples import NETWORKS, Example
from escape_viz.app.store import Entry, Store
from escape_viz.ui.components import Clickable, style_sheet

_MOST_LISTED = 500


class GraphBar(pn.viewable.Viewer):
    def __init__(
        self,
        store: Store,
        open_reading_options: Callable[[], None],
        toggle_filter: Callable[[], None],
    ) -> None:
        super().__init__()
        self._store = store
        self._open_reading_options = open_reading_options
        self._toggle_filter = toggle_filter
        self._bar = Clickable(
            self._on_action,
            sizing_mode="stretch_width",
            align="center",
            styles={"min-width": "0"},
            stylesheets=[style_sheet("header")],
        )
        store.param.watch(self._show, ["current", "entries", "series", "retention"])
        self._show()

    def __panel__(self) -> Clickable:
        return self._bar

    def _show(self, *_: object) -> None:
        entry = self._store.current
        name = "Choose a graph" if entry is None else entry.name
        self._bar.html = (
            '<div class="graph-bar"><details class="menu">'
            f'<summary title="Choose another graph"><span class="graph-name">{escape(name)}</span>'
            f'</summary><div class="sheet">{self._loaded()}{_examples()}</div></details>'
            f"{'' if entry is None else self._stepper(entry) + _facts(entry)}</div>"
        )

    def _stepper(self, entry: Entry) -> str:
        """Where the graph stands in a collection or a series, and the way to its neighbours."""
        entries = self._store.together
        if len(entries) < 2 or entry not in entries:
            return ""
        at = entries.index(entry)
        previous, following = (
            f'<button data-action="choose:{entries[(at + step) % len(entries)].key}" '
            f'aria-label="{name}" title="{name}">{sign}</button>'
            for step, name, sign in ((-1, "Previous graph", "‹"), (1, "Next graph", "›"))
        )
        return f'<span class="place">{previous}{at + 1:,} of {len(entries):,}{following}</span>'

    def _loaded(self) -> str:
        entries = self._store.entries
        if not entries:
            return ""
        items = "".join(
            f'<li class="{"chosen" if entry is self._store.current else ""}">'
            f"{_item(f'choose:{entry.key}', entry.name, _size(entry))}"
            f'<button class="remove" data-stay data-action="remove:{entry.key}" '
            f'aria-label="Remove {escape(entry.name)}">×</button></li>'
            for entry in entries[:_MOST_LISTED]
        )
        if len(entries) > _MOST_LISTED:
            items += f'<li class="note">and {len(entries) - _MOST_LISTED:,} more</li>'
        clear = '<button class="link" data-stay data-action="clear:">Keep only this one</button>'
        heading = f"<h4>Loaded {clear if len(entries) > 1 else ''}</h4>"
        retention = f'<p class="note">{escape(self._store.retention)}</p>'
        return f"<section>{heading}<ul>{items}</ul>{retention}</section>"

    def _on_action(self, action: str) -> None:
        store = self._store
        verb, _, key = action.partition(":")
        named = [entry for entry in store.entries if entry.key == key]
        if verb in ("example", "choose"):
            store.param.update(problems=[], refused=None)
        if verb == "example":
            store.open_example(Example(key))
        elif verb == "choose" and named:
            store.choose(named[0])
        elif verb == "remove":
            store.remove(named)
        elif verb == "clear":
            store.remove(entry for entry in store.entries if entry is not store.current)
        elif verb == "options":
            self._open_reading_options()
        elif verb == "filter":
            self._toggle_filter()


def _item(action: str, title: str, detail: str) -> str:
    return (
        f'<button class="item" data-action="{action}">'
        f"<b>{escape(title)}</b><small>{escape(detail)}</small></button>"
    )


def _examples() -> str:
    return "".join(
        f"<section><h4>{heading}</h4><ul>"
        + "".join(
            f"<li>{_item(f'example:{key}', example.title, example.description)}</li>"
            for key, example in examples.items()
        )
        + "</ul></section>"
        for heading, examples in (("Real networks", NETWORKS), ("Random models", MODELS))
    )


def _size(entry: Entry) -> str:
    graph, census = entry.graph, entry.census
    n, m = (census.vertices, census.edges) if graph is None else (graph.n_vertices, graph.n_edges)
    return f"{counted(n, 'vertex')}, {counted(m, 'edge')}"


def _facts(entry: Entry) -> str:
    if entry.graph is None:
        told = "; ".join(
            filter(None, ["a saved census, without its graph", filter_note(entry.census.filter)])
        )
    else:
        about = entry.example.description if entry.example else ""
        told = "; ".join(filter(None, [about, entry.graph.summary]))
    options = '<button class="link" data-action="options:">Reading options</button>'
    return (
        f'<span class="graph-size">{_size(entry)}</span>'
        f'<span class="graph-notes" title="{escape(told)}">{escape(told)}</span>'
        f"{_filter_button(entry)}{options if entry.origin else ''}"
    )


def _filter_button(entry: Entry) -> str:
    """A quiet link or, while a filter is on, what it does."""
    if entry.part is not None:
        condition = escape(entry.graph.filter)
        text = f"part of {escape(entry.part.whole.name)}" if entry.part.filter.split else condition
        return f'<button class="chip" data-action="filter:" title="{condition}">{text}</button>'
    if entry.graph is None or not has_choices(entry.graph):
        return ""
    return '<button class="link" data-action="filter:">Filter</button>'
