"""Six vertices in Census and Ratios, with no browser."""

import json
import re

import networkx as nx
import pytest

from escape_core import census
from escape_viz.app import answers, counting
from escape_viz.app.entry import Entry
from escape_viz.app.store import Store
from escape_viz.views.census import CensusView
from escape_viz.views.ratios import RatiosView
from tests.dashboard.test_export_menu import exported, store_of

TAILED = nx.lollipop_graph(6, 2)
INDUCED = {"6-95": 5, "6-112": 1, "6-48": 10}
"""The clique with one or both vertices of the tail, and alone."""


def opened(store, kind=CensusView, size=6):
    store.view = kind.title
    view = kind(store)
    view.refresh_if_stale()
    view._choice.widgets[0].value = size
    store.wait()
    return view


def cards(view):
    return re.findall(r'data-pattern="([^"]+)"', view._cards.html)


@pytest.fixture
def slow(monkeypatch):
    """A store whose graph would take too long at size 6."""
    store = store_of(TAILED)
    monkeypatch.setattr(answers, "ASK_FIRST_SECONDS", 0)
    monkeypatch.setattr(counting, "ESTIMATE_SECONDS", 0.05)
    return store


@pytest.mark.parametrize("kind", [CensusView, RatiosView])
def test_it_is_counted_on_request_and_shows_what_occurs(kind):
    store = store_of(nx.path_graph(7), TAILED)
    view = opened(store, kind, 5)
    assert store.current.six is None
    view._choice.widgets[0].value = 6
    store.wait()
    assert cards(view) == view._chart.object.x_range.factors == ["6-48", "6-95", "6-112"]
    assert (store.census.size, view._chart.visible) == (5, True)
    saved = json.loads(exported(store, "data:census:json"))
    assert {id_: saved["induced"][id_] for id_ in INDUCED} == INDUCED
    assert "6-95" in exported(store, f"pictures:{kind.title.lower()}:svg")
    view._choice.widgets[0].value = 5
    assert json.loads(exported(store, "data:census:json"))["size"] == 5


@pytest.mark.parametrize("kind", [CensusView, RatiosView])
def test_a_long_count_offers_an_estimate_that_is_never_saved_as_counts(slow, kind):
    view = opened(slow, kind)
    assert (cards(view), exported(slow, "data:estimates:json")) == ([], None)
    assert "would take about" in view._six._offer.html
    view._six._on_action("estimate")
    slow.wait()
    assert set(cards(view)) == set(INDUCED)
    assert "Estimated, not counted" in view._sentence.object
    assert json.loads(exported(slow, "data:estimates:json"))["exact"] is False
    assert json.loads(exported(slow, "data:census:json"))["size"] == 5
    assert "estimated" in exported(slow, f"pictures:{kind.title.lower()}:svg")
    view._six._on_action("count")
    slow.wait()
    assert "≈" not in view._cards.html
    assert not view._six._offer.visible


def test_a_cancelled_count_offers_the_estimate():
    store = store_of(TAILED)
    view = opened(store, size=5)
    view._choice.widgets[0].value = 6
    store.counting_six.cancel()
    assert 'data-action="estimate"' in view._six._offer.html


def test_a_saved_census_offers_six_only_if_it_has_it():
    store = Store(threads=1)
    store.add([Entry(name="six", census=census(TAILED, 6))])
    view = opened(store)
    assert (store.census, cards(view)[0]) == (census(TAILED), "6-48")
    store.add([Entry(name="five", census=census(TAILED))])
    assert view._choice.widgets[0].values == [3, 4, 5]
