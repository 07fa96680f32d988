"""What a comparison found, in sentences and a table."""

from escape_core import Comparison
from escape_core.analysis.distances import GCD_ORBITS
from escape_core.analysis.published import CREDIT
from escape_core.catalogue.lookup import patterns_of
from escape_viz.plots.common import short
from escape_viz.plots.compare import describe
from escape_viz.text.html import bold, button, fill, join, pattern_label, small, table, tag
from escape_viz.text.numbers import percent, ratio

REMOVE_ODD_ONE = "remove"
_NEIGHBOURS = 8


def likeness(comparison: Comparison, own: int) -> str:
    if comparison.says_nothing_of(own):
        return "This graph has no connected pattern, so its distances say nothing about it."
    ranked = comparison.ranked_from(own)
    first, last = (_named(comparison, other) for other in (ranked[0], ranked[-1]))
    if not comparison.distances[own].any():
        return fill(
            "This graph is at distance 0 from {}.", first if first == last else "every other"
        )
    if len(ranked) == 1:
        return fill("This graph is at distance {:.2f} from {}.", comparison.distances[0, 1], first)
    return fill("This graph is most like {}, and least like {}.", first, last)


def size_caveat(comparison: Comparison) -> str:
    if comparison.distance != "rgf" or comparison.size == 5:
        return ""
    return f" Only patterns on up to {comparison.size} vertices are counted for every graph."


def odd_one_out(comparison: Comparison) -> str:
    if comparison.odd_one_out is None:
        return ""
    link = _link(comparison, comparison.index_of(comparison.odd_one_out))
    return tag("p.odd", tag("span", "Odd one out: ", link), button(REMOVE_ODD_ONE, "Remove it"))


def neighbour_table(comparison: Comparison, own: int) -> str:
    nearest, distances = comparison.ranked_from(own)[:_NEIGHBOURS], comparison.distances[own]
    longest = distances[nearest[-1]] or 1
    rows = [
        (
            join(_link(comparison, i), " ", small(describe(comparison.members[i]))),
            tag("span.bar", style=f"width:{distances[i] / longest:.0%}"),
            f"{distances[i]:.2f}",
        )
        for i in nearest
    ]
    others = len(comparison.members) - 1
    heading = f"Graph ({len(rows)} of {others:,})" if others > len(rows) else "Graph"
    ranking = table((heading, "", "Distance"), "<<>", rows)
    return tag("div.neighbours", ranking, odd_one_out(comparison))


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
            name = bold(short(members[other].name, 40))
            if shares == theirs:
                return fill("Each pattern has the same share here as in {}.", name)
            id_, a, b = max(zip(ids, shares, theirs, strict=True), key=lambda r: _gap(*r[1:]))
            gap = pattern_label(id_), _two_shares(a, b)
            return fill("The widest gap from {} is the {}: {}.", name, *gap)
    return "The published networks have no distribution of these patterns to set beside this one."


def _two_shares(here: float, there: float) -> str:
    """Write both shares, or their ratio if they would read the same."""
    if percent(here) != percent(there) or not (here and there):
        return f"{percent(here)} of these patterns here, {percent(there)} there"
    times, _ = _gap(here, there)
    return f"its share is {ratio(times)} times as large {'here' if here > there else 'there'}"


def _gap(a: float, b: float) -> tuple[float, float]:
    """How far apart two shares are: their ratio, as on the chart's log scale, then their gap."""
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
    about = f" ({describe(member)})" if member.group is not None else ""
    return bold(short(member.name, 40)) + about


def _link(comparison: Comparison, index: int) -> str:
    """Write a member's name: for a loaded graph, as a button that shows it."""
    member = comparison.members[index]
    name = short(member.name, 26)
    return name if member.published else button(str(index), name)
