"""The public networks in `../shared`, which tests read in place."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_graph(name):
    """The path of a public network. Skips the test where the folder is absent."""
    path = SHARED / "graphs" / name
    if not path.exists():
        pytest.skip(f"the public networks are not in {SHARED / 'graphs'}")
    return path


def expected(name):
    return json.loads(shared_graph("expected.json").read_text())[name]
