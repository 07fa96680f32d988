"""The test of a graph against its rewirings, as a question for its `Answers`."""

import time
from collections.abc import Hashable
from dataclasses import asdict, dataclass
from typing import Any

from escape_core import Graph, Significance, estimate_seconds, significance
from escape_core.analysis.statistics import DIRECTED_SAMPLES
from escape_core.execution.runner import thread_count
from escape_viz.app.answers import Answers, Cost, Question
from escape_viz.app.jobs import Run
from escape_viz.views.motifs.nulls import DEGREES

ASK_FIRST_SECONDS = 60.0
AUTOMATIC, FEW, _ENOUGH_FOR_Q = 0, 100, 1000
_PATIENT_SECONDS = 30.0
"""Unless a number is chosen, there are enough samples for q if they take no longer than this."""
_QUADS_PER_CENSUS_OF_FOUR = 4
_REDRAW_SECONDS = 0.5
_REWIRING_SECONDS_PER_EDGE = 1.5e-6
_SLOWNESS = {"triads": 80, "groups": 3}
"""About how many plain rewirings one sample costs."""


@dataclass(frozen=True)
class SignificanceOf(Question[Significance]):
    size: int = 5
    samples: int = AUTOMATIC
    seed: int = 0
    directed: bool = False
    null: str = DEGREES
    label = "Rewiring"
    is_small = True

    @property
    def slot(self) -> Hashable:
        """The last result with direction and the last without are kept, for the switch."""
        return SignificanceOf, self.directed

    def cost(self, graph: Graph, run: Run) -> Cost:
        return Cost(self._seconds(graph, self._sample_count(graph, run), run))

    def needs_consent(self, cost: Cost) -> bool:
        return cost.seconds > ASK_FIRST_SECONDS

    def answer(self, known: Answers, run: Run) -> Significance:
        shown_at = time.monotonic()

        def on_sample(so_far: Significance) -> None:
            nonlocal shown_at
            if len(so_far.samples) > 1 and time.monotonic() - shown_at > _REDRAW_SECONDS:
                _ = so_far.to_dict()  # caches the scores and trends, so that the page need not wait
                shown_at = time.monotonic()
                run.show_early(so_far)

        options: dict[str, Any] = asdict(self) | {"samples": self._sample_count(known.graph, run)}
        if self.directed and options["samples"] == DIRECTED_SAMPLES:
            del options["samples"]  # By default, fewer are spent on the undirected patterns.
        return significance(known.graph, **options, on_sample=on_sample, **run.options)

    def _sample_count(self, graph: Graph, run: Run) -> int:
        if self.samples != AUTOMATIC:
            return self.samples
        quick = self._seconds(graph, _ENOUGH_FOR_Q, run) <= _PATIENT_SECONDS
        return _ENOUGH_FOR_Q if quick else FEW

    def _seconds(self, graph: Graph, samples: int, run: Run) -> float:
        slowness = _SLOWNESS.get(self.null.partition(":")[0], 1)
        rewiring = slowness * _REWIRING_SECONDS_PER_EDGE * graph.n_edges
        plain = FEW if self.directed and samples == DIRECTED_SAMPLES else samples
        total = plain * (rewiring + estimate_seconds(graph, self.size, threads=1))
        if self.directed:
            quads = _QUADS_PER_CENSUS_OF_FOUR * estimate_seconds(graph, 4, threads=1)
            total += samples * (rewiring + quads)
        return total / thread_count(run.threads)
