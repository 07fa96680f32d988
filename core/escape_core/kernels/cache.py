"""Compiled kernels on disk, used only with exactly the sources that they came from.

Numba's own cache looks at a kernel's file alone, so it goes on using code compiled from an older
helper or constant. It also fails where nothing is writable, and on a damaged file. This one is
filed under a digest of the kernel's module and all that it imports, and any trouble only costs a
compilation.
"""

import os
import pickle
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numba
import numpy as np

from escape_core.support.fingerprint import source_digest

_KERNELS = Path(__file__).parent
_SOURCES = source_digest(_KERNELS)
"""Digests are taken on import, since the files may change under a running program."""
_IMPORT = re.compile(r"^from escape_core\.kernels\.(\S+) import", re.MULTILINE)
_TOOLS = sys.version, numba.__version__, np.__version__
_KEEP_OTHERS_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = sha256().digest_size


def numba_setting(name: str) -> Any:
    """The value of `NUMBA_name`, from the environment or from Numba's own file of settings."""
    return getattr(numba.config, name, os.environ.get(f"NUMBA_{name}"))


class KernelCache:
    """One kernel's compiled code: a file for each signature and machine, led by its checksum.

    Loading and saving need Numba's private names. They are imported on use, so that a release
    which moves them fails there, and the kernel is compiled instead.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        module = function.__module__.removeprefix(f"{__package__}.")
        self._name, self._sources = f"{module}.{function.__name__}", _digest(module)

    def load(self, sig: Any, target_context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        # Loaded code needs only the allocator. Numba's own cache sets up its whole compiler here,
        # which takes longer than the rest of a small census.
        rtsys.initialize(target_context)
        name = self._file_name(sig, target_context.codegen())
        for folder in _folders():
            with suppress(OSError):
                content = (folder / self._sources / name).read_bytes()
                checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if sha256(code).digest() == checksum:
                    return CompileResult._rebuild(target_context, *pickle.loads(code))
        return None

    def save(self, sig: Any, cres: Any) -> None:
        from numba.core import serialize

        if cres.library.has_dynamic_globals:  # addresses that hold in this process only
            return
        code = serialize.dumps(cres._reduce())
        # A reader that meets half a file sees that its checksum is wrong.
        _write(self._sources, self._file_name(sig, cres.codegen), sha256(code).digest() + code)

    def _file_name(self, sig: Any, codegen: Any) -> str:
        options = [numba_setting(name) for name in ("BOUNDSCHECK", "OPT")]
        key = repr((str(sig), codegen.magic_tuple(), _TOOLS, options))
        return f"{self._name}-{sha256(key.encode()).hexdigest()[:16]}"


@cache
def _digest(module: str) -> str:
    """Twelve hex digits for a module of this package and those that it imports from."""
    source = _KERNELS.joinpath(*module.split(".")).with_suffix(".py").read_text("utf-8")
    imported = "".join(map(_digest, _IMPORT.findall(source)))
    return sha256((source + imported).encode()).hexdigest()[:12]


def has_kernel(name: str) -> bool:
    """Whether `module.function` has been compiled from these sources, for any machine."""
    for folder in _folders():
        with suppress(OSError):
            if any((folder / _digest(name.rpartition(".")[0])).glob(f"{name}-*")):
                return True
    return False


def has_mark(name: str) -> bool:
    """Whether `leave_mark` has been called with this name, for these sources and tools."""
    return any(os.access(folder / _SOURCES / _mark(name), os.F_OK) for folder in _folders())


def leave_mark(name: str) -> None:
    """Note, beside the compiled code, that some work is done for these sources and tools."""
    _write(_SOURCES, _mark(name), b"")


def _mark(name: str) -> str:
    return f"{name}-{sha256(repr(_TOOLS).encode()).hexdigest()[:16]}"


def _write(sources: str, name: str, content: bytes) -> None:
    for folder in _folders():
        with suppress(OSError):
            (folder / sources).mkdir(parents=True, exist_ok=True)
            (folder / sources / name).write_bytes(content)
            _remove_old_versions(folder)
            return


def _folders() -> Iterator[Path]:
    """Where compiled code may be, best first."""
    if chosen := numba_setting("CACHE_DIR"):
        yield Path(chosen, "escape-viz")
        return
    yield _KERNELS / "__pycache__" / "escape-viz"
    with suppress(ImportError, TypeError):
        from numba.misc.appdirs import user_cache_dir

        yield Path(user_cache_dir("escape-viz", appauthor=False), "kernels")
    if hasattr(os, "getuid"):
        # Only a folder that is ours alone: loading compiled code runs it.
        with suppress(OSError):
            private = Path(tempfile.gettempdir(), f"escape-viz-{os.getuid()}")
            private.mkdir(0o700, exist_ok=True)
            status = private.lstat()
            if status.st_uid == os.getuid() and not status.st_mode & 0o077:
                yield private


def _remove_old_versions(folder: Path) -> None:
    modules = (path.relative_to(_KERNELS).with_suffix("") for path in _KERNELS.rglob("[a-z]*.py"))
    current = {_SOURCES, *(_digest(".".join(m.parts)) for m in modules if "." not in str(m))}
    for version in folder.iterdir():
        if (
            version.name not in current
            and version.stat().st_mtime < time.time() - _KEEP_OTHERS_SECONDS
        ):
            shutil.rmtree(version, ignore_errors=True)
