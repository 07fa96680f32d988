"""What one visitor has loaded and chosen. Views read it, and meet nowhere else."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any
from weakref import WeakSet

import param

from escape_core import Census, Graph, Significance
from escape_core.analysis.collection import distinct
from escape_core.catalogue.lookup import find_pattern
from escape_core.counts.preparation import preparation_of
from escape_viz.app.answers import Inquiry
from escape_viz.app.counting import CensusOf, count_together
from escape_viz.app.entry import Entry
from escape_viz.app.examples import Example
from escape_viz.app.jobs import Job, JobRunner

_MIRRORED = ("graph", "census", "significance")


class Store(param.Parameterized):
    """One visitor's state. Change it on the page's thread only.

    When `current` changes, in that same batch `graph`, `census` and `significance` follow it,
    `selection` is cleared, and the jobs about the old graph are dropped.

    With no browser: `store = Store(); store.add_graph(graph); store.wait(); store.census`.
    """

    entries: Any = param.List(doc="Every Entry, in order. Also fires when one gains its census.")
    current: Any = param.Parameter(doc="The Entry on show, or None. Set it with `choose`.")
    graph: Any = param.Parameter(doc="The current Graph; None also for a saved census.")
    census: Any = param.Parameter(doc="The current Census, or None. Check its `size`.")
    significance: Any = param.Parameter(doc="The current entry's. See `show_significance`.")
    comparison: Any = param.Parameter(doc="Set by Compare; the Export menu saves its charts.")
    view = param.String(default="Census", doc="The title of the view on show.")
    selection: Any = param.Parameter(default=(), doc="A tuple of vertex numbers of `graph`.")
    pattern: Any = param.String(default=None, doc="The sketch's text; None while it is closed.")
    example_number = param.Integer(default=0, doc="The copy of `pattern` on show, from 1; or 0.")
    colour_by: Any = param.String(default=None, doc="A request that Explore takes and clears.")
    direction_changed: Any = param.Event(doc="Fires when the direction switch is set.")
    six_changed: Any = param.Event(doc="Fires when there is news of the current entry's `six`.")
    network_drawn: Any = param.Event(doc="Fires when Explore has a picture to export.")
    series = param.Boolean(default=False, doc="Whether the entries are an ordered series.")
    link: Any = param.Dict(default={}, doc="Views' own text in the address bar; see `remember`.")
    opening: Any = param.Parameter(default=(), doc="The Origins that `loading` is reading.")
    aside: Any = param.Dict(default={}, doc="Jobs that read files left behind, with their Origins.")
    retention = param.String(doc="What a reload keeps, in words; empty in a notebook.")
    long_count: Any = param.Number(default=None, doc="Seconds of a count that awaits a yes.")
    problems: Any = param.List(doc="Why the last files or link were refused, a sentence each.")
    refused: Any = param.Parameter(doc="A refused file's Origin: other options may read it.")
    undecided: Any = param.List(doc="Each (Origin, AmbiguousColumns) that awaits an answer.")

    def __init__(self, *, threads: int | None = None, client: Any = None) -> None:
        super().__init__()
        self.runner = JobRunner(threads=threads, client=client)
        self._about_graph: WeakSet[Job] = WeakSet()
        self._preparation: object = None
        """Held, so that estimates, the census and the orbits rank the graph once between them."""
        self.loading = self.job(per_graph=False)
        self.loading.param.watch(self._forget_opening, "running")
        self.read_aside: Callable[[], None] | None = None
        """Reads the files of `opening` in a job of their own. Whoever sets those sets this."""
        self.restoring = self.job(per_graph=False)
        self.restored_from: Any = None
        """The `Snapshot` that `restoring` is working on."""
        self.counting = self.inquiry(self._show_censuses)
        tell_of_six = partial(setattr, self, "six_changed", True)
        self.counting_six = self.inquiry(tell_of_six)
        self.estimating_six = self.inquiry(tell_of_six)
        self.counting_others = self.job(per_graph=False)

    def job(self, *, per_graph: bool = True) -> Job:
        """A new slot for background work: by default, one that is reset when `current` changes."""
        job = Job(self.runner)
        if per_graph:
            self._about_graph.add(job)
        return job

    def inquiry(self, changed: Callable[[], object]) -> Inquiry:
        """A new slot for questions about the current graph. It is reset when `current` changes."""
        inquiry = Inquiry(self.runner, lambda: self.current and self.current.answers, changed)
        self._about_graph.add(inquiry)
        return inquiry

    def wait(self, timeout: float = 120) -> None:
        """Block until every job is done and its result applied. For scripts and tests."""
        self.runner.wait(timeout)

    @property
    def together(self) -> list[Entry]:
        """The entries to show side by side: all, unless the series on show is one graph's parts."""
        part = self.series and self.current and self.current.part
        parts = [entry for entry in self.entries if entry.part is part] if part else []
        return parts if len(parts) > 1 else self.entries

    @property
    def counted(self) -> list[Entry]:
        return [entry for entry in self.together if entry.census is not None]

    def add_graph(
        self, graph: Graph, *, census: Census | None = None, example: Example | None = None
    ) -> Entry:
        """Show a graph, and count it unless its census is given.

        An `example` goes into the address bar, and replaces an entry with the same settings.
        """
        entry = Entry(name=graph.name, graph=graph, census=census, example=example)
        same = [e for e in self.entries if example and example.is_same(e.example)]
        self.add([entry], replace=same)
        return entry

    def open_example(self, example: Example) -> None:
        """Build an example in the background, then show it."""
        show = partial(self.add_graph, example=example)
        self.put_loading_aside()
        self.loading.start("Building the example", lambda run: example.build(), show)

    def put_loading_aside(self) -> None:
        """Free `loading` for something else. Files that it was reading still join the list."""
        if self.opening and self.read_aside:
            self.read_aside()
        self.loading.reset()

    @property
    def unopened(self) -> list[Any]:
        """The Origins that are being read, or that await an answer about their columns."""
        aside = (origin for origins in self.aside.values() for origin in origins)
        return [*self.opening, *aside, *(origin for origin, _ in self.undecided)]

    def add(
        self, entries: list[Entry], *, replace: Iterable[Entry] = (), shown: Entry | None = None
    ) -> None:
        """Add entries and count them all. The first is shown, unless `shown` is another.

        Those that replace an earlier reading of their file take over its choices.
        """
        gone = set(replace)
        earlier = {entry.origin.file: entry.choices for entry in gone if entry.origin}
        for entry in entries:
            entry.choices = earlier.get(entry.origin and entry.origin.file, entry.choices)
        place = next((i for i, e in enumerate(self.entries) if e in gone), len(self.entries))
        kept = [entry for entry in self.entries if entry not in gone]
        _make_names_unique(entries, {entry.name for entry in kept})
        listed = [*kept[:place], *entries, *kept[place:]]
        if stays := shown is not None and shown is self.current:
            self.entries = listed
        else:
            self.show(shown or entries[0], entries=listed)
        if len(entries) > 1 or stays:
            self.count_others()

    def remove(self, entries: Iterable[Entry]) -> None:
        gone = set(entries)
        kept = [entry for entry in self.entries if entry not in gone]
        if self.current in gone:
            self.show(kept[-1] if kept else None, entries=kept)
        else:
            self.entries = kept
        if self.counting_others.running:
            self.count_others()

    def choose(self, entry: Entry) -> None:
        """Show a loaded graph. An example that is still on its way is dropped."""
        self.put_loading_aside()
        if entry is not self.current:
            self.show(entry)

    def show_pattern(self, text: str) -> None:
        """Open a pattern in Explore's sketch, given its text, id or name."""
        self.pattern = None  # So that asking for the same pattern again is a change.
        self.param.update(pattern=text, example_number=0, view="Explore")

    def show_measure(self, name: str) -> None:
        """Open Explore coloured by a measure, named as for `network_plot`, with its ranking."""
        self.param.update(selection=(), pattern=None, colour_by=name, view="Explore")

    def show_significance(self, result: Significance) -> None:
        """Make this the current graph's test, for Motifs, Trends and the Export menu."""
        if result is not self.significance:
            self.significance = self.current.significance = result

    def can_show(self, pattern_id: str) -> bool:
        """Whether this is the id of a pattern that the sketch can look for in the current graph."""
        pattern = find_pattern(pattern_id)
        return bool(self.graph is not None and pattern and pattern.connected)

    def remember(self, values: Mapping[str, object]) -> None:
        """Put a view's own choices into the address bar and `link`, as text. None takes one out.

        Keys have the view's name and a dot in front: `remember({"learn.model": "geometric"})`.
        """
        merged = self.link | dict(values)
        self.link = {key: str(value) for key, value in merged.items() if value is not None}

    def count(self, *, however_long: bool = False) -> None:
        """Count the current graph. A count of minutes stops at size 4 and sets `long_count`."""
        self.long_count = None
        if however_long:
            self.counting.agree()
        elif self.graph is not None and self.counting.want([CensusOf()]):
            self.census = self.current.census  # Another job may have only just counted it.

    def count_others(self) -> None:
        """Count every loaded graph but the current one, so that they can be shown together."""
        others = [
            entry
            for entry in self.entries
            if entry is not self.current and entry.graph is not None
            if not entry.asks_first and CensusOf() not in entry.answers
        ]

        def finish(_: None) -> None:
            for entry in others:
                entry.asks_first = entry.census.size < 5
            self._show_censuses()

        if others:
            work = partial(count_together, [entry.answers for entry in others])
            self.counting_others.start("Counting the others", work, finish)
        elif not self.counting_others.idle:
            self.counting_others.reset()
            self._show_censuses()  # The job may have finished without having said so yet.

    def resume_counting_others(self) -> None:
        """Take up the graphs that were left mid-count, unless the visitor has stopped that."""
        if self.counting_others.idle:
            self.count_others()

    def close(self) -> None:
        """Stop all work and let go of the graphs, when the visitor has left."""
        self.runner.close()
        with param.discard_events(self):
            emptied = dict.fromkeys(("current", "refused", *_MIRRORED))
            self.param.update(emptied, entries=[], undecided=[], opening=(), aside={})
        self._preparation = self.restored_from = self.read_aside = None

    def show(self, entry: Entry | None, **changes: Any) -> None:
        """Make an entry current, in one batch with other changes of parameters."""
        for job in list(self._about_graph):
            job.reset()
        self._preparation = entry and entry.graph and preparation_of(entry.graph)
        if _split_of(entry) is not _split_of(self.current):
            # A split's parts are a series, but the graphs beside them are not.
            splits = [
                split for e in changes.get("entries", self.entries) if (split := _split_of(e))
            ]
            changes.setdefault("series", splits.count(_split_of(entry)) > 1)
        mirrored = {key: entry and getattr(entry, key) for key in _MIRRORED}
        with param.parameterized.batch_call_watchers(self):
            self.param.update(
                {"selection": (), "example_number": 0, "colour_by": None} | mirrored | changes,
                current=entry,
            )
            self.count()

    def _forget_opening(self, _: object) -> None:
        self.opening, self.read_aside = (), None

    def _show_censuses(self) -> None:
        """Tell the views of the censuses that jobs have added to the entries' answers."""
        with param.parameterized.batch_call_watchers(self):
            if self.current is not None and self.census is not self.current.census:
                self.census = self.current.census
            self.long_count = self.counting.waiting[1].seconds if self.counting.waiting else None
            self.entries = list(self.entries)


def _split_of(entry: Entry | None) -> object:
    """The `Part` that an entry shares with the rest of its split, or None."""
    return entry.part if entry and entry.part and entry.part.filter.split else None


def _make_names_unique(entries: list[Entry], taken: set[str]) -> None:
    """Number equal names, so that legends and tables can tell their graphs apart."""
    names = distinct([*taken, *(str(entry.name) for entry in entries)])[len(taken) :]
    for entry, name in zip(entries, names, strict=True):
        entry.name = name
