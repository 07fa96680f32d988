"""The Filter control: a threshold with its histogram, a condition, and a split into a series."""

from dataclasses import asdict, fields, replace
from functools import partial
from itertools import count
from typing import Any

import param
from panel.custom import JSComponent

from escape_core import Graph, InputError
from escape_core.filters.choices import Choices, choices_of, has_choices, has_repeats
from escape_core.filters.thresholds import suggest_threshold, threshold_stops
from escape_core.filters.times import PERIODS
from escape_core.support.conditions import MERGES, spelled
from escape_core.support.resources import ASSETS
from escape_viz.app.counting import count_if_quick
from escape_viz.app.filtering import (
    AT_THRESHOLDS,
    Filter,
    counterpart,
    filtered_entries,
    show_instead,
    whole_of,
)
from escape_viz.app.jobs import Run, batched_updates
from escape_viz.app.store import Entry, Store
from escape_viz.ui.components import style_sheet

_MERGES = {"": "Each row alone", "sum": "Sum {}’s rows", "count": "Count {}’s rows"}
_ALLOWED = {"sign": (">=", "<="), "absolute": ("", "abs"), "merge": ("", *MERGES)}


class FilterControl(JSComponent):
    """The Filter control's form. It is closed, and empty, until it is asked for.

    The browser holds the fields and sends them all with each change. It has the count of edges at
    every stop of the slider, so that count follows the hand without a round trip.
    """

    form: Any = param.Dict(default={}, doc="What to offer and the fields to start on; or nothing.")
    stops: Any = param.Dict(default={}, doc="The slider's values and the edges that each leaves.")
    status: Any = param.Dict(default={}, doc="The edges on show, a problem, or work under way.")

    _esm = ASSETS / "scripts" / "filter.js"

    def __init__(self, store: Store) -> None:
        sheets = [style_sheet("filter")]
        super().__init__(margin=0, sizing_mode="stretch_width", stylesheets=sheets)
        self._store = store
        self._whole: Graph | None = None
        self._chosen, self._serials = Filter(), count()
        self._applying = store.job()
        self._describing, self._measuring = (store.job(per_graph=False) for _ in range(2))
        self._applying.param.watch(self._report, ["running", "error"])
        store.param.watch(self._follow, "current")

    def toggle(self) -> None:
        (self.open if self._whole is None else self.close)()

    def open(self, chosen: Filter | None = None) -> None:
        """Open on the current graph's filter, or on one to apply."""
        entry = self._store.current
        self._whole = graph = entry and whole_of(entry).graph
        if graph is None or not has_choices(graph):
            self.close()
            return
        self._chosen = chosen or (entry.part.filter if entry.part else Filter())
        work = partial(_describe, graph, self._chosen)
        self._describing.start("Looking at the columns", work, self._show_form)
        if chosen is not None:
            self._apply(chosen)

    def close(self) -> None:
        self._whole = None
        self._describing.reset()
        self._measuring.reset()
        self.param.update(form={}, stops={})

    def _apply(self, chosen: Filter) -> None:
        """Show the current graph under this filter, in the place of any other."""
        entry = self._store.current
        work = partial(_counted_entries, entry, chosen)
        self._applying.start("Filtering", work, partial(show_instead, self._store, entry))

    def _handle_msg(self, data: Any) -> None:
        with batched_updates():
            if data == "close":
                self.close()
            elif self._whole is not None and (chosen := _as_filter(data)):
                self._change(self._whole, chosen)

    def _change(self, whole: Graph, chosen: Filter) -> None:
        before, self._chosen = self._chosen, chosen
        if _slider_of(chosen) != _slider_of(before):
            work = partial(_stops, whole, chosen)
            self._measuring.start("Measuring", lambda run: work(), partial(setattr, self, "stops"))
        part = self._store.current.part
        if part or chosen.split or chosen.value or chosen.condition:
            self._apply(chosen)
        else:
            self._applying.reset()

    def _follow(self, *_: object) -> None:
        entry = self._store.current
        if self._whole is None:
            return
        if entry and whole_of(entry).graph is self._whole:
            self._report()
        else:
            self.open()

    def _show_form(self, described: tuple[Filter, dict[str, Any], dict[str, Any]]) -> None:
        self._chosen, form, stops = described
        self._measuring.reset()
        self.param.update(form=form | {"serial": next(self._serials)}, stops=stops)
        self._report()

    def _report(self, *_: object) -> None:
        job, entry = self._applying, self._store.current
        if self._whole is None or entry is None or entry.graph is None:
            return
        parts = sum(e.part is entry.part for e in self._store.entries) if entry.part else 1
        self.status = {
            "busy": job.running,
            "problem": job.error,
            "edges": entry.graph.n_edges,
            "parts": parts if entry.part and entry.part.filter.split else 0,
        }


