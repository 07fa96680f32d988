"""Colouring the network by the sketch: its measures, and the styles that show them."""

from collections.abc import Mapping
from functools import partial
from itertools import count
from typing import Any

from escape_core import Count
from escape_viz.plots.network.any_pattern import copies_holding
from escape_viz.plots.network.measures import ANY_PATTERN, Measure, Subject
from escape_viz.plots.network.scene import Scene
from escape_viz.plots.network.style import Style
from escape_viz.views.explore.sketch.pad import written

Measures = Mapping[Subject, Measure]
_PREFIX, _LONGEST_TITLE = "sketch ", 44
_FIELDS = ("colour", "size", "edges", "edges_follow", "threshold")
_serials = count()


def measures_of(counted: Count, at: tuple[int, ...]) -> Measures:
    """The copies that hold each vertex, in the role of `at` if one is given, and each edge."""
    pattern = counted.pattern
    text = written(pattern.as_non_induced())
    name = pattern.name if pattern.entry or len(text) > _LONGEST_TITLE else text
    title = f"{'induced ' if pattern.induced else ''}{name}"

    def measure(subject: Subject, own: tuple[int, ...]) -> Measure:
        values = copies_holding(counted, subject, own)
        role = f", as {pattern.labels[own[0]]}" if own else ""
        return Measure(title + role, ANY_PATTERN, lambda _: values, partial(pattern.svg, mark=own))

    return {"vertex": measure("vertex", at), "edge": measure("edge", ())}


def is_painted(style: Style) -> bool:
    return style.colour.startswith(_PREFIX)


class Painter:
    """Holds the sketch's measures, which any scene of the graph gets before it is drawn."""

    def __init__(self) -> None:
        self._measures: dict[str, Measures] = {}
        self._before = Style()

    def changes(self, scene: Scene, style: Style, drawn: Style, new: Measures | None) -> Any:
        """The fields of the style that show new measures or, for None, what was there before."""
        if new is None:
            return {name: getattr(self._before, name) for name in _FIELDS if is_painted(style)}
        if not is_painted(style):
            self._before = style
        key, in_use = f"{_PREFIX}{next(_serials)}", {drawn.colour, drawn.size, drawn.edges}
        kept = (k for k in in_use if k and k.startswith(_PREFIX) and k in scene.on_vertices)
        self._measures = {key: new} | {
            k: {"vertex": scene.on_vertices[k], "edge": scene.on_edges[k]} for k in kept
        }
        self.supply(scene)
        return dict(zip(_FIELDS, (key, None, key, True, 0), strict=True))

    def supply(self, scene: Scene) -> None:
        """Put the measures in a scene, in place of older ones. Its dicts may be in use."""

        def renewed(subject: Subject) -> dict[str, Measure]:
            own = {k: m for k, m in scene.measures(subject).items() if not k.startswith(_PREFIX)}
            return own | {key: both[subject] for key, both in self._measures.items()}

        if not self._measures.keys() <= scene.on_vertices.keys():
            scene.on_vertices, scene.on_edges = renewed("vertex"), renewed("edge")
