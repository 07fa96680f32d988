"""What the views of a census share: waiting for it, choosing patterns, and a card for each."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import starmap
from typing import Any, ClassVar

import param
from bokeh import events
from bokeh.plotting import figure
from markupsafe import Markup

from escape_core import Census, CensusEstimate
from escape_core.catalogue.lookup import as_pattern, ids_of, pattern_svg
from escape_core.catalogue.patterns import SIZES
from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.text.html import bold, drawings, small, tag
from escape_viz.ui import components
from escape_viz.views.base import View, linked

_SIZES = (*SIZES, 6)
_KINDS = {"Connected": True, "Disconnected": False, "All": None}


class CountedView(View):
    """Shows its `body` once there is a census, and says why there is none until then."""

    follows: ClassVar[tuple[str, ...]] = ("current", "census", "entries", "series", "six_changed")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.body = components.column()
        self.series = components.switch({"Unordered": False, "Series": True}, False)
        self.series.param.watch(lambda event: setattr(store, "series", event.new), "value")
        self._waiting = components.placeholder()
        self._root = components.column(self._waiting, self.body)
        for job in (store.restoring, store.loading, store.counting):
            job.param.watch(lambda _: self._explain(), "running")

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
        if (store.loading.running or store.restoring.running) and store.current is None:
            words = "Opening…"
        elif store.counting.running:
            words = "Counting every pattern on up to five vertices…"
        elif store.current is None:
            words = "Drop a graph file anywhere on this page, or choose an example above."
        else:
            words = "Not counted."
        self._waiting.set_text(tag("div.gallery", drawings(ids_of(5, True), 48)) + words)


def possible_ids(census: Census, size: int, connected: bool | None) -> list[str]:
    """The patterns to give cards: all of a size, less those that two sides rule out."""
    possible = set(census.possible())
    return [id_ for id_ in ids_of(size, connected) if id_ in possible]


def pattern_links(store: Store, sheet: str) -> components.Clickable:
    """A place for HTML in which a pattern's id, as an action, shows that pattern in Explore."""
    return components.Clickable(partial(_show_if_found, store), sheet)


def _show_if_found(store: Store, pattern_id: str) -> None:
    if store.can_show(pattern_id):
        with batched_updates():
            store.show_pattern(pattern_id)


def with_pattern_links(store: Store, plot: figure) -> figure:
    """Let a click on a pattern's bar or drawing show that pattern in Explore."""
    axis: Any = plot.x_range
    heights: Any = plot.y_range

    def show(event: Any) -> None:
        if event.x is None or event.y is None or event.y > heights.end:  # The legend is above.
            return
        # On an axis of categories, column i runs from i to i + 1.
        if 0 <= event.x < len(axis.factors):
            _show_if_found(store, axis.factors[int(event.x)])

    plot.on_event(events.Tap, show)
    return plot


class PatternChoice:
    """Switches for the size and kind of the patterns on show, kept in the address bar."""

    def __init__(self, store: Store, prefix: str, changed: Callable[[], object]) -> None:
        self._store, self._key, self._changed = store, f"{prefix}.size", changed
        self._prefix = prefix
        self._size, self._fitted = components.switch(_sizes(6), 5), 5
        self._size.param.watch(self._on_size, "value")
        kinds = components.switch(list(_KINDS), "Connected")
        self._kind = linked(store, f"{prefix}.kind", kinds, changed)
        self.widgets = (self._size, self._kind)

    def within(self, census: Census) -> dict[str, Any]:
        """Bring the switches up to date, and return the `size` and `connected` keywords."""
        choice = chosen_patterns(self._store, self._prefix, census)
        self._fitted, largest = choice["size"], _largest_size(self._store, self._prefix, census)
        self._size.param.update(options=_sizes(largest), value=self._fitted)
        return choice

    def offer_kinds(self, six: object) -> None:
        """Hide the kinds for an estimate, which has only the connected patterns."""
        self._kind.visible = not isinstance(six, CensusEstimate)

    def _on_size(self, event: param.parameterized.Event) -> None:
        if self._size.value != self._fitted:  # Otherwise `within` has set it, not the visitor.
            with batched_updates():
                if self._fitted == 6:
                    self._store.counting_six.reset()
                    self._store.estimating_six.reset()
                self._store.remember({self._key: event.new})
                self._changed()


def chosen_patterns(store: Store, prefix: str, census: Census) -> dict[str, Any]:
    """Read a view's `size` and `connected` from the link. The size defaults to one that fits."""
    chosen, kind = (store.link.get(f"{prefix}.{key}") for key in ("size", "kind"))
    wanted = int(chosen) if chosen in map(str, _SIZES) else max(min(census.vertices, 5), 3)
    size = min(wanted, _largest_size(store, prefix, census))
    return {"size": size, "connected": _KINDS.get(kind, True)}


def _largest_size(store: Store, prefix: str, census: Census) -> int:
    can_have_six = store.graph is not None or store.current.six is not None
    return 6 if prefix != "compare" and census.size == 5 and can_have_six else census.size


def _sizes(largest: int) -> dict[str, int]:
    return {f"{size} vertices": size for size in _SIZES if size <= largest}


def count_cards(
    store: Store, ids: list[str], induced: Mapping[str, int], non_induced: Mapping[str, int]
) -> Markup:
    """A card for each pattern, with its two counts."""
    figures = {i: {"induced": f"{induced[i]:,}", "non-induced": f"{non_induced[i]:,}"} for i in ids}
    return pattern_cards(store, figures)


def pattern_cards(store: Store, figures: Mapping[str, Mapping[str, str]]) -> Markup:
    """A card for each pattern, with its drawing and labelled figures.

    A second line in a figure is its interval.
    """
    texts = (f"{label}{text}" for own in figures.values() for label, text in own.items())
    longest = max(len(line) for text in texts for line in text.splitlines())
    cards = (_card(id_, own, store.can_show(id_)) for id_, own in figures.items())
    return tag("div.patterns", cards, style=f"--least:{max(176, round(6.1 * longest) + 22)}px")


def _card(id_: str, figures: Mapping[str, str], clickable: bool) -> Markup:
    name = tag("span", bold(as_pattern(id_).name.removeprefix("6 vertices, ")), small(id_))
    absent = "absent" if next(iter(figures.values())) in ("0", "undefined") else ""
    return tag(
        f"{'button' if clickable else 'div'}.pattern.{absent}",
        tag("span.title", pattern_svg(id_, size=38), name),
        starmap(_figure, figures.items()),
        data_pattern=id_,
        **({"data_action": id_, "title": "Show where it occurs"} if clickable else {}),
    )


def _figure(label: str, text: str) -> Markup:
    value, _, interval = text.partition("\n")
    below = tag("small.interval", interval, title="95% interval") if interval else ""
    return tag("span.figure", small(label), tag("span", value, data_figure=label), below)
