"""Works out an edge table's width, its column names and the line on which its edges start."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from escape_core.errors import InputError
from escape_core.io import limits
from escape_core.io.tables import headers
from escape_core.io.tables.rows import Dialect, Head, TextRow, filled, split
from escape_core.io.text import Document, quoted
from escape_core.io.values import MISSING, is_integer, is_number
from escape_core.support.plurals import counted


@dataclass(frozen=True)
class Schema:
    """Where a table's edges are."""

    dialect: Dialect
    skip: int
    """Lines above the first edge."""
    width: int
    endpoints: tuple[int, int] = (0, 1)
    names: Sequence[str] | None = None
    tag: str = ""
    """A letter that starts every line and is no column, as in DIMACS."""

    @property
    def others(self) -> list[int]:
        others = [column for column in range(self.width) if column not in self.endpoints]
        return others[: limits.MAX_ATTRIBUTES]


def infer_schema(
    document: Document, head: Head, header: TextRow | None, rows: list[TextRow]
) -> Schema:
    """Infer all but which columns are the ends. `rows` are the first ones below the header."""
    cells = [row.cells for row in rows]
    width = headers.usual_width(cells)
    names = _column_names(head, header, cells, width)
    width = len(names) if names else _widest(document, head, rows, width)
    if document.options.columns is not None:
        width = max([width, *map(len, cells)])
        names = names and names + [""] * (width - len(names))
    elif head.dialect.dictionaries and width > 3:
        line = next((row.line for row in rows if len(row.cells) > 3), None)
        raise document.error("labels hold the separator, so they cannot be told apart", line)
    elif not names and head.dialect.separator == " " and _are_phrases(cells):
        cause = "there are four or more words, so quote the labels or choose the two columns"
        raise document.error(cause, rows[0].line)
    skip = rows[0].line - 1 if rows else head.rows[-1].line
    return Schema(head.dialect, skip, max(width, 2), names=names)


def _column_names(
    head: Head, header: TextRow | None, cells: list[list[str]], width: int
) -> list[str] | None:
    names = list(header.cells) if header else _names_in_comment(head, width)
    if not names or len(names) < 2:
        return None
    if cells and all(len(row) == len(names) + 1 and row[-1] for row in cells):
        if not headers.has_row_names(names, cells) and is_number(cells[0][-1]):
            return [*names, ""]
        if len({row[0] for row in cells}) == len(cells):
            return ["", *names]
    # In `Node A Node B`, the words are not the columns' names.
    return None if cells and head.dialect.separator == " " and len(names) > width else names


def _names_in_comment(head: Head, width: int) -> list[str] | None:
    """Take the names from the last comment, if it is a header such as `# FromNodeId ToNodeId`."""
    comments = filled([comment.lstrip("#%/ ") for comment in head.comments])
    names = split(comments[-1], head.dialect) if comments else None
    ends_empty = names and head.dialect.separator != " " and not head.rows[-1].cells[-1]
    if names and ends_empty and len(names) < width:
        names.append("")  # the comment has lost its trailing separator
    if not names or len(names) != width:
        return None
    tabular = head.dialect.separator != " " and width > 2 and not any(map(is_number, names))
    is_header = headers.named_pairs(names) or (tabular and any(map(headers.names_vertex, names)))
    return names if is_header else None


def _widest(document: Document, head: Head, rows: list[TextRow], usual: int) -> int:
    """Find the width of a table without a header. Only numbers may be missing from its rows."""
    widths = {len(row.cells) for row in rows} - {1}
    if len(widths) < 2 or document.options.columns is not None or head.dialect.dictionaries:
        return max(widths, default=2)
    narrowest = min(widths)
    uneven = len({len(filled(row.cells)) for row in rows} - {1}) > 2
    for row in rows:
        optional = all(is_number(cell) or cell in MISSING for cell in row.cells[narrowest:])
        if not optional or (uneven and len(row.cells) != usual):
            odd = row if len(row.cells) != usual else min(rows, key=lambda r: len(r.cells))
            raise uneven_row(document, odd, usual)
    return max(widths)


def uneven_row(document: Document, row: TextRow, width: int) -> InputError:
    return document.error(
        f"there are {counted(len(row.cells), 'field')} where other lines have {width}; quote "
        "labels that hold the separator, choose the two columns, or set the format to adjlist",
        row.line,
    )


def chosen_endpoints(
    columns: Sequence[str | int],
    names: Sequence[str] | None,
    width: int,
    error: Callable[[str], InputError],
) -> tuple[int, int]:
    """Find the places of the columns that the user gave by name, or by number from 1."""
    ends = []
    folded = [name.casefold() for name in names or ()]
    for column in columns:
        text = str(column).strip()
        if isinstance(column, str) and names and text in names:
            ends.append(names.index(text))
        elif isinstance(column, str) and text.casefold() in folded:
            ends.append(folded.index(text.casefold()))
        elif is_integer(text) and 1 <= int(text) <= width:
            ends.append(int(text) - 1)
        else:
            known = "".join(f"{quoted(name)}, " for name in filled(list(names or ()))[:12])
            raise error(
                f"there is no column {quoted(text)}; choose from {known}{'or ' if known else ''}"
                f"the numbers 1 to {width}"
            )
    if ends[0] == ends[1]:
        raise error("the two columns must be different ones")
    return ends[0], ends[1]


def _are_phrases(rows: list[list[str]]) -> bool:
    """Whether the rows are prose or unquoted names, such as `Ada Lovelace Mary Somerville`."""
    return bool(rows) and all(
        len(cells) > 3 and all(cell.isalpha() for cell in cells[1:4]) for cells in rows
    )
