"""What the sketch offers on one graph: conditions, columns to split by, and starters."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from escape_core import Graph, InputError, Pattern, count
from escape_core.catalogue.pattern import MOST_VERTICES, Clause
from escape_core.counts.splits.signs import find_signs
from escape_core.filters.choices import choices_of
from escape_core.filters.values import Values, values_of
from escape_core.graph.sides import is_two_mode, sides_of
from escape_core.search.top import top_indices
from escape_core.support.conditions import parse, spelled, spellings, tests_in
from escape_viz.app.answers import Answers, Question
from escape_viz.app.jobs import Run
from escape_viz.views.explore.sketch.pad import lettered, written

_MOST_COLUMNS, _MOST_VALUES, _HUBS, _FEW_NUMBERS, _STARTERS = 12, 50, 12, 10, 9
_FEW_EDGES = 1_000
_NOT_SHUFFLED = ("", "label", "side")
_PLAIN = {
    "triangle": "a-b-c-a",
    "open square": "a-b-c-d-a, induced",
    "bow tie": "a-b-c-a, c-d-e-c",
    "go-between": "a-b-c, a!-c",
    "bridged triangles": "a-b-c-a, c-d-e-f-d, induced",
    "ring of six": "a-b-c-d-e-f-a, induced",
}
_DIRECTED = {
    "feed-forward loop": "a->b->c, a->c",
    "feedback loop": "a->b->c->a",
    "mutual pair": "a<->b",
    "bi-fan": "a->b, a->c, d->b, d->c",
    "no short cut": "a->b->c, a!>c",
    "two loops, one output": "a->b->c, a->c, d->e->c, d->c",
}
_TWO_SIDED = {
    "butterfly": "a-b-c-d-a",
    "three in common": "a-b-c-d-a, a-e-c",
    "open path": "a-b-c-d, a!-d",
    "ring of six": "a-b-c-d-e-f-a, induced",
}


class SplitChoice(NamedTuple):
    by: str
    on_vertices: bool


@dataclass
class Offers:
    """Conditions are listed under the name of their column."""

    on_vertices: dict[str, list[str]] = field(default_factory=dict)
    on_edges: dict[str, list[str]] = field(default_factory=dict)
    splits: list[SplitChoice] = field(default_factory=list)
    starters: dict[str, str] = field(default_factory=dict)
    """The text of each, by its name."""


@dataclass(frozen=True)
class OffersOf(Question[Offers]):
    def answer(self, known: Answers, run: Run) -> Offers:
        graph, offers = known.graph, Offers()
        choices = choices_of(graph)
        has_groups = not graph.vertex_attributes.keys().isdisjoint(choices.categories)
        sides = ["side"] if is_two_mode(graph) and not has_groups else []
        for column in [*sides, *choices.columns][:_MOST_COLUMNS]:
            with suppress(InputError):
                _add_column(offers, graph, column, column in [*sides, *choices.categories])
        hubs = graph.labels[top_indices(graph.degrees, _HUBS)]
        if "label" not in offers.on_vertices and len(hubs):
            offers.on_vertices["label"] = [_condition("label", "=", label) for label in hubs]
        usual = (
            _DIRECTED
            if graph.arcs is not None
            else _PLAIN
            if sides_of(graph) is None
            else _TWO_SIDED
        )
        apt = (pair for pair in (offers.starters | usual).items() if _may_occur(graph, pair[1]))
        offers.starters = dict(islice(apt, _STARTERS)) or usual
        return offers


def _may_occur(graph: Graph, text: str) -> bool:
    """Only a small graph is asked, so that the starters come at once."""
    return graph.n_edges > _FEW_EDGES or count(graph, text, threads=1).count > 0


def for_pad(offers: Offers, directed: bool) -> dict[str, object]:
    return {"directed": directed, "vertex": offers.on_vertices, "edge": offers.on_edges}


def _condition(column: str, operator: str, value: object) -> str:
    """A condition as a pattern prints it, so that the menu knows it again."""
    return spellings(f"{spelled(column)}{operator}{spelled(str(value))}")[0]


def _add_column(offers: Offers, graph: Graph, column: str, is_category: bool) -> None:
    values = values_of(graph, column)
    present = values.distinct[: values.missing]
    tally = np.bincount(values.codes, minlength=values.missing)[: values.missing]
    numbers = [value for value in present if not isinstance(value, str | bool | None)]
    are_numbers = len(numbers) == len(present) > 1
    is_signed = are_numbers and not values.on_vertices and numbers[0] < 0 < numbers[-1]
    conditions = [_condition(column, sign, 0) for sign in "><"] if is_signed else []
    if are_numbers and len(present) > 2 and not (is_category and values.on_vertices):
        conditions += _thresholds(column, values, tally)
    few = is_category and (values.on_vertices or not are_numbers or len(present) <= _FEW_NUMBERS)
    common = [_condition(column, "=", present[i]) for i in top_indices(tally, _MOST_VALUES)]
    if (few or not are_numbers) and not (is_signed and len(present) == 2):
        conditions += common
    if not conditions:
        return
    (offers.on_vertices if values.on_vertices else offers.on_edges)[column] = conditions
    by = conditions[1] if is_signed and len(present) > 2 else column if few else conditions[0]
    if few or are_numbers:
        offers.splits.append(SplitChoice(by, values.on_vertices))
    if not values.on_vertices:
        of_sign = {sign: value for value, sign in find_signs(graph, values, None).items()}
        if len(of_sign) == 2:
            named = [_condition(column, "=", of_sign[sign]) for sign in (1, -1)]
            offers.starters = (
                _signed(graph, *(conditions if is_signed else named)[:2]) | offers.starters
            )
    elif few and values.on_vertices and sides_of(graph) is None:
        offers.starters |= _grouped(graph, *common[:2])


def _thresholds(column: str, values: Values, tally: np.ndarray) -> list[str]:
    """Cuts at the median and at the upper tenth."""
    places = np.searchsorted(tally.cumsum(), np.multiply([0.5, 0.9], tally.sum())).clip(1)
    cuts = dict.fromkeys(values.distinct[place] for place in places)
    return [_condition(column, operator, cut) for operator in (">=", "<") for cut in cuts]


def _signed(graph: Graph, plus: str, minus: str) -> dict[str, str]:
    if graph.arcs is None:
        return {
            "my enemy's enemy": f"a-[{minus}]-b-[{minus}]-c-[{plus}]-a",
            "torn between friends": f"a-[{plus}]-b-[{plus}]-c-[{minus}]-a",
        }
    return {
        "coherent loop": f"a-[{plus}]->b-[{plus}]->c, a-[{plus}]->c",
        "incoherent loop": f"a-[{plus}]->b-[{minus}]->c, a-[{plus}]->c",
    }


def _grouped(graph: Graph, first: str, second: str) -> dict[str, str]:
    link = "-" if graph.arcs is None else "->"
    return {
        "within a group": f"a[{first}]-b[{first}]-c[{first}]-a",
        "across groups": f"a[{first}]-b[{first}]-c[{second}]-a",
        "gatekeeper": f"a[{second}]{link}b[{first}]{link}c[{first}], a!-c",
    }


def nulls_for(graph: Graph, pattern: Pattern, offers: Offers, by: str | None) -> dict[str, str]:
    """The null models that make sense, each in plain words. The likeliest comes first."""
    tests = (t for c in pattern.clauses if c.condition for t in tests_in(parse(c.condition)))
    read = [by] if by else [t.term.column for t in tests if t.term.column not in _NOT_SHUFFLED]
    nulls = {f"shuffle:{c}": f"The same network, with {c} shuffled" for c in read}
    nulls["degrees"] = "Rewired, and each vertex keeps its degree"
    if sides_of(graph) is None:
        groups = [split.by for split in offers.splits if split.on_vertices]
        for column in sorted(groups, key=lambda column: column not in read)[:2]:
            nulls[f"groups:{column}"] = f"Rewired, and each keeps its degree into each {column}"
        if pattern.size > 3:
            kept = "triads" if pattern.directed else "triangles"
            nulls["triads"] = f"Rewired, with the same degrees and as many {kept}"
    return nulls


def text_like(graph: Graph, vertices: Sequence[int], directed: bool) -> str | None:
    """The induced pattern on a few vertices, or None if they are too many or not connected."""
    if not 2 <= len(vertices) <= MOST_VERTICES:
        return None
    place = {int(vertex): number for number, vertex in enumerate(vertices)}
    if directed and graph.arcs is not None:
        arcs = graph.arcs[np.isin(graph.arcs, vertices).all(axis=1)].tolist()
        clauses = [Clause("arc", (place[u], place[v])) for u, v in arcs]
    else:
        pairs = (p for p in combinations(place, 2) if p[1] in graph.neighbours(p[0]))
        clauses = [Clause("edge", (place[u], place[v])) for u, v in pairs]
    pattern = Pattern.of(len(place), clauses).as_induced()
    return written(lettered(pattern)) if pattern.connected else None
