"""The Motifs view: significance and, for a directed graph, triads."""

from escape_viz.views.motifs.view import MotifsView

__all__ = ["MotifsView"]
