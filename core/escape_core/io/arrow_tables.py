"""The tables of PyArrow, Polars, DuckDB and others as DataFrames."""

from contextlib import suppress
from typing import Any

from escape_core.io.values import decoded, value_column


def is_arrow_table(source: Any) -> bool:
    """Whether this has named columns and can stream them. A single column can stream too."""
    kind = type(source)
    has_columns = hasattr(kind, "columns") or hasattr(kind, "schema")
    return has_columns and hasattr(kind, "__arrow_c_stream__")


def to_frame(source: Any) -> Any:
    """Convert a table, with its bytes as text. Unusual types of column become Python objects."""
    import pandas as pd
    import pyarrow as pa

    if hasattr(source, "get_columns"):  # Polars, which has types that Arrow lacks
        names, columns = source.columns, source.get_columns()
    else:
        table = pa.table(source)
        names, columns = table.column_names, table.columns
        with suppress(pa.ArrowException):  # as a whole, the table keeps pandas' index
            texts = pa.table([*map(_bytes_as_text, columns)], names, metadata=table.schema.metadata)
            return texts.to_pandas()
    return pd.DataFrame(dict(enumerate(map(_values, columns)))).set_axis(names, axis=1)


def _values(column: Any) -> Any:
    import pyarrow as pa

    if str(getattr(column, "dtype", "")) != "Object":  # of which Polars would give the addresses
        with suppress(pa.ArrowException):
            return _bytes_as_text(pa.chunked_array(column)).to_pandas()
    return value_column(column.to_list() if hasattr(column, "to_list") else column.to_pylist())


def _bytes_as_text(column: Any) -> Any:
    import pyarrow as pa

    def as_text(chunk: Any) -> Any:
        if pa.types.is_dictionary(chunk.type):
            return pa.DictionaryArray.from_arrays(chunk.indices, as_text(chunk.dictionary))
        return pa.array([*map(decoded, chunk.to_pylist())], pa.large_string())

    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    is_bytes = "binary" in str(kind) and not pa.types.is_nested(kind)
    return pa.chunked_array([*map(as_text, column.chunks)]) if is_bytes and len(column) else column
