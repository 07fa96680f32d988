"""Counting, laying out and rendering a graph, off the page's thread."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from escape_core import Backbone, backbone, layout
from escape_core.layouts import backbone_helps, own_positions
from escape_viz.app.answers import Answers, Question
from escape_viz.app.counting import OrbitsOf, QuadsOf, SizeFiveOf
from escape_viz.app.jobs import Run
from escape_viz.plots.network.scene import PRESETS, Rendering, Scene, Style, Window


@dataclass(frozen=True)
class BackboneOf(Question[Backbone]):
    def answer(self, known: Answers, run: Run) -> Backbone:
        return backbone(known.compute(OrbitsOf(), run), threads=run.threads, **run.watching)


@dataclass(frozen=True)
class SceneOf(Question[Scene]):
    """The graph laid out on a backbone that keeps this share of its edges, or on all of them."""

    keep: float | None
    use_own: bool = True

    @classmethod
    def for_style(cls, style: Style) -> "SceneOf":
        return cls(style.keep) if style.untangled else cls(None, style.own_positions)

    @property
    def slot(self) -> Hashable:
        """One untangled scene is kept, and not one for every stop of the slider."""
        return self if self.keep is None else SceneOf

    def answer(self, known: Answers, run: Run) -> Scene:
        counts, kept = known.compute(OrbitsOf(), run), None
        if self.keep is None:
            positions = layout(counts, use_own=self.use_own, **run.watching)
        else:
            scored = known.compute(BackboneOf(), run)
            kept = (
                scored if scored.keep == self.keep else backbone(scored, self.keep, **run.watching)
            )
            positions = layout(counts, backbone=kept, **run.watching)
        quads = None if known.graph.arcs is None else known.compute(QuadsOf(), run)
        return Scene(counts, positions, lambda subject: known.get(SizeFiveOf(subject)), quads, kept)


def draw(
    known: Answers,
    style: Style,
    before: Style,
    window: Window | None,
    supply: Callable[[Scene], None],
    run: Run,
) -> tuple[Scene, Rendering]:
    """Render as much of the style as is counted. `window` is the view of the style `before`."""
    if style.untangled is None:
        is_placed = style.own_positions and own_positions(known.graph) is not None
        untangled = not is_placed and backbone_helps(known.compute(OrbitsOf(), run))
        style = replace(style, untangled=untangled)
    question = SceneOf.for_style(style)
    is_new, scene = question not in known, known.compute(question, run)
    supply(scene)  # with the measures of the sketch
    style = scene.supported(style)
    if is_new:
        for preset in PRESETS.values():  # Chooses their edges now, so that a click is quick.
            scene.render(replace(style, **preset, size=None))
    if question != SceneOf.for_style(before):
        window = None
    scene.count_directed(style, **run.options)
    return scene, scene.render(scene.meanwhile(style, before), window)
