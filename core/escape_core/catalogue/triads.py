"""The 16 directed triads, their 36 vertex orbits as Ortmann and Brandes number them, and their
32 arc orbits. A triad's id counts its mutual, one-way and null dyads."""

from escape_core.catalogue.collection import Catalogue
from escape_core.catalogue.digraphs import CodeClasses, parse_pairs
from escape_core.catalogue.pattern import Pattern, Role

_CATALOGUE = (
    ("003", "no arcs", ""),
    ("012", "one arc", "12"),
    ("102", "mutual pair", "12 21"),
    ("021D", "out-star", "01 02"),
    ("021U", "in-star", "10 20"),
    ("021C", "chain", "10 02"),
    ("111D", "arc into a pair", "12 21 02"),
    ("111U", "arc out of a pair", "12 21 20"),
    ("030T", "feed-forward loop", "10 02 12"),
    ("030C", "cycle", "10 02 21"),
    ("201", "two mutual pairs", "01 10 02 20"),
    ("120D", "source of a pair", "12 21 01 02"),
    ("120U", "sink of a pair", "12 21 10 20"),
    ("120C", "chain across a pair", "12 21 10 02"),
    ("210", "one arc short", "01 10 02 20 12"),
    ("300", "all mutual", "01 10 02 20 12 21"),
)

_ALIASES = {"021D": "fan-out", "021U": "fan-in", "021C": "cascade", "030C": "feedback loop"}

TRIADS = Catalogue(
    "triads",
    (3,),
    lambda: (
        Pattern.listed(id_, name, 3, parse_pairs(arcs), True, alias=_ALIASES.get(id_, ""))
        for id_, name, arcs in _CATALOGUE
    ),
    directed=True,
)
"""Each of the 16 digraphs on three vertices as a `Pattern`, by its usual id, such as "030T"."""

_ROLES = {
    "003": {"any vertex": 0},
    "012": {"lone": 0, "source": 1, "sink": 2},
    "102": {"lone": 0, "paired": 1},
    "021C": {"middle": 0, "source": 1, "sink": 2},
    "021U": {"sink": 0, "source": 1},
    "021D": {"source": 0, "sink": 1},
    "111U": {"sink": 0, "centre": 2, "paired end": 1},
    "111D": {"source": 0, "centre": 2, "paired end": 1},
    "201": {"end": 1, "centre": 0},
    "030C": {"any vertex": 0},
    "030T": {"sink": 2, "source": 1, "middle": 0},
    "120U": {"sink": 0, "paired": 1},
    "120D": {"source": 0, "paired": 1},
    "120C": {"middle": 0, "sends to the middle": 1, "receives from the middle": 2},
    "210": {"tail of the one-way arc": 1, "centre": 0, "head of the one-way arc": 2},
    "300": {"any vertex": 0},
}

TRIAD_VERTEX_ROLES = tuple(
    Role(number, f"{id_} {name}", id_, (at,), "directed")
    for number, (id_, name, at) in enumerate(
        (id_, name, at) for id_, roles in _ROLES.items() for name, at in roles.items()
    )
)
"""The `Role` of each of the 36 vertex orbits, by Ortmann and Brandes' number."""

TRIAD_CLASSES = CodeClasses.of(3, ((triad.arcs, ()) for triad in TRIADS.values()))
TRIAD_ROLE_CLASSES = CodeClasses.of(3, ((TRIADS[r.pattern].arcs, r.at) for r in TRIAD_VERTEX_ROLES))
ARC_ROLE_CLASSES = CodeClasses(
    3, 2, tuple(dyad | third << 2 for dyad in (1, 3) for third in range(16))
)
"""An arc 0→1 is one-way or mutual, and each of its ends has one of four dyads with vertex 2."""


def _arc_role(number: int, code: int) -> Role:
    triad = list(TRIADS.values())[TRIAD_CLASSES.numbers[code]]
    arc = next(arc for arc in triad.arcs if CodeClasses.of(3, [(triad.arcs, arc)]).codes == (code,))
    return Role(number, f"{triad.id} arc {arc[0]}→{arc[1]}", triad.id, arc, "directed")


ARC_ROLES = tuple(_arc_role(*numbered) for numbered in enumerate(ARC_ROLE_CLASSES.codes))
"""The `Role` of each of the 32 arc orbits of the triads."""
