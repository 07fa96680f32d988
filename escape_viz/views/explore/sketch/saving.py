"""The files that can be saved of a sketch."""

from collections.abc import Callable, Sequence
from tempfile import TemporaryFile
from typing import BinaryIO, NamedTuple

import pandas as pd

from escape_core import Count, Significance, occurrences, save_table
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.export.pictures import PICTURE_FORMATS, save_picture
from escape_viz.export.results import Results
from escape_viz.plots.samples import samples_plot
from escape_viz.views.page_exports import network_export

MOST_COPIES = 100_000


Write = Callable[[BinaryIO, str, Run], object]
"""Given a file and a format, on a job's thread."""


class Saveable(NamedTuple):
    title: str
    formats: tuple[str, ...]
    prepare: Callable[[], Write]
    """Called on the page's thread, where it may read the store."""


def make(write: Write, kind: str, run: Run) -> BinaryIO:
    file = TemporaryFile()  # noqa: SIM115  (Download closes it)
    try:
        write(file, kind, run)
    except BaseException:
        file.close()
        raise
    return file


def network(store: Store) -> Saveable:
    """The picture as it is when the file is asked for, which may be after a zoom or new colours."""
    results = Results(store.current.name, store.graph)

    def prepare() -> Write:
        export = network_export(store)
        return lambda file, kind, _: export.write(results, file, kind)

    return Saveable("The network", tuple(PICTURE_FORMATS), prepare)


def histogram(test: Significance, key: object) -> Saveable:
    def write(file: BinaryIO, kind: str, _: Run) -> None:
        title = f"{test.observed.pattern} in {test.name}"
        save_picture(samples_plot(test, key), file, format=kind, title=title)

    return Saveable("The histogram", tuple(PICTURE_FORMATS), lambda: write)


def drawing(title: str, svg: str) -> Saveable:
    return Saveable(title, ("svg",), lambda: lambda file, *_: file.write(svg.encode()))


def table(title: str, frame: Callable[[], object]) -> Saveable:
    def write(file: BinaryIO, kind: str, run: Run) -> None:
        save_table(frame(), file, format=kind, cancel=run.cancel)

    return Saveable(title, ("csv",), lambda: write)


def copies(found: Count) -> Saveable:
    """All the copies or, if they may be too many, a uniform sample."""
    sample = None if found.high <= MOST_COPIES and found.exact else MOST_COPIES

    def write(file: BinaryIO, kind: str, run: Run) -> None:
        listed = occurrences(found.graph, found.pattern, None, sample=sample, cancel=run.cancel)
        save_table(listed.to_frame(), file, format=kind, cancel=run.cancel)

    title = f"Up to {sample:,} random copies" if sample else "Every copy"
    return Saveable(title, ("csv",), lambda: write)


def series(names: Sequence[str], counts: Sequence[Count | None]) -> Saveable:
    """A row for each graph that was counted. An estimate says so, and has its interval."""
    fields = "count", "exact", "low", "high"
    rows = {n: [getattr(c, f) for f in fields] for n, c in zip(names, counts, strict=True) if c}
    frame = pd.DataFrame.from_dict(rows, "index", columns=list(fields)).rename_axis("graph")
    return table("The counts", lambda: frame)
