"""Exact counts of every pattern on up to five vertices.

The names in `__all__` are the public interface; the modules that they come from are not.
"""

from escape_core.convert import as_graph
from escape_core.counts.batch import census_many
from escape_core.counts.census import Census, census, estimate_seconds
from escape_core.counts.orbits import Orbits, orbits
from escape_core.errors import Cancelled, EscapeError, InputError
from escape_core.formats import read_graph
from escape_core.graph import Graph
from escape_core.patterns import PATTERNS, Pattern
from escape_core.progress import Progress
from escape_core.roles import EDGE_ROLES, VERTEX_ROLES, Role

__all__ = [
    "EDGE_ROLES",
    "PATTERNS",
    "VERTEX_ROLES",
    "Cancelled",
    "Census",
    "EscapeError",
    "Graph",
    "InputError",
    "Orbits",
    "Pattern",
    "Progress",
    "Role",
    "as_graph",
    "census",
    "census_many",
    "estimate_seconds",
    "orbits",
    "read_graph",
]
