"""The things that the sidebar can show, one at a time. Each decides what the picture highlights."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

import numpy as np
import pandas as pd

from escape_core import PATTERNS, Census, Occurrences, Role, census
from escape_core.kernels.jit import Array
from escape_core.search.neighbourhoods import edges_among
from escape_core.support.plurals import counted
from escape_viz.app.jobs import Job
from escape_viz.app.store import Store
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Focus, Scene
from escape_viz.plots.network.spread import Spread
from escape_viz.plots.network.style import Style
from escape_viz.ui.components import Clickable
from escape_viz.views.explore import details, patterns, searches, tables, unusual
from escape_viz.views.explore.markup import chips, sheet
from escape_viz.views.explore.sketch.offers import text_like


class PanelHost(Protocol):
    """What a panel may ask of the sidebar that shows it."""

    store: Store
    job: Job
    body: Clickable
    style: Style
    profile_size: int
    selection: tuple[int, ...]
    needs_changed: Callable[[], None]

    @property
    def scene(self) -> Scene: ...
    @property
    def query(self) -> str: ...
    def open(self, panel: SidePanel | None) -> None: ...
    def open_table(self, tab: str) -> None: ...
    def highlight(
        self, focus: Focus, selection: Sequence[int], *, zoom: bool = ..., edges: Array | None = ...
    ) -> None: ...


class SidePanel:
    """`Sidebar.open` shows one. Its slow work goes in the sidebar's `job`."""

    title = ""
    """The group that it shows, if it shows one."""
    is_list = False
    """Whether Close comes back to it from the vertices, edges and selections opened meanwhile."""

    def __init__(self, side: PanelHost) -> None:
        self.side, self.graph = side, side.scene.graph
        self.back: SidePanel | None = None
        """Where Close leads, if not to the tables."""

    @property
    def needs(self) -> list[Subject]:
        """Whose orbits of size 5 it shows."""
        return []

    def open(self) -> None:
        """Highlight its part of the picture, draw, and start its work."""
        raise NotImplementedError

    def draw(self) -> None:
        """Show its content, with whatever is counted by now."""
        raise NotImplementedError

    def act(self, verb: str, argument: str, number: int) -> None:
        """Handle a click on one of its own buttons. `number` is the argument, or else -1."""


class TablePanel(SidePanel):
    """A page of the search results if there is a query, and otherwise of the chosen ranking."""

    def __init__(self, side: PanelHost) -> None:
        super().__init__(side)
        self.tab, self.page = side.style.preset or "vertices", 0
        self._table: tables.Table | None = None
        self._unfolded: int | None = None

    def open(self, then: Callable[[str], None] | None = None) -> None:
        """`then` is called with the first line's action, once the table has arrived."""
        side, entry = self.side, self.side.store.current

        def show(table: tables.Table) -> None:
            self._table = table
            self._unfold(None, zoom=len(table.focus.vertices) > 0)
            if then is not None and table.lines:
                then(table.lines[0].action)

        if side.query:
            work = partial(searches.labels, entry.answers, side.query, self.page)
        elif self.tab in ("vertices", "edges"):
            subject: Subject = "vertex" if self.tab == "vertices" else "edge"
            work = partial(searches.ranking, side.scene, subject, side.style, self.page)
        else:
            question = searches.table_of(self.tab, self.page, entry.choices.stars)
            work = partial(entry.answers.compute, question)
        self._table = None
        self._unfold(None, zoom=False)
        side.job.start("Searching", work, show)

    def draw(self) -> None:
        table = self._table
        lines = tables.render(self.graph, table, self.page, self._unfolded) if table else ""
        self.side.body.set_html(tables.tabs(None if self.side.query else self.tab), lines)

    def follow(self, before: Style, style: Style) -> bool:
        """Turn to the ranking that goes with a new style. Returns whether its lines may differ."""
        if style.preset not in (None, before.preset):
            self.tab, self.page = style.preset or self.tab, 0
            return True
        if style.colour != before.colour and self.tab != "edges":
            self.tab, self.page = "vertices", 0
        return self.tab in ("vertices", "edges") and style.threshold == before.threshold

    def act(self, verb: str, argument: str, number: int) -> None:
        if verb == "stars" and argument in tables.STAR_CHANGES:
            choices = self.side.store.current.choices
            choices.stars = choices.stars._replace(**tables.STAR_CHANGES[argument])
            self.side.open_table("stars")
        elif verb == "page" and abs(number - self.page) == 1 and number >= 0:
            self.page = number
            self.open()
        elif verb == "unfold" and self._table and 0 <= number < len(self._table.lines):
            is_new = number != self._unfolded
            self._unfold(number if is_new else None, zoom=is_new)

    def _unfold(self, row: int | None, *, zoom: bool) -> None:
        table, self._unfolded = self._table, row
        if table and row is not None and (focus := table.lines[row].focus):
            self.side.highlight(focus, focus.vertices.tolist(), zoom=zoom)
        else:
            self.side.highlight(table.focus if table else Focus(), (), zoom=zoom)
        self.draw()


