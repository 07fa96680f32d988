"""The dashboard and the command line. Importing this package does not import Panel."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from escape_core import Census
    from escape_core.graph.types import GraphLike
    from escape_viz import plots
    from escape_viz.app.dashboard import Dashboard
    from escape_viz.export.pictures import save_picture, to_matplotlib
    from escape_viz.export.report import save_report
    from escape_viz.plots.elements import to_holoviews

__all__ = ["explore", "plots", "save_picture", "save_report", "to_holoviews", "to_matplotlib"]

_ON_DEMAND = {
    "save_picture": "escape_viz.export.pictures",
    "save_report": "escape_viz.export.report",
    "to_holoviews": "escape_viz.plots.elements",
    "to_matplotlib": "escape_viz.export.pictures",
}


def __getattr__(name: str) -> Any:
    if name == "plots":
        return import_module("escape_viz.plots")
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_ON_DEMAND[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def explore(
    *graphs: GraphLike | Census,
    view: str = "Census",
    height: int = 760,
    threads: int | None = None,
    client: Any = None,
) -> Dashboard:
    """The dashboard, for a notebook cell. It returns at once, and counts in the background.

    Parameters
    ----------
    *graphs : GraphLike or Census
        What to open; with none, an example.
    view : str
        The title of the view to open on.
    height : int
        In pixels.
    threads : int, optional
        Threads for each count; by default every core.
    client : distributed.Client, optional
        A Dask cluster to count on.

    Returns
    -------
    Dashboard
        Its `selection` holds the labels of the vertices selected in Explore, and its `pattern`
        the sketch there. Both can be set.

    Examples
    --------
    >>> board = explore([("a", "b"), ("b", "c")], view="Explore")
    >>> board.selection = ["b"]
    >>> board.selection
    ['b']
    """
    from escape_viz.app.notebook import open_dashboard

    return open_dashboard(graphs, view=view, height=height, threads=threads, client=client)
