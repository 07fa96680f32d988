"""The Explore view: where the hubs and the tight groups are, and who is in them."""

from escape_viz.views.explore.view import ExploreView

__all__ = ["ExploreView"]
