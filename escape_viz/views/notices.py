"""What needs the visitor's attention: a refused or doubtful file, a question, or a long count."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from escape_core import AmbiguousColumns
from escape_core.io.doubts import doubts_about
from escape_viz.app.entry import Entry
from escape_viz.app.filtering import whole_of
from escape_viz.app.loading import join_as_vertex_data, open_files
from escape_viz.app.origins import Origin
from escape_viz.app.store import Store
from escape_viz.text.html import Content, bold, button, join, notice, small, tag
from escape_viz.text.numbers import duration
from escape_viz.ui.components import Clickable, Component

_MOST_PROBLEMS = 5


class Notices(Component):
    def __init__(self, store: Store, open_reading_options: Callable[[], None]) -> None:
        super().__init__()
        self._store, self._open_reading_options = store, open_reading_options
        self._actions: dict[str, Callable[[], object]] = {}
        self._root = Clickable(self._on_action, "header")
        watched = ["problems", "refused", "undecided", "aside", "current", "long_count"]
        store.param.watch(self._show, watched)
        self._show()

    def _show(self, *_: object) -> None:
        store, self._actions = self._store, {}
        asked = {str(error) for _, error in store.undecided}
        self._root.set_html(
            self._problems([problem for problem in store.problems if problem not in asked]),
            [self._candidates(*pair) for pair in store.undecided[:_MOST_PROBLEMS]],
            [self._still_reading(*pair) for pair in store.aside.items()],
            self._doubts(store.current) if store.current else None,
            self._long_count(),
        )

    def _button(self, name: str, act: Callable[[], object], *label: Content, kind: str) -> Content:
        """Make a button whose action is `name`, numbered if that is taken."""
        action = f"{name}-{len(self._actions)}" if name in self._actions else name
        self._actions[action] = act
        return button(action, *label, kind=kind)

    def _options(self) -> Content:
        label = "Preview and reading options"
        return self._button("options", self._open_reading_options, label, kind="link")

    def _dismiss(self, act: Callable[[], object]) -> Content:
        return self._button("dismiss", act, "Dismiss", kind="link")

    def _problems(self, problems: list[str]) -> Content:
        if not problems:
            return None
        lines = problems[:_MOST_PROBLEMS]
        if len(problems) > _MOST_PROBLEMS:
            lines.append(f"{len(problems) - _MOST_PROBLEMS:,} more files were refused.")
        return notice(
            join(lines, by=tag("br")),
            self._options() if self._store.refused else None,
            self._dismiss(partial(self._store.param.update, problems=[], refused=None)),
            kind="problem",
            role="alert",
        )

    def _candidates(self, origin: Origin, error: AmbiguousColumns) -> Content:
        def answer(columns: tuple[int, int] | None) -> None:
            store = self._store
            store.param.update(
                problems=[problem for problem in store.problems if problem != str(error)],
                undecided=[pair for pair in store.undecided if pair[0] is not origin],
                refused=None if store.refused is origin else store.refused,
            )
            if columns:
                self._read_again(origin, columns=columns)

        choices = [
            self._button(
                "columns", partial(answer, p.columns), bold(p.title), small(p.size), kind=""
            )
            for p in error.candidates
        ]
        return notice(
            ["Which two columns of ", bold(error.table), " hold the ends of its edges?"],
            choices,
            self._options() if origin is self._store.refused else None,
            self._dismiss(partial(answer, None)),
            kind="candidates",
            role="alert",
        )

    def _still_reading(self, job: Any, origins: list[Origin]) -> Content:
        more = f" and {len(origins) - 1:,} more" if len(origins) > 1 else ""
        text = ["Still reading ", bold(origins[0].name), more, ", for the list of graphs."]
        return notice(text, self._button("stop", job.cancel, "Stop", kind="link"))

    def _doubts(self, entry: Entry) -> Content:
        """Say how else the graph's file could be read, with a button for each way."""
        graph, origin = whole_of(entry).graph, entry.origin
        if graph is None or origin is None or entry.choices.knows_of_doubts:
            return None
        if described := [e for e in self._store.entries if e.key == origin.may_describe]:
            act = partial(join_as_vertex_data, self._store, origin, described[0])
            text = [" could also be data about the vertices of ", bold(described[0].name), "."]
            buttons = [self._button("join", act, "Join it", kind="")]
        elif doubts := doubts_about(graph):
            buttons = [
                self._button(
                    "rival", partial(self._read_again, origin, **d.options), d.remedy, kind=""
                )
                for d in doubts
                if d.options
            ]
            read = next((note for note in graph.notes if note.startswith("read as")), "read")
            cause = "other readings are close" if len(buttons) == len(doubts) > 1 else None
            text = [f" was {read}, but ", cause or ", and ".join(d.cause for d in doubts), "."]
        else:
            return None

        def trust() -> None:
            for other in self._store.entries:
                if other.origin and other.origin.file is origin.file:
                    other.choices.knows_of_doubts = True
            self._show()

        return notice([bold(origin.name), text], buttons, self._dismiss(trust), kind="candidates")

    def _read_again(self, origin: Origin, **options: object) -> None:
        open_files(self._store, [replace(origin, options={**origin.options, **options})])

    def _long_count(self) -> Content:
        if (seconds := self._store.long_count) is None:
            return None
        count = partial(self._store.count, however_long=True)
        return notice(
            "Patterns on up to 4 vertices are counted. "
            f"Those on 5 would take about {duration(seconds)}.",
            self._button("count", count, "Count size 5", kind="primary"),
        )

    def _on_action(self, action: str) -> None:
        if act := self._actions.get(action):
            act()
