"""What the side panel says about a pattern: its examples, and who holds most of it."""

from collections.abc import Mapping

from escape_core import Graph, Occurrences, Role, pattern_svg
from escape_core.support.plurals import counted
from escape_viz.plots.network.measures import Subject
from escape_viz.text.html import button, join, note, pattern_label, tag
from escape_viz.views.explore.markup import label, name_of, row, sheet, stepper


def about_pattern(
    graph: Graph, pattern: str, found: Occurrences | None, at: int, total: int | None, *ranks: str
) -> str:
    """Show example number `at`, from 1. At 0 the picture shows the whole network."""
    title = pattern_label(pattern, 30, with_id=True)
    if found is not None and not found and found.complete:
        return sheet(title, "", note("This graph has no induced copy."))
    subtitle = "" if total is None else f"{counted(total, 'induced copy')} in the graph"
    overview = button("step:0", "Back to the whole network") if found and at else ""
    return sheet(title, subtitle, _examples(graph, found, at), overview, ranks)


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


def holders(graph: Graph, subject: Subject, counts: Mapping[int, int], induced: bool) -> str:
    """List the few vertices or edges that are in most copies."""
    tab = "vertices" if subject == "vertex" else "edges"
    heading = tag("h4", f"{tab.title()} in most {'' if induced else 'non-induced '}copies")
    rows = [
        row(f"{subject}:{i}", rank, name_of(graph, subject, i), f"{count:,}")
        for rank, (i, count) in enumerate(counts.items(), 1)
    ]
    head = tag("div.headed", heading, button(f"table:{tab}", "More"))
    return head + tag("div.table.holders", rows, data_of=tab) if rows else ""


def _examples(graph: Graph, found: Occurrences | None, at: int) -> str:
    if found is None:
        return tag("div.stepper", tag("span", "Looking for examples…"))
    if not found:
        return note("No example was found in the time allowed.")
    if at == 0:
        return tag("div.stepper", button("step:1", "Step through examples", kind="quiet"))
    members = []
    for place, v in enumerate(found.vertices[at - 1]):
        drawing = pattern_svg(found.pattern, size=26, mark=(place,))
        members.append(row(f"vertex:{v}", drawing, label(graph, v), f"degree {graph.degrees[v]:,}"))
    steps = stepper("step", at, at < len(found), f"Example {at} of {len(found)}", first=1)
    return join(steps, tag("div.table.members", members))
