"""One unpacked file, whatever its encoding, and the notes taken while reading it."""

import codecs
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from itertools import islice
from pathlib import PurePosixPath
from typing import Any, TypeVar

from escape_core.errors import AmbiguousColumns, EscapeError, InputError
from escape_core.io import unsupported
from escape_core.io.options import Options, is_text_encoding
from escape_core.io.progress import ReadingPass
from escape_core.support.plurals import counted

COMMENTS = r"(?>(?:\s*+[#%].*+)*)\s*+"
"""A pattern for the comments and blank lines that may stand above a format's signature."""

_Result = TypeVar("_Result")
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_PACKED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|xz|lzma)$", re.IGNORECASE)
_FENCE = re.compile(rb"```\w*")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]+)""")
# Browsers do the same with the five bytes that Windows-1252 leaves undefined.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


class Document:
    """One file's content. Unless `binary`, `data` is UTF-8 with a last newline and no BOM."""

    def __init__(self, name: str, raw: bytes, options: Options, binary: bool = False) -> None:
        self.name = name
        self.options = options
        self.notes: list[str] = []
        self.from_sheet = False
        self.results: dict[object, Any] = {}
        self.data = raw if binary else self._as_text(raw)

    def _as_text(self, raw: bytes) -> bytes:
        data = self._as_utf8(raw).removesuffix(b"\x1a")  # DOS's end-of-file mark
        if _CONTROL.search(data, 0, 1024) or data.count(0, 0, 1024) > 8:
            raise self.error("this is binary data, not a graph file")
        if (at := data.find(0)) >= 0:
            raise self.error("there is a zero byte, so it is damaged", data.count(b"\n", 0, at) + 1)
        if (fence := _FENCE.match(data)) and data.rstrip().endswith(b"\n```"):
            self.note("skipped the code fence around it")
            data = data.rstrip()[fence.end() : -3]
        if not data or data.isspace():
            raise self.error("the file is empty")
        return data if data.endswith(b"\n") else data + b"\n"

    @property
    def suffix(self) -> str:
        return PurePosixPath(unpacked_name(self.name)).suffix.lower()

    def note(self, phrase: str, kind: str | None = None) -> None:
        """Report a guess, unless a note already starts with `kind`, or with the phrase."""
        if not any(note.startswith(kind or phrase) for note in self.notes):
            self.notes.append(phrase)

    def note_skipped(self, count: int, what: str) -> None:
        if count:
            self.note(f"skipped {counted(count, what)}")

    def error(self, cause: str, line: int | None = None) -> InputError:
        return file_error(self.name, cause, line, "row" if self.from_sheet else "line")

    def lines(self, skip: int = 0) -> Iterator[tuple[int, str]]:
        """Numbered lines after the first `skip`, decoded only as they are asked for."""
        return islice(enumerate(map(bytes.decode, self._raw_lines(False)), 1), skip, None)

    def filled_lines(self, *comment_marks: str) -> Iterator[tuple[int, str]]:
        """Yield numbered, trimmed lines, but none that is blank or starts with one of the marks."""
        lines = ((number, line.strip()) for number, line in self.lines())
        return (item for item in lines if item[1] and not item[1].startswith(comment_marks))

    def offset(self, skip: int) -> int:
        """Where in `data` the first `skip` lines end."""
        return sum(map(len, islice(self._raw_lines(True), skip)))

    def _raw_lines(self, keep_ends: bool) -> Iterator[bytes]:
        start, step, this = 0, 1024, ReadingPass(len(self.data))
        while start < len(self.data):
            this.reach(start)
            stop = self.data.find(b"\n", start + step) + 1 or len(self.data)
            yield from self.data[start:stop].splitlines(keep_ends)
            start, step = stop, min(4 * step, 2**16)

    def _as_utf8(self, raw: bytes) -> bytes:
        if what := unsupported.binary_kind(raw):
            raise self.error(f"this is {what}, not a graph file that can be read")
        encoding = self.options.encoding or _wide_encoding(raw)
        if encoding is None and raw.isascii():
            return raw
        if encoding is None:
            text = self._guess_text(raw)
        else:
            text = self._decode(raw, encoding)
            self.note(f"decoded as {encoding}")
        if not unicodedata.is_normalized("NFC", text):
            self.note("accents were joined to their letters (Unicode NFC)")
            text = unicodedata.normalize("NFC", text)
        # Files joined with `cat` have byte-order marks in the middle too.
        return text.replace("\ufeff", "").encode(errors="replace")

    def _decode(self, raw: bytes, encoding: str) -> str:
        try:
            return raw.decode(encoding)
        except UnicodeError as error:
            line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise self.error(f"this is not valid {encoding} text", line) from None

    def _guess_text(self, raw: bytes) -> str:
        declared = _DECLARED.match(raw)
        encoding = declared[1].decode() if declared else "utf-8"
        if not encoding.lower().startswith("utf") and is_text_encoding(encoding):
            return self._decode(raw, encoding)
        try:
            return raw.decode()
        except UnicodeDecodeError:
            valid = raw.decode(errors="ignore")
        # Other code pages form valid UTF-8 by chance, but for a small share of their bytes.
        in_ascii, in_utf8 = len(valid.encode("ascii", "ignore")), len(valid.encode())
        if in_utf8 - in_ascii > len(raw) - in_utf8:
            self.note("decoded as UTF-8 with stray Windows-1252 characters")
            text = raw.decode(errors="surrogateescape")
            return text.translate({0xDC00 + byte: _WINDOWS[byte] for byte in range(128, 256)})
        self.note("decoded as Windows-1252 (set the encoding if labels look wrong)")
        return codecs.charmap_decode(raw.removeprefix(codecs.BOM_UTF8), "strict", _WINDOWS)[0]


