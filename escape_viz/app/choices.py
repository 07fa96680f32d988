"""What a visitor has chosen about the way in which one graph is shown."""

from dataclasses import dataclass, field
from typing import NamedTuple

from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Window
from escape_viz.plots.network.style import PRESETS, Style


class StarSearch(NamedTuple):
    by: str = "three_stars"
    disjoint: bool = False


class Scatter(NamedTuple):
    """The state of “Who is unusual?”. `x` and `y` are keys of the subject's measures."""

    is_open: bool = False
    subject: Subject = "vertex"
    x: str = PRESETS["stars"]["colour"]
    y: str = PRESETS["cliques"]["colour"]


@dataclass
class ViewChoices:
    """A graph's choices, which its parts share and which outlast a filter, a join and a reload.

    Views set them on the page's thread. Values are immutable, so a shallow copy is a copy.
    """

    style: Style | None = None
    """None until Explore has been opened on the graph."""
    stars: StarSearch = field(default_factory=StarSearch)
    scatter: Scatter = field(default_factory=Scatter)
    zoom: tuple[str, Window] | None = None
    """What was last in view, with the key of its entry: each part has a layout of its own."""
    knows_of_cut: bool = False
    """Whether the notice that suggests a threshold has been dealt with."""
    knows_of_doubts: bool = False
    """Whether the notice about other readings of its file has been dismissed."""
