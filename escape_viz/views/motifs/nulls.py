"""The null models that suit a graph, in plain words."""

from escape_core import Graph
from escape_core.filters.choices import choices_of
from escape_core.filters.columns import find_column
from escape_core.graph import rows_of
from escape_core.support.conditions import spelled
from escape_viz.plots.common import short

DEGREES = "degrees"
_MOST_COLUMNS, _MOST_EDGE_VALUES = 8, 6


def null_choices(graph: Graph, directed: bool) -> dict[str, str]:
    """Give a value of `null` for each label, the default first. No shuffle changes a census."""
    choices = {"Keep degrees": DEGREES}
    choices[f"Keep degrees and {'triads' if directed else 'triangles'}"] = "triads"
    columns = choices_of(graph)
    for name in list(columns.categories)[:_MOST_COLUMNS]:
        column = find_column(graph, rows_of(graph), name)
        if column.on_vertices:
            choices[f"Keep degrees into each {short(name)}"] = f"groups:{name}"
        elif len(column.distinct[0]) <= _MOST_EDGE_VALUES:
            choices[f"Keep degrees for each {short(name)}"] = f"degrees:{name}"
    for name in columns.signed[:_MOST_COLUMNS]:
        if f"degrees:{name}" not in choices.values():
            label = f"Keep degrees for each sign of {short(name)}"
            choices[label] = f"degrees:{spelled(name)}<0"
    return choices
