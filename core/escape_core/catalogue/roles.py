"""The roles of a vertex or an edge in a 4-vertex pattern: Ortmann and Brandes' orbits."""

from escape_core.catalogue.pattern import Role


def _numbered(*roles: tuple[str, str, tuple[int, ...]]) -> tuple[Role, ...]:
    return tuple(Role(number, *role) for number, role in enumerate(roles))


VERTEX_ROLES = _numbered(
    ("among lone vertices", "4-d1", (0,)),
    ("on a lone edge", "4-d2", (0,)),
    ("off a lone edge", "4-d2", (2,)),
    ("on one of two edges", "4-d3", (0,)),
    ("wedge centre", "4-d4", (0,)),
    ("wedge end", "4-d4", (1,)),
    ("off a wedge", "4-d4", (3,)),
    ("on a lone triangle", "4-d5", (0,)),
    ("off a triangle", "4-d5", (3,)),
    ("path middle", "4-2", (1,)),
    ("path end", "4-2", (0,)),
    ("star centre", "4-1", (0,)),
    ("star leaf", "4-1", (1,)),
    ("tailed triangle joint", "4-3", (0,)),
    ("tailed triangle base", "4-3", (1,)),
    ("tailed triangle tip", "4-3", (3,)),
    ("4-cycle", "4-4", (0,)),
    ("diamond tip", "4-5", (2,)),
    ("diamond chord end", "4-5", (0,)),
    ("4-clique", "4-6", (0,)),
)
"""The `Role` of each of the 20 vertex orbits on four vertices, by Ortmann and Brandes' number."""

EDGE_ROLES = _numbered(
    ("lone edge", "4-d2", (0, 1)),
    ("one of two edges", "4-d3", (0, 1)),
    ("lone wedge", "4-d4", (0, 1)),
    ("lone triangle", "4-d5", (0, 1)),
    ("path end", "4-2", (0, 1)),
    ("path middle", "4-2", (1, 2)),
    ("star", "4-1", (0, 1)),
    ("tailed triangle tail", "4-3", (0, 3)),
    ("tailed triangle side", "4-3", (0, 1)),
    ("tailed triangle base", "4-3", (1, 2)),
    ("4-cycle", "4-4", (0, 1)),
    ("diamond rim", "4-5", (0, 2)),
    ("diamond chord", "4-5", (0, 1)),
    ("4-clique", "4-6", (0, 1)),
)
"""The `Role` of each of the 14 edge orbits on four vertices, by Ortmann and Brandes' number."""

STAR_CENTRE, CLIQUE_VERTEX = 11, 19
STAR_EDGE, CLIQUE_EDGE = 6, 13
