"""The Learn view: random models under sliders, and the atlas of patterns."""

import panel as pn

from escape_viz import look
from escape_viz.jobs import at_once
from escape_viz.state import Store
from escape_viz.views.base import View
from escape_viz.views.learn.atlas import AtlasLesson
from escape_viz.views.learn.models import ModelLesson

_TITLES = {"Random models": "models", "Pattern atlas": "atlas"}
_LESSONS: dict[str, type[ModelLesson | AtlasLesson]] = {"models": ModelLesson, "atlas": AtlasLesson}


class LearnView(View):
    title = "Learn"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        linked = store.link.get("learn.lesson")
        self._choice = look.switch(_TITLES, linked if linked in _LESSONS else "models")
        self._choice.param.watch(self._on_choice, "value")
        self._lessons: dict[str, ModelLesson | AtlasLesson] = {}
        self._hint = look.note()
        self._hint.align = "center"
        self._body = look.column(styles={"gap": "0"})
        heading = look.row(self._choice, self._hint)
        self._root = look.column(heading, self._body, styles={"gap": "10px"})

    def __panel__(self) -> pn.Column:
        return self._root

    def refresh(self) -> None:
        key = self._choice.value
        if key not in self._lessons:
            self._lessons[key] = _LESSONS[key](self.store)
            self._body.append(self._lessons[key].root)
        for other, lesson in self._lessons.items():
            lesson.root.visible = other == key
        self._hint.say(self._lessons[key].hint)
        self._lessons[key].refresh()

    def _on_choice(self, _: object) -> None:
        self.store.remember({"learn.lesson": self._choice.value})
        with at_once():
            self.refresh()
