import io
import re
import zipfile
from datetime import datetime

import openpyxl
import pytest
from openpyxl.xml.constants import SHARED_STRINGS

from escape_core.io import limits
from tests.io.readers.samples import xls
from tests.io.support import edges, edges_of, read, refusal, workbook, zipped


def test_workbook_cells_keep_their_meaning():
    rows = [
        ["Ties"],
        [],
        [None, "From", "To"],
        [None, 7, "007"],
        [None, 7.0, '#a "b"'],
        [None, "7", 1.5],
    ]
    data = workbook(Nodes=[["Id", "Label"], [7, "x"]], Data=rows)
    graph = read(data)
    assert edges_of(graph) == edges('7-007|7-#a "b"|7-1.5')
    assert "took the sheet “Data” and left out" in graph.summary
    assert edges_of(read(data, member="nodes")) == edges("7-x")


def test_workbook_matrix_with_empty_cells():
    data = workbook(M=[[None, "a", "b", "c"], ["a", None, 1], ["b", 1, None, 1], ["c", None, 1]])
    assert edges_of(read(data)) == edges("a-b|b-c")


def ladder_with(cells, dimension=None, header=True):
    """300 edges in columns A and B. A cell of None has a format and nothing in it."""
    book = openpyxl.Workbook()
    for row in [["From", "To"]] * header + [[i, i + 2] for i in range(300)]:
        book.active.append(row)
    for place, value in cells.items():
        book.active[place].value, book.active[place].number_format = value, "0.0"
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    if dimension:
        sheet = "xl/worksheets/sheet1.xml"
        files[sheet] = re.sub(rb'(<dimension ref=")[^"]*', rb"\1" + dimension, files[sheet])
    return zipped(files)


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    ("cells", "dimension", "note"),
    [
        ({"XFD1": "x"}, None, "1 cell far from the table, first XFD1"),
        ({"XFD200": 5, "ZZ7": "x"}, None, "2 cells far from the table, first ZZ7"),
        ({"A1048576": "x"}, None, "1 cell far from the table, first A1048576"),
        ({"XFD1048576": 1, "B9000": 2}, None, "2 cells far from the table, first B9000"),
        ({f"XFD{row}": None for row in range(1, 300)}, None, ""),
        ({"XFD1": "note", "XFD9": 7}, None, ""),
        ({"Z200": "x"}, None, ""),
        ({"XFD100": "x", "XFD200": "y"}, None, ""),
        ({}, b"A1:XFD1048576", ""),
        ({}, b"A1:A1", ""),
    ],
)
def test_stray_cells_and_false_dimensions(monkeypatch, cells, dimension, note, header):
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 1_100_000)
    graph = read(ladder_with(cells, dimension, header))
    assert edges_of(graph) == {frozenset([str(i), str(i + 2)]) for i in range(300)}
    assert note in graph.summary if note else "left out" not in graph.summary


def test_a_far_edge_is_kept_and_a_near_half_edge_is_refused():
    assert read(ladder_with({"A900000": 0, "B900000": 1})).n_edges == 301
    assert "row 305: only one vertex" in refusal(ladder_with({"A305": 0}))


def test_sheet_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 1000)
    assert "past the limit of 1,000 cells" in refusal(ladder_with({}))


def test_broken_workbooks():
    assert "row 3: only one vertex" in refusal(workbook(A=[["From", "To"], [1, 2], [3]]))
    assert "row 2: a spreadsheet has rounded" in refusal(workbook(A=[[1, 2], [3, 1.2345678e17]]))
    assert "name it as the member" in refusal(workbook(A=[[1, 2]], B=[[3, 4]]))
    assert "is empty" in refusal(workbook())


def test_large_numbers_keep_their_digits():
    sizes = [1.23456789012345e15, 1.23456789012346e15, -9.87654321098765e20, 1e16]
    rows = [["From", "To", "Size"], *([i, i + 1, size] for i, size in enumerate(sizes))]
    for data in (workbook(A=rows), xls(A=rows)):
        assert read(data).edge_attributes["Size"].tolist() == sizes
    assert "a spreadsheet has rounded" in refusal(xls(A=[[1, 2], [3, sizes[0]]]))


def with_sheet_data(rows, shared=()):
    """A workbook with these cells, given as XML, and these shared texts."""
    with zipfile.ZipFile(io.BytesIO(workbook(A=[["x"]]))) as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    cells = "".join(f"<row>{''.join(row)}</row>" for row in rows)
    files["xl/worksheets/sheet2.xml"] = (
        f"<worksheet {space}><sheetData>{cells}</sheetData></worksheet>"
    )
    texts = "".join(f"<si><t>{text}</t></si>" for text in shared)
    files["xl/sharedStrings.xml"] = f"<sst {space}>{texts}</sst>"
    if "sharedStrings" not in files["[Content_Types].xml"]:
        part = (
            f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/></Types>'
        )
        files["[Content_Types].xml"] = files["[Content_Types].xml"].replace("</Types>", part)
    return zipped(files)


@pytest.mark.parametrize(
    ("stored", "label"),
    [
        ("a_x000D_", "a"),
        ("a_x000d_\nb", "a b"),
        ("a_x0020_b_x0000_", "a b"),
        ("_xD83D__xDE00_", "😀"),
        ("a_x005F_x000D_", "a_x000D_"),
        ("max005F_", "max005F_"),
    ],
)
def test_escapes_are_undone_once(stored, label):
    forms = [
        '<c t="s"><v>0</v></c>',
        f'<c t="inlineStr"><is><t>{stored}</t></is></c>',
        f'<c t="str"><f>A1</f><v>{stored}</v></c>',
    ]
    rows = [[form, f"<c><v>{i}</v></c>"] for i, form in enumerate(forms)]
    assert edges_of(read(with_sheet_data(rows, [stored]))) == edges(
        f"{label}-0|{label}-1|{label}-2"
    )


def test_formulas_without_a_value_are_reported():
    graph = read(workbook(A=[["From", "To"], [1, 2], ["=A2+1", "=B2+1"], [3, 4]]))
    assert edges_of(graph) == edges("1-2|3-4")
    assert "left out 2 formulas with no stored value, first A3" in graph.summary
    assert "2 formulas with no stored value, first A1" in refusal(workbook(A=[["=1", "=2"]]))
    assert "1 formula with no stored value" in refusal(workbook(A=[[1, 2], [3, "#N/A", "=1"]]))
    computed = ["<c><f>1</f><v>1</v></c>", "<c><v>2</v></c>", '<c t="str"><f>""</f><v/></c>']
    graph = read(with_sheet_data([computed]))
    assert (edges_of(graph), "formula" in graph.summary) == (edges("1-2"), False)


def test_dates_show_a_time_only_if_they_have_one():
    rows = [["From", "To", "When"], [1, 2, datetime(2024, 5, 6)], [2, 3, datetime(2024, 5, 6, 7)]]
    when = read(workbook(A=rows)).edge_attributes["When"]
    assert when.tolist() == ["2024-05-06", "2024-05-06 07:00:00"]


def test_a_title_of_two_cells_above_a_numbered_matrix():
    cells = [[i, *(int(abs(i - j) == 1) for j in range(1, 6))] for i in range(1, 6)]
    graph = read(workbook(A=[["Ties", "in May"], [None, 1, 2, 3, 4, 5], *cells]))
    assert edges_of(graph) == edges("1-2|2-3|3-4|4-5")
