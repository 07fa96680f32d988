"""What every top-level view has in common."""

from collections.abc import Callable
from typing import Any, ClassVar

import param

from escape_viz.app.jobs import batched_updates
from escape_viz.app.store import Store
from escape_viz.ui.components import Component


class View(Component):
    """A tab of the page, built as `View(store)` when it is first opened.

    A subclass is listed in `registry.VIEWS`. It makes its components once in `__init__`, after
    `super().__init__(store)`, sets `_root` to hold them, and updates them in `refresh`.

    `refresh` is called once the view is built, and whenever one of the store's parameters in
    `follows` changes while it is shown. Changes made while it is hidden wait until it is opened.

    `refresh` must cope with `store.current` being None, with `store.census` being None (not counted
    yet) or of size 4, and with `store.graph` being None (a saved census).
    """

    title: ClassVar[str]
    question: ClassVar[str]
    """What the view answers: its tab's tooltip."""
    shows_all_graphs: ClassVar[bool] = False
    """Whether opening it has every loaded graph counted."""
    follows: ClassVar[tuple[str, ...]] = ("current", "census")

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        self._stale = True
        store.param.watch(self._on_change, [*self.follows, "view"])

    @property
    def shown(self) -> bool:
        return self.store.view == self.title

    def refresh(self) -> None:
        """Bring the components up to date with the store."""
        raise NotImplementedError

    def refresh_if_stale(self) -> None:
        """Refresh, if the view is shown and something has changed since it last was."""
        if self.shown and self.shows_all_graphs:
            self.store.resume_counting_others()
        if self.shown and self._stale:
            self._stale = False
            with batched_updates():
                self.refresh()

    def redraw(self, *_: object) -> None:
        """Refresh because of a change outside the store: a widget's, or an `Inquiry`'s."""
        self._stale = True
        self.refresh_if_stale()

    def _on_change(self, *events: param.parameterized.Event) -> None:
        self._stale |= any(event.name in self.follows for event in events)
        self.refresh_if_stale()


def linked(store: Store, key: str, widget: Any, changed: Callable[[], object]) -> Any:
    """Tie a widget of options to a key of the address bar, and call back when it is changed."""
    wanted = store.link.get(key)
    widget.value = next((value for value in widget.values if str(value) == wanted), widget.value)

    def follow(event: param.parameterized.Event) -> None:
        with batched_updates():
            store.remember({key: event.new})
            changed()

    widget.param.watch(follow, "value")
    return widget
