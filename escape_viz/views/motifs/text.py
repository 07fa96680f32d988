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
    level_for,
)
from escape_core.analysis.significance import DIRECTION_IGNORED
from escape_core.catalogue.lookup import as_pattern, patterns_of
from escape_core.support.plurals import counted
from escape_viz.plots.significance import MOST_BARS, z_text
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

NO_GRAPH = "A saved census has no edges to rewire: open the graph's own file."
QUESTION = "Which patterns are more common here than the degrees alone explain?"
METHOD = "A rewiring shuffles the edges, and keeps every vertex's degree."
DIRECTED_METHOD = "A rewiring keeps every vertex's in-, out- and mutual degree."
_P_AND_Q = (
    "p is the share of rewirings that are as extreme. q allows for testing many patterns: it is "
    "the share of false findings to expect among those at least as strong."
)
_ECHO = "A quad that holds a triad that is a motif may stand out for that reason alone."
_TOO_EARLY = f"Too early to tell: a verdict needs at least {FEWEST_SAMPLES} rewirings."


def method(result: Significance) -> str:
    if result.directed:
        samples = counted(len(result.directed.samples), "directed rewiring")
        level = level_for(len(result.directed.samples))
        how = f"{DIRECTED_METHOD} A verdict needs p ≤ {level:.2g} and q ≤ {FALSE_DISCOVERY_RATE}."
    else:
        samples = counted(len(result.samples), "rewiring")
        how = f"{METHOD} A verdict needs p ≤ {result.level:.2g}, one-sided and uncorrected."
    return f"From {samples}, seed {result.seed}. {how}".replace(" ≤ ", "\xa0≤\xa0")


def table_note(result: Significance) -> str:
    return f"{_P_AND_Q} {_ECHO}" if result.directed and result.directed.echoes else _P_AND_Q


def verdict_sentence(result: Significance, size: int) -> str:
    ignored = bold("Direction is ignored here.") if DIRECTION_IGNORED in result.notes else ""
    cautions = [caution for caution in result.cautions if caution != DIRECTION_IGNORED]
    return join(ignored, _verdicts(result, size), cautions, by=" ")


def directed_sentence(result: Significance, scores: Mapping[str, PatternScore]) -> str:
    if len(result.samples) < FEWEST_SAMPLES:
        return _TOO_EARLY
    if not result.ranking:
        return "No three vertices of this graph are connected."
    motifs = [id_ for id_, score in scores.items() if score.verdict == MOTIF]
    under = sum(score.verdict == ANTI_MOTIF for score in scores.values())
    among = counted(len(scores), "pattern")
    words = [f"Of {among}, {_are(len(motifs), MOTIF)} and {_are(under, ANTI_MOTIF)}."]
    for size in (3, 4):
        if leader := next((id_ for id_ in motifs if as_pattern(id_).size == size), None):
            score, label = scores[leader], pattern_label(leader)
            times, mean = bold(counted(score.observed, "time")), ratio(score.mean)
            words.append(fill("The {} occurs {}, against {} when rewired.", label, times, mean))
    if len(scores) > MOST_BARS:
        words.append(f"Only {MOST_BARS} patterns fit the chart.")
    return join(words, result.cautions, by=" ")


def _verdicts(result: Significance, size: int) -> str:
    scores = {p.id: result.scores[p.id] for p in patterns_of(size, True)}
    if len(result.samples) < FEWEST_SAMPLES:
        return _TOO_EARLY
    if all(score.verdict == FIXED for score in scores.values()):
        return "Every rewiring has the same counts as this graph, so nothing can stand out."
    over, under = ([i for i in scores if scores[i].verdict == v] for v in (MOTIF, ANTI_MOTIF))
    if not over and not under:
        return f"No pattern on {size} vertices stands out: the degrees alone explain their counts."
    found = (
        f"Of {len(scores)} patterns, {_are(len(over), MOTIF)} and {_are(len(under), ANTI_MOTIF)}."
    )
    leader = max(over + under, key=lambda id_: _strength(scores[id_]))
    score = scores[leader]
    against = f"{ratio(score.mean)} on average when rewired" if score.mean else "none when rewired"
    most = pattern_label(leader), score.observed, against
    return found + fill(" The {} stands out most: <b>{:,}</b> here, against {}.", *most)


def score_table(scores: Mapping[str, PatternScore], echoes: Mapping[str, str]) -> str:
    rows = []
    for id_, score in scores.items():
        label = pattern_label(id_, 34 if as_pattern(id_).directed else 26, with_id=True)
        echo = small(f"holds {echoes[id_]}") if id_ in echoes else ""
        rows.append(
            (
                button(id_, label, title="Show where it occurs") if score.observed else label,
                f"{score.observed:,}",
                join(ratio(score.mean), " ", small(f"± {ratio(score.deviation)}")),
                z_text(score),
                f"{score.p:.2g}",
                "" if score.q is None else f"{score.q:.2g}",
                join(_badge(score.verdict), echo, by=" "),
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
