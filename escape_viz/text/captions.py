"""What each chart shows about a graph, in one sentence computed from its census."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from markupsafe import Markup

from escape_core import PATTERNS, TRENDS, Census, CensusEstimate, trends
from escape_core.analysis.trends import CHANCE_WHEEL_RATIO
from escape_core.catalogue.lookup import as_pattern, patterns_of
from escape_core.support.plurals import counted
from escape_viz.text.html import bold, drawings, fill, join, pattern_label, tag
from escape_viz.text.numbers import percent, ratio, writer_of
from escape_viz.text.published import published_ratios, published_trend

NOT_COUNTED = "not counted"
FEW_COPIES = 30
"""With fewer wheels and hatted 4-cliques than this, their ratio is mostly noise."""
_NEAR_CHANCE = 1.25
_NEEDS_SIZE_5 = fill("This needs the patterns on 5 vertices, which have not been counted.")
_WHEEL, _HATTED = pattern_label("5-18"), pattern_label("5-19")


def census_sentence(
    census: Census, size: int | None = None, connected: bool | None = True
) -> Markup:
    size = size or census.size
    counts = {p.id: census.induced[p.id] for p in patterns_of(size, connected)}
    kind = {True: "connected ", False: "disconnected ", None: ""}[connected]
    total, present = sum(counts.values()), [id_ for id_, count in counts.items() if count]
    if not present:
        return join(f"This graph has no {kind}set of {size} vertices.")
    most, least = max(present, key=counts.__getitem__), min(present, key=counts.__getitem__)
    text = f"The commonest {kind}pattern on {size} vertices is " + _the(most)
    text += ", at " + bold(percent(counts[most] / total))
    absent = [id_ for id_ in counts if id_ not in present]
    if len(absent) == 1:
        return text + fill("; {} never occurs.", _the(absent[0]))
    if absent:
        return text + f"; {len(absent)} of the {len(counts)} never occur."
    if counts[least] == counts[most]:
        return text + ", and the others are as common."
    return text + fill("; the rarest is {}.", _the(least))


def ratios_sentence(
    census: Census, size: int | None = None, connected: bool | None = True
) -> Markup:
    size = size or census.size
    every = trends(census).induced_ratio
    room = [p.id for p in patterns_of(size, connected) if len(p.edges) < size * (size - 1) // 2]
    room = [id_ for id_ in room if size < 6 or census.induced[id_]]  # as in the chart
    ratios = {id_: own for id_ in room if (own := every[id_]) is not None}
    if not ratios:
        return fill("This graph has no copy of any of these patterns that could gain an edge.")
    least = min(ratios, key=ratios.__getitem__)
    if ratios[least] == 1:
        return fill("No copy of any of these patterns has a further edge.")
    text = "The share of copies with no further edge is " + bold(percent(ratios[least]))
    text += fill(" {}for {}.", "at its lowest, " if len(ratios) > 1 else "", _the(least))
    medians = {id_: median(spread.values()) for id_ in ratios if (spread := published_ratios(id_))}
    if not medians:
        return text
    below = bold(sum(ratios[id_] < middle for id_, middle in medians.items()))
    among = counted(len(medians), "pattern")
    return text + fill(" This graph is below the published median for {} of {}.", below, among)


def estimate_sentence(estimate: CensusEstimate, of_ratios: bool = False) -> Markup:
    text, met = bold("Estimated, not counted."), estimate.occurring()
    if not met:
        return text + " No random draw met a connected set of 6 vertices."
    if of_ratios:
        least = min(met, key=lambda id_: estimate.induced_ratio[id_].estimate)
        lowest = bold(percent(estimate.induced_ratio[least].estimate))
        words = " The share of copies with no further edge is about {} at its lowest, for {}."
        return text + fill(words, lowest, _the(least))
    share = estimate.induced[met[0]].estimate / sum(e.estimate for e in estimate.induced.values())
    words = " The commonest connected pattern on 6 vertices is {}, at about <b>{}</b>."
    return text + fill(words, _the(met[0]), percent(share))


def wheel_sentence(census: Census, significance: Any = None) -> Markup:
    if census.size < 5:
        return _NEEDS_SIZE_5
    wheels, hatted = census.induced["5-18"], census.induced["5-19"]
    if not wheels:
        some = fill("but <b>{:,}</b> {}", hatted, pattern_label("5-19", plural=hatted != 1))
        rest = some if hatted else "and no " + _HATTED
        return fill("There is no induced {} {}, so their ratio is undefined.", _WHEEL, rest)
    own = hatted / wheels
    if wheels + hatted < FEW_COPIES:
        verdict = "but there are too few to say much"
    elif own > CHANCE_WHEEL_RATIO * _NEAR_CHANCE:
        verdict = "so wheels are comparatively scarce"
    elif own < CHANCE_WHEEL_RATIO / _NEAR_CHANCE:
        verdict = "so wheels are comparatively plentiful"
    else:
        verdict = "so wheels are about as common as expected"
    if band := significance and significance.band("lack_of_wheels"):
        verdict += f"; rewired copies of this graph give {ratio(band[0])} to {ratio(band[1])}"
    text = fill("There are <b>{}</b> {}", ratio(own), pattern_label("5-19", plural=True))
    return text + " for each " + _WHEEL + f", where chance gives {CHANCE_WHEEL_RATIO}, {verdict}."


def extra_edge_sentence(census: Census) -> Markup:
    if census.size < 5:
        return _NEEDS_SIZE_5
    own = trends(census)
    shares = {"5-18": own["wheel_more_edges"], "5-19": own["hatted_more_edges"]}
    known = [(id_, share) for id_, share in shares.items() if share is not None]
    if not known:
        return fill("This is undefined: there is no {} and no {}.", _WHEEL, _HATTED)
    parts = [_share_of(*pair, opens=pair == known[0]) for pair in known]
    absent = ["; there is no " + pattern_label(id_) for id_, s in shares.items() if s is None]
    return join(join(parts, by=" and "), " have another edge", absent, ".")


def transitivity_sentence(census: Census) -> Markup:
    own = trends(census)
    one, two, three = (own[f"transitivity_{common}"] for common in (1, 2, 3))
    if one is None:
        return fill("This is undefined: no two vertices have a common neighbour.")
    text = fill("Counted once for each choice of common neighbours, pairs are adjacent ")
    text += bold(percent(one)) + " of the time with 1"
    if two is None:
        return join(text, ", and no pair has 2." if census.size > 3 else ".")
    if three is None:
        return text + fill(", and <b>{}</b> with 2.", percent(two))
    return text + fill(", <b>{}</b> with 2 and <b>{}</b> with 3.", percent(two), percent(three))


def closure_sentence(census: Census) -> Markup:
    if census.size < 5:
        return _NEEDS_SIZE_5
    share = trends(census)["near_clique_closure"]
    if share is None:
        return fill("This is undefined: there is no {}.", pattern_label("5-20"))
    rank = _rank(share, published_trend("near_clique_closure"))
    return _share_of("5-20", share, opens=True) + f" are complete, {rank}."


def series_sentence(series: Sequence[Census], key: str) -> Markup:
    trend = TRENDS[key]
    values = [value for census in series if (value := trends(census)[key]) is not None]
    subject = tag("span.named", drawings(trend.patterns, by=" ")) + f" “{trend.title}”"
    if len(values) < 2:
        return subject + f" is defined in {'only one' if values else 'none'} of these graphs."
    first, last = map(writer_of(trend), (values[0], values[-1]))
    where = "" if len(values) == len(series) else ", where it is defined"
    return subject + fill(" starts at <b>{}</b> and ends at <b>{}</b>{}.", first, last, where)


def trend_text(census: Census, key: str) -> str:
    """A trend's value, or why it has none."""
    trend = TRENDS[key]
    if any(PATTERNS[id_].size > census.size for id_ in trend.patterns):
        return NOT_COUNTED
    return writer_of(trend)(trends(census)[key])


def _share_of(pattern_id: str, share: float, *, opens: bool) -> Markup:
    """Write a share of a pattern's copies, with a capital for an opening "over 99.9%"."""
    words = percent(share).capitalize() if opens else percent(share)
    return bold(words) + " of " + pattern_label(pattern_id, plural=True)


def _rank(own: float, published: Mapping[str, float]) -> str:
    below = sum(value < own for value in published.values())
    if not below:
        return "no more than in any published network"
    how_many = "all" if below == len(published) else f"{below} of"
    return f"more than in {how_many} {len(published)} published networks"


def _the(pattern_id: str) -> Markup:
    if as_pattern(pattern_id).name.startswith("6 vertices"):  # It has no name of its own.
        return tag("span.named", drawings([pattern_id]), " ", pattern_id)
    return ("the " if as_pattern(pattern_id).connected else "") + pattern_label(pattern_id)
