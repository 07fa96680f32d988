"""The sheet that chooses a measure by its drawing: a pattern first, then all of it or one role."""

from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from escape_core.catalogue.lookup import as_pattern, pattern_svg
from escape_viz.plots.network import measures
from escape_viz.plots.network.measures import Measure
from escape_viz.text.html import bold, button, folded, join, small, switch, tag

_MOST_QUADS_UNFOLDED = 21
_SIZE = 32


def measure_picker(
    verb: str,
    offered: Mapping[str, Measure],
    chosen: str | None,
    absent: Collection[str],
    *,
    follows: bool | None = None,
) -> str:
    """Make the sheet. Its buttons send `verb:KEY`. Patterns in `absent` are dimmed.

    Unless `follows` is None, a first button sends `verb:`, for following the colour.
    """
    first = {k: m for k, m in offered.items() if m.listed and (m.parts or m.pattern is None)}
    many = sum(m.group == measures.DIRECTED_QUADS for m in first.values()) > _MOST_QUADS_UNFOLDED
    folded_groups = (measures.DISCONNECTED, measures.DIRECTED_QUADS if many else None)
    current = next((k for k, m in first.items() if chosen in (k, m.twin or k, *m.parts)), None)
    is_in_sight = current is not None and first[current].group not in folded_groups
    tab_stop = (
        current if is_in_sight else next(k for k in first if first[k].group not in folded_groups)
    )

    def tile(key: str, measure: Measure) -> str:
        id_ = measure.pattern
        return choice(
            f"{verb}:{key}",
            # A pattern's own drawing, since that of its measure would mark its only role.
            pattern_svg(id_, size=_SIZE) if id_ else measure.picture(_SIZE),
            as_pattern(id_).name if id_ else measure.title,
            hint=id_ or "",
            is_absent=id_ in absent,
            pressed=key == current,
            tabindex=None if key == tab_stop else -1,
            data_stay=len(measure.parts) > 1 or bool(measure.twin),
        )

    follow = button(f"{verb}:", "Follow the colour", kind="choice.follow", pressed=follows)
    sections = [] if follows is None else [follow]
    for group in measures.GROUPS:
        if tiles := [tile(key, m) for key, m in first.items() if m.group == group]:
            grid = tag("div.choices", tiles, role="group", aria_label=group)
            is_folded = group in folded_groups
            sections.append(
                folded(group, grid, tabindex=-1) if is_folded else tag("h4", group) + grid
            )
    return join(sections, _roles(verb, offered, current, chosen))


@lru_cache(maxsize=2048, typed=True)  # The menus are made again at every recolouring.
def choice(
    action: str, drawing: str, name: str, hint: str = "", is_absent: bool = False, **more: Any
) -> str:
    """A tile of the sheet. `more` holds keywords of `button`."""
    content = tag("i", drawing) if drawing else "", tag("span", name)
    if is_absent:
        hint += ": no induced copy in this graph"
    return button(
        action, content, kind="choice.absent" if is_absent else "choice", title=hint, **more
    )


def _roles(verb: str, offered: Mapping[str, Measure], whole: str | None, chosen: str | None) -> str:
    """The foot of the sheet: the chosen pattern's roles, or the two readings of an attribute."""
    if whole is not None and (twin := offered[whole].twin):
        names = {key: "A quantity" if offered[key].is_number else "Groups" for key in (whole, twin)}
        heading = tag("h4", "Numbers in", bold(offered[whole].title))
        return tag("div.roles", heading, switch(verb, names, chosen, label="Read the numbers as"))
    if whole is None or len(offered[whole].parts) < 2:
        return tag("div.roles", small("Choose a pattern, then all of it or one role."))
    pattern, tiles = offered[whole].title, []
    for key in (whole, *offered[whole].parts):
        measure = offered[key]
        name = measure.title.removeprefix(pattern).lstrip(": ") or "any role"
        hint = f"{measure.title}, {measure.role.column}" if measure.role else ""
        tiles.append(
            choice(f"{verb}:{key}", measure.picture(42), name, hint, pressed=key == chosen)
        )
    heading = tag("h4", "Role in", bold(pattern))
    return tag("div.roles", heading, tiles, role="group", aria_label="Roles")
