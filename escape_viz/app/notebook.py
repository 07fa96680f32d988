"""The dashboard in a notebook's cell."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from escape_core import Census, InputError, as_graph
from escape_viz.app.dashboard import Dashboard
from escape_viz.app.examples import Example
from escape_viz.app.jobs import JobRunner
from escape_viz.app.origins import Origin
from escape_viz.app.store import Entry, Store
from escape_viz.precompile import start_precompiling
from escape_viz.views.registry import VIEWS


class ReadySignal(JSComponent):
    """Tells the runner when the browser is listening, and on which thread the kernel hears it.

    Changes sent to a cell's output any earlier are lost, or arrive out of order.
    """

    heard = param.Boolean(default=False)

    _esm = """
    export function render({model}) {
      const greet = () => (model.heard ? clearInterval(timer) : model.send_msg("hello"))
      const timer = setInterval(greet, 300)
      model.on("remove", () => clearInterval(timer))
    }
    """

    def __init__(self, runner: JobRunner) -> None:
        super().__init__(margin=0, height=0)
        self._runner = runner

    def _handle_msg(self, data: Any) -> None:
        self.heard = True
        self._runner.connect()


def open_dashboard(
    sources: Sequence[Any], *, view: str, height: int, threads: int | None, client: Any
) -> Dashboard:
    """See `escape_viz.explore`. Graphs are read here and now, so that a bad one raises."""
    if view.capitalize() not in VIEWS:
        raise InputError(f"There is no view {view!r}; choose from {', '.join(VIEWS)}.")
    entries = [entry for source in sources for entry in _entries(source)]
    _load_scripts()
    start_precompiling(threads)
    store = Store(threads=threads, client=client)
    store.view = view.capitalize()
    store.add(entries or [Entry.of_example(Example())])
    dashboard = Dashboard(store, height=f"{height}px")
    dashboard.__panel__().append(ReadySignal(store.runner))
    return dashboard


def _load_scripts() -> None:
    if "IPython" in sys.modules and sys.modules["IPython"].get_ipython() is not None:
        from IPython.display import Javascript, display

        # After Bokeh's own output_notebook, Panel would go on using that Bokeh, without its models.
        display(Javascript("if (window.Bokeh && !window.Bokeh.Panel) window.Bokeh = undefined"))
    pn.extension(inline=True)


def _entries(source: Any) -> list[Entry]:
    if isinstance(source, Census):
        return [Entry(name=source.name, census=source)]
    if isinstance(source, str | os.PathLike):
        return Origin(Path(source)).entries()
    graph = as_graph(source)
    return [Entry(name=graph.name, graph=graph)]
