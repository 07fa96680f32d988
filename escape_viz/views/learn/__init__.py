"""The Learn view: random models under sliders, the atlas of patterns, and cutting."""

from escape_viz.app.store import Store
from escape_viz.ui import components
from escape_viz.views.base import View, linked
from escape_viz.views.learn.atlas import AtlasLesson
from escape_viz.views.learn.cutting import CuttingLesson
from escape_viz.views.learn.models import ModelLesson

_TITLES = {"Random models": "models", "Pattern atlas": "atlas", "Cutting": "cutting"}
_Lesson = ModelLesson | AtlasLesson | CuttingLesson
_LESSONS: dict[str, type[_Lesson]] = {
    "models": ModelLesson,
    "atlas": AtlasLesson,
    "cutting": CuttingLesson,
}


class LearnView(View):
    title = "Learn"
    question = "What do random models and patterns do?"
    follows = ("current", "census", "pattern")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        lessons = components.switch(_TITLES, "models")
        self._choice = linked(store, "learn.lesson", lessons, self.redraw)
        self._lessons: dict[str, _Lesson] = {}
        self._hint = components.note()
        self._hint.align = "center"
        self._body = components.column(styles={"gap": "0"})
        heading = components.cards(self._choice, self._hint)
        self._root = components.column(heading, self._body, styles={"gap": "10px"})

    def refresh(self) -> None:
        key = self._choice.value
        if key not in self._lessons:
            self._lessons[key] = _LESSONS[key](self.store)
            self._body.append(self._lessons[key].root)
        for other, lesson in self._lessons.items():
            lesson.root.visible = other == key
        self._hint.set_text(self._lessons[key].hint)
        self._lessons[key].refresh()
