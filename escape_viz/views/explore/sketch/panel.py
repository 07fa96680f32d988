"""The side panel under the pad: it asks about the sketch, shows the answers and colours by them."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from escape_core import Count, Graph, InputError, Occurrences, Pattern, Significance
from escape_core.catalogue.lookup import find_pattern
from escape_core.search.neighbourhoods import edges_among
from escape_viz.plots.network.scene import Focus
from escape_viz.plots.network.style import Style
from escape_viz.text.html import Content, join, note, switch, tag
from escape_viz.views.direction import wants_direction
from escape_viz.views.explore import overlays, searches
from escape_viz.views.explore.panels import PanelHost, SidePanel
from escape_viz.views.explore.sketch import charts, findings, offers, questions, saving
from escape_viz.views.explore.sketch.pad import Pad, lettered, written
from escape_viz.views.explore.sketch.painting import Measures, is_painted, measures_of
from escape_viz.views.export import Download

_KEYS = _TAB, _ROLE, _SPLIT, _ALIKE, _NULL = [
    f"sketch.{name}" for name in ("tab", "role", "split", "alike", "null")
]
"""Its choices in the link. The pattern itself is `store.pattern`."""
_OTHER_COLOUR = "-"
"""The role, once the visitor has coloured the network by something else."""


class SketchPanel(SidePanel):
    """One serves every graph, so that the pad keeps what can be undone.

    `paint` colours the network by some measures or, given None, as it was before.
    """

    is_list = True

    def __init__(self, side: PanelHost, paint: Callable[[Measures | None], None]) -> None:
        self.side, self.back, self._store, self._paint = side, None, side.store, paint
        self.pad, self.is_shown = Pad(self._edit), False
        self._inquiries = [side.store.inquiry(self.draw) for _ in range(5)]
        self._counting, self._colouring, self._testing, self._detail, self._offering = (
            self._inquiries
        )
        self._saving, self._download = side.store.job(), Download(margin=0)
        slow = self._counting, self._colouring, self._testing, self._detail, self._saving
        self.statuses = [*(overlays.status(job, top="10px") for job in slow), self._download]
        """To lay over the network, where they cover nothing that is being edited."""
        for inquiry in self._counting, self._colouring, self._testing:
            inquiry.param.watch(
                lambda event: self.draw() if event.new else None, ["cancelled", "error"]
            )
        self.forget()

    @property
    def graph(self) -> Graph:  # type: ignore[override]
        return self.side.scene.graph

    def forget(self) -> None:
        """Drop what is known of the last sketch, or of the last graph."""
        self._text = ""
        self._painted: tuple[str, str] | None = None
        """The text and the role that `_measures` are of."""
        self._measures: Measures = {}
        self._estimate: Count | None = None
        self._wanted_test: questions.ChanceOf | None = None
        self._actions: dict[str, Callable[[], object]] = {}
        self._score, self._last = -1, join()

    def open(self) -> None:
        self._lit: tuple[int, ...] | None = None
        self.draw()

    def close(self) -> None:
        """Stop its work, and give the network back its colours."""
        for inquiry in self._inquiries:
            inquiry.reset()
        self.forget()
        self._store.remember(dict.fromkeys(_KEYS))
        self._paint(None)

    def follow(self, before: Style, style: Style) -> None:
        """Notice when the visitor has chosen another colour."""
        if self._painted and is_painted(before) and not is_painted(style):
            self._painted = None
            self._store.remember({_ROLE: _OTHER_COLOUR})

    def draw(self) -> None:
        if not self.is_shown or self._store.pattern is None:
            return
        self._take_text()
        self._actions, self._saves = {}, dict[str, saving.Saveable]()
        offered = self._offering.ask(offers.OffersOf()) or offers.Offers()
        directed = self.graph.arcs is not None and wants_direction(self._store, by_default=True)
        self.pad.offers = offers.for_pad(offered, directed)
        self._copy: tuple[int, ...] = ()
        content = self._findings(offered)
        self._light_up()
        # While a quick count is on its way, the last one stays, so that the card does not flash.
        is_stale = content is None
        self._last = self._last if is_stale else join(content)
        self.side.body.set_html(tag("section.findings", self._last, inert=is_stale))

    def act(self, verb: str, argument: str, number: int) -> None:
        if verb == "step" and number >= 0:
            self._store.example_number = number
        elif action := self._actions.get(f"{verb}:{argument}".removesuffix(":")):
            if verb == "tab":
                self._store.example_number = 0
            action()
        self.draw()

    def _edit(self, text: str | None) -> None:
        if text != self._store.pattern:
            self._store.example_number = 0
            if self._store.link.get(_ROLE) == _OTHER_COLOUR:
                self._store.remember({_ROLE: None})
            self._store.pattern = text

    def _take_text(self) -> None:
        """Follow `store.pattern`. An id from another view is written out, for editing."""
        text = self._store.pattern
        if text != self.pad.text:
            self.pad.set_text(_written_out(text))
            self._store.pattern = text = self.pad.text
        if text != self._text:
            for inquiry in self._counting, self._colouring, self._testing, self._detail:
                inquiry.reset()
            self._text, self._estimate, self._wanted_test, self._score = text, None, None, -1

    def _offer(self, action: str, effect: Callable[..., object], *arguments: Any) -> None:
        """Say what a button that is on show does. Any other action is ignored."""
        self._actions[action] = partial(effect, *arguments)

    def _offer_choice(self, action: str, key: str, value: object) -> None:
        self._offer(action, self._store.remember, {key: value})

    def _findings(self, offered: offers.Offers) -> Content:
        """The card's content, or None if the count is about to arrive."""
        pattern, text = self.pad.pattern, self._text
        is_whole = pattern is not None and pattern.connected
        found = self._counting.ask(questions.CountOf(text)) if is_whole else None
        self.pad.point_at(found if isinstance(found, InputError) else None)
        if not text.strip():
            self._colour_by(None)
            for place, starter in enumerate(offered.starters.values()):
                self._offer(f"start:{place}", self._edit, starter)
            return findings.starters(offered.starters)
        if pattern is None:
            return None
        if not is_whole:
            return note("Join the pieces, and the count will follow.")
        if isinstance(found, InputError):
            self._colour_by(None)
            return ""
        self._estimate = self._counting.early or self._estimate
        figure = found or self._estimate
        other = pattern.as_non_induced() if pattern.induced else pattern.as_induced()
        self._offer("induced", self._edit, written(other))
        if figure is None:
            return None if self._counting.running else findings.tally(pattern, None)
        return findings.tally(pattern, figure), self._about(pattern, figure, offered)

    def _about(self, pattern: Pattern, found: Count, offered: offers.Offers) -> Content:
        question = ""
        if waiting := self._counting.waiting:
            self._offer("exact", self._counting.agree)
            question = findings.consent("exact", "Count exactly", waiting[1])
        roles = self._colouring.ask(questions.RolesOf(self._text)) if found.exact else None
        # The last colours stay, under their own legend, while new ones are on their way.
        if roles or not (self._colouring if found.exact else self._counting).running:
            self._colour_by(roles)
        self._saves = {"network": saving.network(self._store), "copies": saving.copies(found)}
        self._saves["pattern"] = saving.drawing("The pattern", pattern.svg(size=240, labelled=True))
        if roles:
            self._saves["roles"] = saving.table("Each vertex's copies, by role", roles.vertices)
        tabs: dict[str, tuple[str, Callable[[], Content]]] = {
            "where": ("Where", partial(self._where, pattern, found))
        }
        if found.exact and found.count and offered.splits:
            tabs["split"] = "Split", partial(self._split, offered)
        if found.exact:
            tabs["chance"] = "Chance", partial(self._chance, pattern, offered)
        if self._store.series and len(self._store.together) > 1:
            tabs["series"] = "Over time", self._series
        tabs["save"] = "Save", lambda: self._save_lines(*self._saves)
        for key in tabs:
            self._offer_choice(f"tab:{key}", _TAB, None if key == "where" else key)
        tab = self._store.link.get(_TAB)
        tab = tab if tab in tabs else "where"
        titles = {key: title for key, (title, _) in tabs.items()}
        return question, switch("tab", titles, tab, "tabs"), tabs[tab][1]()

    def _where(self, pattern: Pattern, found: Count) -> Content:
        if found.exact and not found.count:
            remedies = self._detail.ask(questions.RemediesFor(self._text))
            for place, remedy in enumerate(remedies or ()):
                self._offer(f"relax:{place}", self._edit, remedy.text)
            return findings.remedies(remedies)
        examples: Occurrences | None = None
        if at := self._store.example_number:
            examples = self._detail.ask(questions.ExamplesOf(self._text))
        if examples:
            self._store.example_number = at = min(at, len(examples))
            self._copy = examples.vertices[at - 1]
        parts = [findings.examples(self.graph, pattern, examples, at)]
        if waiting := self._colouring.waiting:
            self._offer("colour", self._colouring.agree)
            parts.append(findings.consent("colour", "Colour and rank", waiting[1]))
        elif found.exact:
            role = self._role(pattern)
            for name in ("", *(each.name for each in pattern.vertex_roles)):
                self._offer_choice(f"role:{name}".removesuffix(":"), _ROLE, name or None)
            parts.append(findings.roles(pattern, role))
            if role is not None and self._painted == (self._text, role):
                for subject, measure in self._measures.items():
                    own, most = role if subject == "vertex" else "", searches.holders(measure)
                    parts.append(findings.holders(self.graph, subject, most, own))
        return parts

    def _role(self, pattern: Pattern) -> str | None:
        """The role that colours the network: "" for any, and None if the sketch does not."""
        role = self._store.link.get(_ROLE, "")
        names = [each.name for each in pattern.vertex_roles]
        return None if role == _OTHER_COLOUR else role if role in names and names[1:] else ""

    def _colour_by(self, roles: Count | None) -> None:
        role = None if roles is None else self._role(roles.pattern)
        painted = None if role is None else (self._text, role)
        if painted != self._painted:
            self._painted, self._measures = painted, {}
            if roles and painted:
                at = (roles.pattern.labels.index(role),) if role else ()
                self._measures = measures_of(roles, at)
            self._paint(self._measures or None)

    def _light_up(self) -> None:
        """Highlight the example on show, with each vertex's name in the sketch."""
        side, copy, pattern = self.side, self._copy, self.pad.pattern
        if not copy and self._store.example_number and self._lit is None:
            # After a reload, the selection will tell that the zoom is the visitor's own.
            side.highlight(Focus(), self._store.selection)
            return
        if copy == self._lit:
            return
        self._lit, focus = copy, Focus()
        if copy and pattern:
            ends = np.array(copy)
            gaps = [c.at for c in pattern.clauses if c.kind == "no edge" and not c.condition]
            edges = edges_among(self.graph, ends)
            own = {frozenset(ends[list(pair)]) for pair in pattern.edges}
            edges = edges[[frozenset(pair) in own for pair in self.graph.edges[edges]]]
            dashed = ends[np.array(gaps, int).reshape(-1, 2)]
            focus = Focus(ends, edges, dashed=dashed, roles=pattern.labels)
        side.highlight(focus, copy, zoom=copy != tuple(self._store.selection))

    def _chosen_split(self, offered: offers.Offers) -> tuple[offers.SplitChoice | None, bool]:
        link = self._store.link
        chosen = next((each for each in offered.splits if each.by == link.get(_SPLIT)), None)
        return chosen, bool(chosen and chosen.on_vertices and _ALIKE in link)

    def _split(self, offered: offers.Offers) -> Content:
        chosen, alike = self._chosen_split(offered)
        for place, each in enumerate(offered.splits):
            self._offer_choice(f"split:{place}", _SPLIT, None if each == chosen else each.by)
        self._offer_choice("alike", _ALIKE, None if alike else "on")
        choices = findings.split_choices(offered.splits, chosen, alike)
        found = chosen and self._detail.ask(questions.SplitOf(self._text, chosen.by, alike))
        if not found or found.by is None:
            return choices
        for place, row in enumerate(() if alike else found.by.rows[: findings.MOST_ROWS]):
            self._offer(f"row:{place}", lambda own: self._edit(written(own.pattern)), row)
        self._saves["split"] = saving.table("Every row", found.by.to_frame)
        return choices, findings.split(found), self._save_lines("split")

    def _chance(self, pattern: Pattern, offered: offers.Offers) -> Content:
        split, alike = self._chosen_split(offered)
        by = split.by if split else None
        nulls = offers.nulls_for(self.graph, pattern, offered, by)
        for place, name in enumerate(nulls):
            self._offer_choice(f"null:{place}", _NULL, name)
        null = (
            self._store.link[_NULL] if self._store.link.get(_NULL) in nulls else next(iter(nulls))
        )
        question = questions.ChanceOf(self._text, by, alike, null)
        self._offer("test", setattr, self, "_wanted_test", question)
        if question != self._wanted_test and question not in self._store.current.answers:
            self._testing.reset()
            return findings.null_choices(nulls, null, is_asked=False)
        test: Significance | None = self._testing.ask(question) or self._testing.early
        choices = findings.null_choices(nulls, null, is_asked=True)
        if test is None:
            return choices, note("Testing…") if self._testing.running else ""
        places = range(len(findings.score_keys(test)))
        for place in places:
            self._offer(f"score:{place}", setattr, self, "_score", place)
        # A shuffle cannot change the whole count, so there the largest row is shown first.
        first = 1 if len(places) > 1 and test.score.z is None else 0
        shown = self._score if self._score in places else first
        self._saves["histogram"] = saving.histogram(test, findings.score_keys(test)[shown])
        self._saves["scores"] = saving.table("The scores", lambda: test)
        return choices, findings.chance(test, shown), self._save_lines("histogram", "scores")

    def _series(self) -> Content:
        store = self._store
        entries = tuple(entry for entry in store.together if entry.graph is not None)
        counts = self._detail.ask(questions.SeriesOf(self._text, entries))
        if counts is None:
            return note("Counting in each graph…")
        for place, entry in enumerate(entries):
            self._offer(f"graph:{place}", store.choose, entry)
        names = [entry.name for entry in entries]
        chart = charts.line(names, counts, entries.index(store.current), self._text)
        self._saves["series"] = saving.drawing("The line", chart)
        self._saves["counts"] = saving.series(names, counts)
        return chart, findings.series_notes(counts), self._save_lines("series", "counts")

    def _save_lines(self, *keys: str) -> Content:
        for key in keys:
            for kind in self._saves[key].formats:
                self._offer(f"save:{key}.{kind}", self._save, key, kind)
        return findings.saves({key: self._saves[key][:2] for key in keys})

    def _save(self, key: str, kind: str) -> None:
        stem = re.sub(r"[^\w.-]+", "-", self._store.current.name).strip("-.")[:80] or "graph"
        make = partial(saving.make, self._saves[key].prepare(), kind)
        self._saving.start("Saving", make, partial(self._download.offer, f"{stem}-{key}.{kind}"))


def _written_out(text: str) -> str:
    """The clauses of a pattern that is given by its id or name. Other text stays as it is."""
    with suppress(InputError):  # The pad will show it.
        if found := find_pattern(text):
            return written(lettered(found))
    return text
