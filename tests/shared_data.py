"""The public networks in `../shared`, which tests read in place."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
ABSENT = "there is no ../shared folder of public networks: see docs/development.md"


def shared_graph(name):
    """The path of a public network. Skips the test where it is absent."""
    path = SHARED / "graphs" / name
    if not path.exists():
        pytest.skip(f"{path} is missing" if SHARED.exists() else ABSENT)
    return path


def expected(name):
    return json.loads(shared_graph("expected.json").read_text())[name]
