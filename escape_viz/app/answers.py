"""Each graph's results, and the one way in which the page asks for one.

A `Question` says what is wanted, what it costs and how to compute it. A graph's `Answers` holds the
results. A view asks through an `Inquiry`, which estimates, asks the visitor if need be, and counts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from threading import Lock
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from escape_core import Graph
from escape_core.execution.progress import raise_if_cancelled
from escape_viz.app.jobs import Job, JobRunner, Run

T = TypeVar("T")
QUICK_SECONDS = 1.0
"""Before work that takes longer than this, the page shows what it has so far."""
ASK_FIRST_SECONDS = 90.0
ASK_FIRST_BYTES = 1_000_000_000


class Cost(NamedTuple):
    seconds: float = 0
    memory: int = 0


class Question(Generic[T]):
    """Something to compute about a graph. Subclasses are frozen dataclasses, and so are keys."""

    label: ClassVar[str] = "Counting"
    is_small: ClassVar[bool] = False
    """Whether the answer is small enough to keep through a reload."""

    @property
    def slot(self) -> Hashable:
        """Of the questions that have the same slot, only the latest keeps its answer."""
        return self

    @property
    def preview(self) -> Question[Any] | None:
        """A cheaper question, which is answered first if this one is slow."""
        return None

    def cost(self, graph: Graph, run: Run) -> Cost:
        return Cost()

    def needs_consent(self, cost: Cost) -> bool:
        """Whether only the visitor may start it."""
        return cost.seconds > ASK_FIRST_SECONDS or cost.memory > ASK_FIRST_BYTES

    def answer(self, known: Answers, run: Run) -> T:
        """Compute the result, on a job's thread. `known.compute` gives those that it builds on."""
        raise NotImplementedError


class Answers:
    """All that has been computed about one graph. Any thread may use it."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._lock = Lock()
        self._kept: dict[Hashable, tuple[Question[Any], Any]] = {}
        self._turns: dict[Hashable, Lock] = defaultdict(Lock)

    def __contains__(self, question: Question[Any]) -> bool:
        return self._find(question) is not None

    def get(self, question: Question[T]) -> T | None:
        found = self._find(question)
        return None if found is None else found[0]

    def put(self, question: Question[T], answer: T) -> T:
        with self._lock:
            self._kept[question.slot] = question, answer
        return answer

    def compute(self, question: Question[T], run: Run) -> T:
        """The answer, on a job's thread. If another job is computing it, this waits for that."""
        with self._lock:
            turn = self._turns[question.slot]
        while not turn.acquire(timeout=0.1):
            raise_if_cancelled(run.cancel)
        try:
            found = self._find(question)
            return self.put(question, question.answer(self, run)) if found is None else found[0]
        finally:
            turn.release()

    def small_copy(self) -> Answers:
        twin = Answers(self.graph)
        with self._lock:
            for question, answer in self._kept.values():
                if question.is_small:
                    twin.put(question, answer)
        return twin

    def _find(self, question: Question[T]) -> tuple[T] | None:
        """Look up an answer. It comes in a tuple, since it may itself be None."""
        with self._lock:
            pair = self._kept.get(question.slot)
        return pair[1:] if pair and pair[0] == question else None


class Inquiry(Job):
    """A job that has questions about the graph on show answered. Get one from `Store.inquiry`.

        quads = inquiry.ask(QuadsOf())  # None for now; `changed` is called when it is counted

    `changed` is also called for a preview, for an `early` result, and when the work is `waiting`
    for the visitor to `agree`. Asking again is harmless, so a view asks whenever it draws.
    """

    def __init__(
        self, runner: JobRunner, answers: Callable[[], Answers], changed: Callable[[], object]
    ) -> None:
        super().__init__(runner)
        self.waiting: tuple[Question[Any], Cost] | None = None
        self._answers, self._changed = answers, changed
        self._asked: Sequence[Question[Any]] = ()
        self.param.watch(lambda event: event.new is None or changed(), "early")

    def ask(self, question: Question[T]) -> T | None:
        return self._answers().get(question) if self.want([question]) else None

    def want(self, questions: Sequence[Question[Any]]) -> bool:
        """Have these answered in order, and stop other work. Returns whether they already are."""
        known = self._answers()
        missing = [question for question in questions if question not in known]
        if not missing:
            if self.running and self._asked:  # Stopping drops the news of what has just arrived.
                self.runner.post(lambda: self._answers() is known and self._changed())
            self.reset()
        elif not set(missing) <= set(self._asked) or (self.idle and not self.waiting):
            self._begin(missing, agreed=None)
        return not missing

    def agree(self) -> None:
        """Start the work that is `waiting`."""
        if self.waiting:
            self._begin(self._asked, agreed=self.waiting[0])

    def reset(self) -> None:
        self._asked, self.waiting = (), None
        super().reset()

    def _begin(self, questions: Sequence[Question[Any]], agreed: Question[Any] | None) -> None:
        self._asked, self.waiting = questions, None
        work = partial(self._answer, self._answers(), questions, agreed)
        self.start(questions[-1].label, work, self._report)

    def _answer(
        self, known: Answers, questions: Sequence[Question[Any]], agreed: object, run: Run
    ) -> tuple[Question[Any], Cost] | None:
        """Runs on the job's thread. It returns the first question that must wait, if one does."""
        for question in (question for question in questions if question not in known):
            cost = question.cost(known.graph, run)
            must_wait = question != agreed and question.needs_consent(cost)
            if question.preview and (must_wait or cost.seconds > QUICK_SECONDS):
                known.compute(question.preview, run)
            if must_wait:
                return question, cost
            if cost.seconds > QUICK_SECONDS:
                run.post(self._changed)
            known.compute(question, run)
        return None

    def _report(self, waiting: tuple[Question[Any], Cost] | None) -> None:
        self._asked, self.waiting = self._asked if waiting else (), waiting
        self._changed()
