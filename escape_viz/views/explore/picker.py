"""The sheet that chooses a measure by its drawing: a pattern first, then all of it or one role."""

from collections.abc import Collection, Mapping
from html import escape

from escape_core.catalogue.directed import any_pattern, any_svg
from escape_viz.plots.network import measures
from escape_viz.plots.network.measures import Measure
from escape_viz.views.explore.markup import button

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
    """Its buttons send `verb:KEY`. Patterns in `absent` are dimmed.

    Unless `follows` is None, a first button sends `verb:`, for following the colour.
    """
    first = {k: m for k, m in offered.items() if m.listed and (m.parts or m.pattern is None)}
    many = sum(m.group == measures.DIRECTED_QUADS for m in first.values()) > _MOST_QUADS_UNFOLDED
    folded_groups = (measures.DISCONNECTED, *[measures.DIRECTED_QUADS] * many)
    current = next((k for k, m in first.items() if chosen == k or chosen in m.parts), None)
    is_in_sight = current is not None and first[current].group not in folded_groups
    tab_stop = (
        current if is_in_sight else next(k for k in first if first[k].group not in folded_groups)
    )

    def tile(key: str, measure: Measure) -> str:
        drawing, name = measure.drawing, measure.title
        if measure.pattern:  # Its only role would be marked.
            name = any_pattern(measure.pattern).name
            picture = str(any_svg(measure.pattern, size=_SIZE))
        else:
            picture = drawing(size=_SIZE) if drawing else ""
        return choice(
            f"{verb}:{key}",
            picture,
            name,
            pressed=key == current,
            hint=measure.pattern or "",
            is_absent=measure.pattern in absent,
            attributes='tabindex="-1" ' * (key != tab_stop)
            + "data-stay" * (len(measure.parts) > 1),
        )

    sections = []
    for group in measures.GROUPS:
        if tiles := "".join(tile(key, m) for key, m in first.items() if m.group == group):
            grid = f'<div class="choices" role="group" aria-label="{group}">{tiles}</div>'
            folded = (
                f'<details class="more"><summary tabindex="-1">{group}</summary>{grid}</details>'
            )
            sections.append(folded if group in folded_groups else f"<h4>{group}</h4>{grid}")
    follow = button(f"{verb}:", "Follow the colour", "choice follow", pressed=follows)
    roles = _roles(verb, offered, current, chosen)
    return follow * (follows is not None) + "".join(sections) + roles


def choice(
    action: str,
    drawing: str,
    name: str,
    *,
    pressed: bool | None = None,
    hint: str = "",
    is_absent: bool = False,
    attributes: str = "",
) -> str:
    html = f"<i>{drawing}</i>" * bool(drawing) + f"<span>{escape(name)}</span>"
    hint += ": no induced copy in this graph" * is_absent
    kind = "choice" + " absent" * is_absent
    return button(action, html, kind, pressed=pressed, hint=hint, attributes=attributes)


def _roles(verb: str, offered: Mapping[str, Measure], whole: str | None, chosen: str | None) -> str:
    """The second step, which stays in sight at the foot of the sheet."""
    if whole is None or len(offered[whole].parts) < 2:
        return (
            '<div class="roles"><small>Choose a pattern, then all of it or one role.</small></div>'
        )
    pattern, tiles = offered[whole].title, []
    for key in (whole, *offered[whole].parts):
        measure = offered[key]
        name = measure.title.removeprefix(pattern).lstrip(": ") or "any role"
        drawing = measure.drawing(size=42) if measure.drawing else ""
        hint = f"{measure.title}, {measure.role.column}" if measure.role else ""
        tiles.append(choice(f"{verb}:{key}", drawing, name, pressed=key == chosen, hint=hint))
    heading = f"<h4>Role in<b>{escape(pattern)}</b></h4>"
    return f'<div class="roles" role="group" aria-label="Roles">{heading}{"".join(tiles)}</div>'
