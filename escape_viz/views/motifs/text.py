"""What a significance test found, in sentences and tables."""

import math
from collections.abc import Mapping

from escape_core import TRENDS, Significance
from escape_core.analysis.scores import (
    ANTI_MOTIF,
    FALSE_DISCOVERY_RATE,
    FEWEST_SAMPLES,
    FIXED,
    MOTIF,
    PatternScore,
)
from escape_core.analysis.significance import DIRECTION_IGNORED
from escape_core.analysis.significance_result import possible_among
from escape_core.catalogue.lookup import as_pattern, patterns_of
from escape_core.support.plurals import counted
from escape_viz.plots.profile import z_text
from escape_viz.plots.significance import MOST_BARS
from escape_viz.text.captions import NOT_COUNTED, trend_text
from escape_viz.text.html import (
    bold,
    button,
    drawings,
    fill,
    join,
    pattern_label,
    small,
    table,
    tag,
)
from escape_viz.text.numbers import ratio, writer_of
from escape_viz.views.motifs.nulls import DEGREES

NO_GRAPH = "A saved census has no edges to rewire: open the graph's own file."
QUESTION = "Which patterns are more common here than in random graphs like this one?"
METHOD = "A rewiring shuffles the edges, and keeps only what you choose."
P_AND_Q = (
    "p is the share of rewirings that are as extreme. q allows for testing many patterns: it is "
    "the share of false findings to expect among those at least as strong."
)
_TOO_EARLY = f"Too early to tell: a verdict needs at least {FEWEST_SAMPLES} rewirings."
_ASK_ABOUT_TRIADS = (
    "To see whether the triads explain the quads, choose “Keep degrees and triads” below."
)


def method(result: Significance) -> str:
    test = result.directed or result
    samples = counted(len(test.samples), "directed rewiring" if result.directed else "rewiring")
    rule = f" and q ≤ {FALSE_DISCOVERY_RATE}" if test.needs_q else ", one-sided and uncorrected"
    how = f"{test.held_fixed} A verdict needs p ≤ {test.level:.2g}{rule}."
    return f"From {samples}, seed {result.seed}. {how}".replace(" ≤ ", "\xa0≤\xa0")


def verdict_sentence(result: Significance, size: int) -> str:
    ignored = bold("Direction is ignored here.") if DIRECTION_IGNORED in result.notes else ""
    if reason := _why_no_verdicts(result):
        return join(ignored, reason, by=" ")
    cautions = result.notes if result.too_early else result.cautions
    cautions = [caution for caution in cautions if caution != DIRECTION_IGNORED]
    return join(ignored, _verdicts(result, size), cautions, by=" ")


def directed_sentence(result: Significance, scores: Mapping[str, PatternScore]) -> str:
    if reason := _why_no_verdicts(result):
        return reason
    if not result.ranking:
        return "No three vertices of this graph are connected."
    motifs = [id_ for id_, score in scores.items() if score.verdict == MOTIF]
    words = [_tally(result, scores)]
    for size in (3, 4):
        if leader := next((id_ for id_ in motifs if as_pattern(id_).size == size), None):
            score, label = scores[leader], pattern_label(leader)
            times, mean = bold(counted(score.observed, "time")), ratio(score.mean)
            words.append(fill("The {} occurs {}, against {} when rewired.", label, times, mean))
    if len(scores) > MOST_BARS:
        words.append(f"Only {MOST_BARS} patterns fit the chart.")
    if result.echoes.keys() & scores.keys():
        words.append(_ASK_ABOUT_TRIADS)
    return join(words, result.notes if result.too_early else result.cautions, by=" ")


def _why_no_verdicts(result: Significance) -> str:
    if result.missed:
        kept = "triads" if result.is_directed else "triangles"
        return f"No verdict: the rewirings could not be brought back to this graph's {kept}."
    return _TOO_EARLY if len(result.samples) < FEWEST_SAMPLES else ""


def _tally(result: Significance, scores: Mapping[str, PatternScore]) -> str:
    """Count the verdicts. While some wait for more samples, it never says that there are none."""
    over, under = (sum(s.verdict == v for s in scores.values()) for v in (MOTIF, ANTI_MOTIF))
    among = counted(len(scores), "pattern")
    if not (waiting := len(result.too_early & scores.keys())):
        return f"Of {among}, {_are(over, MOTIF)} and {_are(under, ANTI_MOTIF)}."
    lie = "lies" if waiting == 1 else "lie"
    return (
        f"Too early to tell: of {among}, {waiting:,} {lie} beyond every rewiring, but among so "
        "many a verdict needs more rewirings."
    )


def _verdicts(result: Significance, size: int) -> str:
    scores = {p.id: result.scores[p.id] for p in patterns_of(size, True)}
    if all(score.verdict == FIXED for score in scores.values()):
        return "Every rewiring has the same counts as this graph, so nothing can stand out."
    found = [id_ for id_, score in scores.items() if score.verdict in (MOTIF, ANTI_MOTIF)]
    if not found and result.too_early & scores.keys():
        return _tally(result, scores)
    if not found:
        cause = "the degrees alone explain" if result.null == DEGREES else "what is kept explains"
        return f"No pattern on {size} vertices stands out: {cause} their counts."
    leader = max(found, key=lambda id_: _strength(scores[id_]))
    score = scores[leader]
    against = f"{ratio(score.mean)} on average when rewired" if score.mean else "none when rewired"
    most = pattern_label(leader), score.observed, against
    return _tally(result, scores) + fill(
        " The {} stands out most: <b>{:,}</b> here, against {}.", *most
    )


def score_table(result: Significance, scores: Mapping[str, PatternScore]) -> str:
    rows = []
    for id_ in possible_among(result, scores):
        score = scores[id_]
        label = pattern_label(id_, 34 if as_pattern(id_).directed else 26, with_id=True)
        rows.append(
            (
                button(id_, label, title="Show where it occurs") if score.observed else label,
                f"{score.observed:,}",
                join(ratio(score.mean), " ", small(f"± {ratio(score.deviation)}")),
                z_text(score),
                f"{score.p:.2g}",
                "" if score.q is None else f"{score.q:.2g}",
                _badge(result.verdict(id_)),
            )
        )
    header = ("Pattern", "Induced count", "Rewired", "z", "p", "q", "Verdict")
    return table(header, "<>>>>><", rows)


def trend_table(result: Significance) -> str:
    rows = []
    for key, trend in TRENDS.items():
        write, band = writer_of(trend), result.band(key)
        title = tag("span.beside", tag("span", drawings(trend.patterns)), trend.title)
        here = trend_text(result.observed, key)
        rewired = here if here == NOT_COUNTED else " – ".join(map(write, band or [None]))
        rows.append((title, here, rewired))
    return table(("Trend", "Here", "Middle 95%"), "<>>", rows)


def _are(number: int, verdict: str) -> str:
    if number > 1:
        return f"{number} are {verdict}s"
    return f"{number or 'none'} is {'a' if verdict == MOTIF else 'an'} {verdict}"


def _strength(score: PatternScore) -> tuple[float, int]:
    return math.inf if score.z is None else abs(score.z), score.observed


def _badge(verdict: str) -> str:
    return tag(f"span.badge.{verdict}" if verdict in (MOTIF, ANTI_MOTIF) else "small", verdict)
