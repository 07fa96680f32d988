"""Where a result goes: a file that appears whole or not at all, in the format that it names."""

import io
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO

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
    _check_writable(path)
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


@contextmanager
def writing_text(destination: Destination) -> Iterator[TextIO]:
    """As `writing`, in UTF-8 and with line ends left as they are."""
    with writing(destination) as stream:
        text = io.TextIOWrapper(stream, encoding="utf-8", errors="backslashreplace", newline="")
        try:
            yield text
        finally:
            text.detach()


def choose_format(destination: Destination, format: str | None, known: Sequence[str]) -> str:
    """`format` if it is given, and otherwise the path's suffix."""
    listed = " or ".join(filter(None, [", ".join(known[:-1]), known[-1]]))
    if format is not None:
        if format not in known:
            raise InputError(f"The format must be {listed}, not {format!r}.")
        return format
    if not isinstance(destination, str | os.PathLike):
        raise InputError(f"A stream has no suffix, so give its format: {listed}.")
    suffix = Path(destination).suffix.lower().removeprefix(".")
    if suffix not in known:
        raise InputError(f"Cannot write {destination}: its suffix must be {listed}.")
    return suffix


def check_output(path: Path, known: Sequence[str]) -> None:
    """Refuse a path that cannot be written, which a command wants to know before it counts."""
    _check_writable(path)
    choose_format(path, None, known)


def _check_writable(path: Path) -> None:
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
