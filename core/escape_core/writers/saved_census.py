"""A census as a versioned JSON file. Every version ever written must go on loading."""

import json
import math
import os
from pathlib import Path
from typing import Any

import numpy as np

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.lookup import ids_of, ids_up_to
from escape_core.catalogue.patterns import PATTERNS, SIZES
from escape_core.counts.census import Census
from escape_core.counts.checks import CheckFailed
from escape_core.counts.conversion import census_conversion
from escape_core.counts.six.algebra import CONNECTED, algebra
from escape_core.errors import InputError
from escape_core.graph import MAX_VERTICES, filter_note
from escape_core.io.detect import CENSUS_FORMAT, is_saved_census
from escape_core.writers.destinations import Destination, writing

FORMAT_VERSION = 2
"""It adds size 6. A smaller census is written as version 1, which earlier releases read."""
MAX_BYTES = 2**20


class _Damaged(Exception):
    """A fault in a saved census, which the message names."""


def save_census(census: Census, destination: Destination) -> None:
    """Write JSON that `load_census` and the dashboard read back, with counts as exact integers.

    Parameters
    ----------
    census : Census
    destination : path or binary file

    Notes
    -----
    The JSON object has "format" ("escape-viz census"), "format_version" (1, or 2 at size 6),
    "name", "vertices", "edges" and "size"; "induced" and "non_induced", each from pattern ids to
    counts; "seconds" for each pass; and "filter", if the graph was filtered. Unknown fields are
    ignored on loading.

    Examples
    --------
    >>> from io import BytesIO
    >>> from escape_core import census
    >>> save_census(census([(0, 1), (1, 2)], size=3), file := BytesIO())
    >>> json.loads(file.getvalue())["edges"]
    2
    """
    if not isinstance(census, Census):
        raise InputError(f"Only an exact Census is saved as one, not {type(census).__name__}.")
    version = FORMAT_VERSION if census.size == 6 else 1
    about = {"format": CENSUS_FORMAT, "format_version": version, "name": census.name}
    about |= {"vertices": census.n_vertices, "edges": census.n_edges, "size": census.size}
    document = about | census.to_dict() | {"seconds": dict(census.seconds)}
    with writing(destination) as stream:
        stream.write(json.dumps(document, indent=2).encode() + b"\n")


def load_census(source: str | os.PathLike[str] | bytes, *, name: str | None = None) -> Census:
    """Read what `save_census` wrote or `escape-viz census --json` printed.

    Parameters
    ----------
    source : path or bytes
    name : str, optional
        The file's name, for messages and for a census that has none of its own.

    Returns
    -------
    Census
        A file from a newer version, or whose counts contradict one another, raises `InputError`.

    Examples
    --------
    >>> from io import BytesIO
    >>> from escape_core import census
    >>> save_census(census([(0, 1), (1, 2)], size=3), file := BytesIO())
    >>> load_census(file.getvalue()).vertices
    3
    """
    if isinstance(source, bytes):
        data = source
    else:
        name = name or Path(source).name
        try:
            with Path(source).open("rb") as stream:
                data = stream.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot read {source}: {error.strerror}.") from None
    subject = name or "The file"
    if not is_saved_census(data):
        raise InputError(f"{subject} is not a saved census.")
    try:
        document = _parse(data)
        version = _whole(document.get("format_version", 1), "its format version", least=1)
        if version > FORMAT_VERSION:
            raise InputError(
                f"{subject} is a census in format version {version}, but this escape-viz reads up "
                f"to version {FORMAT_VERSION}; upgrade escape-viz to open it."
            )
        if document.get("exact") is False:
            raise InputError(f"{subject} holds estimates, and only exact counts open as a census.")
        return _census_of(document, Path(name).stem if name else "graph")
    except _Damaged as cause:
        raise InputError(f"{subject} is a damaged census: {cause}.") from None


def _parse(data: bytes) -> dict[str, Any]:
    if len(data) > MAX_BYTES:
        raise _Damaged(f"it is over {MAX_BYTES >> 20} MB long")
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        raise _Damaged(f"its JSON is broken or cut short at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise _Damaged("its JSON cannot be read") from None


def _census_of(document: dict[str, Any], default_name: str) -> Census:
    vertices = _whole(document.get("vertices"), "its number of vertices")
    edges = _whole(document.get("edges"), "its number of edges")
    if vertices > MAX_VERTICES or edges > math.comb(vertices, 2):
        raise _Damaged("no graph has its numbers of vertices and edges")
    tables = {kind: document.get(kind) for kind in ("induced", "non_induced")}
    sizes = [p.size for p in PATTERNS.values() if p.id in _table(tables, "induced")]
    sizes += [6] if "6-1" in _table(tables, "induced") else []
    size = _whole(document.get("size", max(sizes, default=3)), "its pattern size")
    if size not in (*SIZES, 6):
        raise _Damaged("its pattern size is not 3, 4, 5 or 6")
    induced, non_induced = (
        {
            i: _whole(_table(tables, kind).get(i), f"its {kind} count of {i}")
            for i in ids_up_to(size)
        }
        for kind in tables
    )
    _check_identities(vertices, edges, size, induced, non_induced)
    name, seconds = document.get("name", default_name), document.get("seconds", {})
    if not isinstance(name, str):
        raise _Damaged("its name is not text")
    if not isinstance(seconds, dict) or not all(map(_is_duration, seconds.values())):
        raise _Damaged("its times are not numbers of seconds")
    # The field is younger than the version, under which any unknown field was allowed.
    where = document["filter"] if isinstance(document.get("filter"), str) else ""
    about = name, seconds, filter_note(where), where
    return Census(vertices, edges, size, ByPattern(induced), ByPattern(non_induced), *about)


def _table(tables: dict[str, Any], kind: str) -> dict[str, Any]:
    if not isinstance(tables[kind], dict):
        raise _Damaged(f"it has no {kind} counts")
    return tables[kind]


def _whole(value: object, what: str, least: int = 0) -> int:
    if type(value) is not int or value < least:
        raise _Damaged(f"{what} is {'missing' if value is None else 'not a valid whole number'}")
    return value


def _is_duration(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < 1e12


def _check_identities(
    vertices: int, edges: int, size: int, induced: dict[str, int], non_induced: dict[str, int]
) -> None:
    """Check the counts against each other. That shows any one changed or rounded number."""
    smaller = {id_: count for id_, count in non_induced.items() if id_ in PATTERNS}
    if not census_conversion(min(size, 5)).to_induced(smaller).items() <= induced.items():
        raise _Damaged("its induced and non-induced counts contradict one another")
    for k in range(3, size + 1):
        subsets = sum(induced[id_] for id_ in ids_of(k))
        on_edges = edges * math.comb(max(vertices - 2, 0), k - 2)
        if subsets != math.comb(vertices, k) or non_induced[f"{k}-d2"] != on_edges:
            raise _Damaged("its counts do not fit its numbers of vertices and edges")
    if size == 6 and not _sixes_agree(vertices, edges, induced, non_induced):
        raise _Damaged("its counts on six vertices contradict one another")


def _sixes_agree(n: int, m: int, induced: dict[str, int], non_induced: dict[str, int]) -> bool:
    """All of them follow from the connected induced counts and the smaller census."""
    ids = ids_of(6)
    connected = np.array([induced[id_] for id_ in ids[:CONNECTED]], object)
    try:
        tables = algebra().completed(connected, algebra().smaller_maps(n, m, non_induced))
    except CheckFailed:
        return False
    saved = [[table[id_] for id_ in ids] for table in (induced, non_induced)]
    return [table.tolist() for table in tables] == saved