class ProfilePanel(SidePanel):
    """A vertex or an edge: its neighbourhood, its orbit profile and its look-alikes."""

    def __init__(
        self, side: PanelHost, subject: Subject, number: int, *, zoom: bool = False
    ) -> None:
        super().__init__(side)
        self.subject, self.number, self._zoom = subject, number, zoom

    @property
    def needs(self) -> list[Subject]:
        return [self.subject] if self.side.profile_size == 5 else []

    def open(self) -> None:
        is_vertex = self.subject == "vertex"
        focus = (searches.vertex_focus if is_vertex else searches.edge_focus)(
            self.graph, self.number
        )
        own = focus.vertices[: focus.leading].tolist()
        self.side.highlight(
            focus, own, zoom=self._zoom, edges=None if is_vertex else focus.edges[:1]
        )
        self.draw()

    def draw(self) -> None:
        side = self.side
        shown = side.scene, self.subject, self.number, side.style, side.profile_size
        side.job.start(
            "Finding look-alikes", partial(details.about_one, *shown), side.body.set_html
        )

    def act(self, verb: str, argument: str, number: int) -> None:
        side = self.side
        if verb == "profile" and number in (4, 5):
            side.profile_size = number
            side.needs_changed()
            self.draw()
        elif verb == "role" and (measure := side.scene.measures(self.subject).get(argument)):
            role, is_counted = measure.role, side.scene.is_counted(measure, self.subject)
            if role and is_counted and PATTERNS[role.pattern].connected:
                side.open(RolePanel(self, role, int(measure.values(True)[self.number])))


class SelectionPanel(SidePanel):
    """The census of the subgraph on several vertices."""

    def __init__(
        self,
        side: PanelHost,
        vertices: Sequence[int],
        *,
        zoom: bool = False,
        title: str = "Selection",
    ) -> None:
        super().__init__(side)
        self.title = title
        self._vertices, self._zoom = vertices, zoom
        self._focus = searches.group_focus(self.graph, vertices)
        self._census: Census | None = None

    def open(self) -> None:
        def show(own: Census) -> None:
            self._census = own
            self.draw()

        self.side.highlight(self._focus, self._vertices, zoom=self._zoom)
        self.draw()
        subgraph = partial(self.graph.subgraph, self._focus.vertices)
        self.side.job.start(
            "Counting the selection", lambda run: census(subgraph(), **run.options), show
        )

    def draw(self) -> None:
        side = self.side
        both = self._census, side.store.census
        is_pattern = text_like(self.graph, self._vertices, side.style.directed) is not None
        groups = details.groups_held(
            side.scene.on_vertices[side.style.colour], self._focus.vertices
        )
        about = side.style.induced, is_pattern, self.title, groups
        side.body.set_html(details.about_selection(self.graph, self._focus, both, *about))


class EdgeGroupPanel(SidePanel):
    """The edges that have one value of an attribute."""

    def __init__(self, side: PanelHost, rows: Array, title: str) -> None:
        super().__init__(side)
        self._focus, self.title = Focus(np.unique(self.graph.edges[rows]), rows), title

    def open(self) -> None:
        self.side.highlight(self._focus, self._focus.vertices.tolist())
        self.draw()

    def draw(self) -> None:
        ends = chips(self.graph, self._focus.vertices.tolist())
        self.side.body.set_html(sheet(self.title, counted(len(self._focus.edges), "edge"), ends))


class BrushedPanel(SidePanel):
    """The vertices or edges that were picked in the scatter."""

    is_list = True

    def __init__(self, side: PanelHost, spread: Spread, numbers: Array) -> None:
        super().__init__(side)
        self._spread, self._numbers = spread, unusual.farthest_first(spread, numbers)

    def open(self) -> None:
        if self._spread.subject == "vertex":
            focus = Focus(self._numbers, edges_among(self.graph, self._numbers))
        else:
            focus = Focus(pd.unique(self.graph.edges[self._numbers].ravel()), self._numbers)
        self.side.highlight(focus, focus.vertices.tolist())
        self.draw()

    def draw(self) -> None:
        side, are_vertices = self.side, self._spread.subject == "vertex"
        colour = side.scene.on_vertices[side.style.colour]
        groups = details.groups_held(colour, self._numbers) if are_vertices else ""
        side.body.set_html(unusual.about_brushed(self._spread, self._numbers, groups))


class RolePanel(SidePanel):
    """Steps through the copies in which the vertex or the edge of a profile plays one role."""

    is_list = True

    def __init__(self, profile: ProfilePanel, role: Role, count: int) -> None:
        super().__init__(profile.side)
        graph, subject, number = profile.graph, profile.subject, profile.number
        self._own = [number] if subject == "vertex" else graph.edges[number].tolist()
        labels = tuple(graph.labels[self._own])
        held = {subject: labels[0] if subject == "vertex" else labels, "at": role.at}
        self._search = partial(searches.examples, self.side.scene, role.pattern, held)
        self._about = partial(patterns.about_role, graph, subject, number, role, count)
        self._profile, self.back = profile, profile.back
        self._found: Occurrences | None = None
        self._at = 1

    def open(self) -> None:
        def show(found: Occurrences) -> None:
            self._found = found
            self.open()

        if self._found:
            copy = self._found.vertices[self._at - 1]
            vertices = [*self._own, *(v for v in copy if v not in self._own)]
            focus = searches.group_focus(self.graph, vertices)
            focus = replace(
                focus, vertices=np.array(vertices), leading=len(self._own), is_copy=True
            )
            self.side.highlight(focus, vertices, zoom=True)
        self.draw()
        if self._found is None:
            self.side.job.start("Looking for examples", self._search, show)

    def act(self, verb: str, argument: str, number: int) -> None:
        if verb == "back":
            self.side.open(self._profile)
        elif verb == "step" and self._found and 1 <= number <= len(self._found):
            self._at = number
            self.open()

    def draw(self) -> None:
        self.side.body.set_html(self._about(self._found, self._at))
