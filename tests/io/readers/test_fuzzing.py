"""Whatever is done to a file, it gives graphs or `InputError`. FUZZ_ROUNDS makes the run longer."""

import os
import random
import re

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from escape_core import InputError, read_graphs
from tests.io.readers import samples
from tests.io.readers.samples import mat, saved
from tests.io.support import INPUTS, zipped
from tests.io.test_properties import damaged

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 150))
MATRIX = np.triu(np.ones((4, 4)), 1)
NAMES = np.array(["a", "bc", "d", "e"], object)
TEXTS = samples.TEXTS | {
    path.name: path.read_text()
    for path in map(INPUTS.joinpath, ["bare.graphml", "newman.gml", "pajek.net", "d3.json"])
}
BINARIES = {
    "mat": mat(P={"A": sparse.csc_array(MATRIX), "names": NAMES}, B=MATRIX, edges=[[1, 2]]),
    "mat of cells": mat(edges=np.array([["a", "b", 1], ["b", "c", 2.5]], object), num_nodes=3.0),
    "mat of an edge_index": mat(edge_index=[[0.0, 1, 2], [1, 2, 3]], y=[0.0, 1, 0, 1, 1]),
    "logical mat": mat(A=sparse.csc_array(MATRIX > 0)),
    "npy": saved(np.save, MATRIX),
    "npy of edges": saved(np.save, np.argwhere(MATRIX).astype(np.int8)),
    "parquet": samples.parquet(pd.DataFrame({"a": NAMES, "b": NAMES[::-1], "w": range(4)})),
    "xls": samples.xls(A=[["From", "To"], ["a", 1], [1, 2.5]]),
}


def check(data, **options):
    try:
        graphs = read_graphs(data, **options)
    except InputError as error:
        assert "\n" not in str(error)  # noqa: PT017
        return
    for graph in graphs:
        assert len(graph.labels) == graph.n_vertices
        assert graph.degrees.sum() == 2 * graph.n_edges
        assert graph.summary.encode()


def shuffled(text, chance):
    """With a few of its own tokens in other places, which gets further than random bytes do."""
    tokens = re.findall(r'"\w*"|\w+|\s+|.', text)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(tokens))
        tokens[at : at + chance.randint(0, 2)] = [chance.choice([*tokens, "0", "[]", "null"])]
    return "".join(tokens).encode()


def overwritten(data, chance):
    """With its lengths and offsets still in place."""
    copy = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(copy))
        copy[at] = chance.choice([0, 1, 2, 5, 14, 127, 255, copy[at] ^ 1, chance.randrange(256)])
    return bytes(copy)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("key", TEXTS)
def test_text(key):
    chance, text = random.Random(key), TEXTS[key]
    format = key.split()[0].replace("cx2", "cx") if key in samples.TEXTS else None
    for _ in range(ROUNDS):
        data = shuffled(text, chance) if chance.random() < 0.6 else damaged(text.encode(), chance)
        check(data, format=chance.choice([format, None]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("key", BINARIES)
def test_binary(key):
    chance = random.Random(key)
    for _ in range(ROUNDS):
        check(chance.choice([overwritten, overwritten, damaged])(BINARIES[key], chance))


@pytest.mark.filterwarnings("error")
def test_the_files_inside_archives():
    chance, matrix = random.Random(0), sparse.csr_array(MATRIX)
    parts = {key: getattr(matrix, key) for key in ("format", "shape", "data", "indices", "indptr")}
    arrays = {f"{key}.npy": saved(np.save, value) for key, value in parts.items()}
    for _ in range(ROUNDS):
        name = chance.choice(list(arrays))
        head, body = arrays[name][:128], overwritten(arrays[name][128:], chance)
        check(zipped(arrays | {name: head + body}))
        name = chance.choice(list(samples.OGB))
        text = damaged(samples.OGB[name].encode(), chance).decode(errors="replace")
        check(samples.ogb(samples.OGB | {name: text}))
