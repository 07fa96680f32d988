"""What the views of a census share: waiting for it, choosing patterns, and a card for each."""

from collections.abc import Mapping
from html import escape
from typing import Any, ClassVar

import panel as pn
import param
from bokeh import events
from bokeh.plotting import figure

from escape_core import Census, pattern_svg
from escape_core.catalogue.directed import any_pattern, any_svg
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.patterns import SIZES, patterns_of
from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.ui import components
from escape_viz.views.base import View

_KINDS = {"Connected": True, "Disconnected": False, "All": None}


class CountedView(View):
    """Shows its `body` once there is a census, and says why there is none until then."""

    follows: ClassVar[tuple[str, ...]] = ("current", "census", "entries", "series")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.body = components.column()
        self.series = components.switch({"Unordered": False, "Series": True}, False)
        self.series.param.watch(lambda event: setattr(store, "series", event.new), "value")
        self._waiting = components.placeholder()
        self._root = components.column(self._waiting, self.body)
        for job in (store.loading, store.counting):
            job.param.watch(lambda _: self._explain(), "running")

    def __panel__(self) -> pn.Column:
        return self._root

    @property
    def others(self) -> list[Census]:
        """The censuses to draw together, in order, the current one among them."""
        return [entry.census for entry in self.store.counted]

    def draw(self, census: Census) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        store = self.store
        self.series.param.update(value=store.series, visible=len(store.counted) > 1)
        if store.census is not None:
            self.draw(store.census)
        self.body.visible = store.census is not None
        self._explain()

    def _explain(self) -> None:
        store = self.store
        if store.census is not None:
            self._waiting.set_text("")
            return
        if store.loading.running and store.current is None:
            words = "Opening…"
        elif store.counting.running:
            words = "Counting every pattern on up to five vertices…"
        elif store.current is None:
            words = "Drop a graph file anywhere on this page, or choose an example above."
        else:
            words = "Not counted."
        drawings = "".join(pattern_svg(p.id, size=48) for p in patterns_of(5, connected=True))
        self._waiting.set_text(Html(f'<div class="gallery">{drawings}</div>{words}'))


def pattern_links(store: Store, sheet: str) -> components.Clickable:
    """A place for HTML in which a pattern's id, as an action, shows that pattern in Explore."""

    def show(pattern_id: str) -> None:
        if store.can_show(pattern_id):
            store.show_pattern(pattern_id)

    sheets = [components.style_sheet(sheet)]
    return components.Clickable(show, sizing_mode="stretch_width", stylesheets=sheets)


def with_pattern_links(store: Store, plot: figure) -> figure:
    """Let a click on a pattern's bar or drawing show that pattern in Explore."""
    axis: Any = plot.x_range
    heights: Any = plot.y_range

    def show(event: Any) -> None:
        if event.x is None or event.y is None or event.y > heights.end:  # The legend is above.
            return
        # On an axis of categories, column i runs from i to i + 1.
        if 0 <= event.x < len(axis.factors):
            pattern_id = axis.factors[int(event.x)]
            if store.can_show(pattern_id):
                with batched_updates():
                    store.show_pattern(pattern_id)

    plot.on_event(events.Tap, show)
    return plot


class PatternChoice(param.Parameterized):
    """Switches for the size and kind of the patterns on show, kept in the address bar."""

    changed = param.Event()

    def __init__(self, store: Store, prefix: str) -> None:
        super().__init__()
        self._store, self._prefix = store, prefix
        size, kind = (store.link.get(f"{prefix}.{key}", "") for key in ("size", "kind"))
        self._wanted = int(size) if size in map(str, SIZES) else None
        self._size = components.switch(_sizes(5), self._wanted or 5)
        self._kind = components.switch(list(_KINDS), kind if kind in _KINDS else "Connected")
        self._adjusting = False
        self.widgets = (self._size, self._kind)
        for widget in self.widgets:
            widget.param.watch(self._on_switch, "value")

    def within(self, census: Census) -> dict[str, Any]:
        """The `size` and `connected` keywords. Until one is chosen, the largest size that fits."""
        self._adjusting = True
        size = min(self._wanted or max(min(census.vertices, 5), 3), census.size)
        self._size.param.update(options=_sizes(census.size), value=size)
        self._adjusting = False
        return {"size": self._size.value, "connected": _KINDS[self._kind.value]}

    def ids(self, census: Census) -> list[str]:
        return [pattern.id for pattern in patterns_of(**self.within(census))]

    def _on_switch(self, event: param.parameterized.Event) -> None:
        if self._adjusting:
            return
        key = "size" if event.obj is self._size else "kind"
        if key == "size":
            self._wanted = event.new
        self._store.remember({f"{self._prefix}.{key}": event.new})
        with batched_updates():
            self.changed = True


def _sizes(largest: int) -> dict[str, int]:
    return {f"{size} vertices": size for size in SIZES if size <= largest}


def pattern_cards(figures: Mapping[str, Mapping[str, str]], *, clickable: set[str]) -> Html:
    """A card for each pattern, with its drawing and two labelled figures."""
    longest = max(len(label) + len(text) for own in figures.values() for label, text in own.items())
    cards = "".join(_card(id_, own, id_ in clickable) for id_, own in figures.items())
    least = max(176, round(6.1 * longest) + 22)
    return Html(f'<div class="patterns" style="--least:{least}px">{cards}</div>')


def _card(id_: str, figures: Mapping[str, str], clickable: bool) -> str:
    name = escape(any_pattern(id_).name)
    lines = "".join(
        f'<span class="figure"><small>{label}</small>'
        f'<span data-figure="{label}">{escape(text)}</span></span>'
        for label, text in figures.items()
    )
    tag = "button" if clickable else "div"
    action = f' data-action="{id_}" title="Show where it occurs"' if clickable else ""
    absent = " absent" if next(iter(figures.values())) in ("0", "undefined") else ""
    return (
        f'<{tag} class="pattern{absent}" data-pattern="{id_}"{action}><span class="title">'
        f"{any_svg(id_, size=38)}<span><b>{name}</b><small>{id_}</small></span></span>"
        f"{lines}</{tag}>"
    )
