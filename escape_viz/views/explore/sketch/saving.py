"""The files that can be saved of a sketch."""

from collections.abc import Callable, Sequence
from tempfile import TemporaryFile
from typing import BinaryIO, NamedTuple

import pandas as pd

from escape_core import Count, occurrences, save_table
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.export.pictures import PICTURE_FORMATS
from escape_viz.export.results import Results
from escape_viz.views.page_exports import network_export

MOST_COPIES = 100_000


class Saveable(NamedTuple):
    title: str
    formats: tuple[str, ...]
    write: Callable[[BinaryIO, str, Run], object]
    """Given a file and a format, on a job's thread."""

    def make(self, kind: str, run: Run) -> BinaryIO:
        file = TemporaryFile()  # noqa: SIM115  (Download closes it)
        try:
            self.write(file, kind, run)
        except BaseException:
            file.close()
            raise
        return file


def network(store: Store) -> Saveable:
    export, results = network_export(store), Results(store.current.name, store.graph)
    return Saveable(
        "The network",
        tuple(PICTURE_FORMATS),
        lambda file, kind, _: export.write(results, file, kind),
    )


def drawing(title: str, svg: str) -> Saveable:
    return Saveable(title, ("svg",), lambda file, *_: file.write(svg.encode()))


def table(title: str, make: Callable[[], object]) -> Saveable:
    return Saveable(title, ("csv",), lambda file, kind, _: save_table(make(), file, format=kind))


def copies(found: Count) -> Saveable:
    """All the copies or, if they may be too many, a uniform sample."""
    sample = None if found.high <= MOST_COPIES and found.exact else MOST_COPIES

    def write(file: BinaryIO, kind: str, run: Run) -> None:
        listed = occurrences(found.graph, found.pattern, None, sample=sample, cancel=run.cancel)
        save_table(listed.to_frame(), file, format=kind, cancel=run.cancel)

    title = f"Up to {sample:,} random copies" if sample else "Every copy"
    return Saveable(title, ("csv",), write)


def series(names: Sequence[str], counts: Sequence[Count | None]) -> Saveable:
    """A row for each graph that was counted. An estimate says so, and has its interval."""
    fields = "count", "exact", "low", "high"
    rows = {n: [getattr(c, f) for f in fields] for n, c in zip(names, counts, strict=True) if c}
    frame = pd.DataFrame.from_dict(rows, "index", columns=list(fields)).rename_axis("graph")
    return table("The counts", lambda: frame)
