"""What the page asks about a sketched pattern. Each kind of question keeps its latest answer."""

import math
import time
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from escape_core import (
    Count,
    Graph,
    InputError,
    Occurrences,
    Pattern,
    Progress,
    Significance,
    count,
    occurrences,
    significance,
)
from escape_core.catalogue.pattern import Clause
from escape_core.counts.engine import Engine
from escape_core.counts.general.counting import PlannedCount, estimated
from escape_core.counts.general.query import Query, countable, graph_for
from escape_core.execution.monitor import Monitor, stopped_after, watched
from escape_viz.app.answers import Answers, Cost, Question
from escape_viz.app.entry import Entry
from escape_viz.app.jobs import Run
from escape_viz.views.explore.sketch.pad import read, written

T = TypeVar("T")
_QUICK_SECONDS, _ASK_FIRST_SECONDS = 0.3, 20
_FIRST_DRAWS_SECONDS, _MORE_DRAWS_SECONDS = 0.05, 2
_MANY_EDGES, _MANY_VERTICES = 50_000, 6
"""With so many in the graph and in the pattern, even planning is not worth waiting for."""
_REPORT_SECONDS = 0.4
_BYTES_A_ROLE = 24
"""For each edge: a word in either direction, and one in the result."""
_EXAMPLES, _SEARCH_SECONDS, _MOST_REMEDIES = 50, 3, 4


@dataclass(frozen=True)
class AboutSketch(Question[T]):
    """The key is the text, since equal patterns can differ in the names of their vertices."""

    text: str

    @property
    def slot(self) -> Hashable:
        return type(self).__name__

    @property
    def pattern(self) -> Pattern:
        return countable(read(self.text) or self.text)

    def needs_consent(self, cost: Cost) -> bool:
        return cost.seconds > _ASK_FIRST_SECONDS or super().needs_consent(cost)


def planned(
    graph: Graph, pattern: Pattern, run: Run, roles: bool = False, within: float = 3600
) -> Cost:
    """Predict the time of an exact count. It is infinite if that is not known `within` seconds."""

    def plan(monitor: Monitor) -> Cost:
        with stopped_after(within):
            return Cost(PlannedCount(_query(graph, pattern, run, monitor), roles, roles).seconds)
        return Cost(math.inf)

    return watched(plan, None, run.cancel)


def _query(graph: Graph, pattern: Pattern, run: Run, monitor: Monitor) -> Query:
    return Query(graph, pattern, Engine(graph_for(graph, pattern), (), run.threads, None, monitor))


def _is_quick(graph: Graph, pattern: Pattern, run: Run, seconds: float = _QUICK_SECONDS) -> bool:
    return planned(graph, pattern, run, within=seconds / 2).seconds <= seconds


def _estimate(graph: Graph, pattern: Pattern, run: Run, seconds: float) -> Count:
    """Make the draws that so many seconds are worth. A deadline could pass while it sets up."""

    def draw(monitor: Monitor) -> Count:
        query = _query(graph, pattern, run, monitor)
        return estimated(query, seconds, 0, started=math.inf)

    return watched(draw, None, run.cancel)


class CountOf(AboutSketch[Count | InputError]):
    """The exact count, or the mistake that the graph reveals, such as an unknown column."""

    def cost(self, graph: Graph, run: Run) -> Cost:
        """Unless the count is quick, an estimate is shown early: planning too can take seconds."""
        try:
            pattern = self.pattern
            is_large = graph.n_edges >= _MANY_EDGES and pattern.size >= _MANY_VERTICES
            if not is_large and _is_quick(graph, pattern, run):
                return Cost()
            run.show_early(_estimate(graph, pattern, run, _FIRST_DRAWS_SECONDS))
            cost = planned(graph, pattern, run)
            if cost.seconds > _SEARCH_SECONDS:
                run.show_early(_estimate(graph, pattern, run, _MORE_DRAWS_SECONDS))
        except InputError:
            return Cost()  # `answer` meets it again.
        return cost

    def answer(self, known: Answers, run: Run) -> Count | InputError:
        try:
            return count(known.graph, self.pattern, **run.options)
        except InputError as error:
            return error


class RolesOf(AboutSketch[Count]):
    """The count with those of every vertex and edge."""

    label = "Colouring"

    def cost(self, graph: Graph, run: Run) -> Cost:
        pattern = self.pattern
        memory = _BYTES_A_ROLE * graph.n_edges * len(pattern.edge_roles)
        return Cost(planned(graph, pattern, run, roles=True).seconds, memory)

    def answer(self, known: Answers, run: Run) -> Count:
        pattern = self.pattern
        return count(known.graph, pattern, vertices=True, edges=bool(pattern.edges), **run.options)


