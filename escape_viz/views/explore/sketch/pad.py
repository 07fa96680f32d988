"""The pad on which a pattern is drawn or typed. It keeps the drawing and the text in step."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import param
from panel.custom import JSComponent

from escape_core import InputError, Pattern, as_pattern
from escape_core.catalogue.pattern import Clause
from escape_core.catalogue.syntax import parse_pattern, without_kind
from escape_core.errors import PatternError
from escape_core.support.resources import ASSETS
from escape_viz.app.jobs import batched_updates
from escape_viz.ui.components import style_sheet

Places = Mapping[str, tuple[float, float]]
_LETTERS = "abcdefgh"
_REACH_ACROSS, _REACH_UP, _MOST_STRETCH = 100, 62, 1.4
"""How far a layout spreads from the middle of the pad, in its own pixels."""
_MOST_UNDONE, _CONTEXT = 200, 16


def read(text: str) -> Pattern | None:
    """The pattern that a sketch's text stands for, or None if it is empty.

    A catalogue's vertices get letters. A lone letter is a vertex, and not the start of a name.
    """
    clauses = without_kind(text)[0].strip()
    if not clauses:
        return None
    return parse_pattern(text) if re.fullmatch("[a-z]", clauses) else lettered(as_pattern(text))


def lettered(pattern: Pattern) -> Pattern:
    """The pattern with a, b, c for v0, v1, v2, in the order in which its text has them."""
    if pattern.labels != tuple(f"v{v}" for v in range(pattern.size)):
        return pattern
    clauses = _end_to_end(pattern.clauses)
    order = list(dict.fromkeys([*(v for c in clauses for v in c.at), *range(pattern.size)]))
    clauses = [clause._replace(at=tuple(map(order.index, clause.at))) for clause in clauses]
    named = Pattern.of(pattern.size, clauses, _LETTERS[: pattern.size])
    return named.as_induced() if pattern.induced else named


def _end_to_end(clauses: tuple[Clause, ...]) -> list[Clause]:
    """Order clauses, and turn edges round, so that their text has long chains."""
    left, chained = list(clauses), list[Clause]()
    while left:
        end = chained[-1].at[-1] if chained else left[0].at[0]
        onward = (c for c in left if end in (c.at if c.kind == "edge" else c.at[:1]))
        left.remove(clause := next(onward, left[0]))
        is_backwards = clause.kind == "edge" and clause.at[1] == end
        chained.append(clause._replace(at=clause.at[::-1]) if is_backwards else clause)
    return chained


def written(pattern: Pattern) -> str:
    """A pattern's text, without the vertices that `str` names first to keep their numbers."""
    met = [v for clause in pattern.clauses if len(clause.at) == 2 for v in clause.at]
    text = str(pattern.renumbered(list(dict.fromkeys([*met, *range(pattern.size)]))))
    return re.sub(r"^([a-z]), (?=\1\b(, induced)?$)", "", text)


class _State(NamedTuple):
    text: str = ""
    pattern: Pattern | None = None
    """The last text that could be read. It stays on the pad while a mistake is being typed."""
    places: Places = MappingProxyType({})
    error: InputError | None = None


