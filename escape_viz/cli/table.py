"""Tables for a terminal."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[str], sides: str, rows: Iterable[Sequence[object]]) -> None:
    """Print aligned columns. `sides` has < or > for each; integers get thousands separators."""
    lines = [header, *([f"{c:,}" if isinstance(c, int) else str(c) for c in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, sides, widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())
