"""What the side card says about a sketch: its count, its copies, its split and its test."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from escape_core import Count, Graph, Occurrences, Pattern, Significance, as_pattern
from escape_core.counts.splits.result import Row, value_text
from escape_core.support.plurals import counted
from escape_viz.app.answers import Cost
from escape_viz.plots.network.measures import Subject
from escape_viz.text.html import Content, bold, button, fill, join, note, small, switch, tag
from escape_viz.text.numbers import duration, percent, ratio
from escape_viz.views.explore.markup import label, name_of, row, stepper
from escape_viz.views.explore.picker import choice
from escape_viz.views.explore.sketch import charts
from escape_viz.views.explore.sketch.offers import SplitChoice
from escape_viz.views.explore.sketch.questions import Remedy

MOST_ROWS = 30
_VERDICTS = {
    "motif": "More than chance",
    "anti-motif": "Fewer than chance",
    "": "Not clearly beyond chance",
    "same in every sample": "The same in every sample",
    "too early to tell": "Too early to tell",
}


def starters(offered: Mapping[str, str]) -> Markup:
    tiles = (
        choice(f"start:{place}", as_pattern(text).svg(size=44), name, text)
        for place, (name, text) in enumerate(offered.items())
    )
    more = note("Or click a pattern in Census, or select a few vertices in the network.")
    return join(tag("h4", "Start from"), tag("div.choices", tiles), more)


def tally(pattern: Pattern, found: Count | None) -> Markup:
    """The count, the induced switch and the pattern in words."""
    hint = "Whether the pairs that the sketch leaves open must not be joined"
    toggle = button("induced", "Induced", kind="toggle", pressed=pattern.induced, title=hint)
    if found is None:
        figure, interval = join(bold("…"), " copies"), ""
    else:
        is_one = found.exact and found.count == 1
        figure = join(bold(_figure(found)), " copy" if is_one else " copies")
        seen = "" if found.hits else f"None met in {found.draws:,} draws. "
        words = (
            f"{seen}An estimate: {_three_digits(found.low)} to {_three_digits(found.high)}, at 95%."
        )
        interval = "" if found.exact else tag("p.note.estimate", words)
    name = f"{pattern.name[0].upper()}{pattern.name[1:]}. " if pattern.entry else ""
    head = tag("div.tally", tag("span", figure, role="status"), toggle)
    return join(head, interval, tag("p.note.words", name, pattern.words))


def _figure(found: Count) -> str:
    """An estimate keeps three digits, so that it does not look like a count. No hits give none."""
    if found.exact:
        return f"{found.count:,}"
    return f"≈ {_three_digits(found.count)}" if found.hits else "?"


def _three_digits(number: int) -> str:
    if number >= 10**15:
        return f"{number:.2e}"
    return f"{round(number, 3 - len(str(number))):,}"


def consent(action: str, words: str, cost: Cost) -> Markup:
    return tag(
        "div.stepper", button(action, words, kind="quiet"), f"about {duration(cost.seconds)}"
    )


def remedies(found: Sequence[Remedy] | None) -> Markup:
    if not found:
        return note("Trying each clause…" if found is None else "No one change gives any copy.")
    rows = (row(f"relax:{i}", "", r.words, _figure(r.found)) for i, r in enumerate(found))
    return join(tag("h4", "One change would give some"), tag("div.table.wrapped", rows))


def roles(pattern: Pattern, chosen: str | None) -> Markup:
    """Chips for colouring by the whole pattern, for which `chosen` is "", or by one role."""
    chips = [button("role:", "any role", kind="chip", pressed=chosen == "")]
    for role in pattern.vertex_roles if len(pattern.vertex_roles) > 1 else ():
        names = ", ".join(pattern.labels[v] for (v,) in role.members)
        chips.append(button(f"role:{role.name}", names, kind="chip", pressed=chosen == role.name))
    return tag("div.chips", small("Colour by"), chips)


def examples(graph: Graph, pattern: Pattern, found: Occurrences | None, at: int) -> Markup:
    """Example number `at`, from 1. At 0 the picture shows the whole network."""
    if at == 0:
        return tag("div.stepper", button("step:1", "Step through examples", kind="quiet"))
    if not found:
        return note("Looking for examples…" if found is None else "None was found in time.")
    members = (
        row(f"vertex:{v}", bold(name), label(graph, v), f"degree {graph.degrees[v]:,}")
        for name, v in zip(pattern.labels, found.vertices[at - 1], strict=True)
    )
    words = f"Example {at} of {len(found)}", "" if found.complete else small(" at random")
    steps = stepper("step", at, at < len(found), join(words), first=1)
    back = button("step:0", "Back to the whole network")
    return join(steps, tag("div.table.members", members), back)


def holders(graph: Graph, subject: Subject, counts: Mapping[int, int], role: str) -> Markup:
    """List the few vertices or edges that are in most copies."""
    tab = "vertices" if subject == "vertex" else "edges"
    heading = tag("h4", f"{tab.title()} in most copies", f", as {role}" if role else "")
    rows = [
        row(f"{subject}:{i}", rank, name_of(graph, subject, i), f"{count:,}")
        for rank, (i, count) in enumerate(counts.items(), 1)
    ]
    head = tag("div.headed", heading, button(f"table:{tab}", "More"))
    return join(head, tag("div.table.holders", rows, data_of=tab)) if rows else join()


def split_choices(
    offered: Sequence[SplitChoice], chosen: SplitChoice | None, alike: bool
) -> Markup:
    chips = (
        button(f"split:{place}", each.by, kind="chip", pressed=each == chosen)
        for place, each in enumerate(offered)
    )
    hint = "Only ask which vertices share a value"
    likeness = button("alike", "Same or different", kind="toggle", pressed=alike, title=hint)
    return tag(
        "div.chips", small("Split by"), chips, likeness if chosen and chosen.on_vertices else ""
    )


def split(found: Count) -> Markup:
    """The rows of a split. A click on one puts it on the pad, if it can be written."""
    assert found.by is not None
    rows, lines = found.by.rows, []
    for place, each in enumerate(rows[:MOST_ROWS]):
        name = join(each.name, small(_values(each))) if each.name else _values(each)
        share = percent(each.count / found.count)
        lines.append(row(f"row:{place}", each.svg(size=44), name, f"{each.count:,}", share))
    rest = f"And {counted(len(rows) - MOST_ROWS, 'smaller row')}. " if rows[MOST_ROWS:] else ""
    order = f"Values are in the order {', '.join(found.by.parts)}."
    kinds = [f"{count:,} {kind}" for kind, count in found.by.kinds.items()]
    gathered = note(f"In all: {', '.join(kinds)}.") if 0 < len(kinds) < len(rows) else ""
    table = tag("div.table.wrapped", lines, style="--values: 2")
    return join(gathered, table, note(join(rest + order, found.by.scheme.notes, by=" ")))


def _values(own: Row) -> Markup:
    """A row's values, each after a dot of its colour in the drawing."""
    pairs = zip(map(value_text, own.values), own.colours, strict=True)
    dots = (tag("span.value", text, style=f"--colour:{c}" if c else None) for text, c in pairs)
    return join(dots, by=" ")


