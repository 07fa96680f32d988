"""What each chart shows about a graph, in one sentence computed from its census."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from escape_core import PATTERNS, TRENDS, Census, pattern_svg, trends
from escape_core.analysis.trends import CHANCE_WHEEL_RATIO
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.patterns import patterns_of
from escape_core.support.plurals import counted
from escape_viz.text.numbers import percent, ratio, writer_of
from escape_viz.text.published import published_ratios, published_trend

NOT_COUNTED = "not counted"
FEW_COPIES = 30
"""With fewer wheels and hatted 4-cliques than this, their ratio is mostly noise."""
_NEAR_CHANCE = 1.25
_NEEDS_SIZE_5 = Html("This needs the patterns on 5 vertices, which have not been counted.")


def census_sentence(census: Census, size: int | None = None, connected: bool | None = True) -> Html:
    size = size or census.size
    counts = {p.id: census.induced[p.id] for p in patterns_of(size, connected)}
    kind = {True: "connected ", False: "disconnected ", None: ""}[connected]
    total, present = sum(counts.values()), [id_ for id_, count in counts.items() if count]
    if not present:
        return Html(f"This graph has no {kind}set of {size} vertices.")
    most, least = max(present, key=counts.__getitem__), min(present, key=counts.__getitem__)
    text = f"The commonest {kind}pattern on {size} vertices is {_the(most)}, "
    text += f"at <b>{percent(counts[most] / total)}</b>"
    absent = [id_ for id_ in counts if id_ not in present]
    if len(absent) == 1:
        return Html(f"{text}; {_the(absent[0])} never occurs.")
    if absent:
        return Html(f"{text}; {len(absent)} of the {len(counts)} never occur.")
    if counts[least] == counts[most]:
        return Html(f"{text}, and the others are as common.")
    return Html(f"{text}; the rarest is {_the(least)}.")


def ratios_sentence(census: Census, size: int | None = None, connected: bool | None = True) -> Html:
    size = size or census.size
    every = trends(census).induced_ratio
    room = [p.id for p in patterns_of(size, connected) if len(p.edges) < size * (size - 1) // 2]
    ratios = {id_: own for id_ in room if (own := every[id_]) is not None}
    if not ratios:
        return Html("This graph has no copy of any of these patterns that could gain an edge.")
    least = min(ratios, key=ratios.__getitem__)
    if ratios[least] == 1:
        return Html("No copy of any of these patterns has a further edge.")
    text = f"The share of copies with no further edge is <b>{percent(ratios[least])}</b> "
    text += f"{'at its lowest, ' if len(ratios) > 1 else ''}for {_the(least)}"
    medians = {id_: median(spread.values()) for id_ in ratios if (spread := published_ratios(id_))}
    if not medians:
        return Html(text + ".")
    below = sum(ratios[id_] < middle for id_, middle in medians.items())
    return Html(
        f"{text}. This graph is below the published median for <b>{below}</b> of "
        f"{counted(len(medians), 'pattern')}."
    )


def wheel_sentence(census: Census, significance: Any = None) -> Html:
    if census.size < 5:
        return _NEEDS_SIZE_5
    wheels, hatted = census.induced["5-18"], census.induced["5-19"]
    if not wheels:
        rest = f"but {_some(hatted, '5-19')}" if hatted else f"and no {_named('5-19')}"
        return Html(f"There is no induced {_named('5-18')} {rest}, so their ratio is undefined.")
    own = hatted / wheels
    if wheels + hatted < FEW_COPIES:
        verdict = "but there are too few to say much"
    elif own > CHANCE_WHEEL_RATIO * _NEAR_CHANCE:
        verdict = "so wheels are comparatively scarce"
    elif own < CHANCE_WHEEL_RATIO / _NEAR_CHANCE:
        verdict = "so wheels are comparatively plentiful"
    else:
        verdict = "so wheels are about as common as expected"
    band = significance and significance.band("lack_of_wheels")
    rewired = (
        f"; rewired copies of this graph give {ratio(band[0])} to {ratio(band[1])}" if band else ""
    )
    return Html(
        f"There are <b>{ratio(own)}</b> {_named('5-19', 's')} for each {_named('5-18')}, "
        f"where chance gives {CHANCE_WHEEL_RATIO}, {verdict}{rewired}."
    )


def extra_edge_sentence(census: Census) -> Html:
    if census.size < 5:
        return _NEEDS_SIZE_5
    own = trends(census)
    shares = {"5-18": own["wheel_more_edges"], "5-19": own["hatted_more_edges"]}
    parts = [
        f"<b>{percent(share)}</b> of {_named(id_, 's')}"
        for id_, share in shares.items()
        if share is not None
    ]
    if not parts:
        return Html(f"This is undefined: there is no {_named('5-18')} and no {_named('5-19')}.")
    absent = "".join(f"; there is no {_named(id_)}" for id_, s in shares.items() if s is None)
    return _capitalised(f"{' and '.join(parts)} have another edge{absent}.")


def transitivity_sentence(census: Census) -> Html:
    own = trends(census)
    one, two, three = (own[f"transitivity_{common}"] for common in (1, 2, 3))
    if one is None:
        return Html("This is undefined: no two vertices have a common neighbour.")
    text = (
        "Counted once for each choice of common neighbours, "
        f"pairs are adjacent <b>{percent(one)}</b> of the time with 1"
    )
    if two is None:
        return Html(f"{text}, and no pair has 2." if census.size > 3 else f"{text}.")
    if three is None:
        return Html(f"{text}, and <b>{percent(two)}</b> with 2.")
    return Html(f"{text}, <b>{percent(two)}</b> with 2 and <b>{percent(three)}</b> with 3.")


def closure_sentence(census: Census) -> Html:
    if census.size < 5:
        return _NEEDS_SIZE_5
    share = trends(census)["near_clique_closure"]
    if share is None:
        return Html(f"This is undefined: there is no {_named('5-20')}.")
    return _capitalised(
        f"<b>{percent(share)}</b> of {_named('5-20', 's')} are complete, "
        f"{_rank(share, published_trend('near_clique_closure'))}."
    )


def series_sentence(series: Sequence[Census], key: str) -> Html:
    trend = TRENDS[key]
    values = [value for census in series if (value := trends(census)[key]) is not None]
    drawings = " ".join(pattern_svg(id_, size=22) for id_ in trend.patterns)
    subject = f'<span class="named">{drawings}</span> “{trend.title}”'
    if len(values) < 2:
        return Html(f"{subject} is defined in {'only one' if values else 'none'} of these graphs.")
    first, last = map(writer_of(trend), (values[0], values[-1]))
    where = "" if len(values) == len(series) else ", where it is defined"
    return Html(f"{subject} starts at <b>{first}</b> and ends at <b>{last}</b>{where}.")


def trend_text(census: Census, key: str) -> str:
    """A trend's value, or why it has none."""
    trend = TRENDS[key]
    if any(PATTERNS[id_].size > census.size for id_ in trend.patterns):
        return NOT_COUNTED
    return writer_of(trend)(trends(census)[key])


def _capitalised(text: str) -> Html:
    """For a sentence that opens with a bold share, which may be "over 99.9%"."""
    start = len("<b>")
    return Html(text[:start] + text[start].upper() + text[start + 1 :])


def _rank(own: float, published: Mapping[str, float]) -> str:
    below = sum(value < own for value in published.values())
    if not below:
        return "no more than in any published network"
    how_many = "all" if below == len(published) else f"{below} of"
    return f"more than in {how_many} {len(published)} published networks"


def _some(count: int, pattern_id: str) -> str:
    return f"<b>{count:,}</b> {_named(pattern_id, 's' * (count != 1))}"


def _named(pattern_id: str, plural: str = "") -> str:
    drawing = pattern_svg(pattern_id, size=22)
    return f'<span class="named">{drawing} {PATTERNS[pattern_id].name}{plural}</span>'


def _the(pattern_id: str) -> str:
    return f"the {_named(pattern_id)}" if PATTERNS[pattern_id].connected else _named(pattern_id)
