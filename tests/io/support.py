"""Short ways to read a text and to say what should come of it."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from escape_core import InputError, read_graph

INPUTS = Path(__file__).parent / "inputs"


def read(text, name="g.txt", **options):
    return read_graph(text.encode() if isinstance(text, str) else text, name=name, **options)


def edges_of(graph):
    """As a set of label sets."""
    return {frozenset(pair) for pair in graph.labels[graph.edges].tolist()}


def arcs_of(graph):
    return set(map(tuple, graph.labels[graph.arcs].tolist()))


def edges(text):
    """`"a-b|b-c"` as `edges_of` would give it."""
    return {frozenset(pair.split("-")) for pair in text.split("|") if pair}


def refusal(text, name="g.txt", **options):
    """The message, which must be one line that names the file."""
    with pytest.raises(InputError) as caught:
        read(text, name, **options)
    message = str(caught.value)
    assert message.startswith(name)
    assert "\n" not in message
    return message


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
