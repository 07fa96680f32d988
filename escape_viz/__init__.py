"""The dashboard and the command line. Importing this package does not import Panel."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from escape_viz.app.dashboard import Dashboard
    from escape_viz.export.pictures import save_picture
    from escape_viz.export.report import save_report

__all__ = ["explore", "save_picture", "save_report"]

_ON_DEMAND = {
    "save_picture": "escape_viz.export.pictures",
    "save_report": "escape_viz.export.report",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_ON_DEMAND[name]), name)


def explore(
    *sources: Any,
    view: str = "Census",
    height: int = 760,
    threads: int | None = None,
    client: Any = None,
) -> Dashboard:
    """The dashboard, for a notebook cell. It returns at once, and counts in the background.

    A source is anything that `escape_core.census` takes, or a `Census`; with none, the dashboard
    opens on an example. The result's `selection` holds the labels of the vertices selected in
    Explore, and can be set.
    """
    from escape_viz.app.notebook import open_dashboard

    return open_dashboard(sources, view=view, height=height, threads=threads, client=client)