class ExamplesOf(AboutSketch[Occurrences]):
    """Copies drawn uniformly."""

    label = "Looking for examples"

    def answer(self, known: Answers, run: Run) -> Occurrences:
        return occurrences(
            known.graph, self.pattern, sample=_EXAMPLES, seconds=_SEARCH_SECONDS, cancel=run.cancel
        )


@dataclass(frozen=True)
class SplitOf(AboutSketch[Count]):
    by: str
    alike: bool
    label = "Splitting"

    def answer(self, known: Answers, run: Run) -> Count:
        return count(known.graph, self.pattern, by=self.by, alike=self.alike, **run.options)


@dataclass(frozen=True)
class ChanceOf(AboutSketch[Significance]):
    """A test against a null model, whose result so far is shown early."""

    by: str | None
    alike: bool
    null: str
    label = "Testing"

    def answer(self, known: Answers, run: Run) -> Significance:
        shown = time.monotonic()

        def show(so_far: Significance) -> None:
            nonlocal shown
            if time.monotonic() - shown > _REPORT_SECONDS:
                shown = time.monotonic()
                run.show_early(so_far)

        tested: dict[str, Any] = {"pattern": self.pattern, "by": self.by, "alike": self.alike}
        return significance(known.graph, null=self.null, on_sample=show, **tested, **run.options)


@dataclass(frozen=True)
class SeriesOf(AboutSketch[list[Count | None]]):
    """The count in each graph of a series; None where a graph lacks what the pattern names."""

    entries: tuple[Entry, ...]
    label = "Counting the series"

    def answer(self, known: Answers, run: Run) -> list[Count | None]:
        counts: list[Count | None] = []
        for done, entry in enumerate(self.entries):
            run.progress(Progress(self.label, done / len(self.entries)))
            try:
                counts.append(quick_count(entry.graph, self.pattern, run, _SEARCH_SECONDS))
            except InputError:
                counts.append(None)
        return counts


class Remedy(NamedTuple):
    """A change to a pattern that has no copies, after which it has some."""

    words: str
    text: str
    found: Count


class RemediesFor(AboutSketch[list[Remedy]]):
    label = "Trying each clause"

    def answer(self, known: Answers, run: Run) -> list[Remedy]:
        remedies, seen = list[Remedy](), set[Pattern]()
        deadline = time.monotonic() + _SEARCH_SECONDS
        for words, looser in _loosened(self.pattern):
            if len(remedies) == _MOST_REMEDIES or time.monotonic() > deadline:
                break
            if looser.connected and looser.canonical not in seen:
                seen.add(looser.canonical)
                if (found := quick_count(known.graph, looser, run)).count:
                    remedies.append(Remedy(words, written(looser), found))
        return remedies


def quick_count(graph: Graph, pattern: Pattern, run: Run, seconds: float = _QUICK_SECONDS) -> Count:
    """The exact count if it takes at most so many seconds, and otherwise an estimate."""
    if not _is_quick(graph, pattern, run, seconds):
        return _estimate(graph, pattern, run, min(seconds / 2, _MORE_DRAWS_SECONDS))
    return count(graph, pattern, threads=run.threads, cancel=run.cancel)


def _loosened(pattern: Pattern) -> Iterator[tuple[str, Pattern]]:
    """Each pattern that asks for one thing less, the slightest changes first."""
    names, clauses = pattern.labels, pattern.clauses

    def rebuilt(kept: list[Clause], labels: tuple[str, ...] = names) -> Pattern:
        looser = Pattern.of(len(labels), kept, labels)
        return looser.as_induced() if pattern.induced else looser

    def swapped(old: Clause, *new: Clause) -> Pattern:
        return rebuilt([each for c in clauses for each in (new if c == old else [c])])

    def named(clause: Clause) -> str:
        return ("→" if "arc" in clause.kind else "–").join(names[v] for v in clause.at)

    if pattern.induced:
        yield "Allow other pairs to be joined", pattern.as_non_induced()
    for c in clauses:
        if c.forbids:
            yield f"Allow {named(c)}", swapped(c)
        elif c.condition:
            yield f"Drop {c.condition} on {named(c)}", swapped(c, c._replace(condition=""))
    for c in clauses:
        if c.kind == "arc" and c.at[::-1] not in pattern.arcs:
            yield f"Let {named(c)} go either way", swapped(c, c._replace(kind="edge"))
    for c in clauses:
        if c.kind in ("edge", "arc"):
            yield f"Delete {named(c)}", swapped(c)
    for v in range(pattern.size) if pattern.size > 2 else ():
        rest = (c for c in clauses if v not in c.at)
        kept = [c._replace(at=tuple(u - (u > v) for u in c.at)) for c in rest]
        yield f"Delete {names[v]}", rebuilt(kept, names[:v] + names[v + 1 :])
