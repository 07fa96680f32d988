"""What a significance test found, in sentences and tables."""

import math

from escape_core import TRENDS, Significance, pattern_svg
from escape_core.analysis.scores import ANTI_MOTIF, FEWEST_SAMPLES, FIXED, MOTIF, PatternScore
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.patterns import patterns_of
from escape_core.plurals import counted
from escape_viz.plots.significance import z_text
from escape_viz.text.captions import NOT_COUNTED, trend_text
from escape_viz.text.numbers import ratio, writer_of
from escape_viz.ui import components
from escape_viz.views.tables import plain_table

QUESTION = "Which patterns are more common here than the degrees alone explain?"
METHOD = "A rewiring shuffles the edges, and keeps every vertex's degree."


def method(result: Significance) -> str:
    level = f"A verdict needs p ≤ {result.level:.2g}, one-sided and uncorrected."
    return f"From {counted(len(result.samples), 'rewiring')}, seed {result.seed}. {METHOD} {level}"


def verdict_sentence(result: Significance, size: int) -> Html:
    return Html(" ".join([_verdicts(result, size), *result.notes]))


def _verdicts(result: Significance, size: int) -> str:
    scores = {p.id: result.scores[p.id] for p in patterns_of(size, True)}
    if len(result.samples) < FEWEST_SAMPLES:
        return f"Too early to tell: a verdict needs at least {FEWEST_SAMPLES} rewirings."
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
    return Html(
        f"{found} The {components.pattern_label(leader)} stands out most: "
        f"<b>{score.observed:,}</b> here, against {against}."
    )


def score_table(result: Significance, size: int) -> Html:
    rows = []
    for pattern in patterns_of(size, True):
        score = result.scores[pattern.id]
        label = components.pattern_label(pattern.id, size=26, with_id=True)
        link = f'<button class="link" data-action="{pattern.id}" title="Show where it occurs">'
        rows.append(
            (
                Html(f"{link}{label}</button>") if score.observed else label,
                f"{score.observed:,}",
                Html(f"{ratio(score.mean)} <small>± {ratio(score.deviation)}</small>"),
                z_text(score),
                f"{score.p:.2g}",
                _badge(score.verdict),
            )
        )
    return plain_table(("Pattern", "Induced count", "Rewired", "z", "p", "Verdict"), "<>>>><", rows)


def trend_table(result: Significance) -> Html:
    rows = []
    for key, trend in TRENDS.items():
        write, band = writer_of(trend), result.band(key)
        drawings = "".join(pattern_svg(id_, size=22) for id_ in trend.patterns)
        title = Html(f'<span class="beside"><span>{drawings}</span>{trend.title}</span>')
        here = trend_text(result.observed, key)
        rewired = here if here == NOT_COUNTED else " – ".join(map(write, band or [None]))
        rows.append((title, here, rewired))
    return plain_table(("Trend", "Here", "Middle 95%"), "<>>", rows)


def _are(number: int, verdict: str) -> str:
    if number > 1:
        return f"{number} are {verdict}s"
    return f"{number or 'none'} is {'a' if verdict == MOTIF else 'an'} {verdict}"


def _strength(score: PatternScore) -> tuple[float, int]:
    return math.inf if score.z is None else abs(score.z), score.observed


def _badge(verdict: str) -> Html:
    if verdict in (MOTIF, ANTI_MOTIF):
        return Html(f'<span class="badge {verdict}">{verdict}</span>')
    return Html(f"<small>{verdict}</small>")
