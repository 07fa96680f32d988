"""`escape-viz census`"""

import argparse
import json

from escape_core.counts.census import Census, census
from escape_core.patterns import PATTERNS
from escape_viz.commands._input import add_input_arguments, load_graph
from escape_viz.commands._running import Subparsers, add_running_options, add_size_option, running


def register(subparsers: Subparsers) -> None:
    about = "count every pattern on 3 to 5 vertices"
    parser = subparsers.add_parser("census", help=about, description=about)
    add_input_arguments(parser)
    add_size_option(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    add_running_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    graph = load_graph(args)
    with running(args) as options:
        result = census(graph, args.size, **options)
    print(json.dumps(result.to_dict()) if args.json else as_table(result))


def as_table(result: Census) -> str:
    rows = [("id", "pattern", "induced", "non-induced")] + [
        (id_, PATTERNS[id_].name, f"{count:,}", f"{result.non_induced[id_]:,}")
        for id_, count in result.induced.items()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [f"{result.name}: {result.vertices:,} vertices, {result.edges:,} edges", ""]
    for row in rows:
        if row[0] in ("4-1", "5-1"):
            lines.append("")
        cells = zip(row, "<<>>", widths, strict=True)
        lines.append("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells))
    return "\n".join(lines)
