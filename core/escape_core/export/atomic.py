"""Files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from escape_core.errors import InputError

Destination = str | os.PathLike[str] | BinaryIO
"""A path, or a binary stream that the caller closes."""


@contextmanager
def writing(destination: Destination) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file only once the block has ended without an error."""
    if not isinstance(destination, str | os.PathLike):
        yield destination
        return
    path = Path(destination)
    check_writable(path)
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    path = path.resolve()  # write through a symbolic link, not over it
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as stream:
            if path.exists():
                shutil.copymode(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be written, which a command wants to know before it counts."""
    folder = path.resolve().parent
    if path.is_dir():
        cause = "it is a folder"
    elif path.exists() and not os.access(path, os.W_OK):
        cause = "it is read-only"
    elif path.exists() and not path.is_file():
        return
    elif not folder.is_dir():
        cause = f"there is no folder {path.parent}"
    elif not os.access(folder, os.W_OK):
        cause = "its folder is read-only"
    else:
        return
    raise InputError(f"Cannot write {path}: {cause}.")
