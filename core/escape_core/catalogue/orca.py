"""The 73 vertex and 68 edge orbits of the connected patterns, as Pržulj and ORCA number them."""

from escape_core.catalogue.lookup import as_pattern
from escape_core.catalogue.pattern import Role

# Each pattern's roles in turn: a vertex or an edge that plays it, and its name.
_VERTICES = {
    "2-1": "0 end",
    "3-1": "1 end, 0 centre",
    "3-2": "0",
    "4-2": "0 end, 1 middle",
    "4-1": "1 leaf, 0 centre",
    "4-4": "0",
    "4-3": "3 tip, 1 base, 0 joint",
    "4-5": "2 tip, 0 chord end",
    "4-6": "0",
    "5-3": "0 end, 1 next to an end, 2 middle",
    "5-2": "4 handle end, 1 prong, 3 handle middle, 0 joint",
    "5-1": "1 leaf, 0 centre",
    "5-6": "3 horn tip, 2 chin, 0 horn root",
    "5-5": "4 tail tip, 3 tail middle, 1 base, 0 joint",
    "5-4": "3 tail tip, 1 base, 0 joint",
    "5-8": "0",
    "5-7": "4 tail tip, 2 opposite the joint, 1 beside the joint, 0 joint",
    "5-11": "4 tail tip, 2 wing, 1 nose, 0 joint",
    "5-9": "1 corner, 0 knot",
    "5-10": "4 tail tip, 3 nose, 2 joint, 0 chord end",
    "5-13": "2 one of three, 0 one of two",
    "5-12": "2 floor, 4 roof top, 0 eaves",
    "5-14": "2 page, 0 spine end",
    "5-15": "4 tail tip, 1 away from the tail, 0 joint",
    "5-16": "1 corner, 2 top, 0 centre",
    "5-17": "4 off the added edge, 0 one of two, 2 on the added edge",
    "5-19": "4 hat top, 2 away from the hat, 0 under the hat",
    "5-18": "1 rim, 0 centre",
    "5-20": "3 end of the gap, 0 core",
    "5-21": "0",
}
_EDGES = {
    "3-1": "01",
    "3-2": "01",
    "4-2": "01 end, 12 middle",
    "4-1": "01",
    "4-4": "01",
    "4-3": "03 tail, 12 base, 01 side",
    "4-5": "02 rim, 01 chord",
    "4-6": "01",
    "5-3": "01 end, 12 middle",
    "5-2": "34 handle end, 01 prong, 03 handle middle",
    "5-1": "01",
    "5-6": "03 horn, 02 cheek, 01 brow",
    "5-5": "34 tail end, 03 tail root, 12 base, 01 side",
    "5-4": "03 tail, 12 base, 01 side",
    "5-8": "01",
    "5-7": "04 tail, 12 away from the joint, 01 at the joint",
    "5-11": "04 tail, 12 at the nose, 02 at the joint, 01 chord",
    "5-9": "12 outer, 01 at the knot",
    "5-10": "24 tail, 03 at the nose, 02 at the joint, 01 chord",
    "5-13": "02",
    "5-12": "23 floor, 12 wall, 04 roof, 01 ceiling",
    "5-14": "02 page, 01 spine",
    "5-15": "04 tail, 12 away from the joint, 01 at the joint",
    "5-16": "12 outer rim, 01 outer spoke, 23 top, 02 inner spoke",
    "5-17": "04 away from the added edge, 02 to the added edge, 23 added edge",
    "5-19": "04 hat, 23 away from the hat, 02 beside the hat, 01 under the hat",
    "5-18": "12 rim, 01 spoke",
    "5-20": "03 at the gap, 01 core",
    "5-21": "01",
}


def _numbered(parts: dict[str, str]) -> tuple[Role, ...]:
    roles: list[Role] = []
    for pattern, listed in parts.items():
        for entry in listed.split(", "):
            at, _, part = entry.partition(" ")
            name = as_pattern(pattern).name + (f": {part}" if part else "")
            roles.append(Role(len(roles), name, pattern, tuple(map(int, at)), "orca"))
    return tuple(roles)


ORCA_VERTEX_ROLES = _numbered(_VERTICES)
"""The `Role` of each of the 73 vertex orbits of the connected patterns, by ORCA's number."""
ORCA_EDGE_ROLES = _numbered(_EDGES)
"""The `Role` of each of the 68 edge orbits of the connected patterns, by ORCA's number."""
