"""What a user can say about a file to settle a guess."""

from collections.abc import Sequence
from dataclasses import dataclass

from escape_core.errors import InputError

SEPARATORS = {"space": " ", "tab": "\t", "comma": ",", "semicolon": ";", "pipe": "|"}
"""A space stands for any run of spaces and tabs."""

_ALIASES = {"whitespace": " ", "\\t": "\t", **SEPARATORS}


@dataclass(frozen=True)
class Options:
    """See `read_graph`. None leaves the choice to the reader."""

    format: str | None = None
    header: bool | None = None
    separator: str | None = None
    columns: Sequence[str | int] | None = None
    encoding: str | None = None
    directed: bool | None = None
    member: str | None = None
    assume_directed: bool = False
    """Take pairs as arcs where the file does not say what they are."""
    merge_case: bool = False

    def __post_init__(self) -> None:
        if self.header not in (None, True, False):
            raise InputError(f"The header option is True, False or None, not {self.header!r}.")
        if self.separator is not None:
            separator = _ALIASES.get(self.separator.lower(), self.separator)
            if separator != "::" and (len(separator) != 1 or separator in '"\r\n'):
                raise InputError(
                    f"The separator {self.separator!r} is neither a character that can separate "
                    f"fields nor one of {', '.join(SEPARATORS)}."
                )
            object.__setattr__(self, "separator", separator)
        if isinstance(self.columns, str):
            object.__setattr__(self, "columns", [name.strip() for name in self.columns.split(",")])
        if self.columns is not None and len(self.columns) != 2:
            raise InputError("Give two columns, by name or by number from 1.")
        if self.encoding is not None and not is_text_encoding(self.encoding):
            raise InputError(f"{self.encoding!r} is not the name of a text encoding.")


def is_text_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return True
