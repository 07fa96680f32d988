"""The Learn view's bookkeeping, with no browser."""

import pytest

from escape_core import census, random_graph
from escape_viz.app.store import Store
from escape_viz.views.learn.atlas import AtlasLesson
from escape_viz.views.learn.models import ModelLesson

SMALL = {"learn.model": "small-world", "learn.vertices": "60", "learn.degree": "6"}


def opened(link):
    store = Store()
    store.link = link
    lesson = ModelLesson(store)
    lesson.refresh()
    store.wait()
    return store, lesson


def test_a_drag_ends_on_the_last_value_and_keeps_its_sweep():
    store, lesson = opened(SMALL)
    before = lesson.sweep.result
    for rewiring in (0.2, 0.3, 0.4, 0.5):
        lesson.sliders.sliders["rewiring"].value = rewiring
    store.wait()
    expected = random_graph("small-world", vertices=60, degree=6, rewiring=0.5)
    assert lesson.drawn.census == census(expected)
    assert lesson.sweep.result is before is not None


def test_the_sweep_follows_the_other_sliders_and_the_model():
    store, lesson = opened(SMALL)
    lesson.sliders.sliders["degree"].value = 8
    assert lesson.sweep.result is None
    store.wait()
    assert lesson.sweep.result.fixed == {"vertices": 60, "degree": 8}
    lesson.sliders.model.value = "planted-star"
    store.wait()
    assert (lesson.sweep.result.model, lesson.sweep.result.parameter) == ("planted-star", "reach")
    assert "learn.rewiring" not in store.link
    lesson.sweep.along.value = "degree"
    store.wait()
    assert lesson.sweep.result.fixed == {"vertices": 60, "reach": 0.2}


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"learn.model": "<b>"}, "no model '<b>'"),
        ({"learn.vertices": "1000000000"}, "from 50 to 2,000"),
        ({"learn.rewiring": "half"}, "must be a number"),
    ],
)
def test_a_bad_link_is_explained_and_the_lesson_still_opens(wrong, cause):
    store = Store()
    store.link = SMALL | wrong
    assert ModelLesson(store).sliders.example.key == "planted-clique"
    assert cause in store.problems[0]


def test_the_atlas_falls_back_to_the_size_that_was_counted():
    store, graph = Store(), random_graph("geometric", vertices=50)
    lesson = AtlasLesson(store)
    lesson.refresh()
    store.census = census(graph, 4)
    lesson.refresh()
    assert "4-cycle <small>4-4" in lesson._detail.html
    store.census = census(graph, 5)
    lesson.refresh()
    assert "wheel <small>5-18" in lesson._detail.html
