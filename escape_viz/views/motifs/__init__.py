"""The Motifs view: a graph against its rewirings, with or without direction."""

from escape_viz.views.motifs.view import MotifsView

__all__ = ["MotifsView"]
