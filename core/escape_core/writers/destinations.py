"""Where a result goes: a file that appears whole or not at all, in the format that it names."""

import io
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO

from escape_core.errors import InputError, WriteError

Destination = str | os.PathLike[str] | BinaryIO
"""A path, or a binary stream that the caller closes."""


@contextmanager
def writing(destination: Destination) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file only once the block has ended without an error.

    A failure of the disk is a `WriteError` that names the file.
    """
    if not isinstance(destination, str | os.PathLike):
        yield destination
        return
    with _explained(destination), _replacing(Path(destination)) as stream:
        yield stream


@contextmanager
def _explained(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, WriteError):  # the reader has left, or it is explained already
        raise
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error) or "the system refused"
        failure = WriteError(f"Cannot write {path}: {cause[0].lower()}{cause[1:].rstrip('.')}.")
        failure.errno = error.errno
        raise failure from error


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    _check_writable(path)
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    path = Path(os.path.realpath(path))  # write through a symbolic link, not over it
    temporary = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with temporary.open("xb") as stream:
            if path.exists():
                shutil.copymode(path, temporary)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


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
    with _explained(path):
        _check_writable(path)
    choose_format(path, None, known)


def _check_writable(path: Path) -> None:
    folder = Path(os.path.realpath(path)).parent  # `resolve` has its own error for a loop of links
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
