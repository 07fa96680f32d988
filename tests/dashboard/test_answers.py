"""A graph's answers, and asking for them."""

from dataclasses import dataclass
from threading import Event

import pytest

from escape_core import as_graph
from escape_viz.app.answers import Cost, Question
from escape_viz.app.store import Store


@dataclass(frozen=True)
class Square(Question):
    """Its cost in seconds is its number, and its preview is `Square(0)`."""

    number: int
    computed, gate = [], Event()

    @property
    def preview(self):
        return Square(0) if self.number else None

    def cost(self, graph, run):
        return Cost(self.number)

    def answer(self, known, run):
        self.computed.append(self.number)
        assert self.gate.wait(60)
        return self.number**2


@pytest.fixture
def store():
    Square.computed.clear()
    Square.gate.set()
    store = Store(threads=1)
    store.add_graph(as_graph([(0, 1)]))
    store.wait()
    return store


def test_two_views_that_ask_at_once_share_one_count(store):
    Square.gate.clear()
    told = []
    inquiries = [store.inquiry(lambda: told.append(1)) for _ in range(2)]
    assert [inquiry.ask(Square(1)) for inquiry in inquiries * 2] == [None] * 4
    Square.gate.set()
    store.wait()
    assert (Square.computed, len(told), inquiries[1].ask(Square(1))) == ([1], 2, 1)


def test_a_long_count_gives_its_preview_and_waits_for_a_yes(store):
    inquiry = store.inquiry(lambda: None)
    for _ in range(2):
        assert inquiry.ask(Square(500)) is None
        store.wait()
    assert (Square.computed, inquiry.waiting) == ([0], (Square(500), Cost(500)))
    inquiry.agree()
    store.wait()
    assert (inquiry.ask(Square(500)), inquiry.waiting) == (250_000, None)


def test_answers_belong_to_their_graph_and_outlast_a_look_at_another(store):
    first, inquiry = store.current, store.inquiry(lambda: None)
    inquiry.ask(Square(1))
    store.wait()
    second = store.add_graph(as_graph([(0, 1), (1, 2)]))
    store.choose(first)
    assert (inquiry.ask(Square(1)), second.answers.get(Square(1))) == (1, None)
    store.wait()


def test_a_cancelled_count_is_not_started_again_by_a_redraw(store):
    Square.gate.clear()
    inquiry = store.inquiry(lambda: None)
    inquiry.ask(Square(1))
    inquiry.cancel()
    inquiry.ask(Square(1))
    assert not inquiry.running
    Square.gate.set()
