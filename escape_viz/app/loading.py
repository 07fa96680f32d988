"""Files on their way to being entries of the store."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from escape_core import (
    AmbiguousColumns,
    InputError,
    Progress,
)
from escape_core.execution.progress import raise_if_cancelled
from escape_core.io.join import VertexTable
from escape_viz.app.examples import Example
from escape_viz.app.filtering import show_instead, whole_of
from escape_viz.app.jobs import Run
from escape_viz.app.origins import Origin, bundled
from escape_viz.app.store import Entry, Store
from escape_viz.app.vertex_tables import entries_with, joined_to_each_other, possible_table

_Outcome = tuple[list[Entry], list[tuple[Origin | None, Exception | str]]]
"""What was read, and why each of the rest was refused."""


def open_files(
    store: Store, origins: Sequence[Origin], *, example: Example | None = None, joins: bool = False
) -> None:
    """Read files in the background and show the first, or the example if one is given too.

    A file read a second time replaces its entries. A refused one becomes one of `store.problems`,
    and does not hold back the others. The page is never left empty: it falls back on an example.
    With `joins`, a vertex table is joined to the graph that came with it, or else to that on show.
    If the visitor moves on meanwhile, the files are read aside and only added to the list.
    """
    shown = store.current if joins and len(origins) == 1 else None
    files = {origin.file for origin in origins}

    def read(run: Run) -> _Outcome:
        chosen = bundled(origins)
        if shown is not None and (table := possible_table(shown, chosen[0])):
            if table.is_evident:
                run.post(show_instead, store, shown, entries_with(shown, chosen[0], table))
                return [], []
            chosen = [replace(chosen[0], may_describe=shown.key)]
        entries, refusals = _read(chosen, example, run)
        if joins and len(chosen) == 2 and (joined := joined_to_each_other(entries, chosen)):
            return joined, []
        return entries, refusals

    def announce() -> None:
        store.opening = tuple(origins)
        store.read_aside = partial(_read_aside, store, origins, read, partial(show, aside=True))

    def read_in_view(run: Run) -> _Outcome:
        run.post(announce)  # for a retry
        return read(run)

    def show(result: _Outcome, *, aside: bool = False) -> None:
        entries, refusals = result
        refused = [origin for origin, _ in refusals if origin is not None]
        store.param.update(
            problems=[*store.problems, *(str(cause) for _, cause in refusals)],
            undecided=[
                *(kept for kept in store.undecided if kept[0].file not in files),
                *(refusal for refusal in refusals if isinstance(refusal[1], AmbiguousColumns)),
            ],
            refused=refused[0] if refused else None,
        )
        if entries:
            replaced = _replaced_entries(store, entries)
            stays = aside and store.current not in replaced
            store.add(entries, replace=replaced, shown=store.current if stays else None)
        elif not (store.entries or aside):
            store.open_example(Example())

    if not files.issuperset(origin.file for origin in store.opening):
        store.put_loading_aside()
    store.loading.start("Opening", read_in_view, show)
    announce()


def _read_aside(
    store: Store,
    origins: Sequence[Origin],
    read: Callable[[Run], _Outcome],
    show: Callable[[_Outcome], None],
) -> None:
    """Start again in a job of its own, which is listed in `store.aside` until it ends."""

    def end(_: object) -> None:
        store.aside = {other: files for other, files in store.aside.items() if other is not job}
        if job.error:
            store.problems = [*store.problems, f"{origins[0].name}: {job.error}"]

    job = store.job(per_graph=False)
    job.start("Opening", read, show)
    job.param.watch(end, "running")
    store.aside = store.aside | {job: origins}


def join_as_vertex_data(store: Store, table: Origin, entry: Entry) -> None:
    """Join a file to a graph because the visitor says so. It stops being a graph of its own."""

    def join(run: Run) -> list[Entry]:
        found = VertexTable.read(whole_of(entry).graph, table.file.read_bytes(), table.name)
        return entries_with(entry, table, found)

    def show(joined: list[Entry]) -> None:
        undecided = [pair for pair in store.undecided if pair[0].file is not table.file]
        store.param.update(problems=[], refused=None, undecided=undecided)
        show_instead(store, entry, joined)
        store.remove([e for e in store.entries if e.origin and e.origin.file is table.file])

    store.put_loading_aside()
    store.loading.start("Joining", join, show)


def _read(origins: Sequence[Origin], example: Example | None, run: Run) -> _Outcome:
    entries: list[Entry] = []
    refusals: list[tuple[Origin | None, Exception | str]] = []
    if example is not None:
        try:
            entries.append(Entry.of_example(example))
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