def once_per_document(scan: Callable[[Document], _Result]) -> Callable[[Document], _Result]:
    """Remember the result of work that both recognising a format and reading it need."""

    @wraps(scan)
    def remembered(document: Document) -> _Result:
        if scan not in document.results:
            document.results[scan] = scan(document)
        return document.results[scan]

    return remembered


def _wide_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    even, odd = raw[0:512:2], raw[1:512:2]
    for high, low, encoding in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if high.count(0) > len(high) / 4 and low.count(0) < len(low) / 16:
            return encoding
    return None


def unpacked_name(name: str) -> str:
    """A member's name without its folders and its `.gz`."""
    return _PACKED_SUFFIX.sub("", PurePosixPath(name.replace("\\", "/")).name)


def file_error(name: str, cause: str, line: int | None = None, unit: str = "line") -> InputError:
    return InputError(f"{name}{f', {unit} {line}' if line else ''}: {cause}.")


@contextmanager
def damage(name: str, what: str) -> Iterator[None]:
    """Report any failure inside as damage. Bad bytes can make a decoder raise or warn anything."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module=r"openpyxl|numpy|scipy|escape_core\.io")
            yield
    except (EscapeError, MemoryError):
        raise
    except Exception as error:
        raise file_error(name, f"the {what} is damaged or cut short") from error


@contextmanager
def naming_file(name: str) -> Iterator[None]:
    """Puts the file's name before an error that is worded for an array or a table in memory."""
    try:
        yield
    except AmbiguousColumns as error:
        raise AmbiguousColumns(name, error.candidates) from None
    except InputError as error:
        cause = str(error).removeprefix("The DataFrame: ").replace("the DataFrame", "the table")
        raise InputError(f"{name}: {cause[:1].lower()}{cause[1:]}") from None


def quoted(text: object) -> str:
    """A piece of the user's file, short enough for a message."""
    text = " ".join(str(text).split())
    return f"“{text[:40]}…”" if len(text) > 41 else f"“{text}”"
