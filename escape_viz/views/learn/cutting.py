"""The lesson on cutting: how the visitor's own sketch is counted without listing its copies."""

from collections.abc import Sequence

from markupsafe import Markup

from escape_core import Graph, InputError, Pattern
from escape_core.catalogue.drawing import graph_svg
from escape_core.catalogue.pattern import Clause
from escape_core.support.plurals import counted
from escape_core.teaching.cutting import Overlap, Piece, WorkedCutting, worked_cutting
from escape_viz.app.answers import Answers
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.text.html import Content, bold, button, fill, join, note, small, tag
from escape_viz.ui import components
from escape_viz.views.explore.sketch.offers import OffersOf, for_pad
from escape_viz.views.explore.sketch.pad import Pad
from escape_viz.views.explore.sketch.questions import AboutSketch
from escape_viz.views.status import JobStatus

_FIRST, _MOST_OVERLAPS, _SIZE = "a-b-c-a, c-d-e", 8, 84


class CuttingOf(AboutSketch[WorkedCutting | InputError]):
    def answer(self, known: Answers, run: Run) -> WorkedCutting | InputError:
        try:
            return worked_cutting(known.graph, self.pattern, threads=run.threads, cancel=run.cancel)
        except InputError as error:
            return error


class CuttingLesson:
    hint = "Change the sketch, and every figure follows. They are those of the graph on show."

    def __init__(self, store: Store) -> None:
        self._store, self._pad = store, Pad(self._edit)
        self._pad.css_classes = ["pad", "embedded"]
        self._inquiry, self._offers = store.inquiry(self.refresh), store.inquiry(self.refresh)
        self._steps = components.Clickable(lambda _: None, "cutting")
        explore = components.Clickable(lambda _: store.show_pattern(self._pad.text))
        explore.set_html(button("explore", "See it in the network"))
        self.root = components.cards(
            components.card("", self._pad, explore, JobStatus(self._inquiry), flex="1 1 330px"),
            components.card("", self._steps, flex="100 1 500px"),
        )

    def refresh(self) -> None:
        store, pad = self._store, self._pad
        if store.pattern or not pad.shown["undo"]:
            pad.set_text(store.pattern or _FIRST)
        pattern, worked = pad.pattern, None
        if store.graph is None:
            self._steps.set_html(note("Open a graph, and its count is worked through here."))
            return
        if offers := self._offers.ask(OffersOf()):
            pad.offers = for_pad(offers, store.graph.arcs is not None)
        if pattern is not None and pattern.connected and pattern.size > 1:
            worked = self._inquiry.ask(CuttingOf(pad.text))
        else:
            self._inquiry.reset()
            self._steps.set_html(note("Draw a pattern in one piece, and it is cut up here."))
        pad.point_at(worked if isinstance(worked, InputError) else None)
        if worked is not None:
            self._steps.set_html(
                _steps(store.graph, worked) if isinstance(worked, WorkedCutting) else ""
            )

    def _edit(self, text: str | None) -> None:
        self._store.param.update(pattern=text, example_number=0)
        self.refresh()


def _steps(graph: Graph, worked: WorkedCutting) -> Markup:
    pattern = worked.pattern
    pieces = [_piece(graph, pattern, piece) for piece in worked.pieces]
    if len(worked.rest) > 1:
        words = "No vertex or edge cuts this any further, so it is counted in one piece."
        pieces.append(_figure(_part(pattern, worked.rest), bold("What is left"), small(words)))
    glued = (
        "At each place, multiply the counts of the pieces that meet there, and add up."
        if worked.pieces
        else "Count the ways to put each of its edges on an edge."
    )
    flaw = " Some put two of the pattern's vertices on the same one." if worked.overlaps else ""
    return join(
        tag("h4", "1. Cut it into pieces"),
        tag(
            "p",
            "Once a cut is placed in the graph, the pieces on its two sides can be counted apart.",
        ),
        tag("div.pieces", pieces),
        tag("h4", "2. Put the counts together"),
        tag("p", fill("{} That gives <b>{:,}</b> placements.", glued, worked.placements), flaw),
        tag("h4", "3. Subtract what is no copy"),
        _ledger(worked),
    )


