"""The file argument and reading options that commands share."""

import argparse
import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from escape_core import (
    Census,
    Collection,
    Graph,
    InputError,
    Progress,
    load_census,
    read_collection,
)
from escape_core.errors import SeveralGraphs
from escape_core.graph import summary_of
from escape_core.io import FORMATS, SEPARATORS, is_saved_census
from escape_core.io.containers.archives import Source
from escape_core.io.detect import SIGNATURE_BYTES
from escape_core.io.doubts import doubts_about
from escape_core.io.options import Options
from escape_core.io.read import read_one
from escape_viz.cli.parts import (
    add_part_arguments,
    chosen_part,
    print_suggestion,
    refuse_part_of_census,
    split_parts,
)
from escape_viz.cli.running import progress_bar

_OPTIONS = [field.name for field in fields(Options) if field.name != "assume_directed"]
_MOST_SUMMARIES = 10


def add_input_arguments(
    parser: argparse.ArgumentParser, many: bool = False, each: bool = False
) -> None:
    """Add `args.file`, or `args.files` if `many`, and the options that settle a guess."""
    if many:
        text = "graph files, folders or archives; - is standard input"
        parser.add_argument("files", nargs="+", metavar="FILE", help=text)
    else:
        parser.add_argument("file", metavar="FILE", help="a graph file; - is standard input")
    if each:  # which `only_graph` obeys
        text = "count a TU collection's graphs apart, not as one"
        parser.add_argument("--each", action="store_true", help=text)
    group = parser.add_argument_group("reading (worked out from the file by default)")
    switch = argparse.BooleanOptionalAction
    group.add_argument("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    group.add_argument("--header", action=switch, help="whether the first row is no edge")
    group.add_argument("--separator", metavar="CHAR", help=f"or {', '.join(SEPARATORS)}")
    group.add_argument("--columns", metavar="A,B", help="the ends, by name or by number from 1")
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1251")
    group.add_argument("--directed", action=switch, help="whether pairs are arcs")
    group.add_argument("--member", metavar="NAME", help="a file of an archive, or a sheet")
    text = "make one vertex of labels that differ only in case"
    group.add_argument("--merge-case", action="store_true", help=text)
    add_part_arguments(parser, splits=many)


def load_graph(args: argparse.Namespace, file: str = "", *, assume_directed: bool = False) -> Graph:
    """Read `file` or `args.file`. `assume_directed` takes pairs as arcs unless the file says."""
    options = Options(**_options(args), assume_directed=assume_directed)
    with progress_bar() as progress:
        graph = read_one(*_source(file or args.file), options, progress)
    graph = chosen_part(args, graph)
    _report([graph])
    print_suggestion([graph])
    return graph


def only_graph(args: argparse.Namespace, *, assume_directed: bool = False) -> Graph | None:
    """Load the one graph to count. Return None if the input is a collection."""
    if args.each or args.split_by is not None or len(args.files) > 1:
        return None
    try:
        return load_graph(args, args.files[0], assume_directed=assume_directed)
    except SeveralGraphs as error:
        if args.files == ["-"]:  # it cannot be read again
            raise SeveralGraphs(f"{str(error).rstrip('.')} with --each.") from None
        return None


def load_collection(
    args: argparse.Namespace, *, censuses: bool = False, assume_directed: bool = False
) -> Collection:
    """Read all of `args.files`, which may be saved `censuses`. Classes are of all or of none."""
    members: list[Any] = []
    classes: list[str] = []
    with progress_bar() as show:

        def progress(report: Progress) -> None:
            show(Progress(report.stage, (place + report.fraction) / len(args.files)))

        for place, file in enumerate(args.files):  # noqa: B007  (`progress` reads it)
            if censuses and (saved := load_saved_census(args, file)):
                members.append(saved)
                continue
            source, name = _source(file)
            options: dict[str, Any] = _options(args) | {"assume_directed": assume_directed}
            part = read_collection(source, name=name, progress=progress, **options)
            members += part.graphs
            classes += part.classes or ()
    whole = Collection(members, classes if len(classes) == len(members) else None)
    if args.split_by is not None:
        return _series(args, whole)
    members = [chosen_part(args, m) if isinstance(m, Graph) else m for m in members]
    graphs = [member for member in members if isinstance(member, Graph)]
    _report(graphs)
    print_suggestion(graphs)
    return replace(whole, graphs=members)


def _series(args: argparse.Namespace, whole: Collection) -> Collection:
    """The parts of each graph in turn, with their graph's class."""
    series = [split_parts(args, graph, len(whole.graphs) > 1) for graph in whole.graphs]
    classes = whole.classes and [
        group for group, parts in zip(whole.classes, series, strict=True) for _ in parts
    ]
    return Collection([part for parts in series for part in parts], classes)


def load_saved_census(args: argparse.Namespace, file: str) -> Census | None:
    """The census in the file, if that is what it holds."""
    if not _holds_census(file):
        return None
    refuse_part_of_census(args, file)
    return load_census(_piped().read(), name="standard input") if file == "-" else load_census(file)


def _holds_census(file: str) -> bool:
    if file == "-":
        return hasattr(_piped(), "peek") and is_saved_census(_piped().peek(SIGNATURE_BYTES))
    return is_saved_census(Path(file))


def _piped() -> Any:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("Nothing is piped to standard input.")
    return sys.stdin.buffer


def _options(args: argparse.Namespace) -> dict[str, Any]:
    return {option: getattr(args, option) for option in _OPTIONS}


def _source(file: str) -> tuple[Source, str | None]:
    name = "standard input" if file == "-" else None
    if _holds_census(file):
        raise InputError(
            f"{name or Path(file).name}: this is a saved census, which holds no graph; "
            "only compare, export, features, report and serve can open it."
        )
    return _piped() if name else file, name


def _report(graphs: list[Graph]) -> None:
    """A line for each graph or, past a screenful, for each way in which they were read."""
    doubtful = {doubt: graph.name for graph in graphs for doubt in doubts_about(graph)}
    graphs = [replace(g, notes=tuple(n for n in g.notes if n not in doubtful)) for g in graphs]
    if len(graphs) <= _MOST_SUMMARIES:
        lines = [f"{graph.name}: {graph.summary}" for graph in graphs if graph.summary]
    else:
        groups: dict[tuple[str, ...], list[Graph]] = {}
        for graph in graphs:
            groups.setdefault((*graph.notes, graph.filter), []).append(graph)
        lines = [_group_summary(group) for group in groups.values()]
    lines += [f"{name}: warning: {doubt}" for doubt, name in doubtful.items()][:_MOST_SUMMARIES]
    for line in lines:
        print(line, file=sys.stderr)


def _group_summary(graphs: list[Graph]) -> str:
    others = f" and {len(graphs) - 1:,} more" if len(graphs) > 1 else ""
    return f"{graphs[0].name}{others}: {summary_of(graphs)}"
