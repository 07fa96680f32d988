"""A link made at a release still leads to the same page. Never edit a release's record.

A record gives, for each query string, text that the page then shows. A widget's choice is written
in brackets. The models and their parameters' names are in the interface's record.
"""

import json
from pathlib import Path

import pytest

from escape_viz.app.address_bar import follow_link
from escape_viz.app.dashboard import Dashboard
from escape_viz.app.loading import open_files
from escape_viz.app.store import Store

LINKS = [
    link
    for path in sorted((Path(__file__).parent / "addresses").glob("*.json"))
    for link in json.loads(path.read_text("utf-8")).items()
]


def on_show(part):
    if not part.visible:
        return
    if hasattr(part, "value"):
        labels = getattr(part, "labels", ())
        yield f"[{part.value}]"
        yield f"[{labels[part.values.index(part.value)]}]" if labels else ""
    yield from (
        text for key in ("html", "object") if isinstance(text := getattr(part, key, 0), str)
    )
    for child in getattr(part, "objects", ()):
        yield from on_show(child)


@pytest.mark.parametrize(("query", "expected"), LINKS, ids=[query for query, _ in LINKS])
def test_a_released_link_shows_what_it_did(query, expected):
    store = Store(threads=1)
    open_files(store, [], example=follow_link(store, f"?{query}"))
    page = Dashboard(store).__panel__()
    store.wait()
    shown = " ".join(on_show(page))
    assert (store.problems, [text for text in expected if text not in shown]) == ([], [])
