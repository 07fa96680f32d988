"""The address bar, which holds the example, its parameters and the view."""

from urllib.parse import parse_qsl, urlencode

from panel.io.location import Location

from escape_core.errors import InputError
from escape_viz.examples import Example
from escape_viz.state import VIEWS, Store


def follow_link(store: Store, search: str) -> Example | None:
    """Open the view that a query string names, and return its example. Nothing in it is a path."""
    query = dict(parse_qsl(search.removeprefix("?")))
    view = query.get("view", "").capitalize()
    store.param.update(
        view=view if view in VIEWS else VIEWS[0],
        link={key: text for key, text in query.items() if "." in key},
    )
    try:
        return Example.from_link(query["example"], query) if "example" in query else None
    except InputError as error:
        store.problems = [str(error)]
        return None


def link_of(store: Store) -> str:
    """The query string that leads back to what is on show. A file of one's own is not in it."""
    example = store.current and store.current.example
    query = {"example": example.key, **example.settings} if example else {}
    return "?" + urlencode(query | {"view": store.view.lower()} | store.link)


def keep_link(store: Store, location: Location) -> None:
    def write(*_: object) -> None:
        if store.current is not None:
            location.search = link_of(store)

    store.param.watch(write, ["current", "view", "link"])
