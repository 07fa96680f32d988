"""Where the `escape-viz` process starts and ends. `python -m escape_viz` is the same."""

import gc
import sys


def start() -> int:
    # Numba makes very many lasting objects. Searching them for garbage, as they are imported and
    # again at exit, would take a quarter of a short run.
    gc.set_threshold(200_000)
    from escape_viz.cli import main

    try:
        return main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    sys.exit(start())
