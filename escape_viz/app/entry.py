"""A loaded graph, with its results and its view choices."""

from __future__ import annotations

import itertools
from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from escape_core.counts.census import up_to_five
from escape_viz.app.answers import Answers
from escape_viz.app.choices import ViewChoices
from escape_viz.app.counting import CensusOf, EstimateOf
from escape_viz.app.examples import Example

if TYPE_CHECKING:
    from escape_core import Census, CensusEstimate, Significance
    from escape_viz.plots.network.scene import Picture

_serials = itertools.count()


class Entry:
    """One loaded graph. Jobs may use its `answers`, but only the page's thread changes the rest."""

    def __init__(
        self,
        *,
        name: str,
        graph: Any = None,
        census: Census | None = None,
        example: Example | None = None,
        group: Any = None,
        origin: Any = None,
        part: Any = None,
        place: int = 0,
    ) -> None:
        """`graph` is None for a saved census, and `group` is its class in a collection.

        It was built from an `example`, or read from the file of an `Origin`. If a filter made it of
        another graph, it has a `Part`, and its `place` among the graphs that the filter gives.
        """
        self.name, self.graph, self.group = name, graph, group
        self.example, self.origin, self.part, self.place = example, origin, part, place
        self.key = str(next(_serials))
        """What the browser calls this entry."""
        self.answers, self.choices = Answers(graph), ViewChoices()
        self.asks_first = False
        """Whether size 5 was found to take so long that only the visitor may start it."""
        self.significance: Significance | None = None
        """The test that Motifs last showed, which may be unfinished."""
        self.picture: Picture | None = None
        """What Explore last showed."""
        self.join: Join | None = None
        """The join that made it, until the visitor has seen that."""
        if census is not None:
            for part in (census, up_to_five(census)):
                self.answers.put(CensusOf(part.size), part)

    @classmethod
    def of_example(cls, example: Example) -> Entry:
        graph = example.build()
        return cls(name=graph.name, graph=graph, example=example)

    @property
    def census(self) -> Any:
        """The largest `Census` so far, up to size 5, under this entry's name; or None."""
        for question in map(CensusOf, (5, 4, 3)):
            if (found := self.answers.get(question)) is not None:
                named = found if found.name == self.name else replace(found, name=self.name)
                return self.answers.put(question, named)
        return None

    @property
    def six(self) -> Census | CensusEstimate | None:
        """The census of six vertices or, failing that, its estimate, under this entry's name."""
        found = self.answers.get(CensusOf(6)) or self.answers.get(EstimateOf())
        return found and replace(found, name=self.name)

    def copy(self) -> Entry:
        """A copy without the large results, to keep or to give to another store."""
        twin = copy(self)
        twin.answers, twin.choices = self.answers.small_copy(), copy(self.choices)
        twin.picture = twin.join = None
        return twin


@dataclass(frozen=True)
class Join:
    """What it takes to undo a join, should the table be a graph after all."""

    table: Any
    """The `Origin` of the table."""
    before: Entry
    note: str
    column: str | None
    """The first attribute that it added."""
