"""Reading through `escape-viz`."""

import gzip
import io
import json
import sys

import pytest

from escape_viz.cli import main
from tests.io.support import INPUTS


def pipe(monkeypatch, data):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


def test_packed_standard_input_with_overrides(monkeypatch, capsys):
    pipe(monkeypatch, gzip.compress(b"from~x~to\na~x~b\nb~x~b\n"))
    options = ["--no-header", "--separator", "~", "--columns", "1,3"]
    assert main(["census", "-", "--json", "--size", "3", *options]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["vertices"], json.loads(out)["edges"]) == (4, 2)
    assert "standard input: read as '~'-separated, columns 1 and 3" in err
    assert "dropped 1 self-loop" in err


@pytest.mark.parametrize("path", sorted(INPUTS.glob("refuse-*")), ids=lambda path: path.name)
def test_broken_file_gets_one_line_and_a_failing_exit(capsys, path):
    assert main(["census", str(path)]) == 1
    out, err = capsys.readouterr()
    assert out == ""
    assert err.startswith(f"escape-viz: {path.name}")
    assert err.count("\n") == 1
