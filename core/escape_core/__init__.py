"""Exact counts of every pattern on up to six vertices.

The names in `__all__` are the public interface; the modules that they come from are not.
"""

from escape_core.analysis.compare import Comparison, compare
from escape_core.analysis.features import features
from escape_core.analysis.missing import MissingEdges, missing_edges
from escape_core.analysis.null_models import rewire
from escape_core.analysis.published import PublishedNetwork, published_networks
from escape_core.analysis.significance import significance
from escape_core.analysis.significance_result import Significance
from escape_core.analysis.trends import TRENDS, Trends, trends
from escape_core.analysis.vertex_features import vertex_features
from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_core.catalogue.orca import ORCA_EDGE_ROLES, ORCA_VERTEX_ROLES
from escape_core.catalogue.pattern import Clause, Pattern, Role
from escape_core.catalogue.patterns import PATTERNS
from escape_core.catalogue.quads import QUAD_ROLES, QUADS
from escape_core.catalogue.released import TRIAD_ROLES, digraph_svg
from escape_core.catalogue.roles import EDGE_ROLES, VERTEX_ROLES
from escape_core.catalogue.triads import ARC_ROLES, TRIADS
from escape_core.catalogue.two_mode import TWO_MODE_MOTIFS
from escape_core.counts.batch import census_many
from escape_core.counts.census import Census, census
from escape_core.counts.census_estimate import CensusEstimate, estimate_census
from escape_core.counts.estimate import estimate_seconds
from escape_core.counts.general.counting import count
from escape_core.counts.general.result import Count
from escape_core.counts.orbits import Orbits, orbits
from escape_core.counts.quads import Quads, quads
from escape_core.counts.splits.result import Row, Split
from escape_core.counts.triads import Triads, triads
from escape_core.counts.two_mode import TwoMode, two_mode
from escape_core.errors import AmbiguousColumns, Cancelled, EscapeError, InputError
from escape_core.execution.progress import Progress
from escape_core.filters.reading import read_collection, read_graph, read_graphs
from escape_core.filters.series import split_graph
from escape_core.filters.where import filter_graph
from escape_core.graph import Graph
from escape_core.io.convert import as_graph
from escape_core.io.join import join_vertex_table
from escape_core.io.parsed import Collection
from escape_core.layouts import layout
from escape_core.layouts.backbone import Backbone, backbone
from escape_core.search.cliques import Clique, largest_cliques
from escape_core.search.occurrences import Occurrences, occurrences
from escape_core.search.similar import LookAlike, similar_edges, similar_vertices
from escape_core.search.stars import Star, largest_stars
from escape_core.support import fingerprint as _fingerprint
from escape_core.teaching.atlas import Atlas, pattern_atlas
from escape_core.teaching.models import MODELS, random_graph
from escape_core.teaching.sweep import Sweep, sweep
from escape_core.writers.graph_files import save_graph
from escape_core.writers.saved_census import load_census, save_census
from escape_core.writers.tables import edge_table, save_table, vertex_table

# A Dask client of any release asks each worker for it by this name.
_SOURCE_DIGEST = _fingerprint.SOURCE_DIGEST

__all__ = [
    "ARC_ROLES",
    "EDGE_ROLES",
    "MODELS",
    "ORCA_EDGE_ROLES",
    "ORCA_VERTEX_ROLES",
    "PATTERNS",
    "QUADS",
    "QUAD_ROLES",
    "TRENDS",
    "TRIADS",
    "TRIAD_ROLES",
    "TWO_MODE_MOTIFS",
    "VERTEX_ROLES",
    "AmbiguousColumns",
    "Atlas",
    "Backbone",
    "Cancelled",
    "Census",
    "CensusEstimate",
    "Clause",
    "Clique",
    "Collection",
    "Comparison",
    "Count",
    "EscapeError",
    "Graph",
    "InputError",
    "LookAlike",
    "MissingEdges",
    "Occurrences",
    "Orbits",
    "Pattern",
    "Progress",
    "PublishedNetwork",
    "Quads",
    "Role",
    "Row",
    "Significance",
    "Split",
    "Star",
    "Sweep",
    "Trends",
    "Triads",
    "TwoMode",
    "as_graph",
    "as_pattern",
    "backbone",
    "census",
    "census_many",
    "compare",
    "count",
    "digraph_svg",
    "edge_table",
    "estimate_census",
    "estimate_seconds",
    "features",
    "filter_graph",
    "join_vertex_table",
    "largest_cliques",
    "largest_stars",
    "layout",
    "load_census",
    "missing_edges",
    "occurrences",
    "orbits",
    "pattern_atlas",
    "pattern_svg",
    "published_networks",
    "quads",
    "random_graph",
    "read_collection",
    "read_graph",
    "read_graphs",
    "rewire",
    "save_census",
    "save_graph",
    "save_table",
    "significance",
    "similar_edges",
    "similar_vertices",
    "split_graph",
    "sweep",
    "trends",
    "triads",
    "two_mode",
    "vertex_features",
    "vertex_table",
]
