"""From a path, bytes or a stream to the files inside. Archives are opened in memory only."""

from __future__ import annotations

import io
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import IO

from escape_core.errors import InputError
from escape_core.execution.monitor import check_stop
from escape_core.io import limits
from escape_core.io.progress import ReadingPass
from escape_core.io.text import file_error

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

OLD_OFFICE = b"\xd0\xcf\x11\xe0"
"""How `.xls` files start, and encrypted `.xlsx` ones."""

_COMPRESSORS = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"),
    "lzma": re.compile(rb"\xfd7zXZ\0|\x5d\0\0"),
}


@dataclass(frozen=True)
class FolderFile:
    """A file that is read, or unpacked, only when `load` is called."""

    name: str
    load: Callable[[], bytes]


@dataclass(frozen=True)
class Folder:
    """A folder on disk, or an archive."""

    name: str
    files: list[FolderFile]
    unpacker: _Unpacker
    depth: int = 0

    def open(self, file: FolderFile) -> PlainFile | Folder:
        return self.unpacker.unpack(file.name, file.load(), self.depth)


@dataclass(frozen=True)
class PlainFile:
    """The content of a file that is not packed, or of a workbook or `.npz` file."""

    name: str
    data: bytes
    is_workbook: bool = False


def source_name(source: Source, name: str | None) -> str:
    """Return the name that messages and graphs give the source: `name`, or else its own."""
    if isinstance(source, str | os.PathLike):
        return name or Path(source).name or str(Path(source))
    unnamed = "stream" if hasattr(source, "read") else "upload"
    return name or Path(str(getattr(source, "name", unnamed))).name


def open_source(source: Source, name: str) -> PlainFile | Folder:
    if isinstance(source, str | os.PathLike):
        if os.path.isdir(source):  # noqa: PTH112 (Path.is_dir raises on an overlong name)
            found = sorted(entry for entry in Path(source).iterdir() if entry.is_file())
            files = [FolderFile(path.name, partial(_read_path, path)) for path in found]
            return Folder(name, files, _Unpacker(limits.MAX_UNPACKED_BYTES))
        data = _read_path(Path(source))
    elif isinstance(source, bytes | bytearray | memoryview):
        if len(source) > limits.MAX_FILE_BYTES:
            raise _too_large(name, "it is", limits.MAX_FILE_BYTES)
        data = bytes(source)
    elif hasattr(source, "read"):
        data = _read_stream(source, name)
    else:
        raise InputError(
            f"A graph file is a path, bytes or a file, not {type(source).__name__}; "
            "as_graph takes a graph or a table in memory."
        )
    return _Unpacker(limits.unpacked_budget(len(data))).unpack(name, data)


