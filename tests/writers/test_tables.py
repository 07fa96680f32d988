import csv
import io
import json
import re
from math import comb
from threading import Event

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from escape_core import (
    Cancelled,
    Graph,
    InputError,
    edge_table,
    load_census,
    save_table,
    trends,
    vertex_table,
)
from escape_core.writers import write_csv
from tests import naive
from tests.export.support import AWKWARD, AWKWARD_EDGES, VERSION_1, awkward_graph


def csv_rows(table):
    save_table(table, stream := io.BytesIO(), format="csv")
    return list(csv.DictReader(io.StringIO(stream.getvalue().decode(), newline="")))


def parquet_columns(table):
    save_table(table, stream := io.BytesIO(), format="parquet")
    return pq.read_table(stream).to_pydict()


def cell(text):
    ((header, value),) = csv_rows(pd.DataFrame({text: pd.Series([text], dtype=object)}))[0].items()
    assert header == value
    return value


@pytest.mark.parametrize(
    "label", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1+1", "-inf", "'=1"]
)
def test_a_formula_gets_an_apostrophe(label):
    assert cell(label) == "'" + label


@pytest.mark.parametrize(
    "label", ["-5", "007", "+3.5", "-1e-3", "-", "NA", "a=b", "'tis", "<b>x</b>", " a;b ", ""]
)
def test_a_plain_label_is_left_alone(label):
    assert cell(label) == label


@given(st.text(st.sampled_from("=+-@'\",; \t\r\n1.eaé"), max_size=6))
def test_no_cell_is_a_formula_and_every_label_can_be_recovered(label):
    written = cell(label)
    if len(written.lstrip()) > 1 and written.lstrip()[0] in "=+-@":
        assert np.isfinite(float(written)) or "e" in written
    assert label in (written, re.sub("^'", "", written))


def test_csv_has_a_named_index_gaps_and_many_rows():
    frame = pd.DataFrame({"n": pd.array([-1, None], "Int64"), "x": [np.nan, -0.1]})
    write_csv(frame.rename_axis("row"), text := io.StringIO())
    assert text.getvalue() == "row,n,x\n0,-1,\n1,,-0.1\n"
    write_csv(pd.DataFrame({"n": range(120_000)}), text := io.StringIO())
    assert text.getvalue().split() == ["n", *map(str, range(120_000))]


def test_a_census_is_exact_in_every_format(tmp_path):
    star, expected = load_census(VERSION_1), comb(200_000, 4)
    rows = {row["pattern"]: row for row in csv_rows(star)}
    assert (len(rows), rows["5-1"]["induced"]) == (49, str(expected))
    columns = parquet_columns(star)
    assert dict(zip(columns["pattern"], map(int, columns["induced"]), strict=True)) == star.induced
    save_table(star, tmp_path / "c.json")
    assert json.loads((tmp_path / "c.json").read_text())["induced"]["5-1"] == expected
    assert load_census(tmp_path / "c.json") == star


@pytest.mark.parametrize("count", [2**53 + 1, 2**63, 2**64 + 1, 10**38, 10**44 + 1, 10**80 + 1])
def test_counts_of_any_length_are_exact(count):
    frame = pd.DataFrame({"count": pd.Series([count, None, 1], dtype=object), "row": range(3)})
    assert [row["count"] for row in csv_rows(frame)] == [str(count), "", "1"]
    assert [value and int(value) for value in parquet_columns(frame)["count"]] == [count, None, 1]


def test_trends_keep_undefined_apart_from_zero(tmp_path):
    result = trends(load_census(VERSION_1))
    values = {row["trend"]: row["value"] for row in csv_rows(result)}
    assert (values["transitivity_1"], values["lack_of_wheels"]) == ("0.0", "")
    assert (values["induced_ratio_5-1"], values["induced_ratio_5-21"]) == ("1.0", "")
    save_table(result, tmp_path / "t.json")
    saved = json.loads((tmp_path / "t.json").read_text())["trends"]
    assert (saved["transitivity_1"], saved["lack_of_wheels"]) == (0, None)


@pytest.mark.parametrize("induced", [True, False])
def test_vertex_and_edge_tables_match_enumeration(induced):
    at_vertex, at_edge = naive.orbits(8, AWKWARD_EDGES, induced)
    vertices = parquet_columns(vertex_table(awkward_graph(), induced=induced))
    assert vertices["vertex"] == AWKWARD
    assert [[vertices[f"o{k}"][v] for k in range(20)] for v in range(8)] == at_vertex
    assert [vertices[key][0] for key in ("degree", "triangles", "stars", "cliques")] == [
        6,
        3,
        10,
        1,
    ]
    edges = csv_rows(edge_table(awkward_graph(), induced=induced))
    assert [[int(row[f"o{k}"]) for k in range(14)] for row in edges] == [
        at_edge[edge] for edge in AWKWARD_EDGES
    ]
    assert (edges[0]["source"], edges[0]["target"]) == ("<b>x</b>", "'=1+1")


def test_attributes_survive_and_never_replace_a_count():
    attributes = {"degree": ["BSc", "PhD"], "file_degree": [1, 2], "id": [2**70, None]}
    graph = Graph.from_pairs(2, [(0, 1)], labels=["same", "same"], vertex_attributes=attributes)
    columns = parquet_columns(vertex_table(graph))
    assert (columns["degree"], columns["file_degree"]) == ([1, 1], [1, 2])
    assert (columns["file_file_degree"], columns["id"]) == (["BSc", "PhD"], [2**70, None])
    assert edge_table(graph).loc[0, ["source_number", "target_number"]].tolist() == [0, 1]


def test_labels_of_mixed_kinds_become_text():
    graph = Graph.from_pairs(3, [(0, 1)], labels=[1, "b", (2, 3)])
    assert parquet_columns(vertex_table(graph))["vertex"] == ["1", "b", "(2, 3)"]


def test_an_empty_graph_gives_a_header():
    empty = Graph.from_pairs(0, [])
    assert parquet_columns(edge_table(empty))["source"] == csv_rows(vertex_table(empty)) == []


def test_a_cancelled_or_refused_table_leaves_no_file(tmp_path):
    (cancel := Event()).set()
    with pytest.raises(Cancelled):
        save_table(vertex_table(awkward_graph()), tmp_path / "v.csv", cancel=cancel)
    with pytest.raises(InputError, match="csv or parquet"):
        save_table(vertex_table(awkward_graph()), tmp_path / "v.json")
    with pytest.raises(InputError, match="not Graph"):
        save_table(awkward_graph(), tmp_path / "v.csv")
    assert list(tmp_path.iterdir()) == []


def test_parquet_keeps_flags_and_fractions_beside_gaps():
    columns = {"flag": [True, None, False], "share": [0.5, None, 2.0]}
    assert parquet_columns(pd.DataFrame(columns, dtype=object)) == columns


def test_the_graph_may_be_given_under_its_released_keyword():
    for table in (vertex_table, edge_table):
        assert table(source=AWKWARD_EDGES).equals(table(graph=AWKWARD_EDGES))
