"""Short ways to read a text and to say what should come of it."""

from pathlib import Path

import pytest

from escape_core import InputError
from escape_core.io.readers import read_graph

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