def null_choices(nulls: Mapping[str, str], chosen: str, is_asked: bool) -> Markup:
    places = list(nulls).index(chosen)
    choices = switch("null", dict(enumerate(nulls.values())), places, "nulls", "Null model")
    start = "" if is_asked else button("test", "Test against chance", kind="primary")
    return join(tag("h4", "Chance is"), choices, start)


def chance(test: Significance, shown: int) -> Markup:
    """The verdict and the histogram of one of `score_keys`, and a row for each of the others."""
    keys = score_keys(test)
    score, (values, name) = test.scores[keys[shown]], test.describe(keys[shown])
    about = f"{(name or values).replace(',', ', ')}: " if shown else ""
    verdict = "No verdict" if test.missed else _VERDICTS[test.verdict(keys[shown])]
    z = "" if score.z is None else f"z = {round(score.z, 1) + 0.0:,}, "
    numbers = f"{score.observed:,} here, against {ratio(score.mean)} on average. "
    sentence = tag(
        "p.verdict", fill("{}<b>{}.</b> ", about, verdict), numbers, small(f"{z}p = {score.p:.2g}")
    )
    rows = [_score_row(test, key, place, shown) for place, key in enumerate(keys)]
    table = tag("div.table.wrapped", rows, style="--values: 2") if len(keys) > 1 else ""
    notes = note(join(test.held_fixed, test.cautions, by=" "))
    return join(sentence, _histogram(test, shown), table, notes)


def score_keys(test: Significance) -> list[Any]:
    """The whole count, and then the largest rows of any split."""
    whole = next(iter(test.scores))
    return [whole, *(key for key in test.scores if isinstance(key, tuple))][: MOST_ROWS + 1]


def _histogram(test: Significance, shown: int) -> Markup:
    key = score_keys(test)[shown]
    caption = f"Copies in {counted(len(test.samples), test.noun)}"
    return charts.histogram(test.sample_values(key), test.scores[key].observed, caption)


def _score_row(test: Significance, key: Any, place: int, shown: int) -> Markup:
    score, name = test.scores[key], test.describe(key)[1]
    drawing = test.observed.by[key].svg(size=44) if place else ""
    title = (name or _values(test.observed.by[key])) if place else "All copies"
    times = f"{ratio(score.observed / score.mean)}×" if score.mean else ""
    words = join(title, small("" if test.missed else _VERDICTS[test.verdict(key)]))
    return row(
        f"score:{place}", drawing, words, f"{score.observed:,}", times, pressed=place == shown
    )


def series_notes(counts: Sequence[Count | None]) -> Markup:
    estimated = sum(1 for each in counts if each and not each.exact)
    lacking = sum(each is None for each in counts)
    return note(
        "Click a point to see its graph.",
        f" Estimates stand for {counted(estimated, 'slow count')}." if estimated else "",
        f" A gap is one of {counted(lacking, 'graph')} without what it names." if lacking else "",
    )


def saves(offered: Mapping[str, tuple[str, Sequence[str]]]) -> Content:
    """A line for each thing that can be saved, given its title and its formats."""
    return [
        tag(
            "div.saves",
            tag("span", title),
            (
                button(
                    f"save:{key}.{k}", k.upper(), kind="chip", aria_label=f"{title} as {k.upper()}"
                )
                for k in kinds
            ),
        )
        for key, (title, kinds) in offered.items()
    ]