def _as_filter(data: Any) -> Filter | None:
    """The filter in a message from the browser, or None if the message is not one."""
    names = [field.name for field in fields(Filter)]
    if not isinstance(data, dict) or not all(isinstance(data.get(key), str) for key in names):
        return None
    if any(data[key] not in allowed for key, allowed in _ALLOWED.items()):
        return None
    return Filter(*(data[key].strip() if key == "condition" else data[key] for key in names))


def _slider_of(chosen: Filter) -> tuple[object, ...]:
    return chosen.term, chosen.sign, chosen.condition


def _counted_entries(shown: Entry, chosen: Filter, run: Run) -> list[Entry]:
    """Filter a graph, and count it at once if that is quick, so that the views do not blink."""
    entries = filtered_entries(whole_of(shown), chosen)
    count_if_quick(counterpart(shown, entries).answers, run)
    return entries


def _stops(graph: Graph, chosen: Filter) -> dict[str, Any]:
    """The slider's stops. A bad condition gives none; applying it tells the visitor why."""
    if chosen.term is None:
        return {}
    try:
        found = threshold_stops(graph, chosen.term, chosen.sign, chosen.condition or None)
    except InputError:
        return {}
    return {"sign": chosen.sign, **asdict(found)}


def _describe(
    graph: Graph, chosen: Filter, run: Run
) -> tuple[Filter, dict[str, Any], dict[str, Any]]:
    choices = choices_of(graph)
    merges = [key for key in _MERGES if choices.amounts or key == "count"]
    if not has_repeats(graph):
        merges = [""] if choices.amounts else []
    if chosen.term is None:
        chosen = replace(
            _first_filter(graph, choices), condition=chosen.condition, split=chosen.split
        )
    form = {
        "fields": asdict(chosen),
        "edges": graph.n_edges,
        "amounts": [
            [name, absolute, f"|{name}|" if absolute else name]
            for name in choices.amounts
            for absolute in (("", "abs") if name in choices.signed else ("",))
        ],
        "merges": [
            [key, _MERGES[key].format("a pair" if graph.arcs is None else "an arc")]
            for key in merges
        ],
        "splits": _splits(choices, chosen, bool(merges)),
        "example": _example(choices),
        "columns": list(map(spelled, choices.columns)),
    }
    return chosen, form, _stops(graph, chosen)


def suggested_filter(graph: Graph) -> tuple[Filter, int] | None:
    """A threshold for a nearly complete graph, and the number of edges that it leaves."""
    if (cut := suggest_threshold(graph)) is None:
        return None
    return Filter(cut.term.column, "".join(cut.term.functions), "", cut.sign, cut.value), cut.edges


def _first_filter(graph: Graph, choices: Choices) -> Filter:
    """The fields that the control opens on: the likeliest column, with no threshold yet."""
    if suggested := suggested_filter(graph):
        return replace(suggested[0], value="")
    column = next(iter(choices.amounts), "")
    counts = has_repeats(graph) and (not column or column in choices.times)
    return Filter(column, merge="count" if counts else "")


def _splits(choices: Choices, chosen: Filter, has_slider: bool) -> list[tuple[str, str]]:
    splits = {"": "No split"}
    splits |= {AT_THRESHOLDS: "At several thresholds"} if has_slider else {}
    for name in choices.times:
        source = f", from {name}" if len(choices.times) > 1 else ""
        splits |= {f"{name}:{period}": f"By {period}{source}" for period in PERIODS}
    splits |= {name: f"By each value of {name}" for name in choices.categories}
    splits.setdefault(chosen.split, f"By {chosen.split}")
    return list(splits.items())


def _example(choices: Choices) -> str:
    for name, value in choices.categories.items():
        if name not in choices.amounts:
            return f"{spelled(name)} = {spelled(value[:30])}"
    if choices.times:
        return f"{spelled(choices.times[0])} >= 2004-06-01"
    return f"{spelled(choices.amounts[-1])} < 10" if choices.amounts else "label != hub"
