"""How much a file may ask of the machine. docs/formats.md states these."""

MAX_FILE_BYTES = 2**30
"""An upload: anything that is given as bytes."""

MAX_UNPACKED_BYTES = 2**32
"""A file on disk or a stream, and all that an archive holds."""

MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 2**28
"""Past this size, an archive may unpack to `MAX_EXPANSION` times its own. Real ones reach 30."""

MAX_PACKING_DEPTH = 4
MAX_MEMBERS = 100_000
"""Files in an archive, and graphs in a file."""
MAX_NESTING = 100
"""Of XML elements, GML lists, DOT's subgraphs and MATLAB's structures."""
MAX_IMPLIED_EDGES = 10_000_000
"""How many more edges than characters DOT's `{a b} -- {c d}` may make."""

MAX_UNUSED_VERTICES = 10_000_000
"""How many more vertices a file may declare than its edges have ends."""

MAX_ATTRIBUTES = 200
MAX_SHEET_CELLS = 50_000_000


def unpacked_budget(packed_bytes: int) -> int:
    return min(MAX_UNPACKED_BYTES, max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed_bytes))


def too_large(subject: str, limit: int) -> str:
    return f"{subject} larger than the limit of {in_units(limit)}"


def in_units(size: int) -> str:
    return f"{size / 2**30:.3g} GiB" if size >= 2**30 else f"{size / 2**20:.4g} MiB"
