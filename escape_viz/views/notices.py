"""What needs the visitor's attention: a refused file, a choice of columns, or a long count."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape

import panel as pn

from escape_core import AmbiguousColumns
from escape_viz.app.loading import open_files
from escape_viz.app.origins import Origin
from escape_viz.app.store import Store
from escape_viz.text.numbers import duration
from escape_viz.ui.components import Clickable, style_sheet

_MOST_PROBLEMS = 5
_OPTIONS = '<button class="link" data-action="options">Preview and reading options</button>'
_DISMISS = '<button class="link" data-action="dismiss">Dismiss</button>'


class Notices(pn.viewable.Viewer):
    def __init__(self, store: Store, open_reading_options: Callable[[], None]) -> None:
        super().__init__()
        self._store = store
        self._actions: dict[str, Callable[[], object]] = {
            "options": open_reading_options,
            "dismiss": lambda: store.param.update(problems=[], refused=None, undecided=[]),
            "count": lambda: store.count(however_long=True),
        }
        self._choices: dict[str, Callable[[], object]] = {}
        self._notices = Clickable(
            self._on_action, sizing_mode="stretch_width", stylesheets=[style_sheet("header")]
        )
        store.param.watch(self._show, ["problems", "refused", "long_count"])
        self._show()

    def __panel__(self) -> Clickable:
        return self._notices

    def _show(self, *_: object) -> None:
        store = self._store
        undecided = [pair for pair in store.undecided if str(pair[1]) in store.problems]
        asked = {str(error) for _, error in undecided}
        self._choices = {}
        self._notices.html = (
            self._problems([problem for problem in store.problems if problem not in asked])
            + "".join(self._candidates(*pair) for pair in undecided[:_MOST_PROBLEMS])
            + self._question()
        )

    def _candidates(self, origin: Origin, error: AmbiguousColumns) -> str:
        buttons = []
        for pair in error.candidates:
            action = f"columns-{len(self._choices)}"
            self._choices[action] = partial(self._choose, origin, error, pair.columns)
            buttons.append(
                f'<button data-action="{action}"><b>{escape(pair.title)}</b>'
                f"<small>{pair.size}</small></button>"
            )
        return (
            '<div class="notice candidates"><span role="alert">Which two columns of '
            f"<b>{escape(error.table)}</b> hold the ends of its edges?</span>{''.join(buttons)}"
            f"{_OPTIONS if origin is self._store.refused else ''}{_DISMISS}</div>"
        )

    def _choose(self, origin: Origin, error: AmbiguousColumns, columns: tuple[int, int]) -> None:
        store = self._store
        problems = list(store.problems)
        problems.remove(str(error))
        store.param.update(
            problems=problems,
            undecided=[pair for pair in store.undecided if pair[0] is not origin],
            refused=None if store.refused is origin else store.refused,
        )
        open_files(store, [replace(origin, options={**origin.options, "columns": columns})])

    def _problems(self, problems: list[str]) -> str:
        if not problems:
            return ""
        lines = [escape(problem) for problem in problems[:_MOST_PROBLEMS]]
        if len(problems) > _MOST_PROBLEMS:
            lines.append(f"{len(problems) - _MOST_PROBLEMS:,} more files were refused.")
        return (
            f'<div class="notice problem"><span role="alert">{"<br>".join(lines)}</span>'
            f"{_OPTIONS if self._store.refused else ''}{_DISMISS}</div>"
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
        if act := self._actions.get(action) or self._choices.get(action):
            act()
