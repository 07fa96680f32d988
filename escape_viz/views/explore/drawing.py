"""Counting, laying out and rendering an entry's graph, off the page's thread."""

from dataclasses import replace
from functools import partial

from escape_core import Orbits, backbone, layout, orbits
from escape_core.kernels.jit import Array
from escape_core.layouts import backbone_helps, own_positions
from escape_viz.app.counting import quads_of
from escape_viz.app.jobs import Run
from escape_viz.app.store import Entry
from escape_viz.plots.network.scene import PRESETS, Rendering, Scene, Style, Window


def draw(
    entry: Entry, style: Style, before: Style, window: Window | None, run: Run
) -> tuple[Scene, Rendering]:
    """Render as much of the style as is counted. `window` is the view of the style `before`."""
    if "orbits" not in entry.cache:
        entry.cache["orbits"] = orbits(entry.orbits or entry.graph, **run.options)
    counts = entry.cache["orbits"]
    if style.untangled is None:
        is_placed = style.own_positions and own_positions(counts.graph) is not None
        style = replace(style, untangled=not is_placed and backbone_helps(counts))
    if _layout_of(style) != _layout_of(before):
        window = None
    # One scene of each kind is kept, and not one for every stop of the slider.
    key, keep = _layout_of(style)
    if key not in entry.cache or entry.cache[key][0] != keep:
        entry.cache[key] = keep, *_lay_out(entry, counts, style, run)
    _, scene, positions = entry.cache[key]
    run.post(lambda: entry.param.update(orbits=entry.orbits or counts, positions=positions))
    scene.count_directed(style, **run.options)
    return scene, scene.render(scene.meanwhile(style, before), window)


def _layout_of(style: Style) -> tuple[str, float | None]:
    if style.untangled:
        return "untangled scene", style.keep
    return f"scene, own positions {style.own_positions}", None


def _lay_out(entry: Entry, counts: Orbits, style: Style, run: Run) -> tuple[Scene, Array]:
    place = partial(layout, counts, progress=run.progress, cancel=run.cancel)
    if style.untangled:
        entry.cache["backbone"] = found = backbone(
            entry.cache.get("backbone", counts),
            style.keep,
            threads=run.options["threads"],
            progress=run.progress,
            cancel=run.cancel,
        )
        positions = place(backbone=found)
    else:
        found, positions = None, place(use_own=style.own_positions)
    size_five = entry.cache.setdefault("orbits of size 5", {})
    scene = Scene(counts, positions, size_five, quads_of(entry.graph, entry.cache, run), found)
    for preset in PRESETS.values():  # Chooses their edges now, so that a click is quick.
        scene.render(replace(style, **preset, size=None))
    return scene, positions
