"""The address bar, which holds the example, its parameters, the view and the sketch."""

from typing import Any
from urllib.parse import parse_qsl, urlencode

import param
from panel.custom import JSComponent

from escape_core import InputError
from escape_core.support.resources import ASSETS
from escape_viz.app.examples import Example
from escape_viz.app.store import Store
from escape_viz.views.registry import VIEWS


def follow_link(store: Store, search: str) -> Example | None:
    """Open the view that a query string names, and return its example. Nothing in it is a path."""
    query = dict(parse_qsl(search.removeprefix("?")))
    store.param.update(
        view=_view_named(query.get("view", "")),
        pattern=query.get("pattern"),
        link={key: text for key, text in query.items() if "." in key},
    )
    try:
        return Example.from_link(query["example"], query) if "example" in query else None
    except InputError as error:
        store.problems = [str(error)]
        return None


def names_a_file(search: str) -> bool:
    return ("graph", "own") in parse_qsl(search.removeprefix("?"))


def link_of(store: Store) -> str:
    """The query string that leads back to what is on show, or tells that it was a file."""
    example = store.current and store.current.example
    query = {"example": example.key, **example.settings} if example else {"graph": "own"}
    sketch = {"pattern": store.pattern} if store.pattern else {}
    return "?" + urlencode(query | {"view": store.view.lower()} | sketch | store.link)


class AddressBar(JSComponent):
    """Writes the link into the address bar, and follows Back and Forward. It takes no room."""

    search = param.String(default="")

    _esm = ASSETS / "scripts" / "address.js"

    def __init__(self, store: Store) -> None:
        super().__init__(margin=0, styles={"position": "absolute"})
        self._store = store
        store.param.watch(self._write, ["current", "view", "pattern", "link"])

    def _write(self, *_: object) -> None:
        if self._store.current is not None:
            self.search = link_of(self._store)

    def _handle_msg(self, view: Any) -> None:
        self._store.view = _view_named(str(view))


def _view_named(text: str) -> str:
    return text.capitalize() if text.capitalize() in VIEWS else next(iter(VIEWS))
