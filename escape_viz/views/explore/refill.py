"""Redraws the part in view after a zoom, for a graph with more edges than can be drawn."""

from collections.abc import Callable

from escape_core.kernels.jit import Array
from escape_viz.app.jobs import Job
from escape_viz.plots.network.context import context_image
from escape_viz.plots.network.scene import Rendering, Scene, Window
from escape_viz.views.explore.network import InteractiveNetwork


class Refill:
    """Keeps the picture complete as the view moves, in two steps.

    First it draws the strongest edges that are in view. If that leaves some out, it then puts a
    grey image of all of them underneath, the context.
    """

    def __init__(
        self, job: Job, network: InteractiveNetwork, show: Callable[[Scene, Rendering], None]
    ) -> None:
        self.job, self._network, self._show = job, network, show
        self._imaged: tuple[Scene, Window] | None = None
        network.on_move(self.update)

    def forget(self) -> None:
        self.job.reset()
        self._hide_context()

    def update(self) -> None:
        """Start whichever step is due. Call it when the view or the rendering has changed."""
        network = self._network
        scene, shown, window = network.scene, network.rendering, network.window
        self.job.reset()
        if scene is None or shown is None:
            return
        if not shown.needs_context or (self._imaged and self._imaged[0] is not scene):
            self._hide_context()
        if window is None or scene.is_draft:
            return

        def refill(rendering: Rendering) -> None:
            self._show(scene, rendering)
            self.update()

        def lay_under(levels: Array) -> None:
            self._imaged = scene, window
            with network.changing():
                network.show_context(window, levels)

        if scene.narrowed(shown.style, window) != shown.window:
            self.job.start("Filling in", lambda _: scene.render(shown.style, window), refill)
        elif shown.needs_context and self._imaged != (scene, window):
            self.job.start(
                "Drawing every edge",
                lambda run: context_image(scene, window, run.cancel),
                lay_under,
            )

    def _hide_context(self) -> None:
        self._imaged = None
        self._network.hide_context()
