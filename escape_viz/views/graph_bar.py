"""The line that says which graph is on show, and the menu of the others."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from escape_core import MODELS
from escape_core.filters.choices import has_choices
from escape_core.graph import filter_note
from escape_core.support.plurals import counted
from escape_viz.app.examples import MADE_UP, NETWORKS, Example
from escape_viz.app.filtering import active_filter, source_name
from escape_viz.app.store import Entry, Store
from escape_viz.text.html import bold, button, join, menu, note, small, tag
from escape_viz.ui.components import Clickable, Component

_MOST_LISTED = 500


class GraphBar(Component):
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
        self._root = Clickable(self._on_action, "header", align="center", styles={"min-width": "0"})
        store.param.watch(self._show, ["current", "entries", "series", "retention"])
        self._show()

    def _show(self, *_: object) -> None:
        entry = self._store.current
        name = tag("span.graph-name", "Choose a graph" if entry is None else entry.name)
        graphs = menu(
            tag("summary", name, title="Choose another graph"), self._loaded(), _examples()
        )
        self._root.set_html(
            tag("div.graph-bar", graphs, entry and [self._stepper(entry), _facts(entry)])
        )

    def _stepper(self, entry: Entry) -> str:
        """Where the graph stands in a collection or a series, and the way to its neighbours."""
        entries = self._store.together
        if len(entries) < 2 or entry not in entries:
            return ""
        at = entries.index(entry)
        previous, following = (
            button(f"choose:{other.key}", sign, kind="", aria_label=name, title=name)
            for other, name, sign in (
                (entries[at - 1], "Previous graph", "‹"),
                (entries[(at + 1) % len(entries)], "Next graph", "›"),
            )
        )
        return tag("span.place", previous, f"{at + 1:,} of {len(entries):,}", following)

    def _loaded(self) -> str:
        entries = self._store.entries
        if not entries:
            return ""
        items = [_listed(entry, entry is self._store.current) for entry in entries[:_MOST_LISTED]]
        if len(entries) > _MOST_LISTED:
            items.append(tag("li.note", f"and {len(entries) - _MOST_LISTED:,} more"))
        clear = button("clear:", "Keep only this one", data_stay=True) if len(entries) > 1 else ""
        heading = tag("h4", "Loaded ", clear)
        return tag("section", heading, tag("ul", items), note(self._store.retention))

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


def _item(action: str, title: str, detail: str, cuts: str = "") -> str:
    told = tag("small.cuts", cuts) if cuts else ""
    return button(action, bold(title), small(detail), told, kind="item")


def _listed(entry: Entry, is_current: bool) -> str:
    label = f"Remove {entry.name}"
    remove = button(f"remove:{entry.key}", "×", kind="remove", data_stay=True, aria_label=label)
    item = _item(f"choose:{entry.key}", entry.name, _size(entry), _cuts(entry))
    return tag("li.chosen" if is_current else "li", item, remove)


@cache
def _examples() -> str:
    sections = []
    kinds: dict[str, Mapping[str, Any]] = {
        "Real networks": NETWORKS,
        "Signs, groups and sides": MADE_UP,
        "Random models": MODELS,
    }
    for heading, examples in kinds.items():
        items = (
            tag("li", _item(f"example:{k}", e.title, e.description)) for k, e in examples.items()
        )
        sections.append(tag("section", tag("h4", heading), tag("ul", items)))
    return join(sections)


def _size(entry: Entry) -> str:
    graph, census = entry.graph, entry.census
    n, m = (census.vertices, census.edges) if graph is None else (graph.n_vertices, graph.n_edges)
    return f"{counted(n, 'vertex')}, {counted(m, 'edge')}"


def _facts(entry: Entry) -> str:
    if entry.graph is None:
        phrases = ["a saved census, without its graph", filter_note(entry.census.filter)]
    else:
        phrases = [entry.example.description if entry.example else "", entry.graph.summary]
    told = "; ".join(filter(None, phrases))
    return join(
        tag("span.graph-size", _size(entry)),
        tag("details.graph-notes", tag("summary", told, title=told)) if told else "",
        _filter_button(entry),
        button("options:", "Reading options") if entry.origin else "",
    )


def _cuts(entry: Entry) -> str:
    """Say how an entry was cut from a larger graph: by a filter, by a split, or by both."""
    source = source_name(entry)
    return ", ".join(filter(None, [active_filter(entry), source and f"part of {source}"]))


def _filter_button(entry: Entry) -> str:
    """Make the link that opens the Filter control, and a chip that names any cut."""
    cuts = _cuts(entry)
    if entry.part is not None:
        return button("filter:", cuts, kind="chip", title=entry.graph.filter)
    link = button("filter:", "Filter") if entry.graph and has_choices(entry.graph) else ""
    return join(tag("span.chip", cuts, title=cuts) if cuts else "", link)
