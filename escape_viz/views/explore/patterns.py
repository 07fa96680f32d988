"""What the side panel says about the copies in which a vertex or an edge plays a role."""

from escape_core import Graph, Occurrences, Role, pattern_svg
from escape_core.support.plurals import counted
from escape_viz.plots.network.measures import Subject
from escape_viz.text.html import button, join, note, tag
from escape_viz.views.explore.markup import label, name_of, row, sheet, stepper


def about_role(
    graph: Graph,
    subject: Subject,
    number: int,
    role: Role,
    count: int,
    found: Occurrences | None,
    at: int,
) -> str:
    """Show the copies in which a vertex or an edge plays a role."""
    title = tag("span.named", pattern_svg(role.pattern, size=30, mark=role.at), " ", role.name)
    plays = name_of(graph, subject, number), f" plays this role in {counted(count, 'induced copy')}"
    back = button("back", "Back to its profile")
    return sheet(title, plays, _examples(graph, found, at), back)


def _examples(graph: Graph, found: Occurrences | None, at: int) -> str:
    if found is None:
        return tag("div.stepper", tag("span", "Looking for examples…"))
    if not found:
        return note("No example was found in the time allowed.")
    members = []
    for place, v in enumerate(found.vertices[at - 1]):
        drawing = pattern_svg(found.pattern, size=26, mark=(place,))
        members.append(row(f"vertex:{v}", drawing, label(graph, v), f"degree {graph.degrees[v]:,}"))
    steps = stepper("step", at, at < len(found), f"Example {at} of {len(found)}", first=1)
    return join(steps, tag("div.table.members", members))
