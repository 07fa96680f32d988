"""What `export` and `report` share: check every output, count once, then write."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from escape_core import InputError
from escape_core.export import load_census
from escape_core.export.destinations import check_output
from escape_viz.commands._input import load_graph, names_saved_census
from escape_viz.commands._running import running
from escape_viz.exporting import Export, Subject


def write_all(args: argparse.Namespace, outputs: Sequence[tuple[Export, Path]]) -> None:
    paths = [path.resolve() for _, path in outputs]
    for (export, path), resolved in zip(outputs, paths, strict=True):
        check_output(path, export.formats)
        if resolved == Path(args.file).resolve():
            raise InputError(f"Cannot write {path}: it is the file being read.")
        if paths.count(resolved) > 1:
            raise InputError(f"Cannot write {path}: it is named for two outputs.")
    subject = _subject(args)
    for export, path in outputs:
        obstacle = export.obstacle(subject.graph is not None, subject.size)
        if obstacle:
            raise InputError(f"Cannot write {path}: {obstacle}.")
    for export, path in outputs:
        with running(args) as subject.running:
            export.write(subject, path, None)
        print(f"Wrote {path}", file=sys.stderr)


def _subject(args: argparse.Namespace) -> Subject:
    if names_saved_census(args.file):
        saved = load_census(args.file)
        return Subject(saved.name, None, saved, size=saved.size)
    graph = load_graph(args)
    return Subject(graph.name, graph, size=args.size, induced=getattr(args, "induced", True))
