"""The dashboard and the command line. Importing this package does not import Panel."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from escape_viz.dashboard import Dashboard

__all__ = ["explore"]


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
    from escape_viz.notebook import open_dashboard

    return open_dashboard(sources, view=view, height=height, threads=threads, client=client)
