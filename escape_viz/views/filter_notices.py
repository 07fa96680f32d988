"""Two notices: a threshold for a nearly complete graph, and a table that was joined on."""

from dataclasses import dataclass

from escape_core.support.plurals import counted
from escape_viz.app.answers import Answers, Question
from escape_viz.app.filtering import Filter, show_instead
from escape_viz.app.jobs import Run
from escape_viz.app.loading import open_files
from escape_viz.app.store import Store
from escape_viz.plots.common import short
from escape_viz.text.html import button, notice
from escape_viz.ui.components import Clickable, Component
from escape_viz.views.filter import FilterControl, suggested_filter

_DISMISS = button("dismiss", "Dismiss")


@dataclass(frozen=True)
class SuggestedCut(Question[tuple[Filter, int] | None]):
    label = "Looking for a threshold"

    def answer(self, known: Answers, run: Run) -> tuple[Filter, int] | None:
        return suggested_filter(known.graph)


class FilterNotices(Component):
    def __init__(self, store: Store, control: FilterControl) -> None:
        super().__init__()
        self._store, self._control = store, control
        self._suggesting = store.inquiry(self._show)
        self._root = Clickable(self._on_action, "header")
        store.param.watch(self._show, "current")
        control.param.watch(self._show, "form")
        self._show()

    def _suggestion(self) -> tuple[Filter, int] | None:
        """The cut to offer for a whole graph, until it is dismissed or the control is opened."""
        entry, graph = self._store.current, self._store.graph
        if graph is None or entry.part or not graph.edge_attributes:
            return None
        entry.choices.knows_of_cut |= bool(self._control.form)
        return None if entry.choices.knows_of_cut else self._suggesting.ask(SuggestedCut())

    def _show(self, *_: object) -> None:
        entry, suggestion = self._store.current, self._suggestion()
        if entry and (join := entry.join):
            told = f"{join.note[0].upper()}{join.note[1:]}."
            colour = button("colour", f"Colour by {short(join.column or '')}", kind="primary")
            buttons = [colour if join.column else "", button("undo", "Open it as a graph instead")]
        elif suggestion:
            chosen, edges = suggestion
            told = (
                "Nearly every pair is joined, so the counts say little until the weak edges go: "
                f"{chosen.where} keeps {edges:,} of {counted(entry.graph.n_edges, 'edge')}."
            )
            buttons = [button("cut", "Cut there", kind="primary")]
        else:
            told, buttons = "", []
        self._root.set_html(notice(told, buttons, _DISMISS, kind="wrapping") if told else "")

    def _on_action(self, action: str) -> None:
        store, entry = self._store, self._store.current
        if entry and (join := entry.join):
            entry.join = None
            if action == "undo":
                show_instead(store, entry, [join.before.copy()])
                open_files(store, [join.table])
            elif action == "colour" and join.column:
                store.show_measure(f"attribute {join.column}")
        elif suggestion := self._suggestion():
            entry.choices.knows_of_cut = True
            if action == "cut":
                self._control.open(suggestion[0])
        self._show()
