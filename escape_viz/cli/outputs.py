"""What the commands that write files share: check every output, count once, then write."""

import argparse
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from escape_core import InputError
from escape_core.support.arguments import chosen
from escape_core.writers.destinations import check_output
from escape_viz.cli.inputs import load_graph, load_saved_census
from escape_viz.cli.running import progress_bar, workers
from escape_viz.export.registry import Export
from escape_viz.export.results import Results

Outputs = Sequence[tuple[Export, Path]]


def add_picture_option(parser: argparse._ActionsContainer, charts: Iterable[str] = ()) -> None:
    """`--picture OUT` or, where there are `charts` to choose from, `--picture CHART OUT`."""
    shape: dict[str, Any] = (
        {"nargs": 2, "metavar": ("CHART", "OUT")} if charts else {"metavar": "OUT"}
    )
    text = f"save a .png, .svg or .pdf of {', '.join(charts) or 'the chart'}"
    parser.add_argument("--picture", action="append", default=[], help=text, **shape)


def named_pictures(args: argparse.Namespace, known: Mapping[str, Export]) -> Outputs:
    return [(chosen("chart", chart, known), Path(path)) for chart, path in args.picture]


def check_outputs(outputs: Outputs, files_read: Iterable[str]) -> None:
    for export, path in outputs:
        check_output(path, export.formats)
    paths = [path.resolve() for _, path in outputs]
    read = {Path(file).resolve() for file in files_read}
    for (_, path), resolved in zip(outputs, paths, strict=True):
        if resolved in read:
            raise InputError(f"Cannot write {path}: it is the file being read.")
        if paths.count(resolved) > 1:
            raise InputError(f"Cannot write {path}: it is named for two outputs.")


def write_outputs(results: Results, outputs: Outputs, **running: Any) -> None:
    for export, path in outputs:
        with progress_bar() as progress:
            results.running = running | {"progress": progress}
            export.write(results, path, None)
        print(f"Wrote {path}", file=sys.stderr)


def export_file(
    args: argparse.Namespace, outputs: Outputs, assume_directed: bool = False, **more: Any
) -> None:
    """Write the outputs of `args.file`, a graph or a saved census. `more` is for `Results`."""
    check_outputs(outputs, filter(None, [args.file, args.vertex_table]))
    if saved := load_saved_census(args, args.file):
        results = Results(saved.name, None, saved, size=saved.size)
    else:
        graph = load_graph(args, assume_directed=assume_directed)
        columns = {key: getattr(args, key) for key in ("induced", "orbit_size") if key in args}
        results = Results(graph.name, graph, size=args.size, **columns, **more)
    for export, path in outputs:
        if obstacle := export.obstacle(results.graph is not None, results.size):
            raise InputError(f"Cannot write {path}: {obstacle}.")
    with workers(args) as options:
        write_outputs(results, outputs, **options)
