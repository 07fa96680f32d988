from pathlib import Path

from escape_core import Graph

VERSION_1 = Path(__file__).parent / "saved" / "version-1.json"
"""A star with 200,000 leaves, as version 1 saved it. Never regenerate it: it must always load."""

AWKWARD = ["<b>x</b>", "=1+1", "007", "-5", 'a,"b"\nc', "</script><img src=x>", "$x^$", "Zoë & 李"]
AWKWARD_EDGES = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (0, 4), (0, 5), (0, 6), (6, 7)]


def awkward_graph(**options):
    """A 4-clique with a fan on its first vertex, labelled to trip up every format."""
    return Graph.from_pairs(8, AWKWARD_EDGES, labels=AWKWARD, name="<i>name</i>", **options)