class Pad(JSComponent):
    """`changed` is called with the text after each edit, and with None for Close."""

    shown: Any = param.Dict(default={})
    offers: Any = param.Dict(default={"directed": False, "vertex": {}, "edge": {}})
    mistake: Any = param.Dict(default={})

    _esm = ASSETS / "scripts" / "sketch.js"

    def __init__(self, changed: Callable[[str | None], object]) -> None:
        sheets = list(map(style_sheet, ("explore", "sketch")))
        super().__init__(
            margin=0, sizing_mode="stretch_width", css_classes=["pad"], stylesheets=sheets
        )
        self._changed, self._serial, self._was_typed = changed, 0, False
        self._state, self._past, self._future = _State(), list[_State](), list[_State]()
        self._show()

    @property
    def text(self) -> str:
        return self._state.text

    @property
    def pattern(self) -> Pattern | None:
        """What is on the pad, unless that is nothing or its text has a mistake."""
        return None if self._state.error else self._state.pattern

    def set_text(self, text: str) -> None:
        """Put a pattern on the pad, as a step that can be undone."""
        if text != self.text:
            self._step(self._typed(text))
            self._show()

    def point_at(self, error: InputError | None) -> None:
        """Show a mistake that only the graph reveals, or else any that is in the text."""
        error = error or self._state.error
        if isinstance(error, PatternError):
            text, start, stop = error.text, error.start, error.stop
            before, after = text[max(start - _CONTEXT, 0) : start], text[stop : stop + _CONTEXT]
            place = {"before": before, "wrong": text[start:stop] or " ", "after": after}
            self.mistake = {"cause": error.cause.partition(" In a shell")[0], **place}
        else:
            self.mistake = {"cause": str(error)} if error else {}

    def scroll_into_view(self) -> None:
        self._send_msg("reveal")

    def _handle_msg(self, data: Any) -> None:
        refused = None
        with batched_updates():
            # The message comes from the browser, so it may have any shape.
            with suppress(TypeError, ValueError, LookupError):
                self._serial = int(data["serial"])
                try:
                    self._edit(data)
                except InputError as error:
                    refused = error
                self._show()
                self._changed(None if data.get("do") == "close" else self.text)
            if refused:
                self.point_at(refused)

    def _edit(self, data: Mapping[str, Any]) -> None:
        action, state = data.get("do"), self._state
        if "text" in data:
            self._step(self._typed(str(data["text"])), is_typed=True)
        elif "vertices" in data:
            self._step(self._drawn(data["vertices"], data["clauses"]))
        elif action == "clear":
            self._step(_State())
        elif action == "tidy" and state.pattern:
            self._step(state._replace(places=_laid_out(state.pattern)))
        elif action in ("undo", "redo"):
            source, other = (self._past, self._future)[:: 1 if action == "undo" else -1]
            if source:
                other.append(state)
                self._state, self._was_typed = source.pop(), False

    def _step(self, state: _State, is_typed: bool = False) -> None:
        """A run of typing is one step."""
        if (state.text, state.places) != (self.text, self._state.places):
            if not (is_typed and self._was_typed):
                self._past = [*self._past[-_MOST_UNDONE:], self._state]
            self._state, self._future, self._was_typed = state, [], is_typed

    def _typed(self, text: str) -> _State:
        """The vertices stay where they are, if the text only restates them or drops a little."""
        before = self._state
        try:
            pattern = read(text)
        except InputError as error:
            return before._replace(text=text, error=error)
        if pattern is None:
            return _State(text)
        old, new = _parts(before.pattern) if before.pattern else set(), _parts(pattern)
        stays = new <= old and len(old - new) <= 2
        return _State(text, pattern, before.places if stays else _laid_out(pattern))

    def _drawn(self, vertices: Any, clauses: Any) -> _State:
        if not vertices:
            return _State()
        places = {str(v["name"]): (round(v["x"]), round(v["y"])) for v in vertices}
        said = (Clause(kind, tuple(at), str(condition)) for kind, at, condition in clauses)
        pattern = Pattern.of(len(vertices), said, places)
        is_induced = self._state.pattern is not None and self._state.pattern.induced
        text = written(pattern.as_induced() if is_induced else pattern)
        pattern = parse_pattern(text)
        return _State(text, pattern, {name: places[name] for name in pattern.labels})

    def _show(self) -> None:
        text, pattern, places, _ = self._state
        names, clauses = (pattern.labels, pattern.clauses) if pattern else ((), ())
        self.shown = {
            "serial": self._serial,
            "text": text,
            "vertices": [{"name": n, "x": places[n][0], "y": places[n][1]} for n in names],
            "clauses": [[kind, list(at), condition] for kind, at, condition in clauses],
            "undo": bool(self._past),
            "redo": bool(self._future),
            "clear": bool(text),
        }


def _parts(pattern: Pattern) -> set[frozenset[str]]:
    """Its vertices and the pairs that it speaks of, by name."""
    pairs = {frozenset(pattern.labels[v] for v in clause.at) for clause in pattern.clauses}
    return pairs | {frozenset([name]) for name in pattern.labels}


def _laid_out(pattern: Pattern) -> Places:
    """Its usual drawing, turned on its side if it is tall, and made to fill the pad."""
    points = np.array(pattern.positions) * [1, -1]
    if np.ptp(points[:, 1]) > 1.2 * np.ptp(points[:, 0]):
        points = points[:, ::-1]
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    scale = [_REACH_ACROSS, _REACH_UP] / np.abs(points).max(axis=0).clip(0.1)
    places = (points * np.minimum(scale, _MOST_STRETCH * scale.min())).round().tolist()
    return {name: (x, y) for name, (x, y) in zip(pattern.labels, places, strict=True)}
