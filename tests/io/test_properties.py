"""Seeded random graphs come back from every format, and damage never causes a crash."""

import bz2
import gzip
import lzma
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from escape_core import InputError
from escape_core.io import FORMATS, preview
from escape_core.io.tables import arrays
from tests.io.generated import WRITERS, random_graph
from tests.io.support import INPUTS, edges_of, read

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("key", WRITERS)
@settings(max_examples=30)
@given(seed=st.integers(0, 2**32), pack=st.sampled_from([bytes, gzip.compress, bz2.compress]))
def test_round_trip(key, seed, pack):
    writer = WRITERS[key]
    original = random_graph(writer, random.Random(seed))
    graph = read(pack(writer.write(original)), writer.name)
    assert sorted(graph.labels) == sorted(map(str, original))
    assert edges_of(graph) == {frozenset(map(str, edge)) for edge in original.edges}


SPLINTERS = [bytes([byte]) for byte in b"\n\r\t ,;\"'#%*<>[]{}:-.01\xff\0"]
SPLINTERS += [b"9" * 12, b"9" * 30, b"1e999", "²".encode(), "٣".encode(), b"null", b"\n\n"]


def damaged(data, random):
    """Cut short, or with a few pieces lost, doubled or replaced."""
    if random.random() < 0.25:
        return data[: random.randrange(len(data))]
    for _ in range(random.randint(1, 3)):
        start = random.randrange(min(len(data), random.choice([40, len(data)])) + 1)
        stop = start + random.choice([0, 1, 1, 3, 20])
        piece = random.choice([b"", data[start:stop] * 2, *random.choices(SPLINTERS, k=4)])
        data = data[:start] + piece + data[stop:]
    return data


def check_survives(data, name, **options):
    try:
        graph = read(data, name, **options)
    except InputError as error:
        assert "\n" not in str(error)  # noqa: PT017
    else:
        assert len(graph.labels) == graph.n_vertices
        assert graph.degrees.sum() == 2 * graph.n_edges


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("key", WRITERS)
def test_damaged_random_graphs(key):
    chance, writer = random.Random(key), WRITERS[key]
    for _ in range(5):
        data = writer.write(random_graph(writer, chance))
        for _ in range(20):
            check_survives(damaged(data, chance), writer.name)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", sorted(INPUTS.glob("[a-qs-z]*")), ids=lambda path: path.name)
def test_damaged_samples_under_any_options(path):
    chance, data = random.Random(path.name), path.read_bytes()
    for format in FORMATS:
        check_survives(data, path.name, format=format)
    for _ in range(120):
        options = {
            "format": chance.choice(list(FORMATS)),
            "header": chance.choice([True, False]),
            "separator": chance.choice(" ,\t]"),
            "columns": chance.choice([(2, 1), (1, 3), ("source", "target")]),
        }
        copy = damaged(lzma.compress(data, preset=0) if chance.random() < 0.1 else data, chance)
        check_survives(
            copy, path.name, **{k: v for k, v in options.items() if chance.random() < 0.15}
        )
        assert isinstance(preview(copy), str)


@pytest.mark.parametrize(
    "file",
    ["one-percent.mtx", "dimacs.clq", "metis.graph", "newman.gml", "bare.graphml", "d3.json"],
)
def test_formats_that_know_their_length_notice_every_lost_line(file):
    data = (INPUTS / file).read_bytes().rstrip()
    for end in [at for at in range(20, len(data)) if data[at] in b"\n}"][:-1]:
        with pytest.raises(InputError):
            read(data[:end], file)


def outcome(data):
    try:
        graph = read(data)
    except InputError as error:
        return str(error)
    attributes = {
        key: [f"{value:.14g}" if isinstance(value, float) else value for value in values.tolist()]
        for key, values in graph.edge_attributes.items()
    }
    return graph.labels.tolist(), graph.edges.tolist(), attributes, graph.summary


@pytest.mark.parametrize("separator", [" ", "\t", ",", ", ", ";"])
@pytest.mark.parametrize("label", ["{}", "v{}", '"v{}"', "9000000000{}"])
def test_fast_readers_agree_with_the_plain_one(monkeypatch, separator, label):
    chance = random.Random(separator + label)
    for _ in range(60):
        extras = chance.choice([[], ["3"], ["-2.5e1", "0.125"], ["x"]])
        rows = [[label.format(v) for v in chance.sample(range(70), 2)] + extras for _ in range(90)]
        lines = [(separator.join(row) + "\n").encode() for row in rows]
        data = b"".join(lines[:70]) + damaged(b"".join(lines[70:]), chance)
        with monkeypatch.context() as patch:
            patch.setattr(arrays, "EXACT_WEIGHTS_BELOW", 0)
            patch.setattr(arrays, "ARROW_FROM", 0)
            fast = outcome(data)
        with monkeypatch.context() as patch:
            patch.setattr(arrays, "scan_arrays", lambda *_: None)
            assert fast == outcome(data), data


@pytest.mark.parametrize(
    "row", ["{} {}", "{},{},0.25", "{} {} {{}}", "90000000000{}\t{}\r", 'a{},"b{}"']
)
def test_large_regular_files_stay_off_the_slow_path(monkeypatch, row):
    pairs = np.column_stack([np.arange(120_000) // 3, np.arange(120_000) + 50_000])
    monkeypatch.delattr(arrays, "_read_with_python")
    graph = read("\n".join(row.format(u, v) for u, v in pairs.tolist()))
    assert (graph.n_vertices, graph.n_edges) == (160_000, 120_000)
