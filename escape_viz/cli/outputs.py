"""What the commands that write files share: check every output, count once, then write."""

import argparse
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from escape_core import InputError
from escape_core.io.writers import load_census
from escape_core.io.writers.destinations import check_output
from escape_viz.cli.inputs import load_graph, names_saved_census
from escape_viz.cli.running import running
from escape_viz.export.registry import Export, Subject

Outputs = Sequence[tuple[Export, Path]]


def add_picture_option(parser: argparse._ActionsContainer, charts: Iterable[str] = ()) -> None:
    """`--picture OUT` or, where there are `charts` to choose from, `--picture CHART OUT`."""
    shape: dict[str, Any] = (
        {"nargs": 2, "metavar": ("CHART", "OUT")} if charts else {"metavar": "OUT"}
    )
    text = f"save a .png, .svg or .pdf of {', '.join(charts) or 'the chart'}"
    parser.add_argument("--picture", action="append", default=[], help=text, **shape)


def named_pictures(args: argparse.Namespace, known: Mapping[str, Export]) -> Outputs:
    for chart, _ in args.picture:
        if chart not in known:
            raise InputError(f"There is no chart {chart!r}; choose from {', '.join(known)}.")
    return [(known[chart], Path(path)) for chart, path in args.picture]


def check_outputs(outputs: Outputs, files_read: Iterable[str]) -> None:
    paths = [path.resolve() for _, path in outputs]
    read = {Path(file).resolve() for file in files_read}
    for (export, path), resolved in zip(outputs, paths, strict=True):
        check_output(path, export.formats)
        if resolved in read:
            raise InputError(f"Cannot write {path}: it is the file being read.")
        if paths.count(resolved) > 1:
            raise InputError(f"Cannot write {path}: it is named for two outputs.")


def write_all(args: argparse.Namespace, outputs: Outputs) -> None:
    check_outputs(outputs, [args.file])
    subject = _subject(args)
    for export, path in outputs:
        obstacle = export.obstacle(subject.graph is not None, subject.size)
        if obstacle:
            raise InputError(f"Cannot write {path}: {obstacle}.")
    for export, path in outputs:
        with running(args) as subject.running:
            export.write(subject, path, None)
        _announce(path)


def write_pictures(subject: Subject, outputs: Outputs) -> None:
    """Draw results that are at hand."""
    for export, path in outputs:
        export.write(subject, path, None)
        _announce(path)


def _announce(path: Path) -> None:
    print(f"Wrote {path}", file=sys.stderr)


def _subject(args: argparse.Namespace) -> Subject:
    if names_saved_census(args.file):
        saved = load_census(args.file)
        return Subject(saved.name, None, saved, size=saved.size)
    graph = load_graph(args)
    return Subject(graph.name, graph, size=args.size, induced=getattr(args, "induced", True))