class _Unpacker:
    """Holds all that comes out of one source to one budget of bytes."""

    def __init__(self, budget: int) -> None:
        self._budget = self._left = budget

    def unpack(self, name: str, data: bytes, depth: int = 0) -> PlainFile | Folder:
        compressor = next((key for key, magic in _COMPRESSORS.items() if magic.match(data)), None)
        is_zip = data.startswith((b"PK\3\4", b"PK\5\6"))
        is_tar = data[257:263] in (b"ustar\0", b"ustar ")
        if not (compressor or is_zip or is_tar):
            return PlainFile(name, data, is_workbook=data.startswith(OLD_OFFICE))
        if depth >= limits.MAX_PACKING_DEPTH:
            raise file_error(name, f"it is packed more than {limits.MAX_PACKING_DEPTH} times over")
        if compressor:
            packed = io.BytesIO(data)
            opener = partial(import_module(compressor).open, packed)
            return self.unpack(name, self._extract(name, opener, len(data), packed), depth + 1)
        with _damage(name):
            return self._zip(name, data, depth + 1) if is_zip else self._tar(name, data, depth + 1)

    def _zip(self, name: str, data: bytes, depth: int) -> PlainFile | Folder:
        import zipfile

        archive = zipfile.ZipFile(io.BytesIO(data))
        members = [member for member in archive.infolist() if not member.is_dir()]
        _check_members(name, len(members))
        if sum(member.file_size for member in members) > self._left:
            raise _too_large(name, "unpacked, it is", self._budget)
        if any(member.flag_bits & 1 for member in members):
            raise file_error(name, "the archive needs a password; unpack it first")
        names = {member.filename for member in members}
        is_npz = all(m.filename.endswith(".npy") and m.compress_type in (0, 8) for m in members)
        if "xl/workbook.xml" in names or (members and is_npz):  # their readers unpack them
            self._left -= sum(member.file_size for member in members)
            return PlainFile(name, data, is_workbook=not is_npz)
        if names & {"[Content_Types].xml", "mimetype"}:
            raise file_error(name, "this is an office document; save its table as .xlsx or CSV")
        files = [
            FolderFile(
                m.filename, partial(self._extract, name, partial(archive.open, m), m.file_size)
            )
            for m in members
        ]
        return Folder(name, files, self, depth)

    def _tar(self, name: str, data: bytes, depth: int) -> Folder:
        import tarfile

        files = []
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for count, member in enumerate(archive):
                _check_members(name, count)
                if member.isfile() and not member.issparse():
                    place = slice(member.offset_data, member.offset_data + member.size)
                    files.append(FolderFile(member.name, memoryview(data)[place].tobytes))
        return Folder(name, files, self, depth)

    def _extract(
        self, name: str, opener: Callable[[], IO[bytes]], size: int, packed: IO[bytes] | None = None
    ) -> bytes:
        """Read a stream within the budget. `size` is that of `packed` if given, else unpacked."""
        unpacking = ReadingPass(size, 0.3)

        def limit() -> int:
            """Report progress, and return how many bytes may have come out of the stream by now."""
            unpacking.reach((packed or stream).tell())
            return min(self._left, limits.unpacked_budget(packed.tell())) if packed else self._left

        with _damage(name), opener() as stream:
            data = _read_stream(stream, name, "unpacked, it is", limit)
        self._left -= len(data)
        return data


@contextmanager
def _damage(name: str) -> Iterator[None]:
    import lzma
    import tarfile
    import zipfile

    errors = (zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
    try:
        yield
    except InputError:
        raise
    except NotImplementedError:
        raise file_error(name, "the archive uses an unusual method; unpack it first") from None
    except (*errors, EOFError, OSError, ValueError, OverflowError, IndexError):
        raise file_error(name, "the archive is damaged or cut short") from None


def _check_members(name: str, count: int) -> None:
    if count > limits.MAX_MEMBERS:
        raise file_error(name, f"it holds more than the limit of {limits.MAX_MEMBERS:,} files")


def _read_path(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            if size > limits.MAX_UNPACKED_BYTES:
                raise _too_large(path.name, "it is", limits.MAX_UNPACKED_BYTES)
            if size:
                return stream.read()
            return _read_stream(stream, path.name)  # a pipe
    except FileNotFoundError:
        cause = "download it first" if re.match(r"(https?|ftp):", str(path)) else "check the path"
        raise file_error(str(path), f"there is no such file; {cause}") from None
    except OSError as error:
        raise file_error(str(path)[:200], f"it cannot be read ({error.strerror})") from None


def _read_stream(
    stream: IO[bytes],
    name: str,
    subject: str = "it is",
    limit: Callable[[], int] = lambda: limits.MAX_UNPACKED_BYTES,
) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(2**20):
        check_stop()
        content.write(chunk.encode() if isinstance(chunk, str) else chunk)
        if content.tell() > limit():
            raise _too_large(name, subject, limit())
    return content.getvalue()


def _too_large(name: str, subject: str, limit: int) -> InputError:
    return file_error(name, limits.too_large(subject, limit))
