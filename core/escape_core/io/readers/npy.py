"""NumPy's `.npy` and `.npz`, and the sparse matrices that SciPy saves in the latter."""

import io
from math import prod
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from escape_core.io import ndarrays, variables
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import tracked
from escape_core.io.text import Document, damage
from escape_core.kernels.jit import Array

MAGIC = (b"\x93NUMPY", b"PK\3\4")  # any zip of other files has been unpacked by now
_SPARSE_PARTS = ("format", "shape", "data", "indices", "indptr", "offsets", "row", "col", "coords")


def read(document: Document) -> dict[str, ParsedGraph]:
    document.note("read as NumPy")
    with damage(document.name, "NumPy file"):
        is_zip = document.data.startswith(MAGIC[1])
        stored = _members(document.data) if is_zip else {"array": _array(document.data)}
        found: dict[str, Any] = {name: a for name, a in stored.items() if a is not None}
        for prefix in [name.removesuffix("shape") for name in found if name.endswith("shape")]:
            if prefix + "data" in found:
                found[prefix.rstrip("_.") or "matrix"] = _take_sparse(document, found, prefix)
    if pickled := [name for name, array in stored.items() if array is None]:
        if not found:
            raise document.error("it holds pickled objects, which are never loaded; save numbers")
        document.note_skipped(len(pickled), "pickled array")
    return variables.graphs_among(document, found)


def _members(data: bytes) -> dict[str, Array | None]:
    """Read a zip's arrays, unpacking no more than their stated sizes, which have been checked."""
    import zipfile

    archive, found = zipfile.ZipFile(io.BytesIO(data)), {}
    members = [member for member in archive.infolist() if not member.is_dir()]
    for member in tracked(members, len(members), 0.5):
        with archive.open(member) as stream:
            found[member.filename.removesuffix(".npy")] = _array(stream.read(member.file_size))
    return found


def _array(data: bytes) -> Array | None:
    """View the bytes as an array; `np.load` would allocate whatever the header declares."""
    stream = io.BytesIO(data)
    is_first_version = npy_format.read_magic(stream) == (1, 0)
    header = (
        npy_format.read_array_header_1_0 if is_first_version else npy_format.read_array_header_2_0
    )
    shape, by_columns, dtype = header(stream)
    if dtype.hasobject:
        return None
    flat = np.frombuffer(data, dtype, prod(shape), stream.tell())
    if dtype.kind in "SU":
        flat = ndarrays.as_text(flat)
    elif not dtype.isnative:
        flat = flat.astype(dtype.newbyteorder("="))
    return flat.reshape(shape, order="F" if by_columns else "C")


def _take_sparse(document: Document, found: dict[str, Any], prefix: str) -> Any:
    """Take the parts of a sparse matrix out of `found`, and put them together.

    `save_npz` uses no prefix; graph benchmarks save `adj_data`, `adj_indices` and so on.
    """
    parts = {key: found.pop(prefix + key) for key in _SPARSE_PARTS if prefix + key in found}
    found.pop("_is_array", None)
    layout = parts["format"].item() if "format" in parts else "csr"
    if layout == "coo":
        places = [tuple(parts["coords"]) if "coords" in parts else (parts["row"], parts["col"])]
    else:
        places = [parts[key] for key in ("indices", "indptr", "offsets") if key in parts]
    stored = (parts["data"], *places)
    return variables.sparse_matrix(document, layout, stored, parts["shape"].tolist())
