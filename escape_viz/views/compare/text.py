"""What a comparison found, in sentences and a table."""

from html import escape

from escape_core import Comparison
from escape_core.analysis.distances import GCD_ORBITS
from escape_core.analysis.published import CREDIT
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.patterns import patterns_of
from escape_viz.plots.common import short
from escape_viz.plots.compare import describe
from escape_viz.text.numbers import percent, ratio
from escape_viz.ui import components
from escape_viz.views.tables import plain_table

REMOVE_ODD_ONE = "remove"
_NEIGHBOURS = 8


def likeness(comparison: Comparison, own: int) -> Html:
    if comparison.says_nothing_of(own):
        return Html("This graph has no connected pattern, so its distances say nothing about it.")
    ranked = comparison.ranked_from(own)
    first, last = (_named(comparison, other) for other in (ranked[0], ranked[-1]))
    if not comparison.distances[own].any():
        return Html(
            f"This graph is at distance 0 from {first if first == last else 'every other'}."
        )
    if len(ranked) == 1:
        return Html(f"This graph is at distance {comparison.distances[0, 1]:.2f} from {first}.")
    return Html(f"This graph is most like {first}, and least like {last}.")


def size_caveat(comparison: Comparison) -> str:
    if comparison.distance != "rgf" or comparison.size == 5:
        return ""
    return f" Only patterns on up to {comparison.size} vertices are counted for every graph."


def odd_one_out(comparison: Comparison) -> str:
    if comparison.odd_one_out is None:
        return ""
    link = _link(comparison, comparison.index_of(comparison.odd_one_out))
    remove = f'<button class="link" data-action="{REMOVE_ODD_ONE}">Remove it</button>'
    return f'<p class="odd"><span>Odd one out: {link}</span>{remove}</p>'


def neighbour_table(comparison: Comparison, own: int) -> Html:
    nearest, distances = comparison.ranked_from(own)[:_NEIGHBOURS], comparison.distances[own]
    longest = distances[nearest[-1]] or 1
    rows = [
        (
            Html(
                f"{_link(comparison, i)} <small>{escape(describe(comparison.members[i]))}</small>"
            ),
            Html(f'<span class="bar" style="width:{distances[i] / longest:.0%}"></span>'),
            f"{distances[i]:.2f}",
        )
        for i in nearest
    ]
    others = len(comparison.members) - 1
    heading = f"Graph ({len(rows)} of {others:,})" if others > len(rows) else "Graph"
    table = plain_table((heading, "", "Distance"), "<<>", rows)
    return Html(f'<div class="neighbours">{table}{odd_one_out(comparison)}</div>')


def distribution_sentence(
    comparison: Comparison, own: int, size: int, connected: bool | None
) -> str:
    """Where the graph differs most from the nearest one that has a distribution."""
    members = comparison.members
    shares = members[own].shares(size, connected)
    if shares is None:
        return "This graph has none of these patterns, so its distribution is undefined."
    ids = [pattern.id for pattern in patterns_of(size, connected)]
    for other in comparison.ranked_from(own):
        if theirs := members[other].shares(size, connected):
            name = f"<b>{escape(short(members[other].name, 40))}</b>"
            if shares == theirs:
                return Html(f"Each pattern has the same share here as in {name}.")
            id_, a, b = max(zip(ids, shares, theirs, strict=True), key=lambda r: _gap(*r[1:]))
            return Html(
                f"The widest gap from {name} is the {components.pattern_label(id_)}: "
                f"{_two_shares(a, b)}."
            )
    return "The published networks have no distribution of these patterns to set beside this one."


def _two_shares(here: float, there: float) -> str:
    """Both, or their ratio where they would read the same."""
    if percent(here) != percent(there) or not (here and there):
        return f"{percent(here)} of these patterns here, {percent(there)} there"
    times, _ = _gap(here, there)
    return f"its share is {ratio(times)} times as large {'here' if here > there else 'there'}"


def _gap(a: float, b: float) -> tuple[float, float]:
    """By ratio, as on the chart's log scale. A pattern that one graph lacks has none."""
    return max(a / b, b / a) if a and b else 1, abs(a - b)


def definition(comparison: Comparison) -> str:
    if comparison.distance != "rgf":
        n = len(GCD_ORBITS[comparison.distance])
        return (
            f"Graphlet correlation distance (GCD-{n}) compares how {n} vertex roles go together "
            "across each graph's vertices. Saved censuses and published networks cannot join in."
        )
    credit = (
        f" The published networks are from {CREDIT}; their kinds are model-labelled from their "
        "names."
    )
    return (
        f"Relative graphlet frequency distance sums, over {len(comparison.patterns)} connected "
        "patterns, the difference between the logarithms of their shares."
    ) + (credit if comparison.members[-1].published else "")


def _named(comparison: Comparison, index: int) -> str:
    member = comparison.members[index]
    about = f" ({escape(describe(member))})" if member.group is not None else ""
    return f"<b>{escape(short(member.name, 40))}</b>{about}"


def _link(comparison: Comparison, index: int) -> str:
    """A loaded graph's name is a button that shows it."""
    member = comparison.members[index]
    name = escape(short(member.name, 26))
    return (
        name if member.published else f'<button class="link" data-action="{index}">{name}</button>'
    )