def _piece(graph: Graph, pattern: Pattern, piece: Piece) -> Markup:
    cut, inside = ([pattern.labels[v] for v in own] for own in (piece.cut, piece.inside))
    place = "vertex" if len(cut) == 1 else "edge"
    busiest = "–".join(str(graph.labels[v]) for v in piece.busiest)
    ways = f"Count the ways to add {', '.join(inside)} at every {place}."
    words = f"{ways} {busiest} has most: {piece.most:,}."
    drawing = _part(pattern, (*piece.cut, *piece.inside), range(len(cut)))
    return _figure(drawing, bold(f"Cut at {'–'.join(cut)}"), small(words))


def _figure(drawing: str, *words: Content) -> Markup:
    return tag("figure", drawing, tag("figcaption", words))


def _part(pattern: Pattern, kept: Sequence[int], mark: Sequence[int] = ()) -> str:
    """Draw some of a pattern's vertices, where they lie in the whole."""
    own = (c for c in pattern.clauses if not c.forbids and set(c.at) <= set(kept))
    clauses = [c._replace(at=tuple(map(kept.index, c.at))) for c in own]
    places, labels = [pattern.positions[v] for v in kept], [pattern.labels[v] for v in kept]
    return graph_svg(places, clauses, labels=labels, mark=mark, size=_SIZE)


def _ledger(worked: WorkedCutting) -> Markup:
    pattern, small_terms = worked.pattern, worked.overlaps[_MOST_OVERLAPS:]
    whole = _part(pattern, range(pattern.size))
    rows = [_row(whole, "All placements", "", f"{worked.placements:,}")]
    rows += [_overlap(pattern, term) for term in worked.overlaps[:_MOST_OVERLAPS]]
    if small_terms:
        rest = sum(term.times * term.placements for term in small_terms)
        rows.append(_row("", counted(len(small_terms), "smaller overlap"), "", _signed(rest)))
    if any(clause.forbids for clause in pattern.all_clauses):
        how = "Placements of the patterns with those edges added, found in the same way"
        rows.append(_row("", "A pair is joined that must not be", how, _signed(-worked.forbidden)))
    each = f"Each copy was met in {counted(worked.symmetries, 'way')}"
    rows.append(_row("", "Symmetries", each, f"÷ {worked.symmetries:,}"))
    rows.append(_row("", bold("Copies"), "", bold(f"{worked.copies:,}")))
    return tag("table.plain", rows)


def _overlap(pattern: Pattern, term: Overlap) -> Markup:
    blocks = [
        [name for name, own in zip(pattern.labels, term.block_of, strict=True) if own == block]
        for block in range(max(term.block_of) + 1)
    ]
    clauses = {
        Clause(kind, tuple(term.block_of[v] for v in at), condition): None
        for kind, at, condition in pattern.clauses
        if not kind.startswith("no")
    }
    fallen = Pattern.of(len(blocks), clauses, ["".join(block) for block in blocks])
    together = "; ".join(" = ".join(block) for block in blocks if len(block) > 1)
    why = f"{abs(term.times):,} × {term.placements:,} placements"
    why += ", taken away more than once before" if term.times > 0 else ""
    title = f"{together}, and the like" if abs(term.times) > 1 else together
    drawing = fallen.svg(size=_SIZE, labelled=True)
    return _row(drawing, title, why, _signed(term.times * term.placements))


def _signed(number: int) -> str:
    return f"{'+' if number > 0 else '−'} {abs(number):,}"


def _row(drawing: str, title: Content, why: str, number: Content) -> Markup:
    return tag("tr", tag("td", drawing), tag("td", title, small(why)), tag("td.number", number))
