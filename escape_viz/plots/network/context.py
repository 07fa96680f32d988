"""The grey image of every edge in view, which lies under the edges that are drawn in colour."""

from functools import cache
from threading import Event, Lock

from escape_core.execution.progress import raise_if_cancelled
from escape_core.kernels.jit import Array
from escape_viz.plots.network.scene import Scene, Window

_MOST_PIXELS = 2_000
_warming = Lock()


def context_image(scene: Scene, window: Window, cancel: Event | None = None) -> Array:
    """Make the image, a byte a pixel. A process's first call imports and compiles Datashader."""
    with _warming:  # Without the lock, each early zoom would compile Datashader's kernels again.
        _warm_up()
    raise_if_cancelled(cancel)
    from escape_viz.plots.density import edge_density

    size = (min(pixels, _MOST_PIXELS) for pixels in (window.width, window.height))
    return edge_density(scene.viewport(window), *size).levels()


@cache
def _warm_up() -> None:
    from escape_viz.plots.density import warm_up

    warm_up()
