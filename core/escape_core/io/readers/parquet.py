"""Parquet tables, which are read as the DataFrames that they hold."""

from typing import Any

from escape_core.io import arrow_tables, limits
from escape_core.io.numbering import labels_as_text
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import ReadingPass
from escape_core.io.tables.frames import from_frame
from escape_core.io.text import Document, damage, naming_file

MAGIC = (b"PAR1\x15",)


def read(document: Document) -> ParsedGraph:
    document.note("read as Parquet")
    with damage(document.name, "Parquet file"):
        frame = arrow_tables.to_frame(_table(document))
    with naming_file(document.name):
        parsed = from_frame(frame, document.notes, document.options.columns)
    parsed.labels = labels_as_text(parsed.labels)
    return parsed


def _table(document: Document) -> Any:
    import pyarrow as pa
    from pyarrow import parquet

    data = pa.py_buffer(document.data)
    try:
        file = parquet.ParquetFile(data)
    except pa.ArrowNotImplementedError as error:  # such as Polars' Int128
        cause = f"PyArrow cannot read one of its columns ({error}); save that column as text"
        raise document.error(cause) from None
    names = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
    document.note_skipped(len(file.schema_arrow) - len(names), "nested column")
    # Not from the columns' own metadata: if that is damaged, PyArrow aborts the process.
    groups = [file.metadata.row_group(g) for g in range(file.num_row_groups)]
    _check_size(document, sum(max(group.total_byte_size, 0) for group in groups))
    _check_size(document, file.metadata.num_rows * _row_bytes(file))
    try:  # a text that repeats is then held once
        batches = _batches(document, parquet.ParquetFile(data, read_dictionary=names), names, 2**18)
    except OSError:  # which the delta encodings do not allow
        batches = _batches(document, file, names, 2**8)
    table = pa.Table.from_batches(batches) if batches else file.schema_arrow.empty_table()
    table.validate(full=True)
    return table


def _batches(document: Document, file: Any, names: list[str], rows: int) -> list[Any]:
    """Read the batches, and check the limit as they come, since the stated sizes may be false."""
    batches, done, size = [], 0, 0
    this, row_bytes = ReadingPass(file.metadata.num_rows, 0.5), _row_bytes(file)
    for batch in file.iter_batches(rows, columns=names, use_threads=False):
        this.reach(done := done + len(batch))
        _check_size(document, size := size + max(batch.nbytes, len(batch) * row_bytes))
        batches.append(batch)
    return batches


def _row_bytes(file: Any) -> int:
    return sum(max(8, file.schema.column(c).length) for c in range(len(file.schema)))


def _check_size(document: Document, size: int) -> None:
    if size > (budget := limits.unpacked_budget(len(document.data))):
        raise document.error(limits.too_large("unpacked, it is", budget))
