"""What Census says of a directed graph: the triads and quads that occur, commonest first."""

from escape_core import Quads
from escape_core.catalogue.directed import DIGRAPHS, ids_of
from escape_core.catalogue.drawing import Html
from escape_core.support.plurals import counted
from escape_viz.ui.components import pattern_label
from escape_viz.views.counted import pattern_cards

_MOST_CARDS, _MOST_BARS = 21, 28


def occurring(quads: Quads, size: int, connected: bool = True) -> list[str]:
    counts = quads.counts()
    ids = filter(counts.__getitem__, ids_of(size, connected, directed=True))
    return sorted(ids, key=lambda id_: -counts[id_])


def charted(quads: Quads) -> list[str]:
    return [*occurring(quads, 3), *occurring(quads, 4)][:_MOST_BARS]


def sentence(quads: Quads) -> Html:
    three, four = occurring(quads, 3), occurring(quads, 4)
    if not three:
        return Html("No three vertices of this graph are connected.")
    return Html(
        f"It has <b>{len(three)}</b> of the 13 connected triads and <b>{len(four)}</b> of the 199 "
        f"connected quads. The {pattern_label('030T')} occurs "
        f"{counted(quads.triads['030T'], 'time')} and the {pattern_label('204')} "
        f"{counted(quads.induced['204'], 'time')}."
    )


def cards(quads: Quads) -> Html:
    induced, non_induced = quads.counts(), quads.counts(induced=False)

    def grid(ids: list[str]) -> str:
        figures = {
            id_: {"induced": f"{induced[id_]:,}", "non-induced": f"{non_induced[id_]:,}"}
            for id_ in ids
        }
        return pattern_cards(figures, clickable={id_ for id_ in ids if DIGRAPHS[id_].connected})

    def folded(title: str, ids: list[str]) -> str:
        return f'<details class="more"><summary>{title}</summary>{grid(ids)}</details>'

    three, four = occurring(quads, 3), occurring(quads, 4)
    rare = four[_MOST_CARDS:]
    apart = [*occurring(quads, 3, False), *occurring(quads, 4, False)]
    parts = [
        f"<h4>Triads</h4>{grid(three)}" if three else "",
        f"<h4>Quads</h4>{grid(four[:_MOST_CARDS])}" if four else "",
        folded(counted(len(rare), "rarer quad"), rare) if rare else "",
        folded(counted(len(apart), "disconnected pattern"), apart) if apart else "",
    ]
    return Html(f'<div class="directed">{"".join(parts)}</div>')
