"""Polars' tables, with the types of column that PyArrow cannot convert."""

import io

import numpy as np
import pyarrow as pa
import pytest

from escape_core import as_graph, edge_table, filter_graph
from tests.io.support import arcs_of, refusal

pl = pytest.importorskip("polars")

TABLE = pl.DataFrame(
    {
        "tags": [["x", "y"], []],
        "source": pl.Series([-1, 2**100], dtype=pl.Int128),
        "target": pl.Series([0, -1], dtype=pl.Int128),
        "weight": pl.Series([3, None], dtype=pl.Int128),
        "kind": [b"a", None],
    }
)


@pytest.mark.parametrize("columns", [None, (2, 3)])
def test_lists_wide_integers_and_bytes(columns):
    graph = as_graph(TABLE, columns=columns, assume_directed=True)
    assert arcs_of(graph) == {(-1, 0), (2**100, -1)}
    assert graph.edge_attributes["tags"].tolist() == [["x", "y"], []]
    np.testing.assert_equal(graph.edge_attributes["weight"], [3, np.nan])
    assert len(edge_table(graph)) == 2
    assert arcs_of(filter_graph(graph, "kind=a")) == {(-1, 0)}


def test_a_list_is_never_taken_for_an_end():
    table = pa.table(TABLE.select("tags", a=pl.Series([1, 2]), b=pl.Series([2, 3])))
    assert arcs_of(as_graph(table, assume_directed=True)) == {(1, 2), (2, 3)}


def test_parquet_with_wide_integers_is_not_called_damaged():
    TABLE.write_parquet(file := io.BytesIO())
    assert "more than 64 bits" in refusal(file.getvalue())
