"""The Compare view: which of the loaded and the published networks are alike."""

from escape_viz.views.compare.view import CompareView

__all__ = ["CompareView"]
