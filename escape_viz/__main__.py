"""Where the `escape-viz` process starts and ends. `python -m escape_viz` is the same."""

import gc
import os
import signal
import sys
from _thread import interrupt_main
from threading import Timer
from types import FrameType

_INTERRUPTED = 130


def start() -> int:
    # Numba makes very many lasting objects. Searching them for garbage, as they are imported and
    # again at exit, would take a quarter of a short run.
    gc.set_threshold(200_000)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    try:
        from escape_viz.cli import main

        status = main()
    except KeyboardInterrupt:
        status = _INTERRUPTED
    finally:
        gc.freeze()
    if status == _INTERRUPTED:
        os._exit(status)  # Python would wait for a thread that is compiling or reading a pipe.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return status


def _interrupt(_signal: int, frame: FrameType | None) -> None:
    """Raise KeyboardInterrupt, so that a half-written file is removed, until the process ends.

    Libraries can swallow one. Inside an import they make a traceback of it, so there it waits.
    """
    if not hasattr(sys.modules.get("escape_core"), "__all__"):  # nothing has begun
        os._exit(_INTERRUPTED)
    while frame is not None and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    sys.unraisablehook = lambda _: None
    again = Timer(0.02 if frame else 0.5, interrupt_main)
    again.daemon = True
    again.start()
    if frame is None:
        raise KeyboardInterrupt


if __name__ == "__main__":
    sys.exit(start())
