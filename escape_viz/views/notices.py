"""What needs the visitor's attention: a refused file, or a count that would take minutes."""

from collections.abc import Callable
from html import escape

import panel as pn

from escape_viz.app.store import Store
from escape_viz.text.numbers import duration
from escape_viz.ui.components import Clickable, style_sheet

_MOST_PROBLEMS = 5


class Notices(pn.viewable.Viewer):
    def __init__(self, store: Store, open_reading_options: Callable[[], None]) -> None:
        super().__init__()
        self._store = store
        self._actions: dict[str, Callable[[], object]] = {
            "options": open_reading_options,
            "dismiss": lambda: store.param.update(problems=[], refused=None),
            "count": lambda: store.count(however_long=True),
        }
        self._notices = Clickable(
            self._on_action, sizing_mode="stretch_width", stylesheets=[style_sheet("header")]
        )
        store.param.watch(self._show, ["problems", "refused", "long_count"])
        self._show()

    def __panel__(self) -> Clickable:
        return self._notices

    def _show(self, *_: object) -> None:
        self._notices.html = self._problems() + self._question()

    def _problems(self) -> str:
        problems = self._store.problems
        if not problems:
            return ""
        lines = [escape(problem) for problem in problems[:_MOST_PROBLEMS]]
        if len(problems) > _MOST_PROBLEMS:
            lines.append(f"{len(problems) - _MOST_PROBLEMS:,} more files were refused.")
        options = '<button class="link" data-action="options">Preview and reading options</button>'
        return (
            f'<div class="notice problem"><span role="alert">{"<br>".join(lines)}</span>'
            f"{options if self._store.refused else ''}"
            '<button class="link" data-action="dismiss">Dismiss</button></div>'
        )

    def _question(self) -> str:
        seconds = self._store.long_count
        if seconds is None:
            return ""
        return (
            '<div class="notice"><span>Patterns on up to 4 vertices are counted. '
            f"Those on 5 would take about {duration(seconds)}.</span>"
            '<button class="primary" data-action="count">Count size 5</button></div>'
        )

    def _on_action(self, action: str) -> None:
        if action in self._actions:
            self._actions[action]()
