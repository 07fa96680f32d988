"""Files on their way to being entries of the store."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from escape_core import (
    AmbiguousColumns,
    InputError,
    Progress,
)
from escape_core.execution.progress import raise_if_cancelled
from escape_viz.app.examples import Example
from escape_viz.app.filtering import show_instead
from escape_viz.app.jobs import Run
from escape_viz.app.origins import Origin
from escape_viz.app.store import Entry, Store
from escape_viz.app.vertex_tables import joined_entries, joined_to_each_other

_Outcome = tuple[list[Entry], list[tuple[Origin | None, Exception | str]]]
"""What was read, and why each of the rest was refused."""


def open_files(
    store: Store, origins: Sequence[Origin], *, example: Example | None = None, joins: bool = False
) -> None:
    """Read files in the background and show the first, or the example if one is given too.

    A file read a second time replaces its entries. A refused one becomes one of `store.problems`,
    and does not hold back the others. The page is never left empty: it falls back on an example.
    With `joins`, a vertex table is joined to the graph that came with it, or else to that on show.
    """
    shown = store.current if joins and len(origins) == 1 else None

    def read(run: Run) -> _Outcome:
        run.post(setattr, store, "opening", tuple(origins))  # Here, so that a retry sets it too.
        if shown is not None and (joined := joined_entries(shown, origins[0])):
            run.post(show_instead, store, shown, joined)
            return [], []
        entries, refusals = _read(origins, example, run)
        if joins and len(origins) == 2 and (joined := joined_to_each_other(entries, origins)):
            return joined, []
        return entries, refusals

    def show(result: _Outcome) -> None:
        entries, refusals = result
        refused = [origin for origin, _ in refusals if origin is not None]
        store.param.update(
            problems=[*store.problems, *(str(cause) for _, cause in refusals)],
            undecided=[
                *(kept for kept in store.undecided if str(kept[1]) in store.problems),
                *(refusal for refusal in refusals if isinstance(refusal[1], AmbiguousColumns)),
            ],
            refused=refused[0] if refused else None,
        )
        if entries:
            store.series |= any(entry.part and entry.part.filter.split for entry in entries)
            store.add(entries, replace=_replaced_entries(store, entries))
        elif not store.entries:
            store.open_example(Example())

    store.loading.start("Opening", read, show)


def _read(origins: Sequence[Origin], example: Example | None, run: Run) -> _Outcome:
    entries: list[Entry] = []
    refusals: list[tuple[Origin | None, Exception | str]] = []
    if example is not None:
        try:
            graph = example.build()
            entries.append(Entry(name=graph.name, graph=graph, example=example))
        except InputError as error:
            refusals.append((None, str(error)))
    for place, origin in enumerate(origins):
        raise_if_cancelled(run.cancel)
        report = partial(_report, run, origin.name, place, len(origins))
        report(Progress("", 0))
        try:
            entries += origin.entries(progress=report, cancel=run.cancel)
        except InputError as error:
            refusals.append((origin, error.with_traceback(None)))
        except OSError as error:
            refusals.append((None, f"{origin.name} cannot be read: {error.strerror}."))
    return entries, refusals


def _report(run: Run, name: str, place: int, files: int, within: Progress) -> None:
    seconds_left = within.seconds_left if files == 1 else None
    run.progress(Progress(f"Reading {name}", (place + within.fraction) / files, seconds_left))


def _replaced_entries(store: Store, entries: Iterable[Entry]) -> list[Entry]:
    """Earlier readings of the same files, or the example that the page opened on."""
    if [entry.example for entry in store.entries] == [Example()]:
        return store.entries
    files = {entry.origin.file for entry in entries if entry.origin}
    return [entry for entry in store.entries if entry.origin and entry.origin.file in files]
