"""Exact counts of every pattern on up to five vertices."""

from escape_core.errors import Cancelled, EscapeError, InputError
from escape_core.graph import Graph
from escape_core.patterns import PATTERNS, Pattern
from escape_core.progress import Progress

__all__ = ["PATTERNS", "Cancelled", "EscapeError", "Graph", "InputError", "Pattern", "Progress"]
