"""Counting, laying out and rendering a graph, off the page's thread."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from escape_core import Backbone, Orbits, backbone, layout
from escape_core.layouts import backbone_helps, draft_layout, is_worth_drafting, own_positions
from escape_viz.app.answers import Answers, Question
from escape_viz.app.counting import OrbitsOf, QuadsOf, SizeFiveOf
from escape_viz.app.jobs import Run
from escape_viz.plots.network.measures import Subject
from escape_viz.plots.network.scene import Rendering, Scene, Window
from escape_viz.plots.network.style import Style


@dataclass(frozen=True)
class BackboneOf(Question[Backbone]):
    def answer(self, known: Answers, run: Run) -> Backbone:
        return backbone(known.compute(OrbitsOf(), run), threads=run.threads, **run.watching)


@dataclass(frozen=True)
class SceneOf(Question[Scene]):
    """The graph laid out on a backbone that keeps this share of its edges, or on all of them."""

    keep: float | None
    use_own: bool = True
    is_draft: bool = False

    @classmethod
    def for_style(cls, style: Style) -> "SceneOf":
        return cls(style.keep) if style.untangled else cls(None, style.own_positions)

    @property
    def slot(self) -> Hashable:
        """One untangled scene and its draft are kept, and not one for every stop of the slider."""
        return self if self.keep is None else (SceneOf, self.is_draft)

    def answer(self, known: Answers, run: Run) -> Scene:
        counts, kept = known.compute(OrbitsOf(), run), None
        if self.keep is not None:
            scored = known.compute(BackboneOf(), run)
            kept = (
                scored if scored.keep == self.keep else backbone(scored, self.keep, **run.watching)
            )
        if self.is_draft:
            positions = draft_layout(counts, kept, run.cancel)
        else:
            on = False if kept is None else kept
            positions = layout(counts, use_own=self.use_own, backbone=on, **run.watching)
        quads = None if known.graph.arcs is None else known.compute(QuadsOf(), run)

        def size_five(subject: Subject) -> Orbits | None:
            return known.get(SizeFiveOf(subject))

        return Scene(counts, positions, size_five, quads, kept, is_draft=self.is_draft)


def draw(
    known: Answers,
    style: Style,
    before: Style,
    window: Window | None,
    supply: Callable[[Scene], None],
    run: Run,
) -> tuple[Scene, Rendering]:
    """Render as much of the style as is counted. `window` is the view of the style `before`.

    A slow layout is not waited for: until its `SceneOf` is answered, the scene is a draft.
    """
    is_placed = style.own_positions and own_positions(known.graph) is not None
    if style.untangled is None:
        untangled = not is_placed and backbone_helps(known.compute(OrbitsOf(), run))
        style = replace(style, untangled=untangled)
    question = SceneOf.for_style(style)
    if question != SceneOf.for_style(before):
        window = None
    is_slow = is_worth_drafting(known.graph) and (style.untangled or not is_placed)
    if is_slow and question not in known:
        question = replace(question, is_draft=True)
    scene = known.compute(question, run)
    supply(scene)  # with the measures of the sketch
    style = scene.supported(style)
    scene.count_directed(style, **run.options)
    return scene, scene.render(scene.meanwhile(style, before), window)
