"""What the Compare view computes, off the page's thread."""

from dataclasses import dataclass
from io import BytesIO, StringIO
from typing import Any, NamedTuple

from escape_core import MODELS, Comparison
from escape_core.analysis.compare import Member, by_correlation, by_frequency, correlations_of
from escape_core.analysis.features import feature_frame
from escape_core.writers import write_csv
from escape_viz.app.answers import Question
from escape_viz.app.examples import NETWORKS, Example
from escape_viz.app.jobs import Run
from escape_viz.app.store import Entry


@dataclass(frozen=True)
class Correlations(Question[Any]):
    """A graph's correlations between roles. `compare_entries` answers this for many at once."""

    distance: str


class Request(NamedTuple):
    """All that a comparison depends on."""

    entries: tuple[Entry, ...]
    sizes: tuple[int, ...]
    distance: str
    published: bool


def compare_entries(request: Request, run: Run) -> Comparison:
    """Compare the entries, which become the comparison's first members, in order."""
    entries = request.entries
    members = [
        Member(e.census.name, e.census.induced, None if e.group is None else str(e.group))
        for e in entries
    ]
    if (distance := request.distance) != "rgf":
        question, known = Correlations(distance), [entry.answers for entry in entries]
        new = [answers for answers in known if question not in answers]
        found = correlations_of([answers.graph for answers in new], distance, **run.options)
        for answers, correlations in zip(new, found, strict=True):
            answers.put(question, correlations)
        every: list[Any] = [answers.get(question) for answers in known]
        comparison = by_correlation(members, every, distance)
    else:
        comparison = by_frequency(members, request.published)
    _ = comparison.map_error, comparison.order  # cached here, so that the page need not wait
    return comparison


def other_examples(loaded: list[Entry]) -> list[Entry]:
    """An entry for each example that is not loaded yet."""
    have = {entry.example.key for entry in loaded if entry.example}
    return [Entry.of_example(Example(key)) for key in (*NETWORKS, *MODELS) if key not in have]


def features_csv(entries: list[Entry]) -> BytesIO:
    """The features of counted entries, up to the largest size that they all have."""
    censuses = [entry.census for entry in entries]
    patterns = list(min(censuses, key=lambda census: census.size).induced) if entries else []
    names, groups = [census.name for census in censuses], [entry.group for entry in entries]
    text = StringIO()
    frame = feature_frame(names, censuses, patterns, groups=groups)
    if any(filters := [census.filter for census in censuses]):
        frame["filter"] = filters
    write_csv(frame, text)
    return BytesIO(text.getvalue().encode())
