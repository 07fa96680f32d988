"""The page's tabs, in order. The first is the one that it opens on."""

from escape_viz.views.base import View
from escape_viz.views.census import CensusView
from escape_viz.views.compare import CompareView
from escape_viz.views.explore import ExploreView
from escape_viz.views.learn import LearnView
from escape_viz.views.motifs import MotifsView
from escape_viz.views.ratios import RatiosView
from escape_viz.views.trends import TrendsView

VIEWS: dict[str, type[View]] = {
    view.title: view
    for view in (
        CensusView,
        RatiosView,
        TrendsView,
        ExploreView,
        MotifsView,
        CompareView,
        LearnView,
    )
}
