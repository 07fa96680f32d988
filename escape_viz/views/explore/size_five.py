"""Counting the orbits of size 5 when something in Explore needs them, and no long count unasked."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from escape_core import Orbits, estimate_seconds, orbits
from escape_viz.app import counting
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Scene
from escape_viz.text.numbers import duration
from escape_viz.views.explore.markup import button

ASK_FIRST_BYTES = 1_000_000_000
_BYTES_A_VERTEX, _BYTES_AN_EDGE = 584, 552


class Cost(NamedTuple):
    subject: Subject
    seconds: float
    memory: int

    @property
    def is_large(self) -> bool:
        return self.seconds > counting.ASK_FIRST_SECONDS or self.memory > ASK_FIRST_BYTES


class SizeFive:
    """Adds to a scene's `size_five`, vertices first, and calls `changed` when there is news."""

    def __init__(self, store: Store, changed: Callable[[], None]) -> None:
        self._store, self._changed = store, changed
        self.job = store.job()
        self._wanted: set[Subject] = set()
        self._asking: Cost | None = None

    def want(self, scene: Scene, subjects: Iterable[Subject]) -> None:
        """Have these counted. A count that nothing waits for any more is stopped."""
        wanted = set(subjects) - scene.size_five.keys()
        job = self.job
        if not wanted:
            self.forget()
        elif not (
            wanted <= self._wanted and (job.running or job.cancelled or job.error or self._asking)
        ):
            self._wanted = wanted
            self._start(scene, however_large=False)

    def agree(self, scene: Scene) -> None:
        if self._asking is not None:
            self._start(scene, however_large=True)

    def forget(self) -> None:
        self._wanted, self._asking = set(), None
        self.job.reset()

    @property
    def question(self) -> str:
        """The HTML that asks before a large count; empty if none is waiting."""
        if (cost := self._asking) is None:
            return ""
        whose = "every vertex" if cost.subject == "vertex" else "every edge"
        memory = f" and {cost.memory / 1e9:.1f} GB" * (cost.memory > ASK_FIRST_BYTES / 10)
        return (
            f'<div class="question" role="status"><span>Size 5 for {whose} takes about '
            f"{duration(cost.seconds)}{memory}.</span>{button('count', 'Count', 'primary')}</div>"
        )

    def _start(self, scene: Scene, *, however_large: bool) -> None:
        entry, self._asking = self._store.current, None

        def arrive(subject: Subject, counts: Orbits) -> None:
            scene.size_five[subject] = entry.orbits = counts

        def arrive_early(counts: Orbits) -> None:
            arrive("vertex", counts)
            self._changed()

        def work(run: Run) -> Orbits | Cost:
            counts = scene.size_five.get("vertex")
            if counts is None:
                cost = _cost(scene, "vertex", run)
                if cost.is_large and not however_large:
                    return cost
                counts = orbits(scene.counts, 5, **run.options)
            if "edge" not in wanted:
                return counts
            cost = _cost(scene, "edge", run)
            must_ask = cost.is_large and not (however_large and had_vertices)
            if not had_vertices and (must_ask or cost.seconds > counting.SHOW_FOUR_FIRST_SECONDS):
                run.post(arrive_early, counts)
            return cost if must_ask else orbits(counts, 5, edges=True, **run.options)

        def finish(result: Orbits | Cost) -> None:
            if isinstance(result, Cost):
                self._asking = result
            else:
                arrive("vertex", result)
                if "edge" in wanted:
                    arrive("edge", result)
            self._changed()

        wanted, had_vertices = set(self._wanted), "vertex" in scene.size_five
        self.job.start("Counting size 5", work, finish)


def _cost(scene: Scene, subject: Subject, run: Run) -> Cost:
    graph, threads = scene.graph, run.options["threads"]
    if subject == "vertex":
        seconds = estimate_seconds(graph, threads=threads, of="orbits")
        return Cost(subject, seconds, _BYTES_A_VERTEX * graph.n_vertices)
    seconds = estimate_seconds(graph, threads=threads, of="edge orbits")
    return Cost(subject, seconds, _BYTES_AN_EDGE * graph.n_edges)
