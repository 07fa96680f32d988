"""`escape-viz census`"""

import argparse
import json

from escape_core.catalogue.patterns import patterns_of
from escape_core.counts.census import census
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.running import Subparsers, add_running_options, add_size_option, running
from escape_viz.cli.table import print_table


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
    if args.json:
        print(json.dumps(result.to_dict()))
        return
    print(f"{result.name}: {result.vertices:,} vertices, {result.edges:,} edges")
    for size in range(3, result.size + 1):
        print()
        print_table(
            ["id", f"pattern on {size} vertices", "induced", "non-induced"],
            "<<>>",
            [
                (p.id, p.name, result.induced[p.id], result.non_induced[p.id])
                for p in patterns_of(size)
            ],
        )
